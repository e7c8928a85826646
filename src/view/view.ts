import { BinaryError, describe, expected, invalidValue } from '../errors.js';
import { copyBits, readBits, requireBits, requireWidth, writeBits } from './bits.js';
import { allocate, asBytes, copyInto, held, sliceOf, type Bytes } from './bytes.js';
import { BIT_ORDERS, byteCount, Cursor, requireCount } from './cursor.js';
import { attached, requireMemory } from './detached.js';
import { fitInteger, fitNumber, getNumber, numberFormats, setNumber, type NumberFormat } from './numbers.js';
import { encodeText, readText, readText0, requireEncoding } from './strings.js';
import { readTypedArray, writeTypedArray, type TypedArrays } from './typed-arrays.js';

/** `getUint16`, `setUint16`, `writeUint16` and their kin, for the number types in `Name`. */
export type NumberMethods<Name extends string, Value> = Record<
  `get${Name}`,
  (byteOffset?: number, littleEndian?: boolean) => Value
> &
  Record<`set${Name}`, (byteOffset: number | undefined, value: number | Value, littleEndian?: boolean) => void> &
  Record<`write${Name}`, (value: number | Value, littleEndian?: boolean) => void>;

/**
 * What a bit field of that width reads as.
 * @inline
 */
type BitField<Width extends number> = number extends Width
  ? number | bigint
  : Width extends 54 | 55 | 56 | 57 | 58 | 59 | 60 | 61 | 62 | 63 | 64
    ? bigint
    : number;

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- the loop below defines these methods
export interface View
  extends
    NumberMethods<`${'Uint' | 'Int'}${8 | 16 | 24 | 32}` | `Float${16 | 32 | 64}`, number>,
    NumberMethods<'Uint64' | 'Int64', bigint> {}

