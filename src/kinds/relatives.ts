import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';

/** Gives the struct inside another `_parent`; or, with no `parent`, makes it the `_root`. */
export class Adopted extends Wrapper {
  constructor(
    readonly parent: Expression | undefined,
    inner: Node,
    /** Whether the names around it are out of its reach. */
    readonly isSealed = false,
  ) {
    super(inner, parent);
  }

  override read(view: View, scope: Scope): unknown {
    return this.inner.read(view, this.#enter(view, scope));
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    return this.inner.write(out, this.#enter(out, scope), value);
  }

  #enter(view: View, outer: Scope): Scope {
    const scope = outer.child(view);
    if (this.parent) scope.note().statedParent = outer.scopeOf(this.parent.evaluate(outer, view)) ?? null;
    else scope.note().isRoot = true;
    scope.note().isSealed = this.isSealed;
    return scope;
  }
}

export const root: Kind = (args) => new Adopted(undefined, args.type());

export const parent: Kind = (args) => {
  args.resolver.names.keepsScopes = true;
  return new Adopted(args.expression('a struct'), args.type());
};
