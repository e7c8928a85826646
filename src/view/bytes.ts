import { BinaryError, expected, invalidValue } from '../errors.js';
import { attached } from './detached.js';
import type { Paged } from './paged.js';

/** Bytes in any usual form, or a count of zero bytes. */
export type Bytes = ArrayBufferLike | ArrayBufferView | readonly number[] | number;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function allocate(size: number): Uint8Array {
  try {
    return new Uint8Array(size);
  } catch (cause) {
    throw new BinaryError('LIMIT', `cannot allocate ${size} bytes`, { cause });
  }
}

/** Whether bytes are a stand-in for a range of an opened file. Nothing that is built into the engine takes those. */
export const isPaged = (bytes: Uint8Array): bytes is Paged => !ArrayBuffer.isView(bytes);

/** The bytes in memory. */
export const held = (bytes: Uint8Array): Uint8Array => (isPaged(bytes) ? bytes.slice() : bytes);

/** The bytes in memory, a part at a time. A part may be overwritten by the next. */
export const chunksOf = (bytes: Uint8Array): Iterable<Uint8Array> => (isPaged(bytes) ? bytes.chunks(true) : [bytes]);

/** Like `target.set`, for paged bytes too. */
export function copyInto(target: Uint8Array, bytes: Uint8Array, at: number): void {
  if (isPaged(bytes) && !isPaged(target)) bytes.store.copyTo(target.subarray(at, at + bytes.length), bytes.offset);
  else target.set(bytes, at);
}

/** A plain `Uint8Array` over the same memory, where a Buffer's own `subarray` would give another Buffer. */
export function sliceOf(bytes: Uint8Array, from: number, to: number): Uint8Array {
  return isPaged(bytes) ? bytes.subarray(from, to) : new Uint8Array(bytes.buffer, bytes.byteOffset + from, to - from);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = allocate(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((at, part) => (copyInto(joined, part, at), at + part.length), 0);
  return joined;
}

/** A plain `Uint8Array` that has its buffer to itself. It is a copy only if it has to be. */
export const ownBytes = (bytes: Uint8Array): Uint8Array =>
  bytes.length === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);

export const isByte = (item: unknown): boolean => typeof item === 'number' && (item & 0xff) === item;

/** The bytes of a buffer or of any view of one, without a copy. */
export function bytesOf(data: ArrayBufferLike | ArrayBufferView): Uint8Array {
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

/** The name of a value's built-in class. Unlike `instanceof`, it holds for values from another realm. */
export const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isBuffer = (value: unknown): value is ArrayBufferLike => classOf(value).endsWith('ArrayBuffer');

/** Whether it is what `bytesOf` takes: a buffer or a view of one. */
export const isMemory = (value: unknown): value is ArrayBufferLike | ArrayBufferView =>
  ArrayBuffer.isView(value) || isBuffer(value);

/** Like `bytesOf`, but it takes a list of numbers too, and refuses anything else. */
export function asBytes(data: unknown): Uint8Array {
  if (data instanceof Uint8Array) return attached(data);
  if (isMemory(data)) return bytesOf(data);
  if (!Array.isArray(data)) throw invalidValue(expected('bytes', data));
  const fault = data.findIndex((item) => !isByte(item));
  if (fault >= 0) throw invalidValue(expected(`a byte at index ${fault}`, data[fault]));
  return Uint8Array.from(data);
}

export function startsWith(bytes: Uint8Array, prefix: Uint8Array, at: number): boolean {
  for (let i = 0; i < prefix.length; i++) if (bytes[at + i] !== prefix[i]) return false;
  return true;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  return isPaged(a) ? a.equals(b) : isPaged(b) ? b.equals(a) : startsWith(a, b, 0);
}

export function isZero(bytes: Uint8Array): boolean {
  for (const chunk of chunksOf(bytes)) for (let i = 0; i < chunk.length; i++) if (chunk[i]) return false;
  return true;
}

/** Where `pattern` first lies wholly in `from..to`, at a multiple of `step` from the start; or -1. */
export function findBytes(bytes: Uint8Array, pattern: Uint8Array, from: number, to: number, step = 1): number {
  if (isPaged(bytes)) return bytes.search(pattern, from, to, step);
  const first = pattern[0];
  for (let at = from; at + pattern.length <= to; at += step) {
    if (bytes[at] === first && startsWith(bytes, pattern, at)) return at;
  }
  return -1;
}
