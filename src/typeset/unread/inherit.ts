// A copy of an object, made by spreading it or through JSON, lacks the unread bytes that the object carried. Before a
// write, the data is read again, and each such copy gets those of the object that stood in its place.
import { formatPath, invalidValue } from '../../errors.js';
import { isZero } from '../../view/bytes.js';
import { isRecord, setOwn, type Fields, type Steps } from '../descriptor.js';
import { loaded } from '../on-demand.js';
import { CARGO, cargoOf, isContainer, load, type Cargo } from './cargo.js';
import { fieldOf, pairUp, printOf, unlessFaulty, UNSURE } from './pairing.js';
import { Slack } from './trail.js';

/** The property, unless it is a getter. */
export const dataIn = (holder: object, key: string | number): unknown =>
  Array.isArray(holder) ? holder[key as number] : Object.getOwnPropertyDescriptor(holder, key)?.value;

const isLazy = (value: unknown): value is (() => unknown) & { value?: unknown } =>
  typeof value === 'function' && 'jBinary.Lazy' in value;

/** For the accessor of a `lazy`, the value that it has given, if any. */
const fetched = (value: unknown): unknown => (isLazy(value) ? value.value : value);

/** The slacks that a value carries, nearest the top first, without reading any deferred field. */
export function* slacksIn(value: unknown): Generator<Slack> {
  const found = new Set(isContainer(value) ? [value] : []);
  for (const container of found) {
    for (const entry of Object.values(cargoOf(container) ?? {})) if (entry instanceof Slack) yield entry;
    const parts = Array.isArray(container) ? container : Object.keys(container).map((key) => dataIn(container, key));
    for (const part of parts) if (isContainer(part)) found.add(part);
  }
}

/**
 * `value` with the cargo of `old` that it lacks. Whatever gains some is a copy. If `value` was itself read, an old item
 * that matches none is gone; otherwise it may have been edited, and to lose its bytes is an error.
 */
export function inherit(old: unknown, value: unknown, wasRead: boolean): unknown {
  const present = new Set(Array.from(slacksIn(value), (slack) => slack.id));
  const isMissing = (entry: Cargo[string]) => !(entry instanceof Slack && present.has(entry.id));
  const mustKeep = (item: unknown) => [...slacksIn(item)].some(({ runs }) => runs.some(({ bytes }) => !isZero(bytes)));
  const seen = new Set<unknown>();

  function merge(old: unknown, value: unknown, steps: Steps): unknown {
    if (!isContainer(old) || !isContainer(value) || seen.has(old) || isRecord(old) !== isRecord(value)) return value;
    seen.add(old);
    let pairs: [key: string | number, oldKey: string | number | undefined][];
    if (Array.isArray(value) && Array.isArray(old)) {
      const hasParts = old.some(isContainer);
      const found = hasParts
        ? pairUp(
            old.map((item) => printOf(item)),
            Array.from(value, (item) => printOf(item)),
          )
        : undefined;
      if (!wasRead && present.size === 0 && found?.unsure.some((i) => mustKeep(old[i])))
        throw invalidValue(UNSURE).locate(formatPath(steps.slice(1)), 0);
      pairs = [...(found?.pairs.entries() ?? [])];
    } else {
      pairs = Object.keys(value).flatMap((key) => (Object.hasOwn(old, key) ? [[key, key]] : []));
      // Another branch of a choice has no use for these bytes.
      if (pairs.length === 0 && Object.keys(old).length > 0) return value;
    }
    let copy: Fields | undefined;
    for (const [key, oldKey] of pairs) {
      const part = fetched(dataIn(value, key));
      if (part === undefined || oldKey === undefined) continue;
      // Reading a deferred field, even one that is no object, tells which bytes are not unread.
      const oldPart = fieldOf(old, oldKey);
      const merged = merge(isContainer(part) && loaded(isLazy(oldPart) ? unlessFaulty(oldPart) : oldPart), part, [
        ...steps,
        key,
      ]);
      if (!Object.is(merged, part)) setOwn((copy ??= copyOf(value)), key, merged);
    }
    const missing = cargoOf(value) ? [] : Object.entries(cargoOf(old) ?? {}).filter(([, entry]) => isMissing(entry));
    return missing.length > 0 ? load(copy ?? copyOf(value), Object.fromEntries(missing)) : (copy ?? value);
  }

  return merge(old, value, []);
}

/** A shallow copy that can be changed, with the same getters and prototype. */
function copyOf(value: Fields): Fields {
  if (Array.isArray(value)) return load([...value], cargoOf(value)) as never;
  const copy = Object.create(Object.getPrototypeOf(value));
  for (const key of Reflect.ownKeys(value)) {
    if (key !== CARGO)
      Object.defineProperty(copy, key, { ...Object.getOwnPropertyDescriptor(value, key), configurable: true });
  }
  return load(copy, cargoOf(value));
}
