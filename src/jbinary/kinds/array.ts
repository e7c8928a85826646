import { Repeat } from '../../kinds/repeat.js';
import { isAbsent } from '../../typeset/descriptor.js';
import type { Scope } from '../../typeset/scope.js';
import type { View } from '../../view/view.js';
import { BuiltIn, type Use } from '../built-in.js';
import { unwritable } from '../errors.js';
import { putMember } from '../run.js';
import { toWhole } from '../view/sizes.js';
import { Late } from './late.js';

/** A custom type that expands a run may give many items without moving, but not this many. */
const MOST_IDLE_ITEMS = 2 ** 18;

class LooseArray extends Repeat {
  constructor(
    readonly use: Use,
    baseType: unknown,
    readonly length: unknown,
  ) {
    super(new Late(use.resolver, baseType));
  }

  /** With no count it ends once the last byte is begun, even if bits of that are left, or at a position of NaN. */
  protected readArray(view: View, outer: Scope): unknown[] {
    const count = this.use.evaluate(this.length, outer);
    if (!isAbsent(count)) return this.readItems(view, outer, toWhole(Number(count), 'a count'));
    const scope = this.open(view, outer);
    return this.readWhile(
      view,
      scope,
      () => {
        if (!(view.pos < view.end)) return false;
        this.readItem(view, scope);
        return true;
      },
      MOST_IDLE_ITEMS,
    );
  }

  /** Writes the items that there are, whatever the count says. */
  protected writeArray(view: View, outer: Scope, value: unknown): unknown[] {
    if (isAbsent(value)) throw unwritable('an array', value);
    const items = value as unknown[];
    const scope = outer.child();
    for (let i = 0, { length } = items; i < length; i++) putMember(this.item, view, scope, i, items[i]);
    return items;
  }

  override write(view: View, outer: Scope, value: unknown): unknown {
    return this.writeArray(view, outer, value);
  }
}

export const array = new BuiltIn({
  params: ['baseType', 'length'],
  isTemplate: true,
  build: (use, baseType, length) => new LooseArray(use, baseType, length),
});
