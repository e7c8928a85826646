import { held } from '../../view/bytes.js';
import { messageStyle } from '../terminal/messages.js';
import type { Style } from '../terminal/style.js';
import { asciiOf, hexOf, offsetDigits, offsetOf } from '../terminal/text.js';

const ROW = 16;

/** Bytes that need not be in memory. */
export interface Data {
  readonly length: number;
  subarray(from: number, to: number): Uint8Array;
}

const CHUNK = 2 ** 20;

export function* chunksOf(data: Data, from = 0, to = data.length): Generator<Uint8Array> {
  for (let at = from; at < to; at += CHUNK) yield data.subarray(at, Math.min(at + CHUNK, to));
}

/** The hex and the text of at most `width` bytes, each padded to the width of a full row. */
export const cellsOf = (bytes: Uint8Array, width: number): [hex: string, ascii: string] => [
  hexOf(bytes).padEnd(width * 3 - 1),
  asciiOf(bytes).padEnd(width),
];

/** A classic hex dump of the bytes from `from` up to `to`. */
export function* byteRows(bytes: Data, { faint }: Style, from: number, to: number): Generator<string> {
  const digits = offsetDigits(bytes.length);
  for (let at = from; at < to; at += ROW) {
    const row = held(bytes.subarray(at, Math.min(at + ROW, to)));
    yield `${faint(offsetOf(at * 8, digits))}  ${cellsOf(row, ROW)[0]}  ${faint(asciiOf(row))}`;
  }
}

/** A few rows of the data for a message, with a mark under the byte at `offset`. */
export function bytesAround(bytes: Data, offset: number): string[] {
  const at = Math.min(offset, bytes.length);
  const rowStart = at - (at % ROW);
  const rows = (from: number, to: number) => [
    ...byteRows(bytes, messageStyle, Math.max(from, 0), Math.min(to, bytes.length)),
  ];
  const digits = offsetDigits(bytes.length);
  const note = at < bytes.length ? `offset ${offset} (0x${offset.toString(16)})` : 'the data ends here';
  return [
    ...rows(rowStart - 2 * ROW, rowStart + ROW),
    ...(rowStart === bytes.length ? [messageStyle.faint(offsetOf(rowStart * 8, digits))] : []),
    ' '.repeat(digits + 2 + (at % ROW) * 3) + messageStyle.error(`^^ ${note}`),
    ...rows(rowStart + ROW, rowStart + 2 * ROW),
  ].map((line) => `  ${line}`);
}
