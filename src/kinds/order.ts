import { invalidData } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Run } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { BIT_ORDERS, type BitOrder } from '../view/cursor.js';
import type { View } from '../view/view.js';

/** Sets the byte order or the bit order for all that is inside. */
export class Ordered extends Wrapper {
  constructor(
    readonly isLittle: Expression | undefined,
    readonly bitOrder: BitOrder | undefined,
    inner: Node,
  ) {
    super(inner, isLittle);
  }

  override read(view: View, scope: Scope): unknown {
    if (!this.bitOrder) return this.#within(view, scope, () => this.inner.read(view, scope));
    noteOrder(view, scope.run);
    return this.#within(view, scope, () => {
      const value = this.inner.read(view, scope);
      noteOrder(view, scope.run);
      return value;
    });
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    return this.#within(out, scope, () => this.inner.write(out, scope, value));
  }

  #within(view: View, scope: Scope, action: () => unknown): unknown {
    const { littleEndian, bitOrder } = view;
    view.littleEndian = this.isLittle?.test(scope, view) ?? littleEndian;
    view.bitOrder = this.bitOrder ?? bitOrder;
    try {
      return action();
    } finally {
      view.littleEndian = littleEndian;
      view.bitOrder = bitOrder;
    }
  }
}

const splitAt = ({ bytes, bitPos }: View, { splitByte }: Run) =>
  splitByte?.bitPos === bitPos && splitByte.bytes === bytes ? splitByte : undefined;

/** To be called before the bit order changes. */
function noteOrder(view: View, run: Run): void {
  const { bytes, bitPos, spareBits, bitOrder } = view;
  if (spareBits > 0 && !splitAt(view, run)) run.splitByte = { bytes, bitPos, wasMsb: bitOrder === 'msb' };
}

/** To be called before bits are read: those taken from opposite ends of one byte would overlap. */
export function requireSameEnd(view: View, run: Run): void {
  if (splitAt(view, run)?.wasMsb === (view.bitOrder !== 'msb'))
    throw invalidData('changes the bit order inside a byte');
}

export const endian: Kind = (args) =>
  new Ordered(args.expression('a condition for little-endian'), undefined, args.type());

export const bitOrder: Kind = (args) => {
  const order = args.take<BitOrder>(BIT_ORDERS.join(', '), (value) => BIT_ORDERS.includes(value as BitOrder));
  return new Ordered(undefined, order, args.type());
};
