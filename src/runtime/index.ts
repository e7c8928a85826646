// What a compiled module imports.
import { Binary } from '../binary.js';
import { keyOf, loaders, type Factory } from '../generate/workshop.js';
import { parseTypeset } from '../io/parse-typeset.js';
import type { Typeset } from '../typeset/descriptor.js';
import type { Options } from '../typeset/options.js';
import type { Bytes } from '../view/bytes.js';

export { BinaryError } from '../errors.js';
export type { Bytes, Factory, Options };

export interface CompiledFormat {
  read(bytes: Bytes, options?: Options): unknown;
  write(value: unknown, options?: Options): Uint8Array;
}

/**
 * Joins a typeset with the functions that `bytewright compile` made for it. Each is filed under a hash of its source, so
 * it is only used where this version of the library would have made the same. The interpreter does the rest.
 */
export function define(json: string, functions: Readonly<Record<string, Factory>>): CompiledFormat {
  const typeset = parseTypeset(json) as Typeset;
  loaders.set(typeset, (source) => functions[keyOf(source)]);
  return {
    read: (bytes, options) => new Binary(bytes, typeset, options).readAll(),
    write: (value, options) => Binary.encode(value, typeset, options),
  };
}
