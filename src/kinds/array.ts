import { invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent } from '../typeset/descriptor.js';
import { requireCount, type Expression } from '../typeset/expression.js';
import { isAtEnd, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { repeated } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { writePrefix } from './prefixed.js';
import { isCut, Repeat, requireList } from './repeat.js';
import { isBookkeeping, resizeTables } from './tables.js';

export class CountedArray extends Repeat {
  constructor(
    item: Node,
    readonly count: Expression,
  ) {
    super(item, count);
    this.size = repeated(item.size, count.fixed);
    this.computed = item.computed;
  }

  protected readArray(view: View, outer: Scope): unknown[] {
    return this.readItems(view, outer, this.count.count(outer, view));
  }

  protected writeArray(out: Output, outer: Scope, value: unknown): unknown[] {
    const link = new Link(this.count, outer, out);
    const isTable = this.tableUse(outer) && isBookkeeping(this.item);
    if (isTable && isAbsent(value)) out.writer.spend(link.given ?? 0);
    const values = isTable && isAbsent(value) ? { length: link.given ?? 0 } : requireList(value);
    const isResized = resizeTables(this, out, outer, values.length);
    if (!isResized && (link.target || !isCut(value))) link.fill(values.length, 'items');
    const items = this.writeAll(out, outer, values).items!;
    if (isTable) out.writer.addTable(items, this.count);
    return items;
  }
}

export class ArrayToEnd extends Repeat {
  protected readArray(view: View, outer: Scope): unknown[] {
    const scope = this.open(view, outer);
    return this.readWhile(view, scope, () => {
      if (isAtEnd(this.item, view)) return false;
      this.readItem(view, scope);
      return true;
    });
  }

  protected writeArray(out: Output, outer: Scope, value: unknown): unknown[] {
    const values = requireList(value);
    const { items } = this.writeAll(out, outer, values, (scope, write) => {
      const { bitPos } = out;
      write();
      const isLost = out.bitPos === bitPos && scope.index === values.length - 1;
      if (isLost) out.doubt(invalidValue('takes no room, so it would not be read back'), scope);
    });
    out.frame.endHere(out, outer, out.isBitExact || !this.packed ? 0 : out.spareBits);
    return items!;
  }
}

/** An array after its own count. */
export class PrefixCounted extends Repeat {
  constructor(
    readonly prefix: Node,
    item: Node,
  ) {
    super(item);
    this.packed = prefix.packed;
    this.children = [prefix, item];
  }

  protected readArray(view: View, outer: Scope): unknown[] {
    return this.readItems(view, outer, requireCount(this.prefix.read(view, outer), 'a count'));
  }

  protected writeArray(out: Output, outer: Scope, value: unknown): unknown[] {
    const isTable = this.tableUse(outer) && isBookkeeping(this.item);
    const values = requireList(isTable ? (value ?? []) : value);
    writePrefix(this.prefix, out, outer, values.length);
    const items = this.writeAll(out, outer, values).items!;
    if (isTable) out.writer.addTable(items);
    return items;
  }
}

export const array: Kind = (args) => {
  const item = args.type('member');
  return args.given() ? new CountedArray(item, args.link('a count')) : new ArrayToEnd(item);
};

export const counted: Kind = (args) => new PrefixCounted(args.type(), args.type('member'));
