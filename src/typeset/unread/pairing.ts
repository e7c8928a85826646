import { BinaryError, invalidValue } from '../../errors.js';
import { isZero } from '../../view/bytes.js';
import { isList } from '../../view/typed-arrays.js';
import { isNote, isRecord } from '../descriptor.js';
import { cargoOf, isUnread, type Cargo } from './cargo.js';

const PRINT_DEPTH = 3;
const PRINT_ITEMS = 16;

/** Text that tells most items apart, and stays the same through JSON. */
export function printOf(value: unknown, depth = PRINT_DEPTH): string {
  if (isList(value)) {
    const items = Array.from({ length: depth && Math.min(value.length, PRINT_ITEMS) }, (_, i) => value[i]);
    return `[${value.length} ${items.map((item) => printOf(item, depth - 1))}]`;
  }
  if (!isRecord(value)) return typeof value === 'function' ? '' : String(value ?? '');
  const keys = depth > 0 ? Object.keys(value).filter((key) => !isNote(key)) : [];
  const fields = keys.sort().map((key) => printOf(fieldOf(value, key), depth - 1));
  return `{${fields.filter(Boolean)}}`;
}

/** A field, or nothing if it is deferred and cannot be read. */
export const fieldOf = (holder: object, key: string | number): unknown => unlessFaulty(() => Reflect.get(holder, key));

export function unlessFaulty(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof BinaryError) return undefined;
    throw error;
  }
}

/**
 * Finds the old index of each item of an edited array. Equal items are the same item. The rest are edits of each other
 * if there are as many on both sides; otherwise `unsure` has the old ones, which may be gone or may have been edited.
 */
export function pairUp(
  old: readonly string[],
  items: readonly string[],
): { pairs: (number | undefined)[]; unsure: number[] } {
  const pairs = items.map((print, i) => (old.length === items.length && old[i] === print ? i : undefined));
  const byPrint = new Map<string, number[]>();
  for (let i = old.length - 1; i >= 0; i--) {
    if (pairs[i] === undefined) (byPrint.get(old[i]) ?? byPrint.set(old[i], []).get(old[i])!).push(i);
  }
  const fresh = [...items.keys()].filter((i) => (pairs[i] ??= byPrint.get(items[i])?.pop()) === undefined);
  const left = [...byPrint.values()].flat().sort((a, b) => a - b);
  if (fresh.length !== left.length) return { pairs, unsure: fresh.length > 0 ? left : [] };
  fresh.forEach((index, i) => (pairs[index] = left[i]));
  return { pairs, unsure: [] };
}

export const UNSURE = 'has items both edited and added or removed, so it is unclear which keep their unread bytes';

/** An array that carries for its items remembers them, since they may move. */
export function notePrints(items: unknown[]): unknown[] {
  const cargo = cargoOf(items);
  if (cargo && Object.keys(cargo).some((key) => key[0] !== '#')) cargo['#items'] = items.map((item) => printOf(item));
  return items;
}

/** The cargo of an array, with the entries for its items under the indexes that those now have. */
export function realigned(items: ArrayLike<unknown>): Cargo {
  const { '#items': prints, ...cargo } = cargoOf(items)!;
  if (!Array.isArray(prints)) return cargo;
  const { pairs, unsure } = pairUp(
    prints,
    Array.from(items, (item) => printOf(item)),
  );
  const [indexes, doubtful] = [new Map(pairs.map((old, i) => [old, i])), new Set(unsure)];
  const entries = Object.entries(cargo).flatMap(([key, entry]): [string, Cargo[string]][] => {
    const old = parseInt(key);
    if (Number.isNaN(old)) return [[key, entry]];
    if (doubtful.has(old) && isUnread(entry) && entry.runs.some(({ bytes }) => !isZero(bytes)))
      throw invalidValue(UNSURE);
    return indexes.has(old) ? [[key.replace(/\d+/, `${indexes.get(old)}`), entry]] : [];
  });
  return Object.fromEntries(entries);
}
