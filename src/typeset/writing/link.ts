import { BinaryError, invalidValue } from '../../errors.js';
import type { Expression } from '../expression.js';
import type { Scope } from '../scope.js';
import { subjectOf } from '../subject.js';
import type { Output } from './output.js';
import { FIXED, targetOf, type Target } from './plan.js';

/** Absorbs the rounding in scales such as a third. */
const TOLERANCE = 1e-9;

/** A size, count or offset in the course of being written: what it says now, and how to make it say otherwise. */
export class Link {
  /** Undefined if its field was left out, or if it cannot be worked out. */
  readonly given: number | undefined;
  /** Whether it is a constant. */
  readonly isFixed: boolean;
  readonly target: Target | undefined;
  readonly #fault: BinaryError | undefined;
  /** What its field held when `given` was worked out. */
  readonly #held: unknown;

  constructor(
    readonly expression: Expression,
    readonly scope: Scope,
    readonly out: Output,
  ) {
    let target: ReturnType<typeof targetOf>;
    try {
      target = targetOf(expression, scope, out);
      if (!(typeof target === 'object' && target.slot.isMissing)) this.given = expression.count(scope, out);
    } catch (error) {
      if (!(error instanceof BinaryError) || error.code === 'LIMIT') throw error;
      this.#fault = error;
    }
    this.isFixed = target === FIXED;
    this.target = target === FIXED ? undefined : target;
    this.#held = this.target?.slot.value;
  }

  /** Relies on `given`. If something else has filled in the field since, the next pass has to see that. */
  keep(): void {
    const slot = this.target?.slot;
    slot?.claim();
    if (slot && slot.value !== this.#held) slot.replace(slot.value, this.#held);
  }

  /** Asks for another pass, in which the value that has been filled in is given. */
  repeat(): void {
    const slot = this.target?.slot;
    if (slot && !slot.isMissing) slot.replace(slot.value);
  }

  /**
   * Makes it say `actual`, or more where `canPad` allows, and returns what it then says. The given size stays if it
   * can. When nothing works, the pass goes on as if it said `actual`, since another correction may yet mend it.
   */
  fill(actual: number, unit: string, canPad: (size: number) => boolean = () => false): number {
    const { given, target } = this;
    const suits = (size: number) => size === actual || (size > actual && canPad(size));
    if (given !== undefined && suits(given)) {
      this.keep();
      return given;
    }
    if (target) {
      const { slot } = target;
      const sizeAt = (value: number) => Math.floor(target.sizeAt(value) + TOLERANCE);
      const least = Math.ceil(target.valueFor(actual) - TOLERANCE) + 0;
      // Few fields can be negative, so padding is the better way to make up `words * 4 + 4`.
      const value = least < 0 && suits(sizeAt(0)) ? 0 : least;
      const size = sizeAt(value);
      // Another size may have filled in the missing field since, with this very value.
      const wasMissing = given === undefined && !this.#fault;
      const isNews = wasMissing || Number(slot.value) !== value;
      if (isNews && Number.isSafeInteger(value) && suits(size)) return slot.assign(value) ? size : actual;
    }
    const { isLiteral } = this.expression;
    const label = subjectOf(this.expression);
    const wanted =
      given === undefined
        ? `a number of ${unit} that ${label} can state`
        : `${given} ${given === 1 ? unit.slice(0, -1) : unit}`;
    const reason = `expected ${wanted}${isLiteral || given === undefined ? '' : `, going by ${label}`}, found ${actual}`;
    this.out.doubt((!target && this.#fault) || invalidValue(reason), this.scope);
    return actual;
  }
}

/** Runs `write`, and fills in the extent that it returns. With no `extent`, the data is read to the end. */
export function fillExtent(
  extent: Expression | undefined,
  out: Output,
  scope: Scope,
  unit: string,
  write: () => number,
): void {
  const link = extent && new Link(extent, scope, out);
  const actual = write();
  if (link) link.fill(actual, unit);
  else out.frame.endHere(out, scope);
}
