import type { Codec } from '../codecs/index.js';
import { expected, suggest, type BinaryError } from '../errors.js';

/** Bounds that stop hostile data. Passing one throws a `BinaryError` with the code `LIMIT`. */
export interface Limits {
  /** How deep recursive and custom types may nest. */
  depth: number;
  /** Array items in all, for each byte of input. */
  itemsPerByte: number;
  /** Steps in all, for each byte of input. A field, an item, and a byte of text, blob or checksum are a step each. */
  workPerByte: number;
  /** Bytes that all codecs together may produce in one read. */
  decodedBytes: number;
}

export interface Options {
  /** Codecs that `['codec', name, T]` may name, beside the built-in ones. */
  codecs?: Readonly<Record<string, Codec>>;
  /** Algorithms that `checksum` may name, beside the built-in ones. */
  checksums?: Readonly<Record<string, (bytes: Uint8Array) => number | bigint>>;
  /** The encoding of names and text that a format does not state, such as `gbk`. */
  encoding?: string;
  limits?: Partial<Limits>;
  /** Whether a wrong checksum is an error on read. The default is true. */
  verifyChecksums?: boolean;
  /** Refuses a property that no field takes, an edit to a computed field, and bytes that `readAll` leaves over. */
  strict?: boolean;
  /** Lets reading go on past damaged data, and is told of each fault. */
  onDamage?: (error: BinaryError) => void;
  /** When to generate code for hot types. The default, `auto`, waits until it would pay. */
  compile?: 'auto' | 'always' | 'never';
}

type WithoutDefault = 'encoding' | 'onDamage';

export type Settings = Required<Omit<Options, WithoutDefault>> & Pick<Options, WithoutDefault> & { limits: Limits };

export const defaults: Settings = {
  codecs: {},
  checksums: {},
  encoding: undefined,
  limits: { depth: 1000, itemsPerByte: 16, workPerByte: 64, decodedBytes: 256 * 2 ** 20 },
  verifyChecksums: true,
  strict: false,
  onDamage: undefined,
  compile: 'auto',
};

export function settingsOf(options: Options | undefined): Settings {
  if (!options) return defaults;
  const { codecs = defaults.codecs, verifyChecksums = defaults.verifyChecksums, compile = defaults.compile } = options;
  const { checksums = defaults.checksums, strict = defaults.strict, encoding, onDamage } = options;
  if (compile !== 'auto' && compile !== 'always' && compile !== 'never') {
    throw new TypeError(`options.compile: ${expected('"auto", "always" or "never"', compile)}`);
  }
  if (onDamage !== undefined && typeof onDamage !== 'function') {
    throw new TypeError(`options.onDamage: ${expected('a function', onDamage)}`);
  }
  const limits = options.limits ? limitsOf(options.limits) : defaults.limits;
  return { codecs, checksums, encoding, limits, verifyChecksums, strict, onDamage, compile };
}

/** A misspelt or mistyped limit would leave the caller unprotected, so it is refused. */
function limitsOf(given: Partial<Limits>): Limits {
  const limits = { ...defaults.limits };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, name))
      throw new TypeError(`no limit is named ${name}${suggest(name, Object.keys(limits))}`);
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 0))
      throw new TypeError(`limits.${name}: ${expected('0 or more', value)}`);
    limits[name as keyof Limits] = value;
  }
  return limits;
}
