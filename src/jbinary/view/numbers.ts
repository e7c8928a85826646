import { MAX_BITS, readBits, requireBits, writeBits } from '../../view/bits.js';
import { getNumber, numberFormats, setNumber, type NumberFormat } from '../../view/numbers.js';
import type { View } from '../../view/view.js';
import { toWhole } from './sizes.js';
import { fromBigInt, toBigInt, type Uint64 } from './int64.js';

const NAMES = ['Uint8', 'Uint16', 'Uint32', 'Uint64', 'Int8', 'Int16', 'Int32', 'Int64', 'Float32', 'Float64'];

/** The number types that jDataView has, by the names in its methods. */
export const classicFormats: ReadonlyMap<string, NumberFormat> = new Map(
  NAMES.map((name) => [name, numberFormats.get(name.toLowerCase())!]),
);

export const isWide = ({ kind, size }: NumberFormat): boolean => size === 8 && kind !== 'float';

export function takeNumber(cursor: View, format: NumberFormat, littleEndian = cursor.littleEndian): number | Uint64 {
  const value = getNumber(format, cursor.bytes, cursor.take(format.size), littleEndian);
  return typeof value === 'bigint' ? fromBigInt(value, format.kind === 'int') : value;
}

/** Converts and wraps as a DataView does. */
export function putNumber(cursor: View, format: NumberFormat, value: unknown, littleEndian = cursor.littleEndian) {
  const number = isWide(format) ? toBigInt(value) : Number(value);
  setNumber(format, cursor.bytes, cursor.claim(format.size), number, littleEndian);
}

/** A number, or a 64-bit object where a number would lose bits. Of a wider field, only the low 64 bits count. */
export function takeBitField(cursor: View, width: unknown, signed: boolean): number | Uint64 {
  // At NaN, jDataView reads from the start. It goes on from there too, so that an array never ends.
  if (Number.isNaN(cursor.pos)) return takeBitField(cursor.between(0, cursor.end), width, signed);
  const bits = startBitField(cursor, width);
  if (bits > MAX_BITS) cursor.bitPos += bits - MAX_BITS;
  const value = readBits(cursor, Math.min(bits, MAX_BITS), signed);
  if (typeof value === 'number') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : fromBigInt(value, signed);
}

/** Writes the low bits of the value. */
export function putBitField(cursor: View, value: unknown, width: unknown): void {
  const bits = startBitField(cursor, width);
  if (bits <= 32) return writeBits(cursor, Number(value), bits);
  for (let left = bits - MAX_BITS; left > 0; left--) writeBits(cursor, Number(value) < 0 ? 1 : 0, 1);
  writeBits(cursor, toBigInt(value), Math.min(bits, MAX_BITS));
}

function startBitField(cursor: View, width: unknown): number {
  const bits = toWhole(width, 'a width');
  if (!Number.isInteger(cursor.pos)) cursor.pos = toWhole(Math.trunc(cursor.pos), 'an offset');
  const { pos, spareBits } = cursor;
  // Programs set `_bitOffset` to any count of bits, and no bits can be left over before the first byte.
  if (spareBits < 0 || spareBits > 7 || pos === 0) cursor.bitPos = Math.max(cursor.bitPos, 0);
  requireBits(cursor, bits);
  return bits;
}
