// Divides data into the ranges that a hex dump labels.
import type { Field, Inspection } from '../../index.js';
import { isScalar } from '../../editing/entries.js';

/**
 * - `value`: a field that is shown whole.
 * - `rest`: bytes of a field that none of its parts has, such as a length prefix or a terminator.
 * - `items`: items of an array that are not shown.
 * - `other`: bytes that such items point to, or padding among those.
 * - `padding`: bytes that the typeset accounts for, but that are in no field.
 * - `gap`: bytes that nothing describes.
 */
export type Range = { fromBit: number; toBit: number } & (
  { kind: 'value' | 'rest' | 'items'; field: Field } | { kind: 'other' | 'padding' | 'gap' }
);

const endOf = (field: Field): number => field.bitOffset + field.bitSize;
const hasBytes = (field: Field): boolean => field.bitSize > 0 && !field.decoded && !field.computed;

/** Whether a field's parts would say less than it does, as the four numbers of an IP address would. */
function isWhole(field: Field): boolean {
  const { value, children, failed, unread } = field;
  if (unread) return true;
  const isPlain = isScalar(value) || (Array.isArray(value) && value.every(isScalar));
  const isInside = (child: Field) =>
    !hasBytes(child) || (child.bitOffset >= field.bitOffset && endOf(child) <= endOf(field));
  if (children.length === 0) return isPlain || !Array.isArray(value);
  return children.every((child) => child.decoded) || (isPlain && !failed && children.every(isInside));
}

/** Whether the inspection let some of an array's items go. */
const lacksItems = ({ value, children }: Field): boolean =>
  Array.isArray(value) && children.filter((child) => !child.failed || child.value !== undefined).length < value.length;

/** Which bytes have been taken. It has a mark for each stretch between two edges, as a file may be larger than memory. */
class Claims {
  readonly #edges: number[];
  readonly #indexes: Map<number, number>;
  readonly #taken: Uint8Array;

  constructor(edges: number[]) {
    this.#edges = [...new Set(edges)].sort((a, b) => a - b);
    this.#indexes = new Map(this.#edges.map((edge, index) => [edge, index]));
    this.#taken = new Uint8Array(this.#edges.length);
  }

  /** Takes the bytes between two edges, and gives the runs of them that were free. */
  take(from: number, to: number): [from: number, to: number][] {
    const runs: [number, number][] = [];
    const part = this.#taken.subarray(0, this.#indexes.get(to));
    for (let start = part.indexOf(0, this.#indexes.get(from)); start >= 0; start = part.indexOf(0, start)) {
      const next = part.indexOf(1, start);
      const end = next < 0 ? part.length : next;
      runs.push([this.#edges[start], this.#edges[end]]);
      part.fill(1, start, end);
    }
    return runs;
  }
}

/** The ranges of `roots`, in the order of the data. With `gaps`, they cover all `size` bytes. */
export function rangesOf(roots: Field[], size: number, gaps?: Inspection['gaps']): Range[] {
  const wholes: Field[] = [];
  const containers: Field[] = [];
  const fields = [...roots];
  // The list grows as it is walked, so a container comes before its parts.
  for (const field of fields) {
    if (hasBytes(field) && isWhole(field)) wholes.push(field);
    else {
      if (hasBytes(field)) containers.push(field);
      for (const child of field.children) fields.push(child);
    }
  }

  const bytesOf = (field: Field): [number, number] => [Math.floor(field.bitOffset / 8), Math.ceil(endOf(field) / 8)];
  const edges = [...wholes, ...containers].flatMap(bytesOf);
  const claims = new Claims([
    0,
    size,
    ...edges,
    ...(gaps ?? []).flatMap(({ offset, size }) => [offset, offset + size]),
  ]);
  const unclaimed = (from: number, to: number) =>
    claims.take(from, to).map(([start, end]) => ({ fromBit: start * 8, toBit: end * 8 }));
  const ranges: Range[] = wholes.map((field) => ({
    kind: 'value',
    field,
    fromBit: field.bitOffset,
    toBit: endOf(field),
  }));
  for (const field of wholes) claims.take(...bytesOf(field));
  for (const gap of gaps ?? []) {
    for (const bits of unclaimed(gap.offset, gap.offset + gap.size)) ranges.push({ kind: 'gap', ...bits });
  }
  for (const field of containers.reverse()) {
    const { children } = field;
    const kind = lacksItems(field) ? 'items' : 'rest';
    for (const bits of unclaimed(...bytesOf(field))) {
      const isPrefix = children[0]?.name === 0 && bits.toBit <= children[0].bitOffset;
      ranges.push({ kind: isPrefix ? 'rest' : kind, field, ...bits });
    }
  }
  const kind = containers.some(lacksItems) ? 'other' : fields.some(({ failed }) => failed) ? 'gap' : 'padding';
  if (gaps) for (const bits of unclaimed(0, size)) ranges.push({ kind, ...bits });
  return ranges.sort((a, b) => a.fromBit - b.fromBit);
}
