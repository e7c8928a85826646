import { describe, expected, invalidData, TypesetError } from '../errors.js';
import { isTruthy } from '../expression/operators.js';
import { parse } from '../expression/parser.js';
import type { Syntax } from '../expression/syntax.js';
import type { View } from '../view/view.js';
import type { Steps } from './descriptor.js';
import { isSpecialName, lastName, toEvaluator, type Evaluator, type SpanFinder } from './evaluate.js';
import type { Names, NameUse } from './names.js';
import { forUser } from './on-demand.js';
import type { Scope } from './scope.js';
import { tableOf, toPlan, type Plan } from './writing/plan.js';

/** An argument that is worked out while reading or writing: a literal, an expression string or a function. */
export class Expression {
  /** Set once the typeset is resolved, unless the source is a function or a literal list. */
  syntax: Syntax | undefined = undefined;
  /** How to get from its value back to the field that it names, when it is a size, count or offset. */
  plan: Plan | undefined = undefined;
  readonly freeNames: string[] = [];
  /** The fields whose places it asks for. */
  readonly measures: string[] = [];
  /** Whether it uses `_io.eof`, and `_io.size`. */
  asksForEnd = false;
  asksForSize = false;
  /** Each `holder.name` in it. */
  readonly members: [holder: string, name: string][] = [];
  evaluate: Evaluator = () => this.source;
  /** Set if it is just a `sizeof`: finds where that field lies. */
  findSpan: SpanFinder | undefined = undefined;

  constructor(
    readonly source: unknown,
    readonly steps: Steps,
    readonly names: Names,
    /** Whether writing fills in the field that it names. */
    readonly isLink: boolean,
  ) {}

  get isLiteral(): boolean {
    return typeof this.source !== 'string' && typeof this.source !== 'function';
  }

  /** Its value, if that is a literal number. */
  get fixed(): number | undefined {
    return typeof this.source === 'number' ? this.source : undefined;
  }

  /** Runs when all fields are declared, since a string that is exactly a field's name is that field. */
  prepare(): void {
    const { source } = this;
    if (typeof source === 'function') this.evaluate = calling(source as UserFunction);
    if (typeof source === 'number' || typeof source === 'boolean') this.syntax = { kind: 'literal', value: source };
    if (typeof source !== 'string') return;
    try {
      const isField = this.names.isDeclared(source) && !isSpecialName(source);
      this.syntax = isField ? { kind: 'name', name: source } : parse(source);
      if (this.isLink) this.link();
      const solved = this.plan?.isExact ? this.plan.references : [];
      this.evaluate = toEvaluator(this.syntax, this, (reference) => !solved.includes(reference));
    } catch (error) {
      throw error instanceof TypesetError ? new TypesetError(error.reason, this.steps) : error;
    }
  }

  /** Marks the fields that it may fill in, and returns them. */
  link(): NameUse[] {
    this.plan ??= this.syntax && toPlan(this.syntax, this);
    return (this.plan?.references ?? []).flatMap((reference) => {
      const table = tableOf(reference);
      if (table) this.names.use(lastName(table.object) ?? '').tabled = true;
      const name = lastName(reference);
      this.names.hasLinkedMembers ||= reference.kind === 'member';
      if (name === undefined) return [];
      this.names.use(name).linked = true;
      return [this.names.use(name)];
    });
  }

  test(scope: Scope, view: View, item?: unknown): boolean {
    return isTruthy(this.evaluate(scope, view, item));
  }

  /** Its value as a size, count or offset. */
  count(scope: Scope, view: View): number {
    if (this.isLink && typeof this.source === 'number') return this.source;
    const value = this.evaluate(scope, view);
    return toCount(value) ?? requireCount(value, this.label);
  }

  /** How messages speak of it. */
  get label(): string {
    return describe(this.source);
  }
}

export function toCount(value: unknown): number | undefined {
  const count = typeof value === 'bigint' ? Number(value) : value;
  return Number.isInteger(count) && (count as number) >= 0 ? (count as number) : undefined;
}

export function requireCount(value: unknown, what: string): number {
  const count = toCount(value);
  if (count === undefined) throw invalidData(expected(`${what} to be a whole number of 0 or more`, value));
  return count;
}

type UserFunction = (this: object, struct: unknown, item: unknown) => unknown;

/** As in jBinary, a function gets the current struct, and finds the binary and its view on `this`. */
const calling =
  (source: UserFunction): Evaluator =>
  (scope, view, item) => {
    const { run } = scope;
    run.expose();
    const given = forUser(item);
    return run.callUser(view, scope, () => source.call({ binary: run.host, view }, scope.struct?.context, given));
  };
