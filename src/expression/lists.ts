import { isBytes } from '../view/realm.js';
import { add, wrongKind } from './numbers.js';
import { bytes, integer, list, sequence, text } from './operands.js';
import { checkLength, compare, equals, isList } from './operators.js';

/** Keeps a search linear in what is searched. */
const MAX_SOUGHT = 256;

const sought = <Run extends ArrayLike<unknown>>(run: Run): Run =>
  run.length > MAX_SOUGHT ? wrongKind(`at most ${MAX_SOUGHT} items to look for`, run) : run;

/** `min`, `max` and `sum` take either their operands or one list of them. */
const operands = (args: unknown[]): unknown[] => (args.length === 1 && isList(args[0]) ? (args[0] as unknown[]) : args);

export function sum(...args: unknown[]): unknown {
  const items = operands(args);
  // Small integers are the usual case, and no list has enough of them to leave the exact range.
  let total = 0;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (typeof item !== 'number' || (item & 0xfffff) !== item) return items.reduce(add, 0);
    total += item;
  }
  return total;
}

function extremeByte(bytes: Uint8Array, sign: 1 | -1): number {
  let best = bytes[0];
  for (let i = 1; i < bytes.length; i++) if ((bytes[i] - best) * sign > 0) best = bytes[i];
  return best;
}

export const extreme =
  (sign: 1 | -1) =>
  (...args: unknown[]): unknown => {
    const items = operands(args);
    if (isBytes(items)) return extremeByte(items, sign);
    return items.reduce((best, item) => (compare(item, best) * sign > 0 ? item : best), items[0]);
  };

/** Looks for text in text, for a run of bytes in bytes, and otherwise for one item. */
export const search =
  (step: 1 | -1) =>
  (value: unknown, part: unknown, from?: unknown): number => {
    const whole = sequence(value);
    const isRun = isBytes(whole) && isList(part);
    const run = sought(typeof whole === 'string' ? text(part) : isRun ? part : [part]);
    const last = whole.length - run.length;
    const start = from === undefined ? (step > 0 ? 0 : last) : integer(from);
    if (step > 0 && start <= last && typeof whole === 'string') return whole.indexOf(run as string, start);
    if (step > 0 && isBytes(whole) && typeof part === 'number') return whole.indexOf(part, Math.max(start, 0));
    for (let at = step > 0 ? Math.max(start, 0) : Math.min(start, last); at >= 0 && at <= last; at += step) {
      let matched = 0;
      while (matched < run.length && equals(whole[at + matched], run[matched])) matched++;
      if (matched === run.length) return at;
    }
    return -1;
  };

export function slice(value: unknown, start: unknown, end?: unknown): unknown {
  const whole = sequence(value);
  const range = [integer(start), integer(end ?? whole.length)] as const;
  return isBytes(whole) ? whole.subarray(...range) : whole.slice(...range);
}

export function concat(...args: unknown[]): unknown {
  const lists = args.map(list);
  checkLength(lists.reduce((length, part) => length + part.length, 0));
  const items: unknown[] = [];
  for (const part of lists) for (let i = 0; i < part.length; i++) items.push(part[i]);
  return lists.some((part) => isBytes(part)) ? bytes(items) : items;
}

/** Text is reversed by code points, so that surrogate pairs stay whole. */
export function reverse(value: unknown): unknown {
  checkLength(sequence(value).length);
  return typeof value === 'string' ? [...value].reverse().join('') : list(value).toReversed();
}

/** Own data alone: nothing inherited, no function, and nothing of a sub-binary. */
function fieldOf(item: unknown, name: string): unknown {
  const struct = item as Record<string, unknown>;
  if (typeof item !== 'object' || !item || typeof struct.toBytes === 'function') return undefined;
  return Object.hasOwn(struct, name) && typeof struct[name] !== 'function' ? struct[name] : undefined;
}

const structs = (value: unknown = []): unknown[] => (Array.isArray(value) ? value : wrongKind('an array', value));

export function pluck(items: unknown, name: unknown, fallback?: unknown): unknown[] {
  const [plucked, key] = [structs(items).slice(), text(name)];
  for (let i = 0; i < plucked.length; i++) plucked[i] = fieldOf(plucked[i], key) ?? fallback;
  return plucked;
}

/** The items that equal one of the values, or those that equal none. */
export const filter =
  (isWanted: boolean) =>
  (items: unknown, values: unknown, name?: unknown): unknown[] => {
    const listed = Array.from(sought(list(values)));
    return structs(items).filter((item) => {
      const key = name === undefined ? item : fieldOf(item, text(name));
      return listed.some((value) => equals(key, value)) === isWanted;
    });
  };

export function repeat(items: unknown, times: unknown): unknown {
  const part = list(items);
  const length = part.length * Math.max(integer(times), 0);
  checkLength(length);
  const repeated = Array.from({ length }, (_, i) => part[i % part.length]);
  return isBytes(part) ? bytes(repeated) : repeated;
}

const struct = (value: unknown = {}): object =>
  typeof value === 'object' && value && !isList(value) ? value : wrongKind('a struct', value);

export const merge = (...parts: unknown[]): unknown =>
  Object.fromEntries(parts.flatMap((part) => Object.keys(struct(part)).map((name) => [name, fieldOf(part, name)])));

/** Whether two structs have equal fields. Structs inside them equal only themselves. */
export function alike(a: unknown, b: unknown): boolean {
  const isIn = (one: unknown, other: unknown) =>
    Object.keys(struct(one)).every((name) => equals(fieldOf(one, name), fieldOf(other, name)));
  return isIn(a, b) && isIn(b, a);
}

export function unixTime(time: unknown): number {
  const part = (name: string) => integer(fieldOf(time, name) ?? 0);
  return Date.UTC(part('year'), part('month') - 1, part('day'), part('hour'), part('minute'), part('second')) / 1000;
}

export const findLast = (items: unknown, name: unknown, value: unknown): unknown =>
  structs(items).findLast((item) => equals(fieldOf(item, text(name)), value));

export const find = (items: unknown, name: unknown, value: unknown): unknown =>
  structs(items).find((item) => equals(fieldOf(item, text(name)), value));
