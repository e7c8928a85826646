// Follows a path through what was read.
import { Condition } from './condition.js';
import { isBytes, isList, isStored, isStruct, itemsOf, memberOf, namesOf, type Entry } from './entries.js';
import { describePath, isMany, type Many, type Path, type Step, type Steps } from './paths.js';
import { plural } from './words.js';

export interface Match {
  entry: Entry;
  /** The way to it, with every index counted from the start. */
  steps: Steps;
}

export interface Selection {
  matches: Match[];
  /** Why there are none, unless that is only because a list is empty or no item meets a condition. */
  miss?: string;
}

/** Gives a function that finds all that `path` leads to. Items that lack the rest of the path are passed over. */
export function selector(path: Path): (root: Entry) => Selection {
  const conditions = path.map((step) =>
    isMany(step) && step.condition !== undefined ? new Condition(step.condition) : undefined,
  );
  return (root) => {
    let matches: Match[] = [{ entry: root, steps: [] }];
    for (const [i, step] of path.entries()) {
      const holders = matches.map((match) => opened(match, step));
      matches = holders.flatMap(({ entry, steps }) =>
        follow(entry, step, conditions[i]).map((next) => ({ entry: next, steps: [...steps, next.name] })),
      );
      if (matches.length > 0) continue;
      const hasItems = isMany(step) && holders.some(({ entry }) => isIndexed(entry.value));
      return { matches, miss: hasItems ? conditions[i]?.doubt : missing(holders[0], step) };
    }
    return { matches };
  };
}

export const select = (root: Entry, path: Path): Selection => selector(path)(root);

const isIndexed = (value: unknown): value is ArrayLike<unknown> => isList(value) || isBytes(value);

/** The `value` of a `stored` need not be spelt out. */
export function opened(match: Match, next?: Step | Many): Match {
  const { entry, steps } = match;
  if (!isStored(entry.value) || next === 'value' || next === 'bytes') return match;
  return { entry: { ...memberOf(entry, 'value')!, field: entry.field }, steps: [...steps, 'value'] };
}

function follow(entry: Entry, step: Step | Many, condition?: Condition): Entry[] {
  const { value } = entry;
  if (typeof step === 'string') return [memberOf(entry, step) ?? []].flat();
  if (!isIndexed(value)) return [];
  const itemAt = itemsOf(entry);
  if (isMany(step)) {
    const items = Array.from({ length: value.length }, (_, index) => itemAt(index));
    return condition ? items.filter((item, index) => condition.test(item.value, index)) : items;
  }
  const index = step < 0 ? value.length + step : step;
  return index >= 0 && index < value.length ? [itemAt(index)] : [];
}

/** Says that a step leads nowhere, and what there is instead. */
export function missing({ entry, steps }: Match, step: Step | Many): string {
  const wanted = isMany(step) ? 'items' : typeof step === 'number' ? `item ${step}` : `field "${step}"`;
  return `${describePath(steps)} has no ${wanted}; ${contentsOf(entry)}`;
}

function contentsOf(entry: Entry): string {
  const { value } = entry;
  if (isIndexed(value)) return `it has ${plural(value.length, isBytes(value) ? 'byte' : 'item')}`;
  return isStruct(value) ? `it has ${namesOf(entry).join(', ') || 'none'}` : 'it is a single value';
}