/**
 * A cursor that reads and writes numbers, bits, bytes and text.
 *
 * `get…` reads at the cursor, or at `byteOffset` if given; `write…` writes at the cursor; `set…` writes at
 * `byteOffset`. All leave the cursor after the value. Writing past the end grows the view, into a copy.
 * A call that fails changes neither the bytes nor the cursor.
 *
 * @example
 * ```js
 * import { View } from 'bytewright';
 *
 * const view = new View([1, 0, 7]);
 * [view.getUint16(), view.getUint8()]; // → [256, 7]
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class View extends Cursor {
  /** Looks at `data`, or at a part of it, without copying. A number makes that many zero bytes. */
  constructor(data: Bytes | View = 0, byteOffset = 0, byteLength?: number, littleEndian?: boolean) {
    const isWhole = data instanceof Uint8Array && byteOffset === 0 && byteLength === undefined;
    super(isWhole ? attached(data) : partOf(data, byteOffset, byteLength), !!littleEndian);
    if (!isWhole && data instanceof View) this.orderedAs(data).littleEndian = littleEndian ?? data.littleEndian;
  }

  /** The memory that holds the bytes. It changes when the view grows. */
  get buffer(): ArrayBufferLike {
    return this.bytes.buffer;
  }

  /** Where the view starts in `buffer`. */
  get byteOffset(): number {
    return this.bytes.byteOffset + this.start;
  }

  /** All the bytes, uncopied. */
  toBytes(): Uint8Array {
    return held(allOf(this));
  }

  /** A view of a range, with its own cursor. Negative offsets count from the end. */
  slice(start = 0, end = this.byteLength, forceCopy = false): View {
    const [from, to] = [start, end].map((offset) => (offset < 0 ? offset + this.byteLength : offset));
    const bytes = takeBytes(this.fork(), to - from, from);
    return new View(forceCopy ? bytes.slice() : bytes).orderedAs(this);
  }

  /** Bytes, uncopied; by default all that are left. */
  getBytes(byteLength?: number, byteOffset?: number): Uint8Array {
    return held(takeBytes(this, byteLength, byteOffset));
  }

  /** Bytes before the next `terminator`, which the cursor then passes. */
  getBytesUntil(terminator: Bytes, byteOffset?: number): Uint8Array {
    const pattern = asBytes(typeof terminator === 'number' ? [terminator] : terminator);
    if (!pattern.length) throw invalidValue(expected('a terminator of 1 byte or more', terminator));
    return reading(this, byteOffset, () => {
      const size = this.distanceTo(pattern, 1);
      if (size < 0) this.overrun(this.end + 1, `the terminator ${describe(pattern)}`, 'the end');
      return this.getBytes(size + pattern.length).subarray(0, size);
    });
  }

  writeBytes(data: Exclude<Bytes, number>): void {
    const bytes = asBytes(data);
    requireMemory(this);
    const at = this.claim(bytes.length);
    copyInto(this.bytes, bytes, at);
  }

  setBytes(byteOffset: number | undefined, data: Exclude<Bytes, number>): void {
    const bytes = asBytes(data);
    this.to(byteOffset, bytes.length * 8).writeBytes(bytes);
  }

  /** Numbers of one type; by default all that are left. Uncopied where alignment and byte order allow. */
  getTypedArray<Name extends keyof TypedArrays>(
    type: Name,
    count?: number,
    byteOffset?: number,
    littleEndian = this.littleEndian,
  ): TypedArrays[Name] {
    const format = formatNamed(type);
    return reading(this, byteOffset, () => {
      const length = requireCount(count ?? Math.ceil(this.bytesLeft / format.size), 'a count');
      return readTypedArray(this, format, length, littleEndian) as TypedArrays[Name];
    });
  }

  writeTypedArray(type: keyof TypedArrays, values: ArrayLike<number | bigint>, littleEndian = this.littleEndian): void {
    requireMemory(this);
    writeTypedArray(this, formatNamed(type), values, littleEndian);
  }

  setTypedArray(
    byteOffset: number | undefined,
    type: keyof TypedArrays,
    values: ArrayLike<number | bigint>,
    littleEndian = this.littleEndian,
  ): void {
    const staged = new View();
    staged.writeTypedArray(type, values, littleEndian);
    this.setBytes(byteOffset, staged.toBytes());
  }

  /** Text of `byteLength` bytes; by default all that are left. */
  getString(byteLength?: number, byteOffset?: number, encoding = 'binary'): string {
    return reading(this, byteOffset, () => readText(this, sizeOrRest(this, byteLength), requireEncoding(encoding)));
  }

  writeString(text: string, encoding?: string): void {
    this.setString(undefined, text, encoding);
  }

  setString(byteOffset: number | undefined, text: string, encoding = 'binary'): void {
    this.setBytes(byteOffset, encodeText(text, requireEncoding(encoding)));
  }

  /** Text up to a NUL or the end, in a field of `byteLength` bytes if that is given. */
  getString0(byteLength?: number, byteOffset?: number, encoding = 'binary'): string {
    const size = byteLength == null ? undefined : requireCount(byteLength, 'a size');
    return reading(this, byteOffset, () => readText0(this, size, requireEncoding(encoding)));
  }

  /** Text and a NUL, or text padded with zeros to `byteLength`. */
  writeString0(text: string, encoding?: string, byteLength?: number): void {
    this.setString0(undefined, text, encoding, byteLength);
  }

  setString0(byteOffset: number | undefined, text: string, encoding = 'binary', byteLength?: number): void {
    const codec = requireEncoding(encoding);
    const bytes = encodeText(text, codec, true);
    const size = requireCount(byteLength ?? bytes.length + codec.unit, 'a size');
    const padding = size - bytes.length;
    if (padding < 0) throw invalidValue(`expected at most ${byteCount(size)}, found ${bytes.length}`);
    // Part of a NUL would read back as malformed text.
    if (padding && padding < codec.unit) throw invalidValue(`expected room for a NUL, found ${byteCount(padding)}`);
    this.to(byteOffset, size * 8).writeBytes(bytes);
    this.writeZeros(padding);
  }

  getChar(byteOffset?: number): string {
    return this.getString(1, byteOffset);
  }

  writeChar(character: string): void {
    this.setChar(undefined, character);
  }

  setChar(byteOffset: number | undefined, character: string): void {
    if (character?.length !== 1) throw invalidValue(expected('one character', character));
    this.setString(byteOffset, character);
  }

  /** Up to 64 bits, in `bitOrder`; a `bigint` above 53. */
  getUnsigned<Width extends number>(bitLength: Width, byteOffset?: number): BitField<Width> {
    return getField(this, byteOffset, bitLength, false);
  }

  writeUnsigned(value: number | bigint, bitLength: number): void {
    setField(this, undefined, value, bitLength, false);
  }

  setUnsigned(byteOffset: number | undefined, value: number | bigint, bitLength: number): void {
    setField(this, byteOffset, value, bitLength, false);
  }

  /** Up to 64 bits in two's complement; a `bigint` above 53. */
  getSigned<Width extends number>(bitLength: Width, byteOffset?: number): BitField<Width> {
    return getField(this, byteOffset, bitLength, true);
  }

  writeSigned(value: number | bigint, bitLength: number): void {
    setField(this, undefined, value, bitLength, true);
  }

  setSigned(byteOffset: number | undefined, value: number | bigint, bitLength: number): void {
    setField(this, byteOffset, value, bitLength, true);
  }

  /** One boolean a bit. */
  getBitArray(bitLength: number, byteOffset?: number): boolean[] {
    return reading(ordered(this), byteOffset, () => {
      requireBits(this, requireCount(bitLength, 'a count'));
      return Array.from({ length: bitLength }, () => readBits(this, 1, false) === 1);
    });
  }

  writeBitArray(bits: Iterable<boolean | 0 | 1>): void {
    if (!bits?.[Symbol.iterator]) throw invalidValue(expected('a list of bits', bits));
    const fitted = Array.from(bits, (bit) => fitInteger(typeof bit === 'boolean' ? +bit : bit, 1, false));
    ordered(this).to(undefined, fitted.length);
    for (const bit of fitted) writeBits(this, bit, 1);
  }

  /** A copy of bytes that start at the next bit, wherever in a byte that is. */
  getUnalignedBytes(byteLength: number): Uint8Array {
    const copy = new View();
    reading(ordered(this), undefined, () => copyBits(this, copy, requireCount(byteLength, 'a size') * 8));
    return copy.toBytes();
  }

  writeUnalignedBytes(data: Exclude<Bytes, number>): void {
    // A copy, since `data` may be the very bytes that are overwritten.
    const source = new View(new Uint8Array(asBytes(data)));
    copyBits(source, ordered(this).to(undefined, source.bitsLeft), source.bitsLeft);
  }

  /** @internal */
  writeZeros(size: number): void {
    const at = this.claim(size);
    this.bytes.fill(0, at, this.pos);
  }

  /** @internal Another cursor at the same place in the same window. */
  fork(): View {
    const fork = this.between(this.start, this.end);
    fork.pos = this.pos;
    fork.spareBits = this.spareBits;
    fork.extraBits = this.extraBits;
    return fork;
  }

  /** @internal Moves past `size` bytes and returns them as a window. */
  window(size: number): View {
    return this.between(this.take(size), this.pos);
  }

  /** @internal A window between two indexes of `bytes`. */
  between(start: number, end: number): View {
    const window = new View(this.bytes).orderedAs(this);
    window.start = window.pos = start;
    window.end = end;
    window.origin = this.origin;
    window.anchor = this.anchor;
    return window;
  }

  /** @internal Moves to where a `get…` starts. */
  from(byteOffset: number | undefined): this {
    if (byteOffset !== undefined) this.seek(byteOffset);
    return this;
  }

  /** @internal Makes room for `bits` and moves to where they start. Nothing that can fail may follow it. */
  to(byteOffset: number | undefined, bits: number): this {
    requireMemory(this);
    const bitPos = byteOffset === undefined ? this.bitPos : (this.start + requireCount(byteOffset, 'an offset')) * 8;
    const end = Math.ceil((bitPos + bits) / 8);
    if (end > this.end) this.extend(end);
    return this.from(byteOffset);
  }
}

