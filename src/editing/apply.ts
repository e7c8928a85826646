// Writes edits, and reads the result back to see that each has held and what else has changed.
import { describe, suggest } from '../errors.js';
import { BinaryError, type Typeset } from '../index.js';
import type { Change } from './change.js';
import { Draft, type Holder } from './draft.js';
import { plan, type Action, type Edit } from './edits.js';
import { dataOf, isBytes, isList, isScalar, isStruct, keysOf, peek } from './entries.js';
import { describePath, formatPath, startsWith, stepsOf, type Step, type Steps } from './paths.js';
import { Refusal } from './refusal.js';
import { Shape } from './shape.js';
import { isSameValue, isWhole } from './typed-values.js';

/** A binary or an opened file. */
export interface Editable {
  readonly typeSet: Typeset;
  readAll(): unknown;
  writeAll(value: never): unknown;
}

export interface Made extends Change {
  /** It reads back as another value than was given: a rounded number, say. */
  isAdjusted?: boolean;
}

export interface Outcome {
  /** What was asked for. It is empty if every field had its value already, and then nothing is written. */
  made: Made[];
  /** The other fields that changed: sizes, offsets and checksums. */
  updated: Change[];
}

/** After an error, `file` may hold edits that were refused, and must not be saved. */
export function applyEdits(file: Editable, edits: readonly Edit[]): Outcome {
  const draft = new Draft(file.readAll(), Shape.of(file.typeSet));
  const actions = plan(draft, edits);
  if (actions.length === 0) return { made: [], updated: [] };
  const computed = actions.find(({ place }) => place.shape.isComputed);
  if (computed) refuse(computed, 'This field is computed from others and has no bytes. Edit those instead.');

  write(file, draft, actions);
  const result = explain('The result would not read back: ', () => file.readAll());
  const made = explain('The result would not read back: ', () => actions.map((action) => confirm(action, result)));
  const given = new Set(made.flatMap(({ kind, to }) => (to && kind !== 'moved' ? formatPath(to) : [])));
  const updated = [...updates(draft.root.value, result, draft.root.shape, [], given)];
  return { made, updated };
}

function refuse({ origin }: Action, reason: string): never {
  throw new Refusal(`${describePath(origin)}: ${reason}`);
}

const refusalOf = (error: BinaryError, lead = ''): Refusal =>
  new Refusal(`${lead}${error.path && `${error.path}: `}${error.reason}`, { cause: error });

function explain<Result>(lead: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof BinaryError ? refusalOf(error, lead) : error;
  }
}

/** An edit whose value is refused is tried with its next meaning. If it has none, its first fault is the one to tell. */
function write(file: Editable, draft: Draft, actions: Action[]): void {
  const faults = new Map<Edit | undefined, BinaryError>();
  for (;;) {
    for (const { place, meanings } of actions) if (meanings.length > 0) place.value = meanings[0];
    try {
      return void file.writeAll(draft.root.value as never);
    } catch (error) {
      if (!(error instanceof BinaryError)) throw error;
      // An error's path does not name the `value` of a `stored`.
      const at = stepsOf(error.path).filter((step) => step !== 'value');
      const isAtFault = ({ place }: Action) =>
        startsWith(
          at,
          place.steps.filter((step) => step !== 'value'),
        );
      const hasNext = ({ meanings }: Action) => meanings.length > 1;
      const culprit = actions.find(isAtFault) ?? actions.find(hasNext);
      if (!faults.has(culprit?.edit)) faults.set(culprit?.edit, error);
      if (!culprit || !hasNext(culprit)) throw refusalOf(faults.get(culprit?.edit) ?? error);
      for (const action of actions) if (action.edit === culprit.edit && hasNext(action)) action.meanings.shift();
    }
  }
}

const partOf = (whole: unknown, step: Step): unknown =>
  isBytes(whole) ? whole[step as number] : isScalar(whole) ? undefined : dataOf(peek(whole as object, step));

function confirm(action: Action, result: unknown): Made {
  const { kind, place, before, origin, meanings } = action;
  const { steps } = place;
  const after = place.isGone ? undefined : steps.reduce(partOf, dataOf(result));
  if (kind === 'move') return { kind: 'moved', from: origin, to: steps, after };
  if (kind === 'remove') {
    if (after !== undefined && isSameValue(after, before))
      refuse(action, 'This field cannot be left out: writing puts it back.');
    return after === undefined
      ? { kind: 'removed', from: origin, before }
      : { kind: 'changed', to: steps, before, after };
  }

  const [given] = meanings;
  if (after === undefined && given !== null) refuse(action, 'The typeset has no place for this here.');
  const unknown = unknownField(given, after, place.shape, steps);
  if (unknown) throw new Refusal(unknown);
  const isAdjusted = isScalar(given) && isScalar(after) && !isSameValue(after, given);
  // An enum that is given its own number again has merely not changed.
  if (
    isAdjusted &&
    kind === 'set' &&
    isSameValue(after, before) &&
    (typeof after !== 'string' || typeof given === 'string')
  ) {
    const why = place.shape.follows
      ? 'recomputed from other fields, as sizes and checksums are'
      : 'recomputed, or rounded to what its type can hold';
    refuse(action, `Writing makes this ${describe(before)} again: it is ${why}.`);
  }
  return { kind: before === undefined ? 'added' : 'changed', to: steps, before, after, isAdjusted };
}

/** Writing passes over a property that no field takes, but in what a user typed that is a slip. */
function unknownField(given: unknown, after: unknown, shape: Shape, steps: Steps): string | undefined {
  const isAlike = (isStruct(given) && isStruct(after)) || (Array.isArray(given) && Array.isArray(after));
  if (!isAlike || shape.isComputed) return undefined;
  for (const step of Array.isArray(given) ? given.keys() : keysOf(given)) {
    const part = (given as Holder)[step];
    if (typeof step === 'string' && !Object.hasOwn(after, step) && !shape.allows(step, after) && part != null)
      return `${describePath(steps)} has no field ${describe(step)}${suggest(step, keysOf(after))}`;
    const fault = !isWhole(part) && unknownField(part, partOf(after, step), shape.at(step, after), [...steps, step]);
    if (fault) return fault;
  }
  return undefined;
}

/** The numbers and texts that read back otherwise than they were handed to the writer, outside the `given` paths. */
function* updates(before: unknown, after: unknown, shape: Shape, steps: Step[], given: Set<string>): Generator<Change> {
  if (isWhole(before) || isWhole(after)) {
    const isChanged = typeof before !== 'object' && typeof after !== 'object' && !isSameValue(before, after);
    const isGiven = () => steps.some((_, i) => given.has(formatPath(steps.slice(0, i + 1)))) || given.has('');
    if (isChanged && typeof before !== 'function' && !isGiven())
      yield { kind: 'changed', to: [...steps], before, after };
    return;
  }
  if (ArrayBuffer.isView(before)) return;
  const holder = before as Holder;
  for (const step of isList(before) ? (before as unknown[]).keys() : keysOf(holder)) {
    // What has not been read yet was not handed to the writer either.
    const { value, get } = Object.getOwnPropertyDescriptor(holder, step) ?? {};
    const inner = shape.at(step, holder);
    if (get || inner.isComputed || isBytes(value) || ArrayBuffer.isView(value)) continue;
    steps.push(step);
    yield* updates(value, partOf(after, step), inner, steps, given);
    steps.pop();
  }
}
