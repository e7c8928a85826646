import { expected, invalidData, invalidValue } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBits } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import { MAX_BITS, readBits, writeBits } from '../view/bits.js';
import { fitInteger, isInteger, type Integer } from '../view/numbers.js';
import type { View } from '../view/view.js';
import { Mapped } from './mapped.js';
import { requireSameEnd } from './order.js';

const WIDTH = `a width of 0 to ${MAX_BITS} bits`;

export class Bits extends Node {
  constructor(
    readonly bits: number,
    readonly signed: boolean,
  ) {
    super();
    this.size = inBits(bits);
    this.packed = true;
    this.integerBits = bits;
    this.isSigned = signed;
  }

  read(view: View, { run }: Scope): Integer {
    if (run.splitByte && this.bits > 0) requireSameEnd(view, run);
    return readBits(view, this.bits, this.signed);
  }

  write(out: Output, _scope: Scope, value: unknown): Integer {
    return writeFitted(out, value, this.bits, this.signed);
  }
}

/** A bit field whose width is in the data. A width that is left out or too small becomes what the value needs. */
export class VariableBits extends Node {
  constructor(
    readonly width: Expression,
    readonly signed: boolean,
  ) {
    super();
    this.packed = true;
    this.expressions = [width];
  }

  read(view: View, scope: Scope): Integer {
    const bits = this.width.count(scope, view);
    if (bits > MAX_BITS) throw invalidData(expected(WIDTH, bits));
    if (bits > 0) requireSameEnd(view, scope.run);
    return readBits(view, bits, this.signed);
  }

  write(out: Output, scope: Scope, value: unknown): Integer {
    if (!isInteger(value)) throw invalidValue(expected('an integer', value));
    const magnitude = value < 0 ? -BigInt(value) - 1n : BigInt(value);
    const needed = (magnitude ? magnitude.toString(2).length : 0) + (this.signed && value ? 1 : 0);
    const bits = new Link(this.width, scope, out).fill(needed, 'bits', (width) => width <= MAX_BITS);
    return writeFitted(out, value, Math.min(bits, MAX_BITS), this.signed);
  }
}

function writeFitted(out: Output, value: unknown, bits: number, signed: boolean): Integer {
  const fitted = fitInteger(value, bits, signed);
  if (bits > 0) out.beginBits();
  writeBits(out, fitted, bits);
  return fitted;
}

/** The width of a signed integer, whose top bit a pattern of bits has to be turned into. */
export const signedWidth = (node: Node): number | undefined => (node.isSigned ? node.integerBits : undefined);

function bitsOf(args: Arguments, signed: boolean): Node {
  const width = args.link(WIDTH);
  if (width.fixed === undefined) return new VariableBits(width, signed);
  if (width.fixed > MAX_BITS) args.fail(expected(WIDTH, width.fixed));
  return new Bits(width.fixed, signed);
}

export const bitfield: Kind = (args) => bitsOf(args, false);
export const signedBits: Kind = (args) => bitsOf(args, true);

export const bit: Kind = () =>
  new Mapped(new Bits(1, false), {
    decode: (raw) => raw === 1,
    encode(value) {
      if (typeof value === 'boolean' || value === 0 || value === 1) return Number(value);
      throw invalidValue(expected('true or false', value));
    },
  });
