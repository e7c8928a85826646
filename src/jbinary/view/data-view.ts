import { byteCount } from '../../view/cursor.js';
import type { View } from '../../view/view.js';
import { FixedCursor, putBytes, takeBytes, takeText } from './cursor.js';
import type { Int64, Uint64 } from './int64.js';
import { memoryOf, toBytes, type Data, type Memory } from './memory.js';
import { classicFormats, putBitField, putNumber, takeBitField, takeNumber } from './numbers.js';
import { toOffset, toSize, toWhole } from './sizes.js';
import { encodeLoosely, looseEncoding } from './text.js';

type NumberMethods<Name extends string, Value> = Record<
  `get${Name}`,
  (byteOffset?: number, littleEndian?: boolean) => Value
> &
  Record<`set${Name}`, (byteOffset: number | undefined, value: number | Value, littleEndian?: boolean) => void> &
  Record<`write${Name}`, (value: number | Value, littleEndian?: boolean) => void>;

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- the loop below defines these methods
export interface JDataView
  extends
    NumberMethods<`${'Uint' | 'Int'}${8 | 16 | 32}` | `Float${32 | 64}`, number>,
    NumberMethods<'Uint64', Uint64>,
    NumberMethods<'Int64', Int64> {}

/** jDataView's methods on the core's cursor. All leave the cursor after the value. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class JDataView {
  /** A Buffer or an ArrayBuffer. The view may be only a part of it. */
  readonly buffer: Memory['buffer'];
  readonly byteOffset: number;
  /** @internal */
  readonly cursor: View;

  /** @internal */
  constructor({ bytes, buffer, byteOffset }: Memory, littleEndian: boolean) {
    this.buffer = buffer;
    this.byteOffset = byteOffset;
    this.cursor = new FixedCursor(bytes, 0, undefined, littleEndian);
  }

  /** The mark by which jDataView knows its own. */
  get jDataView(): true {
    return true;
  }

  get byteLength(): number {
    return this.cursor.end;
  }

  set byteLength(size: number) {
    this.cursor.end = Math.min(toWhole(size, 'a size'), this.cursor.bytes.length);
  }

  get _littleEndian(): boolean {
    return this.cursor.littleEndian;
  }

  set _littleEndian(isLittle: boolean) {
    this.cursor.littleEndian = Boolean(isLittle);
  }

  get _offset(): number {
    return this.cursor.pos;
  }

  set _offset(byteOffset: number) {
    this.cursor.pos = toSize(byteOffset, 'an offset');
  }

  /** Where the next bit is, counted from `tell()`: −5 after three bits. */
  get _bitOffset(): number {
    return 0 - this.cursor.spareBits;
  }

  set _bitOffset(bits: number) {
    this.cursor.spareBits = 0 - bits;
  }

  tell(): number {
    return this.cursor.pos;
  }

  seek(byteOffset: number): number {
    return this.cursor.seek(byteOffset);
  }

  skip(byteLength: number): number {
    return this.seek(this.tell() + toOffset(byteLength));
  }

  /** Drops the rest of a partly used byte, and moves on to a `multiple` of bytes. */
  alignBy(multiple?: number): number {
    this.cursor.spareBits = 0;
    const step = multiple || 1;
    return step === 1 ? this.tell() : this.skip(step - (this.tell() % step || step));
  }

  /** Negative offsets count from the end. Making a copy reads the range, and so moves the cursor. */
  slice(start?: number, end?: number, forceCopy?: boolean): JDataView {
    const { cursor, buffer, byteOffset, byteLength } = this;
    const from = fromEitherEnd(start ?? 0, byteLength);
    // `new jDataView(view)` asks for a slice that ends at NaN.
    const to = Number.isNaN(end) ? byteLength : fromEitherEnd(end ?? byteLength, byteLength);
    if (from < 0 || to < from || to > byteLength)
      cursor.overrun(to, `the range ${from} to ${to}`, byteCount(byteLength));
    if (forceCopy) cursor.pos = to;
    const bytes = cursor.bytes.subarray(from, to);
    const memory = forceCopy ? memoryOf(new Uint8Array(bytes)) : { bytes, buffer, byteOffset: byteOffset + from };
    const slice = new JDataView(memory, cursor.littleEndian);
    slice.cursor.origin = cursor.origin + from;
    return slice;
  }

  /** Bytes, uncopied. With `littleEndian` false they come reversed, and then or with `toArray` in a plain array. */
  getBytes(byteLength?: number, byteOffset?: number, littleEndian?: true, toArray?: false): Uint8Array;
  getBytes(
    byteLength: number | undefined,
    byteOffset: number | undefined,
    little?: boolean,
    toArray?: boolean,
  ): number[];
  getBytes(byteLength?: number, byteOffset?: number, littleEndian = true, toArray = false): Uint8Array | number[] {
    const bytes = takeBytes(this.cursor.from(byteOffset), byteLength);
    return littleEndian ? (toArray ? Array.from(bytes) : bytes) : Array.from(bytes).reverse();
  }

  setBytes(byteOffset: number | undefined, data: Exclude<Data, number>, littleEndian = true): void {
    const bytes = toBytes(data);
    putBytes(this.cursor.from(byteOffset), littleEndian ? bytes : new Uint8Array(bytes).reverse());
  }

  writeBytes(data: Exclude<Data, number>, littleEndian?: boolean): void {
    this.setBytes(undefined, data, littleEndian);
  }

  getString(byteLength?: number, byteOffset?: number, encoding?: string): string {
    const cursor = this.cursor.from(byteOffset);
    return takeText(cursor, toSize(byteLength ?? cursor.bytesLeft), looseEncoding(encoding));
  }

  setString(byteOffset: number | undefined, text: string, encoding?: string): void {
    this.setBytes(byteOffset, encodeLoosely(text, looseEncoding(encoding)));
  }

  writeString(text: string, encoding?: string): void {
    this.setString(undefined, text, encoding);
  }

  getChar(byteOffset?: number): string {
    return this.getString(1, byteOffset);
  }

  setChar(byteOffset: number | undefined, character: string): void {
    this.setString(byteOffset, character);
  }

  writeChar(character: string): void {
    this.setString(undefined, character);
  }

  getUnsigned(bitLength: number, byteOffset?: number): number | Uint64 {
    return takeBitField(this.cursor.from(byteOffset), bitLength, false);
  }

  setUnsigned(byteOffset: number | undefined, value: number | Uint64, bitLength: number): void {
    putBitField(this.cursor.from(byteOffset), value, bitLength);
  }

  writeUnsigned(value: number | Uint64, bitLength: number): void {
    this.setUnsigned(undefined, value, bitLength);
  }

  getSigned(bitLength: number, byteOffset?: number): number | Int64 {
    return takeBitField(this.cursor.from(byteOffset), bitLength, true);
  }

  setSigned(byteOffset: number | undefined, value: number | Int64, bitLength: number): void {
    this.setUnsigned(byteOffset, value, bitLength);
  }

  writeSigned(value: number | Int64, bitLength: number): void {
    this.setUnsigned(undefined, value, bitLength);
  }
}

function fromEitherEnd(given: number, size: number): number {
  const offset = Math.trunc(toOffset(given)) || 0;
  return offset < 0 ? offset + size : offset;
}

for (const [name, format] of classicFormats) {
  Object.assign(JDataView.prototype, {
    [`get${name}`](this: JDataView, byteOffset?: number, littleEndian?: boolean) {
      return takeNumber(this.cursor.from(byteOffset), format, littleEndian);
    },
    [`set${name}`](this: JDataView, byteOffset: number | undefined, value: unknown, littleEndian?: boolean) {
      putNumber(this.cursor.from(byteOffset), format, value, littleEndian);
    },
    [`write${name}`](this: JDataView, value: unknown, littleEndian?: boolean) {
      putNumber(this.cursor, format, value, littleEndian);
    },
  });
}
