import { expected, TypesetError } from '../errors.js';
import { noteKey } from '../typeset/key-order.js';
import { classOf } from '../view/bytes.js';
import { parseJson } from './json-parser.js';
import { decodeTextFile, typesetFault } from './text-file.js';

export { decodeTextFile };

/**
 * Reads a typeset file as editors save it: JSON with comments and trailing commas, in UTF-8 or UTF-16, with or without
 * a byte-order mark. A syntax error or a repeated key is a `TypesetError` with a line and a column.
 *
 * @example
 * ```js
 * import { Binary, parseTypeset } from 'bytewright';
 *
 * const typeset = parseTypeset('{ "jBinary.all": "uint16", } // one word');
 * new Binary([1, 0], typeset).readAll(); // → 256
 * ```
 */
export function parseTypeset(file: string | ArrayBufferLike | ArrayBufferView): Record<string, unknown> {
  const typeset = parseJson(decodeTextFile(file), typesetFault, undefined, noteKey);
  if (classOf(typeset) !== 'Object') throw new TypesetError(expected('an object of named types', typeset));
  return typeset as Record<string, unknown>;
}
