import { expected, TypesetError } from '../errors.js';
import type { Typeset } from '../typeset/descriptor.js';
import { describeStruct } from './descriptors/struct.js';
import { Library } from './library.js';
import { type Json, Output } from './output.js';
import { linkParents } from './parents.js';

export { toKsy, type ToKsyOptions } from './export/index.js';

export interface KsyOptions {
  /**
   * Gives the text of an imported spec, or `undefined` if there is none. `path` has no extension, and is relative to
   * the first spec's folder or starts with `/`. An opaque type is asked for by its name.
   */
  readImport?(path: string): string | undefined;
  /**
   * Reads malformed text, as Kaitai does, where it would otherwise be `INVALID_DATA`. A byte that does not decode
   * becomes the lone surrogate U+DC00 plus that byte, and is written back as it was.
   */
  lenient?: boolean;
}

/**
 * Translates a Kaitai Struct spec into a typeset that is plain JSON.
 *
 * @throws {TypesetError} if the spec is faulty, with the line and the path in the YAML.
 *
 * @example
 * ```js
 * import { Binary } from 'bytewright';
 * import { fromKsy } from 'bytewright/ksy';
 *
 * const typeset = fromKsy('meta: { id: point }\nseq: [{ id: x, type: u2le }]');
 * new Binary([5, 0], typeset).readAll(); // → { x: 5 }
 * ```
 */
export function fromKsy(text: string, options: KsyOptions = {}): Typeset {
  if (typeof text !== 'string') throw new TypesetError(expected('the text of a Kaitai Struct spec', text));
  const library = new Library(text, options.readImport?.bind(options), options.lenient);
  linkParents(library);

  const { first } = library;
  const { output, structs } = describeAll(library);

  // Nothing can give the root its arguments: a spec that has parameters is read as `[name, ...args]`.
  const args = first.byRole.parameter.map(() => 'null');
  const all = args.length ? [output.nameOf(first), ...args] : output.nameOf(first);
  return Object.fromEntries([['jBinary.all', all], ...mimeType(library), ...structs, ...output.enums]) as Typeset;
}

/** Each round passes what was found one step on. Real specs need two or three. */
const MAX_ROUNDS = 8;

function describeAll(library: Library, round = 1): { output: Output; structs: [string, Json][] } {
  library.findings.hasNews = false;
  const output = new Output(library);
  for (const type of library.first.inwards()) output.nameOf(type);
  const structs: [string, Json][] = [];
  for (const [type, name] of output.typeNames) structs.push([name, describeStruct(type, output)]);
  return library.findings.hasNews && round < MAX_ROUNDS ? describeAll(library, round + 1) : { output, structs };
}

function mimeType({ first }: Library): [string, Json][] {
  const xref = first.ownSetting('xref');
  const mime = xref?.isMap ? xref.get('mime') : undefined;
  const name = (mime?.isList ? mime.items()[0] : mime)?.content;
  return typeof name === 'string' ? [['jBinary.mimeType', name]] : [];
}
