import { describe, expected, invalidData, invalidValue, printable } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, setOwn } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { forUser } from '../typeset/on-demand.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, isByte } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { fingerprint, noteIn, notesOf, placeOf } from './notes.js';
import { isSame } from './peek.js';

export class Check extends Wrapper {
  constructor(
    inner: Node,
    readonly condition: Expression,
    /** What is expected, in the typeset's own words. */
    readonly wording?: string,
  ) {
    super(inner, condition);
  }

  override read(view: View, scope: Scope): unknown {
    const value = this.inner.read(view, scope);
    if (!this.condition.test(scope, view, value)) throw invalidData(this.#reason(value));
    return value;
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const draft = this.inner.write(out, scope, value);
    if (!this.condition.test(scope, out, draft)) out.doubt(invalidValue(this.#reason(draft)), scope);
    return draft;
  }

  #reason(value: unknown): string {
    return expected(this.wording ? printable(this.wording) : `a value that meets ${this.condition.label}`, value);
  }
}

/** A check that binds only edits. A value that fails it when read is noted, and may be written while it is the same. */
export class Excused extends Wrapper {
  constructor(readonly check: Check) {
    super(check);
  }

  override read(view: View, scope: Scope): unknown {
    const { inner, condition } = this.check;
    const value = inner.read(view, scope);
    if (!condition.test(scope, view, value)) {
      const [holder, name] = placeOf(scope, condition);
      if (!holder.given) setOwn(notesOf(holder, '_excused'), name, fingerprint(value));
    }
    return value;
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const [holder, name] = placeOf(scope, this.check.condition);
    const note = noteIn(holder.given, '_excused', name);
    if (note === undefined || note !== fingerprint(value)) return this.check.write(out, scope, value);
    setOwn(notesOf(holder, '_excused'), name, note);
    return this.check.inner.write(out, scope, value);
  }
}

/** Gets a value other than the constant, and returns what to yield for it. */
type OnMismatch = (this: object, found: unknown) => unknown;

/** A type that is written as `constant` when left out. If it is strict, it may be nothing else. */
export class Const extends Wrapper {
  constructor(
    inner: Node,
    readonly constant: unknown,
    readonly strict: boolean | OnMismatch,
  ) {
    super(inner);
    if (strict) this.settable = false;
  }

  override read(view: View, scope: Scope): unknown {
    const { strict, constant } = this;
    const value = this.inner.read(view, scope);
    if (!strict || isSame(value, constant)) return value;
    if (strict === true) throw invalidData(this.#reason(value));
    const found = forUser(value);
    return scope.run.callUser(view, scope, () => strict.call({ binary: scope.run.host, view, value: constant }, found));
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const { strict, constant } = this;
    if (strict === true && !isAbsent(value) && !isSame(value, constant)) throw invalidValue(this.#reason(value));
    const draft = this.inner.write(out, scope, strict ? constant : (value ?? constant));
    // Text may have been padded, and a float rounded.
    if (strict === true && !isSame(draft, constant)) throw invalidValue(this.#reason(draft));
    return draft;
  }

  #reason(found: unknown): string {
    const { constant } = this;
    return expected(describe(Array.isArray(constant) && constant.every(isByte) ? asBytes(constant) : constant), found);
  }
}

export const check: Kind = (args) => {
  const node = new Check(
    args.type(),
    args.expression('a condition'),
    args.given() && args.text('words for what is expected'),
  );
  return args.given() && args.boolean('true for edits only, or false') ? new Excused(node) : node;
};

export const constKind: Kind = (args) => {
  const [inner, constant] = [args.type(), args.take('a value')];
  const isStrictness = (value: unknown) => typeof value === 'boolean' || typeof value === 'function';
  return new Const(inner, constant, args.given() ? args.take('true, false or a function', isStrictness) : false);
};
