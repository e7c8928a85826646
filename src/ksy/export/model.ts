// What a spec is made of while it is being written, and what is known at each place of the typeset.
import { TypesetError } from '../../errors.js';
import type { Fields, Steps } from '../../typeset/descriptor.js';
import type { Spec } from './spec.js';

/** The keys of an attribute or an instance, as Kaitai spells them. */
export type Keys = Record<string, unknown>;

/** Kaitai's expressions are typed, so a translation has to know what each name holds. */
export type ValueType =
  | { kind: 'integer' | 'float' | 'boolean' | 'text' | 'bytes' | 'unknown' }
  | { kind: 'enum'; name: string; labels: ReadonlyMap<string, string> }
  | { kind: 'flags'; masks: Fields }
  | { kind: 'array'; item: ValueType }
  | { kind: 'struct'; fields: ReadonlyMap<string, Code> }
  /** A type of its own around something that could not share an attribute. The value is its field `value`. */
  | { kind: 'box'; inner: ValueType };

export const INTEGER: ValueType = { kind: 'integer' };
export const FLOAT: ValueType = { kind: 'float' };
export const BOOLEAN: ValueType = { kind: 'boolean' };
export const TEXT: ValueType = { kind: 'text' };
export const BYTES: ValueType = { kind: 'bytes' };
export const UNKNOWN: ValueType = { kind: 'unknown' };

/** An expression in Kaitai's language, which can stand as an operand. */
export interface Code {
  text: string;
  type: ValueType;
}

export const unboxed = ({ text, type }: Code): Code =>
  type.kind === 'box' ? unboxed({ text: `${text}.value`, type: type.inner }) : { text, type };

/** A descriptor as one attribute. */
export interface Attribute {
  keys: Keys;
  /** That of what `keys` read. */
  type: ValueType;
  /** Set if the value is worked out from what was read. */
  decode?(raw: Code): Code;
  /** Set for a type of the spec's own, or a choice of such. */
  isOwnType?: boolean;
  /** For bit fields: how many bits, or NaN if that varies. */
  bits?: number;
}

/** One of the spec's types, while its fields are added. */
export interface Level {
  seq: Keys[];
  instances: Record<string, Keys>;
  /** By their names in the typeset. */
  fields: Map<string, Code>;
  ids: Set<string>;
  outer: Level | undefined;
  /** The struct that it stands for. A box has none. */
  struct: object | undefined;
  /** Set once a type inside it has needed its name. */
  name?: string;
  looksOutward?: boolean;
  /** How many bits of a byte its fields have taken so far. */
  bits: number;
}

/** A descriptor or an expression that is put in where a parameter's name stands. */
export interface Argument {
  given: unknown;
  place: Place;
}

export interface Place {
  spec: Spec;
  typeset: Fields;
  steps: Steps;
  /** The nearest name, for a type that is made here. */
  hint: string;
  level: Level | undefined;
  parameters: ReadonlyMap<string, Argument>;
  /** A boolean, or the expression that decides. */
  littleEndian: boolean | Argument;
  bitOrder: unknown;
  isImported?: boolean;
  depth: number;
}

export const inside = (place: Place, ...steps: Steps): Place => ({ ...place, steps: [...place.steps, ...steps] });

export function refuse(what: string, { steps }: Place): never {
  throw new TypesetError(`a Kaitai spec cannot say ${what}`, steps);
}
