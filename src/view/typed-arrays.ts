import { expected, invalidValue } from '../errors.js';
import { asBytes, held } from './bytes.js';
import type { Cursor } from './cursor.js';
import { fitNumber, getNumber, setNumber, type Integer, type NumberFormat } from './numbers.js';

/** The array that holds each number type. Types with no array of their own take the next wider one. */
export interface TypedArrays {
  uint8: Uint8Array;
  int8: Int8Array;
  uint16: Uint16Array;
  int16: Int16Array;
  uint24: Uint32Array;
  int24: Int32Array;
  uint32: Uint32Array;
  int32: Int32Array;
  uint64: BigUint64Array;
  int64: BigInt64Array;
  float16: Float32Array;
  float32: Float32Array;
  float64: Float64Array;
}

export type TypedArray = TypedArrays[keyof TypedArrays];

interface TypedArrayClass {
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): TypedArray;
  BYTES_PER_ELEMENT: number;
}

const CLASSES = {
  uint: [Uint8Array, Uint16Array, Uint32Array, BigUint64Array],
  int: [Int8Array, Int16Array, Int32Array, BigInt64Array],
  float: [Float32Array, Float64Array],
} as Record<NumberFormat['kind'], TypedArrayClass[]>;

const classOf = ({ kind, size }: NumberFormat) => CLASSES[kind].find((type) => type.BYTES_PER_ELEMENT >= size)!;

const HOST_IS_LITTLE = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const needsSwap = (size: number, little: boolean): boolean => size > 1 && !little === HOST_IS_LITTLE;

/** A copy in the other byte order. It goes by whole words, which is several times quicker than by bytes. */
function swapped(bytes: Uint8Array, size: number): Uint8Array {
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const copy = new Uint8Array(bytes.length);
  const words = new Int32Array(copy.buffer, 0, Math.floor(bytes.length / 4));
  const { length } = words;
  if (size === 2) {
    for (let i = 0; i < length; i++) {
      const word = source.getInt32(i * 4, !HOST_IS_LITTLE);
      words[i] = (word << 16) | (word >>> 16);
    }
    if (bytes.length % 4) copy.set([bytes.at(-1)!, bytes.at(-2)!], length * 4);
  } else {
    // The two words of an eight-byte number also change places.
    const partner = size === 8 ? 1 : 0;
    for (let i = 0; i < length; i++) words[i ^ partner] = source.getInt32(i * 4, !HOST_IS_LITTLE);
  }
  return copy;
}

export function readTypedArray(cursor: Cursor, format: NumberFormat, count: number, little: boolean): TypedArray {
  const { size } = format;
  const at = cursor.take(count * size);
  const ArrayClass = classOf(format);
  if (ArrayClass.BYTES_PER_ELEMENT !== size) {
    const widened = new ArrayClass(count);
    for (let i = 0; i < count; i++) widened[i] = getNumber(format, cursor.bytes, at + i * size, little);
    return widened;
  }
  let bytes = held(cursor.bytes.subarray(at, cursor.pos));
  if (needsSwap(size, little)) bytes = swapped(bytes, size);
  else if (bytes.byteOffset % size) bytes = new Uint8Array(bytes);
  return new ArrayClass(bytes.buffer, bytes.byteOffset, count);
}

/** Whether a value is an array or a typed array. */
export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || value instanceof Uint8Array || (ArrayBuffer.isView(value) && 'length' in value);

/** Returns the numbers as they will read back. */
export function writeTypedArray(cursor: Cursor, format: NumberFormat, values: unknown, little: boolean): TypedArray {
  if (!isList(values)) throw invalidValue(expected('an array of numbers', values));
  const { size } = format;
  const ArrayClass = classOf(format);
  if (values instanceof ArrayClass && ArrayClass.BYTES_PER_ELEMENT === size) {
    const bytes = needsSwap(size, little) ? swapped(asBytes(values), size) : held(asBytes(values));
    const at = cursor.claim(bytes.length);
    cursor.bytes.set(bytes, at);
    return values;
  }
  const fitted = new ArrayClass(values.length);
  for (let i = 0; i < values.length; i++) fitted[i] = fitNumber(format, values[i]);
  if (ArrayClass.BYTES_PER_ELEMENT === size) return writeTypedArray(cursor, format, fitted, little);
  const at = cursor.claim(fitted.length * size);
  fitted.forEach((value: Integer, i: number) => setNumber(format, cursor.bytes, at + i * size, value, little));
  return fitted;
}