/** Runs a `get…`. If it fails, the cursor stays where it was and the error knows where the value starts. */
function reading<Value>(view: View, byteOffset: number | undefined, read: (view: View) => Value): Value {
  const { pos, spareBits } = view;
  try {
    requireMemory(view);
    return read(view.from(byteOffset));
  } catch (error) {
    view.pos = pos;
    view.spareBits = spareBits;
    if (error instanceof BinaryError && error.code !== 'INVALID_VALUE') error.offset = byteOffset ?? pos - view.start;
    throw error;
  }
}

function allOf(view: View): Uint8Array {
  requireMemory(view);
  return sliceOf(view.bytes, Math.max(view.start, 0), view.end);
}

const takeBytes = (view: View, size: number | undefined, byteOffset: number | undefined): Uint8Array =>
  reading(view, byteOffset, () => sliceOf(view.bytes, view.take(sizeOrRest(view, size)), view.pos));

const sizeOrRest = (view: View, size: number | undefined): number => requireCount(size ?? view.bytesLeft, 'a size');

/** Anyone may set `bitOrder`, and with a misspelt one bits would not read back. */
function ordered(view: View): View {
  const { bitOrder } = view;
  if (bitOrder === 'msb' || BIT_ORDERS.includes(bitOrder)) return view;
  throw invalidValue(expected(`a bit order (${BIT_ORDERS.join(', ')})`, bitOrder));
}

