import { invalidValue, printable } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import type { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { isCut, Repeat, requireList } from './repeat.js';

/** Items up to and including the one that meets a condition. */
export class Until extends Repeat {
  constructor(
    item: Node,
    readonly isLast: Expression,
    /** What errors call the last item. */
    readonly wording?: string,
  ) {
    super(item, isLast);
  }

  protected readArray(view: View, outer: Scope): unknown[] {
    const scope = this.open(view, outer);
    return this.readWhile(view, scope, () => !this.isLast.test(scope, view, this.readItem(view, scope)));
  }

  protected writeArray(out: Output, outer: Scope, value: unknown): unknown[] {
    const values = requireList(value);
    const last = this.wording ? printable(this.wording) : `an item that meets ${this.isLast.label}`;
    if (values.length === 0 && !isCut(value)) throw invalidValue(`has to end with ${last}, but has no items`);
    return this.writeAll(out, outer, values, (scope, write) => {
      const ends = this.isLast.test(scope, out, write());
      if (ends === (scope.index === values.length - 1) || (!ends && isCut(value))) return;
      const reason = ends ? `is ${last}, so it would end the array` : `is last, so it has to be ${last}`;
      out.doubt(invalidValue(reason), scope);
    }).items!;
  }
}

/** Items for as long as a condition holds before each. There, `_` is the item before. */
export class While extends Repeat {
  constructor(
    item: Node,
    readonly goesOn: Expression,
    /** What an error says was expected of an item that would not be read. */
    readonly wording?: string,
  ) {
    super(item, goesOn);
  }

  protected readArray(view: View, outer: Scope): unknown[] {
    const scope = this.open(view, outer);
    return this.readWhile(view, scope, () => {
      if (!this.#goesOn(view, scope)) return false;
      this.readItem(view, scope);
      return true;
    });
  }

  protected writeArray(out: Output, outer: Scope, value: unknown): unknown[] {
    const { label } = this.goesOn;
    const scope = this.writeAll(out, outer, requireList(value), (scope, write) => {
      if (!this.#goesOn(out, scope)) {
        const why = this.wording
          ? `expected ${printable(this.wording)}`
          : `would not be read, since ${label} does not hold`;
        out.doubt(invalidValue(why), scope);
      }
      write();
    });
    // A stream has yet to write its items.
    if (!scope.run.host.divert && !isCut(value) && this.#goesOn(out, scope))
      out.doubt(invalidValue(`expected another item, since ${label} still holds`), scope);
    return scope.items!;
  }

  #goesOn(view: View, scope: Scope): boolean {
    return this.goesOn.test(scope, view, scope.items!.at(-1));
  }
}

export const until: Kind = (args) =>
  new Until(args.type('member'), args.expression('a condition'), args.given() && args.text('words for the last item'));
export const whileKind: Kind = (args) =>
  new While(args.type('member'), args.expression('a condition'), args.given() && args.text('what is expected'));
