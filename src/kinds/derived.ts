import type { Kind } from '../typeset/arguments.js';
import { isRecord } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { NotYet } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { Slot } from '../typeset/writing/slot.js';
import type { View } from '../view/view.js';
import { isSame, Peek } from './peek.js';

/** A field that is read like any other, but whose written value follows from other fields, even later ones. */
export abstract class Following extends Wrapper {
  constructor(inner: Node, ...expressions: (Expression | undefined)[]) {
    super(inner, ...expressions);
    this.settable = false;
  }

  override get isLate(): boolean {
    return true;
  }

  protected abstract derive(view: View, scope: Scope, given: unknown): unknown;

  /** The struct to wait for before the first try, if any. */
  protected awaited(_scope: Scope): Scope | undefined {
    return undefined;
  }

  /** Runs `fill` once all that the value follows from is written. */
  protected whenWritten(_out: Output, _scope: Scope, fill: () => void): void {
    fill();
  }

  override write(out: Output, scope: Scope, given: unknown): unknown {
    const { writer } = out;
    let awaited = this.awaited(scope);
    if (!awaited) {
      const value = writer.lookAhead(scope, () =>
        writer.orDoubt(out, scope, this, () => this.derive(out, scope, given)),
      );
      if (value === this) return given;
      if (!(value instanceof NotYet))
        return writer.orDoubt(out, scope, given, () => this.inner.write(out, scope, value));
      awaited = value.struct;
    }
    const here = out.fork();
    const slot = new Slot(out, scope, this.inner, writer.names.use(String(scope.cell?.[1])));
    const standIn = slot.write(given);
    const fill = () => {
      const { clock } = writer;
      slot.withdraw();
      const value = writer.orDoubt(here, slot.scope, slot, () => this.derive(here, slot.scope, given));
      // A slot knows an object only by its identity.
      if (value !== slot) slot.derive(isRecord(value) && isSame(value, slot.value) ? slot.value : value, clock);
    };
    writer.after(awaited, slot.scope, () => this.whenWritten(here, slot.scope, fill));
    return standIn;
  }
}

export class Derived extends Following {
  constructor(
    inner: Node,
    readonly formula: Expression,
  ) {
    super(inner, formula);
  }

  protected derive(view: View, scope: Scope): unknown {
    return this.formula.evaluate(scope, view);
  }

  /** There is no telling which fields a function needs, so it gets them all. */
  protected override awaited({ struct }: Scope): Scope | undefined {
    return typeof this.formula.source === 'function' && struct?.isOpen ? struct : undefined;
  }
}

/** A peek that is derived has its value from the formula, and must not follow the bytes too. */
export class Unwritten extends Wrapper {
  override write(_out: Output, _scope: Scope, value: unknown): unknown {
    return value;
  }
}

export const derived: Kind = (args) => {
  const inner = args.type();
  return new Derived(inner instanceof Peek ? new Unwritten(inner) : inner, args.expression());
};
