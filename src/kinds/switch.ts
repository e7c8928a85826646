import { describe, invalidData, TypesetError } from '../errors.js';
import { narrow } from '../expression/operators.js';
import type { Kind } from '../typeset/arguments.js';
import type { Steps } from '../typeset/descriptor.js';
import { lastName } from '../typeset/evaluate.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { View } from '../view/view.js';

import { Branch } from './branch.js';

export class Switch extends Branch {
  #cases: ReadonlyMap<unknown, Node> | undefined;

  constructor(
    key: Expression,
    readonly stated: ReadonlyMap<unknown, Node>,
    readonly fallback: Node | undefined,
  ) {
    super(key, [...new Set(stated.values()), ...(fallback ? [fallback] : [])]);
  }

  /** Those that are stated; and where the key is an `enum`, the case of a number serves for its label too. */
  get cases(): ReadonlyMap<unknown, Node> {
    if (this.#cases) return this.#cases;
    const { stated, selector } = this;
    const name = selector.syntax && lastName(selector.syntax);
    const cases = new Map(stated);
    for (const [raw, label] of name ? selector.names.use(name).labels.flatMap((labels) => [...labels]) : []) {
      const branch = stated.get(raw);
      if (!branch || stated.has(label)) continue;
      cases.set(label, (cases.get(label) ?? branch) === branch ? branch : new Ambiguous(label, selector.steps));
    }
    return (this.#cases = cases);
  }

  pick(view: View, scope: Scope): Node {
    const key = this.selector.evaluate(scope, view);
    const branch = this.cases.get(typeof key === 'bigint' ? narrow(key) : key) ?? this.fallback;
    if (branch) return branch;
    const known = [...this.stated.keys()].filter((other) => typeof other === 'string');
    throw invalidData(`expected ${this.selector.label} to be one of ${listOf(known)}, found ${describe(key)}`);
  }
}

/** The case of a label that stands for the numbers of two cases. */
class Ambiguous extends Node {
  constructor(
    readonly label: unknown,
    readonly steps: Steps,
  ) {
    super();
  }

  read(): never {
    throw new TypesetError(
      `${describe(this.label)} labels the numbers of two cases; give it a case of its own`,
      this.steps,
    );
  }

  write(): never {
    return this.read();
  }
}

const SHOWN_CASES = 12;

const listOf = (keys: string[]): string =>
  keys.slice(0, SHOWN_CASES).map(describe).join(', ') + (keys.length > SHOWN_CASES ? ', …' : '');

/** The integer that a key such as `"44"`, `"-1"` or `"0x2c"` spells. */
export function integerKey(key: string): number | bigint | undefined {
  const [, sign, digits] = /^(-?)(\d{1,40}|0x[\da-f]{1,32}|0b[01]{1,128}|0o[0-7]{1,43})$/i.exec(key) ?? [];
  return digits ? narrow(sign ? -BigInt(digits) : BigInt(digits)) : undefined;
}

export const switchKind: Kind = (args) => {
  const key = args.expression();
  const cases = new Map<unknown, Node>();
  for (const [label, descriptor] of Object.entries(args.record('an object of cases'))) {
    const branch = args.resolve(descriptor, [label], 'branch');
    const value = label === 'true' || label === 'false' ? label === 'true' : (integerKey(label) ?? label);
    if (cases.has(value)) args.fail(`two cases stand for ${describe(value)}`, label);
    cases.set(label, branch).set(value, branch);
  }
  // A `bit` is a boolean, and counts as 0 or 1.
  for (const bit of [false, true]) if (cases.has(+bit) && !cases.has(bit)) cases.set(bit, cases.get(+bit)!);
  // Here `null` is not an omitted argument, but a default that reads nothing.
  return new Switch(key, cases, args.values[2] === undefined ? undefined : args.type('branch'));
};
