// Finds labels, flags and cases that no data can match. The typeset reads without complaint, but not as it was meant to.
import { describe, suggest } from '../../errors.js';
import { operandsOf, type Syntax } from '../../expression/syntax.js';
import { TypesetError, type Typeset } from '../../index.js';
import { kinds } from '../../kinds/index.js';
import { Mapped } from '../../kinds/mapped.js';
import { integerKey, Switch } from '../../kinds/switch.js';
import type { Kind } from '../../typeset/arguments.js';
import { ROOT } from '../../typeset/descriptor.js';
import { lastName } from '../../typeset/evaluate.js';
import type { Expression } from '../../typeset/expression.js';
import type { Node } from '../../typeset/node.js';
import { Resolver } from '../../typeset/resolver.js';
import { Bindings, canGive, fits, labelsOf, type Sources } from './domain.js';

type Literal = string | number | bigint;

/** A type with parameters is resolved once for each use, so a place is at fault only if it is so in all. */
class Verdicts {
  readonly #all = new Map<string, TypesetError | undefined>();

  add(steps: TypesetError['steps'], subject: unknown, reason: string | undefined): void {
    const key = JSON.stringify([steps, `${subject}`]);
    if (!this.#all.has(key) || !reason) this.#all.set(key, reason ? new TypesetError(reason, steps) : undefined);
  }

  get faults(): TypesetError[] {
    return [...this.#all.values()].filter((fault) => fault !== undefined);
  }
}

/** The typeset has to be free of other faults. */
export function findMismatches(typeset: Typeset): TypesetError[] {
  const verdicts = new Verdicts();
  const watched = new Map(kinds);
  for (const name of ['enum', 'flags']) watched.set(name, watchingTable(name, verdicts));
  const bindings = new Bindings(new Resolver(typeset, watched).resolve(ROOT));
  for (const node of bindings.nodes) {
    if (node instanceof Switch) checkCases(node, bindings, verdicts);
    for (const expression of node.expressions) checkExpression(expression, node, bindings, verdicts);
  }
  return verdicts.faults;
}

/** The kind, with a look at whether its type can hold each of its numbers. */
const watchingTable =
  (name: string, verdicts: Verdicts): Kind =>
  (args) => {
    const node = kinds.get(name)!(args) as Mapped;
    const { integerBits, isSigned } = node.inner;
    for (const [key, entry] of Object.entries(args.values[1] as object)) {
      const number = integerKey(name === 'enum' ? key : `${entry}`);
      if (number === undefined || entry === null) continue;
      const isHeld = fits(number, { integerBits, isSigned: isSigned && name === 'enum' });
      const what = name === 'enum' ? `the label ${describe(entry)}` : `the flag ${describe(key)}`;
      verdicts.add(
        [...args.steps, key],
        '',
        isHeld ? undefined : `${what} cannot match: its type never gives ${number}`,
      );
    }
    return node;
  };

/** Why none of the sources can give any of the values, if that is so. */
function whyNot(sources: Sources, values: Literal[], takesRaw = false): string | undefined {
  if (!sources?.length || sources.some((node) => values.some((value) => canGive(node, value, takesRaw))))
    return undefined;
  const [value] = values;
  const label = sources
    .map((node) => (node instanceof Mapped ? node.mapping.labels?.get(value) : undefined))
    .find(Boolean);
  if (label !== undefined) return `reads as ${describe(label)}, and never as ${describe(value)}`;
  return `is never ${describe(value)}${suggest(`${value}`, sources.flatMap(labelsOf).map(String))}`;
}

function checkCases(node: Switch, bindings: Bindings, verdicts: Verdicts): void {
  const { syntax, steps, label } = node.selector;
  const sources = syntax && bindings.sourcesOf(syntax, node);
  for (const key of node.cases.keys()) {
    if (typeof key !== 'string' || key === 'true' || key === 'false') continue;
    const number = integerKey(key);
    const reason = whyNot(sources, number === undefined ? [key] : [number, key], true);
    verdicts.add([...steps.slice(0, -1), 2, key], '', reason && `this case cannot match: ${label} ${reason}`);
  }
}

function literalOf(syntax: Syntax): Literal[] {
  const value = syntax.kind === 'literal' ? syntax.value : null;
  return typeof value === 'string' || typeof value === 'bigint' || Number.isInteger(value) ? [value as Literal] : [];
}

/** The fields that a part of an expression compares with literals. */
function comparisonsIn(syntax: Syntax): [field: Syntax, literals: Literal[]][] {
  if (syntax.kind === 'binary' && /^[=!]==?$/.test(syntax.operator))
    return [
      [syntax.left, literalOf(syntax.right)],
      [syntax.right, literalOf(syntax.left)],
    ];
  if (syntax.kind === 'call' && syntax.name === 'includes' && syntax.args[0].kind === 'array')
    return [[syntax.args[1], syntax.args[0].items.flatMap(literalOf)]];
  return [];
}

function checkExpression(
  { syntax: whole, steps }: Expression,
  user: Node,
  bindings: Bindings,
  verdicts: Verdicts,
): void {
  const parts = whole ? [whole] : [];
  for (const [index, syntax] of parts.entries()) {
    parts.push(...operandsOf(syntax));
    for (const [field, literals] of comparisonsIn(syntax)) {
      for (const literal of literals) {
        const reason = whyNot(bindings.sourcesOf(field, user), [literal]);
        verdicts.add(steps, [index, literal], reason && `${describe(lastName(field) ?? 'the item')} ${reason}`);
      }
    }
    const name = lastName(syntax);
    if (syntax.kind !== 'member' || name === undefined || name === '_rest') continue;
    const flags = bindings
      .sourcesOf(syntax.object, user)
      ?.map((node) => (node instanceof Mapped ? node.mapping.flags : undefined));
    const isUnknown = flags?.length && flags.every((names) => names && !names.includes(name));
    const reason = `there is no flag ${describe(name)}`;
    verdicts.add(steps, index, isUnknown ? reason + suggest(name, flags.flat() as string[]) : undefined);
  }
}
