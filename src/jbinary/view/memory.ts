import { allocate, asBytes } from '../../view/bytes.js';
import { attached } from '../../view/detached.js';
import { isBytes } from '../../view/realm.js';
import { unwritable } from '../errors.js';
import { toSize } from './sizes.js';

/** What a jBinary can be made of: memory, a list of bytes, a string of one byte a character, or a size. */
export type Data = ArrayBufferLike | ArrayBufferView | ArrayLike<number> | string | number;

/** @internal */
export const NodeBuffer: BufferConstructor | undefined = globalThis.Buffer;

/** In Node, programs call a Buffer's methods on the bytes that they get. */
export const asNative = (bytes: Uint8Array): Uint8Array =>
  NodeBuffer?.from(bytes.buffer, bytes.byteOffset, bytes.length) ?? bytes;

const isList = (data: unknown): data is ArrayLike<number> =>
  typeof data === 'object' && typeof (data as ArrayLike<number> | null)?.length === 'number';

/** The low byte of each item of a string or list, or the bytes of memory. */
export function toBytes(data: unknown): Uint8Array {
  if (isBytes(data)) return attached(data);
  if (isList(data)) return new Uint8Array(data);
  if (typeof data === 'string') return lowBytes(data);
  try {
    return asBytes(data);
  } catch {
    throw unwritable('a buffer, a string or a list of bytes', data);
  }
}

function lowBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Bytes, and what `view.buffer` and `view.byteOffset` say of them. */
export interface Memory {
  bytes: Uint8Array;
  buffer: Uint8Array | ArrayBufferLike;
  byteOffset: number;
}

/** Like jDataView, this shares a Buffer or an ArrayBuffer, and copies a typed array. */
export function memoryOf(data: unknown): Memory {
  if (NodeBuffer?.isBuffer(data)) return { bytes: data, buffer: data, byteOffset: 0 };
  let bytes = typeof data === 'number' ? allocate(toSize(data)) : toBytes(data);
  if (bytes === data) bytes = new Uint8Array(bytes);
  const isShared = typeof data === 'object' && !isList(data);
  if (isShared || !NodeBuffer) return { bytes, buffer: bytes.buffer, byteOffset: bytes.byteOffset };
  return memoryOf(asNative(bytes));
}