function getField<Width extends number>(view: View, byteOffset: number | undefined, bits: Width, signed: boolean) {
  return reading(ordered(view), byteOffset, () => readBits(view, requireWidth(bits), signed)) as BitField<Width>;
}

function setField(view: View, byteOffset: number | undefined, value: unknown, bits: number, signed: boolean): void {
  const fitted = fitInteger(value, requireWidth(bits), signed);
  writeBits(ordered(view).to(byteOffset, bits), fitted, bits);
}

function partOf(data: Bytes | View, byteOffset: number, byteLength: number | undefined): Uint8Array {
  if (data instanceof View) return partOf(allOf(data), byteOffset, byteLength);
  const bytes = typeof data === 'number' ? allocate(requireCount(data, 'a size')) : asBytes(data);
  return takeBytes(new View(bytes), byteLength, byteOffset);
}

function formatNamed(name: string): NumberFormat {
  const format = numberFormats.get(name);
  if (!format) throw invalidValue(expected('the name of a number type', name));
  return format;
}

for (const format of numberFormats.values()) {
  const name = format.name[0].toUpperCase() + format.name.slice(1);
  const take = (view: View) => view.take(format.size);
  function write(view: View, value: number | bigint, littleEndian = view.littleEndian) {
    requireMemory(view);
    const at = view.claim(format.size);
    setNumber(format, view.bytes, at, value, littleEndian);
  }
  Object.assign(View.prototype, {
    [`get${name}`](this: View, byteOffset?: number, littleEndian = this.littleEndian) {
      const at = reading(this, byteOffset, take);
      return getNumber(format, this.bytes, at, littleEndian);
    },
    [`set${name}`](this: View, byteOffset: number | undefined, value: unknown, littleEndian?: boolean) {
      const fitted = fitNumber(format, value);
      write(this.to(byteOffset, format.size * 8), fitted, littleEndian);
    },
    [`write${name}`](this: View, value: unknown, littleEndian?: boolean) {
      write(this, fitNumber(format, value), littleEndian);
    },
  });
}
