// Turns outcomes into TypeScript. It mirrors src/types/value.ts.
import { type Leaves, LISTS } from '../types/kinds.js';
import { FilledFields } from './filled.js';
import {
  type Declaration,
  type Entries,
  isDeclaration,
  isYields,
  leafOf,
  lookUp,
  numberKind,
  type Outcome,
  type Stated,
  UNKNOWN,
  type Way,
  type Yields,
} from './model.js';
import type { Outcomes } from './outcomes.js';
import type { Field, Variant } from './structs.js';
import { comment, indent, key, literal, Names } from './text.js';

const GAP = '{ offset: number; bytes: Uint8Array }[]';

const LEAF_TYPES: Record<keyof Leaves, Record<Way, string[]>> = {
  number: { read: ['number'], write: ['number'] },
  bigint: { read: ['bigint'], write: ['number', 'bigint'] },
  integer: { read: ['number', 'bigint'], write: ['number', 'bigint'] },
  boolean: { read: ['boolean'], write: ['boolean'] },
  string: { read: ['string'], write: ['string'] },
  bytes: { read: ['Uint8Array'], write: ['Uint8Array', 'readonly number[]'] },
  place: { read: ['{ offset: number; size: number }'], write: ['{ offset: number; size?: number }'] },
  gaps: { read: [GAP], write: [`readonly ${GAP}`] },
  unknown: { read: ['unknown'], write: ['unknown'] },
};

export function union(members: string[]): string {
  if (members.includes('unknown')) return 'unknown';
  return [...new Set(members)].join(' | ') || 'never';
}

const block = (lines: string[]): string => (lines.length > 0 ? `{\n${indent(lines.join('\n'))}\n}` : '{}');

/** The members of a union of structs. The fields that all of them have alike are stated once. */
function blocks(structs: string[][]): string[] {
  const shared = structs[0].filter((line) => structs.every((lines) => lines.includes(line)));
  const own = [...new Set(structs.map((lines) => block(lines.filter((line) => !shared.includes(line)))))];
  return own.length > 1 && shared.length > 0 ? [`${block(shared)} & (${own.join(' | ')})`] : structs.map(block);
}

export class Printer {
  /** The declarations that are referred to, and so have to be printed. */
  readonly names = new Map<Declaration, string>();
  private readonly freeNames = new Names();
  private readonly filled = new Map<Entries, FilledFields>();
  /** The descriptors that are being printed. One that contains itself needs a name. */
  private readonly open = new Set<unknown>();

  constructor(readonly outcomes: Outcomes) {}

  nameOf(declaration: Declaration, way: Way = 'read'): string {
    if (!this.names.has(declaration)) this.names.set(declaration, this.freeNames.take(declaration.label));
    return this.names.get(declaration) + (way === 'write' ? 'Input' : '');
  }

  /** The members of the union that a declaration is. TypeScript refuses an alias that is directly its own member. */
  definition(declaration: Declaration, way: Way): string[] {
    const body = this.outcomes.body(declaration);
    const all = this.outcomes.followed(body);
    return this.members(all.includes(declaration) ? all.filter((one) => !isDeclaration(one)) : body, way);
  }

  /** A whole value, which is `undefined` where a field would be absent. */
  value(outcomes: Outcome[], way: Way): string[] {
    return [...this.members(outcomes, way), ...(this.mayLack(outcomes, way) ? ['undefined'] : [])];
  }

  private mayLack(outcomes: Outcome[], way: Way): boolean {
    const all = this.outcomes.followed(outcomes);
    // An expression of which nothing is known may also yield nothing.
    return all.includes('nothing') || all.includes(UNKNOWN) || (way === 'write' && all.includes('filled'));
  }

