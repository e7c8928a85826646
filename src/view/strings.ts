import { describe, expected, invalidValue, suggest } from '../errors.js';
import { startsWith } from './bytes.js';
import type { Cursor } from './cursor.js';
import { encodingNames, findEncoding, type Encoding } from './text/index.js';

const NULS = [0, 1, 2, 3, 4].map((unit) => new Uint8Array(unit));

export const unknownEncoding = (label: string): string =>
  `unknown encoding ${describe(label)}${suggest(label, encodingNames)}`;

export function requireEncoding(label: string): Encoding {
  const encoding = findEncoding(label);
  if (!encoding) throw invalidValue(unknownEncoding(String(label)));
  return encoding;
}

export function readText(cursor: Cursor, size: number, encoding: Encoding): string {
  const at = cursor.take(size);
  return encoding.decode(cursor.bytes, at, at + size);
}

/** Text up to a NUL. It takes `size` bytes if given; otherwise the NUL too, or all that is left if there is none. */
export function readText0(cursor: Cursor, size: number | undefined, encoding: Encoding): string {
  const { bytes } = cursor;
  const { unit } = encoding;
  const at = size === undefined ? cursor.pos : cursor.take(size);
  const limit = size === undefined ? cursor.end : at + size;
  let end = at;
  if (unit === 1) while (end < limit && bytes[end] !== 0) end++;
  else while (end < limit && !(end + unit <= limit && startsWith(bytes, NULS[unit], end))) end += unit;
  if (size === undefined) cursor.take(end < limit ? end - at + unit : cursor.bytesLeft);
  return encoding.decode(bytes, at, Math.min(end, limit));
}

export function encodeText(text: unknown, encoding: Encoding, endsAtNul = false): Uint8Array {
  if (typeof text !== 'string') throw invalidValue(expected('a string', text));
  if (endsAtNul && text.includes('\0')) throw invalidValue(expected('text without a NUL', text));
  return encoding.encode(text);
}
