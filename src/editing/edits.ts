// Edits as the user states them, and the changes to a value that they come to.
import { toPlain } from '../index.js';
import { Place, type Draft, type Holder } from './draft.js';
import { dataOf, isBytes, isList, isStored, isStruct, peek } from './entries.js';
import { describePath, isMany, PathError, type Path, type Steps } from './paths.js';
import { Refusal } from './refusal.js';
import { missing, opened, select, type Match } from './selection.js';
import { isSameValue, meaningsOf, type Given } from './typed-values.js';

/** `insert` puts a new item before the one at its path, and `append` at the end of the list at its path. */
export type Edit = { path: Path } & (
  { kind: 'set' | 'insert' | 'append'; given: Given } | { kind: 'remove' | 'duplicate' } | { kind: 'move'; to: number }
);

/** What an edit does at one place. */
export interface Action {
  edit: Edit;
  kind: 'set' | 'add' | 'remove' | 'move';
  place: Place;
  /** The place's value, and the way to it, in the file as it was read. */
  before?: unknown;
  origin: Steps;
  /** The values to try there, the likeliest first. */
  meanings: unknown[];
}

/** The new order of a list: what goes before each old index, and which old items leave their places. */
interface Order {
  before: Map<number, (number | Place)[]>;
  leaving: Set<number>;
}

/** Makes the changes, but for putting in new values. Every path means the value as it was before any of them. */
export function plan(draft: Draft, edits: readonly Edit[]): Action[] {
  const orders = new Map<Holder, Order>();
  function orderOf(list: Holder): Order {
    if (!orders.has(list)) orders.set(list, { before: new Map(), leaving: new Set() });
    return orders.get(list)!;
  }
  function putBefore(list: Holder, index: number, item: number | Place): void {
    const { before } = orderOf(list);
    before.set(index, [...(before.get(index) ?? []), item]);
  }

  function add(edit: Edit, list: Place, index: number, given: Given): Action {
    const holder = draft.open(list);
    const place = new Place(holder, index, list.shape, list);
    putBefore(holder, index, place);
    const meanings = meaningsAt(place, given, dataOf(peek(holder, index) ?? peek(holder, index - 1)));
    return { edit, kind: 'add', place, origin: place.steps, meanings };
  }

  function act(edit: Edit, place: Place): Action[] {
    const { holder, key, parent, steps: origin } = place;
    if (edit.kind === 'set') {
      const current = dataOf(place.value);
      const meanings = meaningsAt(place, edit.given, current);
      return isSameValue(current, meanings[0]) ? [] : [{ edit, kind: 'set', place, before: current, origin, meanings }];
    }
    if (edit.kind === 'append') {
      const list = dataOf(place.value);
      if (!isList(list) && !isBytes(list)) throw new PathError(`${describePath(origin)} is not a list`);
      return [add(edit, place, list.length, edit.given)];
    }
    if (edit.kind === 'remove' && parent) {
      if (typeof key === 'number') orderOf(holder).leaving.add(key);
      return [{ edit, kind: 'remove', place, before: place.value, origin, meanings: [] }];
    }
    if (typeof key !== 'number' || !parent) throw new PathError(`${describePath(origin)} is not an item of a list`);
    if (edit.kind === 'insert') return [add(edit, parent, key, edit.given)];
    if (edit.kind !== 'move') return [add(edit, parent, key + 1, { value: toPlain(place.value) })];
    const to = edit.to < 0 ? (holder.length as number) + edit.to : edit.to;
    if (!(to in holder)) throw new PathError(`${describePath(parent.steps)} has no item ${edit.to}`);
    orderOf(holder).leaving.add(key);
    putBefore(holder, to > key ? to + 1 : to, key);
    return [{ edit, kind: 'move', place, origin, meanings: [] }];
  }

  const targets = edits.flatMap((edit) => matchesOf(draft, edit).map(({ steps }) => ({ edit, steps })));
  const actions = targets.flatMap(({ edit, steps }) => act(edit, draft.placeAt(steps)));
  refuseOverlaps(actions);
  for (const [list, { before, leaving }] of orders) {
    const slots = Array.from({ length: (list.length as number) + 1 }, (_, index) => index);
    const stays = (index: number) => index in list && !leaving.has(index);
    draft.rearrange(
      list,
      slots.flatMap((index) => [...(before.get(index) ?? []), ...(stays(index) ? [index] : [])]),
    );
  }
  for (const { kind, place } of actions) {
    if (kind === 'remove' && typeof place.key === 'string') delete place.holder[place.key];
  }
  return actions;
}

function meaningsAt({ shape, steps }: Place, given: Given, current: unknown): unknown[] {
  try {
    return meaningsOf(given, { current, mayBeText: shape.mayBeText, mayBeBytes: shape.mayBeBytes });
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${describePath(steps)}: ${error.message}`) : error;
  }
}

/** Where an edit applies. It may set a field that is absent, and insert after the last item. */
function matchesOf(draft: Draft, edit: Edit): Pick<Match, 'steps'>[] {
  const { kind, path } = edit;
  const root = { name: '', value: dataOf(draft.root.value) };
  const { matches, miss } = select(root, path);
  const isContent = kind === 'append' || (kind === 'set' && !('value' in edit.given && isStored(edit.given.value)));
  if (matches.length > 0) return isContent ? matches.map((match) => opened(match)) : matches;

  const last = path.at(-1)!;
  const holders = isMany(last) ? [] : select(root, path.slice(0, -1)).matches.map((match) => opened(match, last));
  const hasRoom = ({ entry: { value }, steps }: Match) =>
    typeof last === 'string'
      ? kind === 'set' && isStruct(value) && draft.placeAt(steps).shape.allows(last, value)
      : kind === 'insert' && isList(value) && last === value.length;
  const found = holders.filter(hasRoom).map(({ steps }) => ({ steps: [...steps, last as string | number] }));
  if (found.length > 0) return found;
  throw new PathError(
    holders.length > 0 ? missing(holders[0], last) : (miss ?? `nothing matches ${describePath(path)}`),
  );
}

/** An edit inside something that another edit replaces or removes would be lost. */
function refuseOverlaps(actions: Action[]): void {
  const ending = new Map(
    actions.filter(({ kind }) => kind === 'set' || kind === 'remove').map((one) => [one.place, one]),
  );
  for (const action of actions) {
    for (let place: Place | undefined = action.place; place; place = place.parent) {
      const other = ending.get(place);
      if (!other || other === action || (other.kind === 'remove' && action.kind === 'remove')) continue;
      throw new PathError(
        `one edit changes ${describePath(action.origin)}, and another ${other.kind}s ${describePath(other.origin)}`,
      );
    }
  }
}
