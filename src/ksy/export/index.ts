import { stringify } from 'yaml';
import { expected, TypesetError } from '../../errors.js';
import { ROOT, type Typeset } from '../../typeset/descriptor.js';
import { resolve, settingsOf } from './attributes.js';
import type { Place } from './model.js';
import { idOf, Spec } from './spec.js';
import { addField, addPart, ownType } from './structs.js';

export interface ToKsyOptions {
  /** The spec's `meta/id`, which names its class. The default is `format`. */
  id?: string;
}

/**
 * Gives the text of a Kaitai Struct spec that reads what the typeset reads. What only matters to writing is left out.
 *
 * @throws {TypesetError} with the place of the first thing that a spec cannot say.
 *
 * @example
 * ```js
 * import { toKsy } from 'bytewright/ksy';
 *
 * toKsy({ 'jBinary.all': { width: 'uint16' } }, { id: 'picture' }).includes('type: u2be'); // → true
 * ```
 */
export function toKsy(typeset: Typeset, { id = 'format' }: ToKsyOptions = {}): string {
  if (typeof id !== 'string') throw new TypesetError(expected('a name as the id', id));
  if (!(ROOT in typeset)) throw new TypesetError(`a spec needs the entry "${ROOT}"`);
  const spec = new Spec(idOf(id));
  const top: Place = { ...settingsOf(typeset), spec, steps: [], hint: spec.id, level: undefined, depth: 0 };
  const docs: unknown[] = [];
  const [root, place] = resolve(ROOT, top, docs);
  const isStruct = Array.isArray(root) ? root[0] === 'extend' : typeof root === 'object' && root !== null;
  ownType(
    place,
    (inner) => (isStruct ? addPart(root, inner) : addField('value', root, inner)),
    isStruct ? (root as object) : undefined,
  );

  const { seq, instances } = spec.types.get(spec.id)!;
  spec.types.delete(spec.id);
  const mime = typeset['jBinary.mimeType'];
  const meta = { id: spec.id, xref: mime && { mime } };
  const [types, enums] = [spec.types, spec.enums].map((table) => (table.size > 0 ? table : undefined));
  return stringify(
    { meta, doc: docs[0], seq, instances, types, enums },
    { aliasDuplicateObjects: false, lineWidth: 120, compat: 'yaml-1.1' },
  );
}
