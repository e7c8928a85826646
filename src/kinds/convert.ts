import { describe, expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { dropSlacks } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { isSame } from './peek.js';

/** A struct inside is not the value, so it must not add its fields to an `extend`. */
const apart = (scope: Scope): Scope => (scope.notes?.isMerging ? scope.child() : scope);

/** A value that is stored as another, with an expression for each direction. */
export class Convert extends Wrapper {
  constructor(
    inner: Node,
    readonly decode: Expression,
    readonly encode: Expression,
  ) {
    super(inner, decode, encode);
    this.yields();
    this.isText = false;
  }

  override read(view: View, scope: Scope): unknown {
    const slacks = scope.run.trail?.slacks;
    const raw = this.inner.read(view, apart(scope));
    const value = this.decode.evaluate(scope, view, raw);
    if (typeof raw === 'object' && typeof value !== 'object') dropSlacks(scope.run, slacks);
    return value;
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const stored = this.inner.write(
      out,
      apart(scope),
      isAbsent(value) ? undefined : this.encode.evaluate(scope, out, value),
    );
    const readBack = this.decode.evaluate(scope, out, stored);
    if (isAbsent(value) || isSame(readBack, value)) return readBack;
    throw invalidValue(expected(`a value that reads back the same, and not as ${describe(readBack)}`, value));
  }
}

export const convert: Kind = (args) =>
  new Convert(args.type(), args.expression('an expression to decode'), args.expression('an expression to encode'));
