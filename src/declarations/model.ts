import { LEAVES, type Leaves, NUMBERS, WIDE_BITS } from '../types/kinds.js';
import { withoutDoc } from '../typeset/descriptor.js';

export type Entries = Readonly<Record<string, unknown>>;
export type Way = 'read' | 'write';

/** A typeset inside another. */
export interface Module {
  name: string;
  typeset: Entries;
  outer?: Module;
}

/** What the names in a descriptor can refer to, besides the typeset's entries. */
export interface Context {
  /** The typeset that it is in, if that is not the outermost. */
  module?: Module;
  /** The type parameters of the `define` that it is in. */
  bindings?: ReadonlyMap<string, Yields>;
  /** How many `define`s those parameters have been built up through. */
  depth?: number;
  /** The struct that it is in. */
  struct?: Yields;
  /** Whether a `switch` is left as it is, and not looked into. */
  isShallow?: boolean;
  /** What `_` stands for. */
  current?: Outcome[];
}

/** A descriptor that yields a value. */
export interface Yields {
  descriptor: unknown;
  context: Context;
}

/** A type that is printed once under a name. */
export interface Declaration extends Yields {
  /** The words that its name is made from. */
  label: string;
  /** The entry of the typeset that it stands for. */
  entry?: string;
}

/** A value whose type is known without a descriptor. */
export interface Stated {
  leaf: keyof Leaves;
  /** The members of its type, where that is narrower than the leaf's. */
  exactly?: string[];
}

/** One thing that a descriptor can come to. `filled` marks that it needs no value on write. */
export type Outcome = Yields | Declaration | Stated | 'nothing' | 'filled';

/** A descriptor for a part of an expression, whose outcomes are already worked out. */
export class Evaluated {
  constructor(readonly outcomes: Outcome[]) {}
}

const leaves: Record<string, Stated> = {};

/** There is one for each leaf, so that a set of outcomes stays small. */
export const stated = (leaf: string): Stated => (leaves[leaf] ??= { leaf: leaf as keyof Leaves });
export const UNKNOWN = stated('unknown');

/** Keeps a field in a struct, though it has no value there. */
export const NO_VALUE: Stated = { leaf: 'unknown', exactly: [] };

export const isOneOf = (list: readonly unknown[], item: unknown): boolean => list.includes(item);

/** Looks in a table by a name from a typeset, which may well be `constructor`. */
export const lookUp = <Value>(table: Readonly<Record<string, Value>>, name: unknown): Value | undefined =>
  typeof name === 'string' && Object.hasOwn(table, name) ? table[name] : undefined;

export const docOf = (descriptor: unknown): string | undefined =>
  Array.isArray(descriptor) && descriptor[0] === 'doc' && typeof descriptor[1] === 'string' ? descriptor[1] : undefined;

export const isTypeParameter = (name: unknown): name is string => typeof name === 'string' && /^\p{Lu}/u.test(name);

/** The parameters of an entry, if it is a `define`. */
export function parametersOf(entry: unknown): unknown[] | undefined {
  const plain = withoutDoc(entry);
  return Array.isArray(plain) && plain[0] === 'define' && Array.isArray(plain[1]) ? plain[1] : undefined;
}

export const isGeneric = (entry: unknown): boolean => parametersOf(entry)?.some(isTypeParameter) ?? false;

export const isDeclaration = (outcome: Outcome): outcome is Declaration =>
  typeof outcome === 'object' && 'label' in outcome;

export const isYields = (outcome: Outcome): outcome is Yields =>
  typeof outcome === 'object' && 'descriptor' in outcome && !('label' in outcome);

export const isSwitch = (outcome: Outcome): outcome is Yields & { descriptor: unknown[] } =>
  isYields(outcome) && Array.isArray(outcome.descriptor) && outcome.descriptor[0] === 'switch';

export function numberKind(call: unknown): (typeof NUMBERS)[keyof typeof NUMBERS] | undefined {
  const name = Array.isArray(call) ? String(call[0]) : '';
  return lookUp(NUMBERS, name) ?? lookUp(NUMBERS, name.replace(/[lb]e$/, ''));
}

/** What an outcome yields, if that is a value with no type inside it. */
export function leafOf(outcome: Outcome): keyof Leaves | undefined {
  if (typeof outcome === 'object' && 'leaf' in outcome) return outcome.leaf;
  if (!isYields(outcome)) return undefined;
  const call = typeof outcome.descriptor === 'number' ? ['bitfield', outcome.descriptor] : outcome.descriptor;
  if (!Array.isArray(call)) return undefined;
  if (call[0] !== 'bitfield' && call[0] !== 'signedBits') return lookUp(LEAVES, call[0]) ?? numberKind(call)?.[0];
  return typeof call[1] !== 'number' ? 'integer' : isOneOf(WIDE_BITS, call[1]) ? 'bigint' : 'number';
}
