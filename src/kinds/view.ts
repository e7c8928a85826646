import { describe, expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isNote, isRecord, setOwn, type Fields } from '../typeset/descriptor.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { cargoOf, load } from '../typeset/unread/cargo.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, sliceOf } from '../view/bytes.js';
import { View } from '../view/view.js';
import { fingerprint, holderOf, noteIn, notesOf } from './notes.js';
import { Sized } from './sized.js';

/** The rest of the window both as a value and as bytes. Whichever of the two was edited is written. */
export class Viewed extends Wrapper {
  constructor(
    inner: Node,
    /** Without a name, the value's own fields stand beside the bytes. */
    readonly valueName: string | undefined,
    readonly bytesName: string,
    /** Whether the value is written when neither was edited. */
    readonly prefersValue: boolean,
  ) {
    super(new Sized(undefined, inner));
    this.yields([bytesName, ...(valueName ? [valueName] : inner.keys!)]);
    this.isText = false;
  }

  override read(view: View, outer: Scope): Fields {
    const from = view.take(0);
    const scope = this.#open(outer, view);
    const value = this.inner.read(view, scope);
    const bytes = sliceOf(view.bytes, from, view.pos);
    scope.run.spend(bytes.length);
    return this.#close(scope, from, value, bytes, [fingerprint(value), fingerprint(bytes)]);
  }

  override write(out: Output, outer: Scope, given: unknown): Fields {
    const { bytesName } = this;
    if (!isRecord(given)) throw invalidValue(expected('an object', given));
    const scope = this.#open(outer, out);
    const from = out.claim(0);
    const value = this.#valueIn(given);
    const bytes = isAbsent(given[bytesName]) ? undefined : asBytes(given[bytesName]);
    // A part of an `extend` that is written again gets its own draft, whose note went to the whole.
    const note = noteIn(given, '_follows', bytesName) ?? noteIn(holderOf(scope).values, '_follows', bytesName);
    const asRead = Object(note) as unknown[];
    const prints = [fingerprint(value), fingerprint(bytes)];
    const isEdited = !isAbsent(value) && prints[0] !== asRead[0];
    if (!bytes || (prints[1] === asRead[1] && (isEdited || (this.prefersValue && !isAbsent(value))))) {
      return this.#close(scope, from, this.inner.write(out, scope, value), bytes, [null, prints[1]]);
    }
    const view = new View(bytes).orderedAs(out);
    if (isEdited && scope.run.attempt(view, () => fingerprint(this.inner.read(view, scope))) !== prints[0]) {
      throw invalidValue(`${describe(bytesName)} and what is read from it are both new, and differ; leave one out`);
    }
    out.writeBytes(bytes);
    out.frame.endHere(out, outer);
    return this.#close(scope, from, value, bytes, [prints[0], null]);
  }

  #valueIn(given: Fields): unknown {
    if (this.valueName) return given[this.valueName];
    const entries = Object.entries(given).filter(([name]) => isNote(name) || this.inner.keys!.includes(name));
    return entries.every(([name]) => isNote(name)) ? undefined : load(Object.fromEntries(entries), cargoOf(given));
  }

  #open(outer: Scope, view: View): Scope {
    return Object.assign(outer.child(view), { key: this.valueName });
  }

  #close(scope: Scope, from: number, value: unknown, bytes: unknown, note: unknown[]): Fields {
    const { view, run } = scope;
    if (run.names.use(this.bytesName).measured)
      holderOf(scope).measure(this.bytesName, { view, from: from * 8, to: view.bitPos });
    const fields = this.valueName ? { [this.valueName]: value } : (value as Fields);
    scope.values = { ...(bytes ? { [this.bytesName]: bytes } : {}), ...(isAbsent(value) ? {} : fields) };
    if (!this.valueName) load(scope.values, cargoOf(value));
    // These notes may be the caller's own.
    if (scope.values._follows) scope.values._follows = { ...scope.values._follows };
    if (!isAbsent(value)) setOwn(notesOf(holderOf(scope), '_follows'), this.bytesName, note);
    return scope.values;
  }
}

export const view: Kind = (args) => {
  const inner = args.type('member');
  const valueName = args.given() && args.text('a name for the value');
  if (!valueName && !inner.keys) args.fail('only a struct can do without a name');
  const bytesName = args.text('a name for the bytes');
  for (const name of [valueName ?? bytesName, bytesName]) args.resolver.names.declare(name);
  return new Viewed(inner, valueName, bytesName, !!args.given() && args.boolean('true or false'));
};
