import { expected, formatPath, invalidData, invalidValue } from '../errors.js';
import { narrow } from '../expression/operators.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import { setOwn } from '../typeset/descriptor.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { isInteger, type Integer } from '../view/numbers.js';
import type { View } from '../view/view.js';
import { Mapped } from './mapped.js';
import { holderOf, noteIn, notesOf } from './notes.js';

/** Enough for 128 bits. Without a bound, a run of continuation bytes would take quadratic time. */
const MOST_BYTES = 19;
/** Seven groups of seven bits fit a `number`. */
const SAFE_BYTES = 7;

const isWidth = (value: unknown): value is number => Number.isInteger(value) && +value! >= 1 && +value! <= MOST_BYTES;

/** Reads an integer in groups of seven bits. The high bit of a byte says that another follows. */
export function readGroups(view: View, isBigEndian: boolean, isSigned: boolean): Integer {
  const { bytes, pos } = view;
  let size = 1;
  while (bytes[view.take(1)] > 127) {
    if (++size > MOST_BYTES)
      throw invalidData(`expected an integer of at most ${MOST_BYTES} bytes, found a longer one`);
  }
  const step = isBigEndian ? 1 : -1;
  const first = isBigEndian ? pos : pos + size - 1;
  const sign = isSigned && bytes[first] & 64 ? -1 : 0;
  if (size <= SAFE_BYTES) {
    let value = sign;
    for (let i = 0; i < size; i++) value = value * 128 + (bytes[first + i * step] & 127);
    return value;
  }
  let wide = BigInt(sign);
  for (let i = 0; i < size; i++) wide = (wide << 7n) | BigInt(bytes[first + i * step] & 127);
  return narrow(wide);
}

/** The groups of an integer from its low end, `least` of them or more. */
export function groupsOf(value: unknown, isSigned: boolean, least = 1): number[] {
  const limit = 128 ** MOST_BYTES / (isSigned ? 2 : 1);
  if (!isInteger(value) || value < (isSigned ? -limit : 0) || value >= limit) {
    throw invalidValue(expected(`an integer ${isSigned ? '' : 'of 0 or more '}that fits ${MOST_BYTES} bytes`, value));
  }
  const groups: number[] = [];
  for (let rest = value, sign = 0; groups.length < least || Number(rest) !== sign;) {
    const group = typeof rest === 'number' ? rest & 127 : Number(rest & 127n);
    rest = typeof rest === 'number' ? Math.floor(rest / 128) : rest >> 7n;
    sign = isSigned && group & 64 ? -1 : 0;
    groups.push(group);
  }
  return groups;
}

function writeGroups(out: Output, value: unknown, isBigEndian: boolean, isSigned: boolean, least?: number): Integer {
  const groups = groupsOf(value, isSigned, least);
  if (isBigEndian) groups.reverse();
  const at = out.claim(groups.length);
  groups.forEach((group, i) => (out.bytes[at + i] = i < groups.length - 1 ? group | 128 : group));
  return typeof value === 'bigint' ? narrow(value) : (value as number);
}

/** An unsigned integer in the fewest groups. */
export class Base128 extends Node {
  constructor(readonly isBigEndian: boolean) {
    super();
    this.integerBits = MOST_BYTES * 7;
  }

  read(view: View): Integer {
    return readGroups(view, this.isBigEndian, false);
  }

  write(out: Output, _scope: Scope, value: unknown): Integer {
    return writeGroups(out, value, this.isBigEndian, false);
  }
}

/** One that is signed, or has more groups than it needs. */
export class Varint extends Node {
  constructor(
    readonly isBigEndian: boolean,
    isSigned: boolean,
    /** The fewest bytes to write; or, if it keeps the padding that it had, the end of its name in the struct's note. */
    readonly width: number | string,
  ) {
    super();
    this.integerBits = MOST_BYTES * 7;
    this.isSigned = isSigned;
  }

  read(view: View, scope: Scope): Integer {
    const { pos } = view;
    const value = readGroups(view, this.isBigEndian, this.isSigned);
    const size = view.pos - pos;
    if (size > 1 && typeof this.width === 'string' && size > groupsOf(value, this.isSigned).length) {
      const [holder, name] = this.#place(scope);
      // A write reads back some of its bytes, and takes no notes from them.
      if (holder && !holder.given) setOwn(notesOf(holder, '_widths'), name, size);
    }
    return value;
  }

  write(out: Output, scope: Scope, value: unknown): Integer {
    const least = typeof this.width === 'number' ? this.width : this.#keptWidth(scope);
    return writeGroups(out, value, this.isBigEndian, this.isSigned, least);
  }

  #keptWidth(scope: Scope): number {
    const [holder, name] = this.#place(scope);
    const width = noteIn(holder?.given, '_widths', name);
    if (!isWidth(width)) return 1;
    setOwn(notesOf(holder!, '_widths'), name, width);
    return width;
  }

  #place(scope: Scope): [holder: Scope | undefined, name: string] {
    const steps = [this.width || undefined, scope.key];
    const struct = scope.closest(({ shape, step }) => shape ?? void steps.push(step));
    return [struct && holderOf(struct), formatPath(steps.filter((step) => step !== undefined).reverse())];
  }
}

function varintOf(args: Arguments, isBigEndian: boolean, isSigned = false): Node {
  const isValid = (value: unknown) => isWidth(value) || typeof value === 'boolean' || typeof value === 'string';
  const given =
    args.given() && args.take<number | boolean | string>(`1 to ${MOST_BYTES} bytes, true or a label`, isValid);
  const width = given === true ? '' : given || 1;
  return width === 1 && !isSigned ? new Base128(isBigEndian) : new Varint(isBigEndian, isSigned, width);
}

export const varint: Kind = (args) => varintOf(args, false);
export const signedVarint: Kind = (args) => varintOf(args, false, true);
export const vlq: Kind = (args) => varintOf(args, true);

/** 0, -1, 1, -2 and so on are stored as 0, 1, 2, 3. */
export const zigzag: Kind = (args) =>
  new Mapped(varint(args), {
    decode(raw) {
      if (typeof raw === 'number') return raw % 2 ? -(raw + 1) / 2 : raw / 2;
      return narrow(((raw as bigint) >> 1n) ^ -((raw as bigint) & 1n));
    },
    encode(value) {
      if (!isInteger(value)) throw invalidValue(expected('an integer', value));
      return narrow(value < 0 ? -2n * BigInt(value) - 1n : 2n * BigInt(value));
    },
  });
