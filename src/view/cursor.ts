import { BinaryError, expected, invalidValue } from '../errors.js';
import { allocate, findBytes, isPaged } from './bytes.js';

/**
 * Which end of a byte bits are taken from. `msb`: the high end, first bit most significant. `lsb`: the low end, first
 * bit least significant. `lsbReversed`: the low end, first bit most significant.
 */
export type BitOrder = 'msb' | 'lsb' | 'lsbReversed';

export const BIT_ORDERS: readonly BitOrder[] = ['msb', 'lsb', 'lsbReversed'];

export const byteCount = (count: number): string => `${count} byte${count === 1 ? '' : 's'}`;

export function requireCount(count: number, what: string): number {
  if (Number.isSafeInteger(count) && count >= 0) return count;
  const hint = typeof count === 'bigint' ? ' (a number, not a bigint)' : '';
  throw invalidValue(expected(`${what} of 0 or more${hint}`, count));
}

/** A position in a window of bytes. It moves, checks bounds and grows; `View` adds what the bytes mean. */
export class Cursor {
  /** The byte order of numbers that do not state their own. */
  littleEndian: boolean;
  bitOrder: BitOrder = 'msb';
  /** @internal Shared by all windows on the same data; `start`, `end` and `pos` index it. */
  bytes: Uint8Array;
  /** @internal Negative when the first part of the window is not held. */
  start = 0;
  /** @internal */
  end: number;
  /** @internal The next whole byte. */
  pos = 0;
  /** @internal How many bits of the byte before `pos` are still unused. */
  spareBits = 0;
  /** @internal Bits after `end` that belong to a window which does not end on a byte. */
  extraBits = 0;
  /** @internal Where `bytes[0]` is in the outermost data. */
  origin = 0;
  /** @internal Decoded bytes have no place in the outermost data, so they answer with that of their codec. */
  anchor: number | undefined = undefined;
  /** @internal Where `end` last grew to. Until it has grown, the bytes after `end` are not this cursor's own. */
  grownTo = 0;

  /** @internal */
  constructor(bytes: Uint8Array, littleEndian: boolean) {
    this.littleEndian = littleEndian;
    this.bytes = bytes;
    this.end = bytes.length;
  }

  /** The size of the data. */
  get byteLength(): number {
    return this.end - this.start;
  }

  /** Whole bytes from the cursor to the end. */
  get bytesLeft(): number {
    return Math.max(this.end - this.pos, 0);
  }

  get bitsLeft(): number {
    return (this.end - this.pos) * 8 + this.spareBits + this.extraBits;
  }

  /** True when not even a bit is left. */
  get isEof(): boolean {
    return this.bitsLeft <= 0;
  }

  /** The offset of the next whole byte. */
  tell(): number {
    return this.offsetOf(this.pos);
  }

  /** The offset of the next bit. */
  tellBits(): number {
    return this.tell() * 8 - this.spareBits;
  }

  /** Moves to a byte offset, at most the end, and returns it. */
  seek(byteOffset: number): number {
    const pos = this.start + requireCount(byteOffset, 'an offset');
    if (pos > this.end) this.overrun(pos, `offset ${byteOffset}`, `only ${byteCount(this.end - this.start)}`);
    this.pos = pos;
    this.spareBits = 0;
    return byteOffset;
  }

  /** Moves to a bit offset and returns it. */
  seekBits(bitOffset: number): number {
    const bitPos = this.start * 8 + requireCount(bitOffset, 'an offset');
    // A last byte that is not whole lies beyond the reach of `seek`.
    if (!this.extraBits || bitPos > this.end * 8 + this.extraBits) this.seek(Math.ceil(bitOffset / 8));
    this.bitPos = bitPos;
    return bitOffset;
  }

  /** Moves forwards or backwards and returns the new offset. */
  skip(byteLength: number): number {
    if (!Number.isInteger(byteLength)) throw invalidValue(expected('a whole number', byteLength));
    return this.seek(this.tell() + byteLength);
  }

  /** Drops the rest of a partly used byte, moves on to a multiple of `byteCount`, and returns the new offset. */
  alignBy(byteCount = 1): number {
    if (!Number.isInteger(byteCount) || byteCount < 1)
      throw invalidValue(expected('a whole number above 0', byteCount));
    return this.seek(Math.ceil(this.tell() / byteCount) * byteCount);
  }

  /** @internal The position in bits, as an index of `bytes`. */
  get bitPos(): number {
    return this.pos * 8 - this.spareBits;
  }

  /** @internal */
  set bitPos(bitPos: number) {
    this.pos = Math.ceil(bitPos / 8);
    this.spareBits = this.pos * 8 - bitPos;
  }

  /** @internal Where an index of `bytes` is in this window. */
  offsetOf(pos: number): number {
    return pos - this.start;
  }

  /** @internal Where an index of `bytes` is in the outermost data. */
  absolute(pos: number): number {
    return this.anchor ?? Math.floor(this.origin + pos);
  }

  /** @internal Moves past bytes that are to be read, and returns their index. */
  take(size: number): number {
    const at = this.pos;
    if (at + size > this.end) this.overrun(at + size, byteCount(size), `only ${Math.max(this.end - at, 0)}`);
    this.pos = at + size;
    this.spareBits = 0;
    return at;
  }

  /** @internal Moves past bytes that are to be written, and returns their index. `bytes` may be replaced. */
  claim(size: number): number {
    const at = this.pos;
    if (at + size > this.end) this.extend(at + size);
    this.pos = at + size;
    this.spareBits = 0;
    return at;
  }

  /** @internal How many bytes lie before the next `pattern`, or -1. */
  distanceTo(pattern: Uint8Array, step: number): number {
    const at = findBytes(this.bytes, pattern, this.pos, this.end, step);
    return at < 0 ? at : at - this.pos;
  }

  /**
   * @internal Called when bytes up to the index `_needed` are wanted and missing. A cursor on data that is still
   * arriving overrides this, `byteLength`, `bytesLeft` and `isEof`: all else learns of the end through those.
   */
  overrun(_needed: number, wanted: string, found: string): never {
    throw new BinaryError('END_OF_DATA', `expected ${wanted}, found ${found}`);
  }

  /** @internal */
  extend(end: number): void {
    if (isPaged(this.bytes)) {
      this.bytes = this.bytes.grown(this.end, end);
    } else if (!this.grownTo || end > this.bytes.length) {
      const grown = allocate(Math.max(end, Math.min(this.end * 2, this.end + 2 ** 30)));
      grown.set(this.bytes.subarray(0, this.end));
      this.bytes = grown;
    } else if (this.end < this.grownTo) {
      // The data was cut short, and what it lost must not come back.
      this.bytes.fill(0, this.end, this.grownTo);
    }
    this.end = this.grownTo = end;
  }

  /** @internal Takes on the byte and bit order of another cursor. */
  orderedAs(other: Cursor): this {
    this.littleEndian = other.littleEndian;
    this.bitOrder = other.bitOrder;
    return this;
  }
}
