import { dataOf, keysOf } from '../../editing/entries.js';
import type { Step } from '../../editing/paths.js';
import { Replayed } from '../../file/stores.js';
import { BinaryError, type Field } from '../../index.js';
import { isPaged } from '../../view/bytes.js';
import { FILE, NONE, Trait, type Columns, type FieldColumns } from '../model/columns.js';
import { cutIntoRuns } from '../model/runs.js';

type Row = Omit<Field, 'path'> & { isPart?: boolean };

/** How many rows the members of values that were read whole may add in all. */
const MAX_PARTS = 1_000_000;

/** The start of a compressed blob has to be inflated, so only this many get theirs. */
const MAX_HEADS = 2000;
const HEAD_BYTES = 1024;

function headOf(bytes: Uint8Array): Uint8Array {
  try {
    return bytes.slice(0, HEAD_BYTES);
  } catch (error) {
    if (error instanceof BinaryError) return new Uint8Array();
    throw error;
  }
}

const isContainer = (value: unknown): value is Record<Step, unknown> =>
  typeof value === 'object' && value !== null && !(value instanceof Uint8Array);

const lengthOf = (value: object) =>
  Array.isArray(value) || ArrayBuffer.isView(value) ? (value as unknown[]).length : undefined;

/** Rows for the members of a value that has no fields of its own: flags, say, or a typed array. */
function partsOf({ value, bitOffset, bitSize, decoded, outerBytes, lsbFirst }: Row, room: number): Row[] {
  if (!isContainer(value)) return [];
  const length = lengthOf(value);
  if ((length ?? 1) > room) return [];
  const names: Step[] = length === undefined ? keysOf(value) : Array.from({ length }, (_, i) => i);
  const stride = ArrayBuffer.isView(value) && (value as unknown as Int16Array).BYTES_PER_ELEMENT * 8;
  return names.map((name, i) => ({
    ...{ name, type: '', value: value[name], decoded, outerBytes, lsbFirst, children: [] },
    ...(stride && stride * names.length === bitSize
      ? { bitOffset: bitOffset + i * stride, bitSize: stride }
      : { bitOffset, bitSize, isPart: true }),
  }));
}

/** Adds the parts, and counts the rows. */
function complete(root: Row): number {
  let count = 0;
  let room = MAX_PARTS;
  const waiting = [root];
  for (let row; (row = waiting.pop()); count++) {
    row.value = dataOf(row.value);
    // A computed value may be any other struct, even one that holds it.
    if (row.children.length === 0 && !row.computed && isContainer(row.value)) {
      row.children = partsOf(row, room) as Field[];
      room -= row.children.length;
    }
    for (const child of row.children) waiting.push(child);
  }
  return count;
}

const traitsOf = (row: Row): number =>
  (row.computed ? Trait.computed : 0) |
  (row.decoded ? Trait.decoded : 0) |
  (row.failed ? Trait.failed : 0) |
  (row.lsbFirst ? Trait.lsbFirst : 0) |
  (row.isPart ? Trait.part : 0);

function allocate(count: number): FieldColumns {
  const integers = () => new Int32Array(count);
  const numbers = () => new Float64Array(count);
  return {
    ...{ parent: integers(), end: integers(), position: integers(), childCount: integers() },
    ...{ name: integers(), type: integers(), doc: integers(), traits: new Uint16Array(count) },
    ...{ bitOffset: numbers(), bitSize: numbers(), value: numbers(), pool: [] },
    ...{ layer: integers(), innerLayer: integers(), layers: [new Uint8Array()] },
  };
}

export function tabulate(root: Row | undefined, bytes: Uint8Array | undefined): Columns {
  const columns = allocate(root ? complete(root) : 0);
  const places = new Map<unknown, number>();
  function pooled(item: unknown): number {
    let place = places.get(item);
    if (place === undefined) places.set(item, (place = columns.pool.push(item) - 1));
    return place;
  }

  const layers = new Map<Uint8Array, number>();
  function layerOf(decoded: Uint8Array | undefined): number {
    if (decoded && !layers.has(decoded)) layers.set(decoded, columns.layers.push(decoded) - 1);
    return decoded ? layers.get(decoded)! : FILE;
  }

  let heads = 0;
  function valueOf({ value, bitOffset, bitSize, decoded }: Row): [trait: number, stored: number] {
    if (typeof value === 'number') return [Trait.number, value];
    if (value instanceof Uint8Array && isPaged(value)) {
      if (!decoded && !(value.store instanceof Replayed) && value.length * 8 === bitSize) return [Trait.ownBytes, 0];
      return [
        Trait.remote,
        pooled({ size: value.length, head: heads++ < MAX_HEADS ? headOf(value) : new Uint8Array() }),
      ];
    }
    if (bytes && value instanceof Uint8Array && value.buffer === bytes.buffer) {
      if ((value.byteOffset - bytes.byteOffset) * 8 === bitOffset && value.length * 8 === bitSize)
        return [Trait.ownBytes, 0];
    }
    if (!isContainer(value)) return [0, pooled(value)];
    const length = lengthOf(value);
    return length === undefined ? [Trait.struct, 0] : [Trait.array, length];
  }

  let count = 0;
  function add(row: Row, parent: number, position: number): void {
    const id = count++;
    const [trait, value] = valueOf(row);
    columns.parent[id] = parent;
    columns.position[id] = position;
    columns.childCount[id] = row.children.length;
    columns.name[id] = typeof row.name === 'number' ? row.name : ~pooled(row.name);
    columns.type[id] = pooled(row.type);
    columns.doc[id] = pooled(row.doc);
    columns.traits[id] = traitsOf(row) | trait;
    columns.bitOffset[id] = row.bitOffset;
    columns.bitSize[id] = row.bitSize;
    columns.value[id] = value;
    columns.layer[id] = layerOf(row.outerBytes);
    columns.innerLayer[id] = layerOf(row.innerBytes);
    for (let i = 0; i < row.children.length; i++) add(row.children[i], id, i);
    columns.end[id] = count;
  }

  if (root) add(root, NONE, 0);
  return { ...columns, ...cutIntoRuns(columns) };
}
