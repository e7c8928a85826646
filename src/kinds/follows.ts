import { Unstreamable } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord, setOwn, type Fields } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import type { Node } from '../typeset/node.js';
import { Misfit } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { isList } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { Following } from './derived.js';
import { noteIn, notesOf, placeOf } from './notes.js';
import { isSame } from './peek.js';

/** What the caller gave. It is the draft's note, so that later passes do not take a correction for an edit. */
export class Intent {
  constructor(
    readonly value: unknown,
    readonly note: unknown,
  ) {}
}

export function intentOf(struct: Fields | undefined, name: string, value: unknown): Intent {
  const note = noteIn(struct, '_follows', name);
  return note instanceof Intent ? note : new Intent(value, note);
}

/** A field that follows a formula if it agreed with that when it was read, and has not been edited since. */
export class Follows extends Following {
  constructor(
    inner: Node,
    readonly formula: Expression,
    /** Whether a value that disagreed follows too, once the formula gives something else. */
    readonly mends: boolean,
  ) {
    super(inner, formula);
  }

  override read(view: View, outer: Scope): unknown {
    const [holder, name] = placeOf(outer, this.formula);
    const [here, scope] = [view.fork(), outer.child()];
    const value = this.inner.read(view, outer);
    // A write reads back some of its bytes, and takes no notes from them.
    if (holder.given) return value;
    scope.run.after(holder, scope, () => {
      const note = noteOf(value, this.#try(here, scope, value), this.mends);
      if (note !== undefined) setOwn(notesOf(holder, '_follows'), name, note);
    });
    return value;
  }

  override write(out: Output, scope: Scope, given: unknown): unknown {
    return this.isEdited(this.#intent(scope, given))
      ? this.inner.write(out, scope, given)
      : super.write(out, scope, given);
  }

  /** Whether it is written as given, whatever the formula says. */
  isEdited({ value, note }: Intent): boolean {
    return !isAbsent(value) && !isRecord(value) && !isSame(value, this.#asRead(note));
  }

  /** What to write where the formula gives `result`, and this pass has `given`. */
  follow({ value, note }: Intent, result: unknown, given: unknown): unknown {
    if (isAbsent(result) || (this.mends && !isAbsent(value) && isList(note) && isSame(result, note[1]))) return given;
    const asRead = this.#asRead(note);
    if (!isRecord(result) || !isRecord(given)) return isAbsent(value) || isSame(value, asRead) ? result : given;
    const follows = ([key]: [string, unknown]) =>
      isAbsent(Object(value)[key]) || isSame(Object(value)[key], Object(asRead)[key]);
    return { ...given, ...Object.fromEntries(Object.entries(result).filter(follows)) };
  }

  protected derive(view: View, scope: Scope, given: unknown): unknown {
    const intent = this.#intent(scope, given);
    const { value } = intent;
    const isNeeded = isAbsent(value) || intent.note !== undefined;
    return this.follow(intent, isNeeded ? this.#evaluate(view, scope, value) : this.#try(view, scope, value), given);
  }

  #asRead(note: unknown): unknown {
    return this.mends && isList(note) ? note[0] : note;
  }

  /** A stream holds too little of the data for some formulas. A field that has a value then stays as it is. */
  #evaluate(view: View, scope: Scope, value: unknown): unknown {
    try {
      return this.formula.evaluate(scope, view, value);
    } catch (error) {
      if (error instanceof Unstreamable && !isAbsent(value)) return undefined;
      throw error;
    }
  }

  /** A formula that fails on odd data is no reason to refuse that data. */
  #try(view: View, scope: Scope, value: unknown): unknown {
    const result = scope.run.attempt(view, () => this.#evaluate(view, scope, value));
    return result instanceof Misfit ? undefined : result;
  }

  #intent(scope: Scope, given: unknown): Intent {
    const [holder, name] = placeOf(scope, this.formula);
    const intent = intentOf(noteIn(holder.values, '_follows', name) ? holder.values : holder.given, name, given);
    setOwn(notesOf(holder, '_follows'), name, intent);
    return intent;
  }
}

/** The note of a field that was read as `value` where its formula gave `result`, if it gets one. */
export function noteOf(value: unknown, result: unknown, mends: boolean): unknown {
  if (isAbsent(result)) return undefined;
  if (mends) return copyOf([value, result]);
  if (!isRecord(result) || !isRecord(value)) return isSame(value, result) ? copyOf(value) : undefined;
  const right = Object.entries(result).filter(([key, part]) => isSame(value[key], part));
  return right.length > 0 ? copyOf(Object.fromEntries(right)) : undefined;
}

/** A note shares nothing with the value, or an edit in place would change both. */
function copyOf(value: unknown): unknown {
  if (isList(value)) return Array.from(value, copyOf);
  return isRecord(value) ? Object.fromEntries(Object.keys(value).map((key) => [key, copyOf(value[key])])) : value;
}

export const follows: Kind = (args) =>
  new Follows(args.type(), args.expression(), !!args.given() && args.boolean('true or false'));
