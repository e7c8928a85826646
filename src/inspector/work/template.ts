// JSON for the user to fill in, to make a new item of a list or to give a struct the fields that it lacks.
import type { Editable } from '../../editing/apply.js';
import { Draft } from '../../editing/draft.js';
import { isBytes, isList, isStored, isStruct, itemsOf, keysOf, memberOf } from '../../editing/entries.js';
import type { Steps } from '../../editing/paths.js';
import { opened, select } from '../../editing/selection.js';
import { Shape } from '../../editing/shape.js';
import { toJson } from '../../index.js';
import { explained } from './edit.js';

/** Longer blobs and lists are left empty. */
const MOST_BYTES = 64;
const MOST_ITEMS = 8;

/**
 * For a list, a copy of the item at `near` without what writing fills in, or else the bare fields of its type.
 * For a struct, its absent fields.
 */
export function templateOf(file: Editable, steps: Steps, near: number): string {
  const root = explained(() => file.readAll());
  const [match] = select({ name: '', value: root }, steps).matches;
  const { entry, steps: way } = opened(match);
  const { shape } = new Draft(root, Shape.of(file.typeSet)).placeAt(way);
  if (isStruct(entry.value)) {
    const names = shape.absentFrom(entry.value);
    if (names.length === 0) throw new Error('This has all the fields that its type has.');
    return toJson(Object.fromEntries(names.map((name) => [name, null])), 2);
  }
  const model = itemsOf(entry)(near).value;
  return toJson(model === undefined ? shape.blank() : essenceOf(model, shape), 2);
}

function essenceOf(value: unknown, shape: Shape): unknown {
  if (isBytes(value)) return value.length > MOST_BYTES ? new Uint8Array() : value;
  if (isList(value)) return value.length > MOST_ITEMS ? [] : Array.from(value, (item) => essenceOf(item, shape));
  if (!isStruct(value)) return value;
  const names = isStored(value) ? ['value'] : keysOf(value).filter((name) => !shape.at(name, value).follows);
  const members = names.map((name) => [name, essenceOf(memberOf({ name, value }, name)?.value, shape.at(name, value))]);
  return Object.fromEntries(members);
}