  private members(outcomes: Outcome[], way: Way): string[] {
    return outcomes.flatMap((outcome) => {
      const leaf = leafOf(outcome);
      if (leaf) return (outcome as Stated).exactly ?? LEAF_TYPES[leaf][way];
      if (isDeclaration(outcome)) return this.outcomes.hasValue([outcome]) ? [this.nameOf(outcome, way)] : [];
      if (!isYields(outcome)) return [];

      const { descriptor, context } = outcome;
      if (this.open.has(descriptor)) return this.members([this.outcomes.hoist(descriptor, context)], way);
      this.open.add(descriptor);
      const members = this.composite(outcome, way);
      this.open.delete(descriptor);
      return members;
    });
  }

  private composite(value: Yields, way: Way): string[] {
    const { structs } = this.outcomes;
    const variants = way === 'read' ? structs.variantsAsRead(value) : structs.variants(value);
    if (variants.length > 0) return blocks(variants.map((fields) => this.lines(fields, way)));

    const call = value.descriptor as unknown[];
    const at = (position: number) => this.outcomes.of(call[position], value.context);
    const itemPosition = lookUp(LISTS, call[0]);
    if (itemPosition) return [this.array(at(itemPosition), way)];

    switch (call[0]) {
      case 'enum': {
        const labels = Object.values(call[2] ?? {}).filter((label) => label !== null);
        return [...labels.map(literal), ...this.members(at(1), way)];
      }
      case 'flags': {
        const flags = Object.keys(call[2] ?? {}).map((name) => `${key(name)}${way === 'read' ? '' : '?'}: boolean;`);
        return [block([...flags, `_rest?: ${union(['number', ...this.members(at(1), way)])};`])];
      }
      case 'stored':
        return [block([`value: ${union(this.value(at(1), way))};`, `bytes${way === 'read' ? '' : '?'}: Uint8Array;`])];
      case 'pieces':
        return [
          block([
            `pieces${way === 'read' ? '' : '?'}: ${union(this.value(at(1), way))};`,
            `value: ${union(this.value(at(2), way))};`,
          ]),
        ];
      case 'typedArray':
        return this.typedArray(at(1), way);
      case 'lazy':
        return [
          `import('bytewright').Lazy<${union(this.value(at(1), 'read'))}>`,
          ...(way === 'read' ? [] : this.members(at(1), way)),
        ];
      case 'binary':
        return [`import('bytewright').Binary`, ...(way === 'read' ? [] : ['Uint8Array'])];
      default:
        return ['unknown'];
    }
  }

  private array(item: Outcome[], way: Way): string {
    const plain = list(this.value(item, way), way);
    const isStruct = (one: Outcome) => isYields(one) && this.outcomes.structs.variants(one).length > 0;
    if (way === 'write' || !this.outcomes.followed(item).some(isStruct)) return plain;
    return `${plain} & import('bytewright').Adding<${union(this.value(item, 'write'))}>`;
  }

  private typedArray(item: Outcome[], way: Way): string[] {
    const kind = numberKind(this.outcomes.followed(item).find(isYields)?.descriptor);
    if (!kind) return ['unknown'];
    return way === 'read' ? [kind[1]] : [kind[1], list(LEAF_TYPES[kind[0]].write, way)];
  }

  private isFilled({ typeset, owner, name }: Field): boolean {
    if (!this.filled.has(typeset)) this.filled.set(typeset, new FilledFields(typeset));
    return this.filled.get(typeset)!.has(owner, name);
  }

  private lines(fields: Variant, way: Way): string[] {
    return fields.flatMap((field) => {
      const { name, doc, outcomes } = field;
      if (!this.outcomes.hasValue(outcomes())) return [];
      const optional = this.mayLack(outcomes(), way) || (way === 'write' && this.isFilled(field));
      return [`${comment(doc)}${key(name)}${optional ? '?' : ''}: ${union(this.members(outcomes(), way))};`];
    });
  }
}

function list(members: string[], way: Way): string {
  const item = union(members);
  const isPlain = (members.includes(item) && !/^readonly |[}\]] & /.test(item)) || item === 'never';
  return `${way === 'read' ? '' : 'readonly '}${isPlain ? item : `(${item})`}[]`;
}
