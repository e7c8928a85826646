import { describe, expected, invalidValue, suggest } from '../errors.js';
import { isPaged } from './bytes.js';
import type { Cursor } from './cursor.js';
import { encodingNames, findEncoding, type Encoding } from './text/index.js';

export const unknownEncoding = (label: string): string =>
  `unknown encoding ${describe(label)}${suggest(label, encodingNames)}`;

export function requireEncoding(label: string): Encoding {
  const encoding = findEncoding(label);
  if (!encoding) throw invalidValue(unknownEncoding(String(label)));
  return encoding;
}

const decode = (encoding: Encoding, bytes: Uint8Array, from: number, to: number): string =>
  isPaged(bytes) ? encoding.decode(bytes.slice(from, to), 0, to - from) : encoding.decode(bytes, from, to);

export function readText(cursor: Cursor, size: number, encoding: Encoding): string {
  const at = cursor.take(size);
  return decode(encoding, cursor.bytes, at, at + size);
}

/** Where the first NUL of that width starts, or `limit`. */
export function findNul(bytes: Uint8Array, at: number, limit: number, unit: number): number {
  if (unit === 1) while (at < limit && bytes[at] !== 0) at++;
  else {
    const last = limit - unit;
    while (at <= last && (bytes[at] | bytes[at + 1] | bytes[at + unit - 2] | bytes[at + unit - 1]) !== 0) at += unit;
    if (at > last) return limit;
  }
  return Math.min(at, limit);
}

/** Text up to a NUL. It takes `size` bytes if given; otherwise the NUL too, or all that is left if there is none. */
export function readText0(cursor: Cursor, size: number | undefined, encoding: Encoding): string {
  const { bytes } = cursor;
  const { unit } = encoding;
  const at = size === undefined ? cursor.pos : cursor.take(size);
  const limit = size === undefined ? cursor.end : at + size;
  const end = findNul(bytes, at, limit, unit);
  if (size === undefined) cursor.take(end < limit ? end - at + unit : cursor.bytesLeft);
  return decode(encoding, bytes, at, end);
}

export function encodeText(text: unknown, encoding: Encoding, endsAtNul = false): Uint8Array {
  if (typeof text !== 'string') throw invalidValue(expected('a string', text));
  if (endsAtNul && text.includes('\0')) throw invalidValue(expected('text without a NUL', text));
  return encoding.encode(text);
}
