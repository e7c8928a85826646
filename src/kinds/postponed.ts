import { BinaryError, invalidData } from '../errors.js';
import type { Fields } from '../typeset/descriptor.js';
import { lastPending, valueForWrite, type Pending } from '../typeset/lazy-property.js';
import { startOf } from '../typeset/node.js';
import { loaded } from '../typeset/on-demand.js';
import type { Scope } from '../typeset/scope.js';
import { isContainer, load } from '../typeset/unread/cargo.js';
import { trailOf } from '../typeset/unread/trail.js';
import type { Memory } from '../typeset/writing/writer.js';
import { requireMemory } from '../view/detached.js';
import type { View } from '../view/view.js';
import { noteComputed } from './slips.js';
import type { Field } from './struct.js';

/** Putting off a read costs far more time and memory than a plain field does. */
export const DEFERRED_READ_STEPS = 24;

/** A scope inside `struct` for the field `name`, whichever is in hand. */
export function scopeFor(struct: Scope, name: string): Scope {
  const { key } = struct;
  struct.key = name;
  const scope = struct.child();
  struct.key = key;
  return scope;
}

const isLike = (a: View, b: View): boolean =>
  a.bytes === b.bytes &&
  a.start === b.start &&
  a.end === b.end &&
  a.extraBits === b.extraBits &&
  a.origin === b.origin &&
  a.littleEndian === b.littleEndian &&
  a.bitOrder === b.bitOrder &&
  a.constructor === b.constructor;

const NO_FIELDS: readonly Field[] = [];
/** The last list that each field was added to, and the result. So the structs of one type share their lists. */
const additions = new WeakMap<Field, { before: readonly Field[]; after: readonly Field[] }>();

/** The deferred fields that a struct has met at one place of a read. They mean what they meant then. */
export class Postponed implements Pending {
  fields = NO_FIELDS;
  next: Pending | undefined = undefined;
  readonly #window: View;
  readonly #bitPos: number;
  /** The struct's fields that expressions use, and their values as they were read. */
  readonly #watched: readonly string[] | undefined;
  readonly #asRead: unknown[] | undefined;

  constructor(
    readonly struct: Scope,
    cursor: View,
    /** The scope to read in, if someone has to know it beforehand. */
    readonly scope?: Scope,
  ) {
    const trail = trailOf(struct.run);
    // Most structs share their window with the last one.
    this.#window = trail.window && isLike(trail.window, cursor) ? trail.window : (trail.window = cursor.fork());
    this.#bitPos = cursor.bitPos;
    const values = struct.values!;
    const { watched } = struct.notes?.part ?? struct.shape!;
    this.#asRead = watched?.length ? watched.map((name) => values[name]) : undefined;
    this.#watched = watched;
  }

  add(field: Field): void {
    let step = additions.get(field);
    if (step?.before !== this.fields)
      additions.set(field, (step = { before: this.fields, after: [...this.fields, field] }));
    this.fields = step.after;
  }

  isAt(struct: Scope, cursor: View): boolean {
    return struct === this.struct && !this.scope && cursor.bitPos === this.#bitPos && isLike(this.#window, cursor);
  }

  evaluate(name: string): unknown {
    const values = this.struct.values!;
    const asRead = this.#asRead;
    const isEdited = (name: string, i: number) => asRead![i] !== undefined && !Object.is(values[name], asRead![i]);
    if (!asRead || this.struct.isOpen || !this.#watched!.some(isEdited)) return this.#read(name);
    const edits = this.#watched!.map((other) => Object.getOwnPropertyDescriptor(values, other));
    this.#watched!.forEach((other, i) => isEdited(other, i) && Reflect.set(values, other, asRead[i]));
    try {
      return this.#read(name);
    } finally {
      this.#watched!.forEach((other, i) =>
        edits[i] ? Reflect.defineProperty(values, other, edits[i]) : Reflect.deleteProperty(values, other),
      );
    }
  }

  /** The bytes that it had are read all the same, so that they do not count as unread. */
  discard(name: string): void {
    try {
      if (!this.#field(name).node.computed || this.struct.run.settings.strict) this.evaluate(name);
    } catch (error) {
      if (!(error instanceof BinaryError)) throw error;
    }
  }

  /** Any field of the whole value may have been edited by now, so this one is taken from a fresh read. */
  forWrite(name: string, write: object): unknown {
    if (this.#isInsideItself()) throw invalidData('leads back to a struct around it');
    const { run } = this.struct;
    const { freshReads } = write as Memory;
    if (!freshReads.has(run)) {
      const fresh = run.source?.readAgain((again) => {
        again.trail = run.trail;
        freshReads.set(again, undefined);
      });
      freshReads.set(run, fresh?.box.value);
    }
    const steps: (string | number | undefined)[] = [];
    this.struct.closest(({ step }) => void steps.push(step));
    const twin = steps.reduceRight(
      (holder, step) => (step === undefined ? holder : isContainer(holder) ? loaded(holder[step]) : undefined),
      freshReads.get(run),
    );
    const isFound = isContainer(twin) && Object.hasOwn(twin, name);
    return isFound ? valueForWrite(twin as Fields, name, write) : this.evaluate(name);
  }

  /** Pointers that go round in a circle would make the value endless. */
  #isInsideItself(): boolean {
    const { struct } = this;
    const place = (pending: Pending | undefined) =>
      pending instanceof Postponed && `${pending.#window.anchor} ${pending.#window.origin * 8 + pending.#bitPos}`;
    const isTwin = ({ shape, values }: Scope) =>
      shape === struct.shape && place(lastPending(values!)) === place(lastPending(struct.values!));
    return struct.parent?.closest(isTwin) !== undefined;
  }

  #field(name: string): Field {
    return this.fields.find((field) => field.name === name)!;
  }

  #read(name: string): unknown {
    const { struct } = this;
    const { run } = struct;
    const { node } = this.#field(name);
    const scope = this.scope ?? scopeFor(struct, name);
    const view = this.#window.fork();
    view.bitPos = this.#bitPos;
    const { pos, spareBits } = view;
    const forget = node.computed ? undefined : run.trail?.mark();
    try {
      requireMemory(view);
      if (!node.computed) run.spend(DEFERRED_READ_STEPS);
      const value = node.read(view, scope);
      if (node.computed && run.settings.strict) noteComputed(struct.values!, name, value);
      return value;
    } catch (thrown) {
      forget?.();
      const error = run.locate(thrown, scope, view, startOf(node, pos, spareBits));
      if (!run.damage?.covers(error)) throw error;
      run.damage.report(error);
      load(struct.values!, { [`${name}#lost`]: true });
      return undefined;
    }
  }
}
