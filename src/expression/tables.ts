// Tables that other fields refer to, by an offset or by an index.
import type { Encoding } from '../view/text/index.js';
import { bytes, integer, list } from './operands.js';
import { encode, encoding } from './strings.js';

/** A table has thousands of texts in one encoding. */
let last: { label: unknown; encoding: Encoding } | undefined;

/** The text from `offset` up to a NUL. */
export function textAt(table: unknown, offset: unknown, label?: unknown): string {
  const data = bytes(table);
  const start = Math.min(Math.max(integer(offset), 0), data.length);
  let end = start;
  while (end < data.length && data[end]) end++;
  if (!last || last.label !== label) last = { label, encoding: encoding(label) };
  return last.encoding.decode(data, start, end);
}

/** Adds to a table of texts those that are not at their offsets, and gives the offsets of all. */
export function intern(table: unknown, texts: unknown, offsets: unknown, label?: unknown) {
  const data = bytes(table);
  const added = new Map<unknown, number>();
  const tail: number[] = [];
  const places = Array.from(list(texts), (wanted, i) => {
    const offset = list(offsets)[i] ?? 0;
    if (wanted === undefined || wanted === null || wanted === textAt(data, offset, label)) return offset;
    if (!added.has(wanted)) {
      // A last text without its NUL would run on into the new one.
      if (added.size === 0 && data.at(-1) !== 0) tail.push(0);
      added.set(wanted, data.length + tail.length);
      for (const byte of encode(wanted, label)) tail.push(byte);
      tail.push(0);
    }
    return added.get(wanted);
  });
  if (tail.length === 0) return { bytes: data, offsets: places };
  const longer = new Uint8Array(data.length + tail.length);
  longer.set(data);
  longer.set(tail, data.length);
  return { bytes: longer, offsets: places };
}

/** From the index that each item had, if it had one, where each index now is. Nothing if no item has moved. */
export function renumbering(indexes: unknown): Record<number, number> | undefined {
  const olds = Array.from(list(indexes), (old) => (old === undefined || old === null ? undefined : integer(old)));
  if (olds.every((old, i) => (old ?? i) === i)) return undefined;
  const places: Record<number, number> = {};
  // Of an item and its copies, the first counts. A new item goes by its position, unless another had that index.
  olds.forEach((old, i) => old !== undefined && (places[old] ??= i));
  olds.forEach((old, i) => old === undefined && (places[i] ??= i));
  return places;
}
