// A note is what a struct remembers of how its fields were stored. It is plain data, so it survives copies and JSON.
import { TypesetError } from '../errors.js';
import { isAbsent, isNote, isRecord, type Fields, type NOTES } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import type { Scope } from '../typeset/scope.js';
import { held } from '../view/bytes.js';
import { isList } from '../view/typed-arrays.js';

type Topic = (typeof NOTES)[number];

/** The struct whose value gets the fields of this one: itself, unless it is a part of an `extend`. */
export function holderOf(struct: Scope): Scope {
  const outer = struct.parent?.struct;
  const isPart =
    outer?.notes?.isMerging && struct.closest((scope) => scope === outer || scope.step !== undefined) === outer;
  return isPart ? holderOf(outer) : struct;
}

export function noteIn(struct: Fields | undefined, topic: Topic, name: string): unknown {
  const notes = struct?.[topic];
  return isRecord(notes) && Object.hasOwn(notes, name) ? notes[name] : undefined;
}

export const notesOf = (holder: Scope, topic: Topic): Fields => (holder.values![topic] ??= {}) as Fields;

/** The holder of the notes on the field in hand, and that field's name. */
export function placeOf(scope: Scope, { steps }: Expression): [holder: Scope, name: string] {
  const [owner, name] = scope.cell ?? [];
  if (typeof name === 'string') return [holderOf(owner!), name];
  throw new TypesetError('this has to be a field of a struct, which keeps a note of it', steps.slice(0, -1));
}

/** A hash that a value keeps through JSON and in any order of its keys. */
export function fingerprint(value: unknown): number {
  if (value instanceof Uint8Array) value = held(value);
  if (isRecord(value)) {
    const fields = Object.entries(value).filter(([name, field]) => !isAbsent(field) && !isNote(name));
    return fields.reduce((sum, entry) => (sum + fingerprint(entry)) | 0, 0);
  }
  const items = isList(value) ? value : Array.from(String(value ?? null), (character) => character.codePointAt(0));
  let hash = items.length;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    const small = Number(typeof item === 'number' || typeof item === 'bigint' ? item : NaN);
    hash = Math.imul(hash ^ (small === small >> 0 ? small : fingerprint(item)), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}
