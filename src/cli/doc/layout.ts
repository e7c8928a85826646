// The table of a struct's fields, and its bit diagrams.
import type { Node } from '../../typeset/node.js';
import { takesNoRoom } from '../../typeset/size.js';
import { plural } from '../terminal/text.js';
import { bitDiagrams, type Span } from './diagrams.js';
import { code, table } from './markdown.js';

export interface Row {
  /** A part of an `extend` has no name, only a label for diagrams. */
  name?: string;
  label?: string;
  type: string;
  doc: string;
  node?: Node;
}

const toWholeBytes = (bits: number): number => Math.ceil(bits / 8) * 8;
const showOffset = (bits: number): string => `${Math.floor(bits / 8)}${bits % 8 ? `.${bits % 8}` : ''}`;
const showSize = (bits: number): string => (bits % 8 ? plural(bits, 'bit') : plural(bits / 8, 'byte'));

export function layOut(rows: Row[]): string[] {
  if (rows.length === 0) return ['It has no fields.'];
  // A field of no fixed size ends a run. Only in the first are the offsets those in the struct.
  const runs: Span[][] = [[]];
  let bit = 0;
  const cells = rows.map(({ name, label, type, doc, node }) => {
    const size = node?.size;
    const rest = [name === undefined ? '' : code(name), type, doc];
    if (takesNoRoom(size)) return ['', '', ...rest];
    const from = node && !node.packed ? toWholeBytes(bit) : bit;
    const offset = runs.length === 1 && (node || bit % 8 === 0) ? showOffset(from) : '';
    if (!size) {
      runs.push([]);
      bit = 0;
      return [offset, 'varies', ...rest];
    }
    bit = size.tail === undefined ? bit + size.lead : toWholeBytes(bit + size.lead) + size.tail;
    runs.at(-1)!.push({ name: name ?? label!, from, to: bit });
    return [offset, showSize(bit - from), ...rest];
  });

  const first = runs[0][0]?.name;
  const diagrams = runs
    .flatMap(bitDiagrams)
    .flatMap((one) => [one.first === first ? '' : `From ${code(one.first)} on:`, one.diagram]);
  const total = runs.length === 1 && bit > 0 ? `It takes ${showSize(bit)}.` : '';
  return [total, table(['Offset', 'Size', 'Field', 'Type', 'Description'], cells), ...diagrams];
}
