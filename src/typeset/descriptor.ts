/** What to read or write: a name, a number of bits, `[name, ...args]`, a struct, a `Type`, or `null` for nothing. */
export type Descriptor = string | number | null | readonly unknown[] | object;

/** Anything at all. It is spelt out so that functions written inside a typeset get a typed `context`. */
export type Entry =
  | ((context: Fields) => unknown)
  | readonly Entry[]
  | { readonly [name: string]: Entry }
  | NonNullable<unknown>
  | null
  | undefined;

/** Named descriptors, and the settings of the format. */
export interface Typeset {
  /** The type of the whole data. */
  readonly 'jBinary.all'?: Entry;
  readonly 'jBinary.littleEndian'?: boolean;
  readonly 'jBinary.mimeType'?: string;
  /** The encoding of strings that do not name one. The default is `binary`: byte n is code point n. */
  readonly 'jBinary.encoding'?: string;
  /** `msb` (the default), `lsb` or `lsbReversed`. */
  readonly 'jBinary.bitOrder'?: string;
  /** The typesets that `['import', name]` may name. */
  readonly 'jBinary.imports'?: { readonly [name: string]: object };
  readonly [name: string]: Entry;
}

/** The keys that lead from the top of a typeset to one place in it. */
export type Steps = readonly (string | number)[];

export type Fields = Record<string, unknown>;

export const ROOT = 'jBinary.all';

/** The properties in which a struct remembers how its fields were stored. They are no fields. */
export const NOTES = ['_follows', '_widths', '_excused'] as const;

export const isNote = (name: string): boolean => (NOTES as readonly string[]).includes(name);

export const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !ArrayBuffer.isView(value) &&
  !(value instanceof Uint8Array);

/** Tells a typeset from a struct, where a type is expected. */
export const isTypeset = (value: unknown): value is Fields => isRecord(value) && ROOT in value;

export const isAbsent = (value: unknown): value is null | undefined => value === undefined || value === null;

/** Sets an own property whatever the prototype has: `__proto__` is a name like any other. */
export function setOwn(target: object, key: string | number, value: unknown): void {
  if (!(key in target)) (target as Fields)[key] = value;
  else Reflect.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

export const withoutDoc = (descriptor: unknown): unknown =>
  Array.isArray(descriptor) && descriptor[0] === 'doc' ? withoutDoc(descriptor[2]) : descriptor;
