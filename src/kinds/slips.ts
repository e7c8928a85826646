// Mistakes in a value that would otherwise be passed over in silence.
import { describe, editDistance, expected, invalidValue, suggest } from '../errors.js';
import { isAbsent, isNote, isRecord, type Fields } from '../typeset/descriptor.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { classOf } from '../view/bytes.js';
import { isSame } from './peek.js';

/** Objects whose content is not in their properties, so that they would pass for empty ones. */
const OPAQUE = /^(\w*(Map|Set|Buffer|Iterator|Generator)|Promise|Date|RegExp|Blob|File)$/;

export function requireFields(value: unknown, what: string): Fields {
  if (!isRecord(value)) throw invalidValue(expected(what, value));
  if (value.constructor !== Object && OPAQUE.test(classOf(value))) {
    throw invalidValue(`expected ${what}, found a ${classOf(value)}`);
  }
  return value;
}

const isData = (value: unknown): boolean => !isAbsent(value) && typeof value !== 'function';
const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** Short names are all near each other, so only their case and underscores may differ. */
function isNearMiss(key: string, name: string): boolean {
  const [a, b] = [bare(key), bare(name)];
  const most = Math.min(Math.max(a.length, b.length) >> 2, 2);
  return Math.abs(a.length - b.length) <= most && editDistance(a, b) <= most;
}

/** Throws for a property outside `names`: any if `isStrict`, else a near miss of one of the `inputs` that is left out. */
export function refuseExtras(
  given: Fields,
  names: ReadonlySet<string>,
  inputs: readonly string[],
  isStrict = false,
): void {
  for (const key of Object.keys(given)) {
    if (names.has(key) || isNote(key)) continue;
    const meant = inputs.find((name) => isNearMiss(key, name) && given[name] === undefined);
    if ((meant === undefined && !isStrict) || !isData(given[key])) continue;
    throw invalidValue(`has no field ${describe(key)}${suggest(key, meant ? [meant] : inputs)}`);
  }
}

/** Under `strict`: what the computed fields of each struct were when it was read. One that is only stale is no edit. */
const computedAsRead = new WeakMap<object, Map<string, unknown>>();

export function noteComputed(struct: Fields, name: string, value: unknown): void {
  computedAsRead.set(struct, (computedAsRead.get(struct) ?? new Map()).set(name, value));
}

/** Doubts a given value of the computed field in hand, unless it was read so or works out so in the first or last pass. */
export function refuseEdit(out: Output, scope: Scope, name: string, compute: () => unknown): void {
  const { given } = scope.struct!;
  const { edits, passes } = out.writer.memory;
  const value = Object.getOwnPropertyDescriptor(given, name)?.value;
  if (passes === 0 && isData(value) && computedAsRead.get(given!)?.get(name) !== value && !isSame(compute(), value)) {
    edits.set(scope.path(), value);
  }
  const edit = edits.size > 0 ? edits.get(scope.path()) : undefined;
  if (edit === undefined || isSame(compute(), edit)) return;
  out.doubt(invalidValue(`is computed as ${describe(compute())}, so it cannot be set to ${describe(edit)}`), scope);
}
