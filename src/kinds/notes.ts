// A note is what a struct remembers of how its fields were stored. It is plain data, so it survives copies and JSON.
import { isRecord, type Fields, type NOTES } from '../typeset/descriptor.js';
import type { Scope } from '../typeset/scope.js';

type Topic = (typeof NOTES)[number];

/** The struct whose value gets the fields of this one: itself, unless it is a part of an `extend`. */
export function holderOf(struct: Scope): Scope {
  const outer = struct.parent?.struct;
  return outer?.notes?.isMerging ? holderOf(outer) : struct;
}

export function noteIn(struct: Fields | undefined, topic: Topic, name: string): unknown {
  const notes = struct?.[topic];
  return isRecord(notes) && Object.hasOwn(notes, name) ? notes[name] : undefined;
}

export const notesOf = (holder: Scope, topic: Topic): Fields => (holder.values![topic] ??= {}) as Fields;
