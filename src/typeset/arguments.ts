import { describe, expected, suggest, TypesetError } from '../errors.js';
import { isInteger } from '../view/numbers.js';
import { isAbsent, isRecord, type Fields, type Steps } from './descriptor.js';
import { Expression, toCount } from './expression.js';
import type { Node } from './node.js';
import type { Place, Resolver, Role } from './resolver.js';

/** Builds the node of one built-in type from its arguments. */
export type Kind = (args: Arguments) => Node;

/** The arguments of `[name, ...args]`. A kind takes them in order, and each is checked as it is taken. */
export class Arguments {
  #taken = 0;

  constructor(
    readonly resolver: Resolver,
    readonly name: string,
    readonly values: readonly unknown[],
    readonly place: Place,
    /** True for a bare struct or number, which is its own only argument. */
    readonly isShorthand = false,
  ) {}

  /** The place of the argument last taken. */
  get steps(): Steps {
    return this.isShorthand ? this.place.steps : [...this.place.steps, this.#taken];
  }

  get hasMore(): boolean {
    return this.#taken < this.values.length;
  }

  /** Throws for the argument last taken, or for a place inside it. */
  fail(reason: string, ...inside: Steps): never {
    throw new TypesetError(reason, [...this.steps, ...inside]);
  }

  /** Whether the next argument is given. If not, it is passed over. */
  given(): true | undefined {
    if (!isAbsent(this.values[this.#taken])) return true;
    this.#taken++;
    return undefined;
  }

  /** The next argument, which must pass `test`. */
  take<Value>(what: string, test: (value: unknown) => boolean = (value) => value !== undefined): Value {
    const value = this.values[this.#taken++];
    if (!test(value)) this.fail(`${describe(this.name)} ${expected(what, value)}`);
    return value as Value;
  }

  text(what: string): string {
    return this.take(what, (value) => typeof value === 'string');
  }

  number(what: string): number {
    return this.take(what, Number.isFinite);
  }

  boolean(what: string): boolean {
    return this.take(what, (value) => typeof value === 'boolean');
  }

  record(what: string): Fields {
    return this.take(what, isRecord);
  }

  /** Throws if `record`, the argument last taken, has a key that is not `allowed`. */
  only(record: Fields, ...allowed: string[]): void {
    const stray = Object.keys(record).find((key) => !allowed.includes(key));
    if (stray !== undefined) this.fail(`unknown option ${describe(stray)}${suggest(stray, allowed)}`, stray);
  }

  /** An option of `record`, the argument last taken, that is true or false. */
  flag(record: Fields, name: string, usual: boolean): boolean {
    const value = record[name] ?? usual;
    return typeof value === 'boolean' ? value : this.fail(expected('true or false', value), name);
  }

  type(role?: Role): Node {
    return this.resolve(this.take('a type'), [], role);
  }

  /** Resolves a descriptor found inside the argument last taken. */
  resolve(descriptor: unknown, inside: Steps, role?: Role): Node {
    const node = this.resolver.build(descriptor, { ...this.place, steps: [...this.steps, ...inside] });
    const { observe, typeset } = this.resolver;
    return role ? observe(node, descriptor, role, this.place.bindings, typeset) : node;
  }

  /** A literal, an expression string or a function. */
  expression(what = 'an expression'): Expression {
    return this.expressionOf(this.take(what), []);
  }

  /** An expression for a size, count or offset: writing fills in the field that it names. */
  link(what: string): Expression {
    return this.amount(what, true);
  }

  /** An expression for a whole number of 0 or more. */
  amount(what: string, isLink = false): Expression {
    const isCount = (value: unknown) => isInteger(value) && toCount(value) !== undefined;
    const source = this.take(
      what,
      (value) => typeof value === 'string' || typeof value === 'function' || isCount(value),
    );
    return this.expressionOf(toCount(source) ?? source, [], isLink);
  }

  expressionOf(source: unknown, inside: Steps, isLink = false): Expression {
    return this.resolver.register(new Expression(source, [...this.steps, ...inside], this.resolver.names, isLink));
  }

  /** Throws if an argument was not taken. */
  finish(): void {
    const most = this.#taken;
    while (this.hasMore) {
      if (this.given())
        this.take(most ? `at most ${most} argument${most > 1 ? 's' : ''}` : 'no arguments', () => false);
    }
  }
}
