import type { Step } from '../../editing/paths.js';
import type { Bytes } from './bytes.js';
import { FILE, NONE, Trait, type Columns } from './columns.js';
import { printable } from './values.js';

export const ROOT = 0;

/** How much of a blob is looked at: enough to tell its format, or to edit it in one line. */
export const HEAD_BYTES = 65_536;

/** Bits of a layer, from the first up to but not including `to`. */
export interface BitRange {
  from: number;
  to: number;
  lsbFirst: boolean;
}

interface Remote {
  size: number;
  head: Uint8Array;
}

/** The tree of one reading. A field is a number: its place in the columns. */
export class Fields {
  readonly count: number;

  constructor(
    readonly columns: Columns,
    readonly bytes: Bytes,
  ) {
    this.count = columns.parent.length;
  }

  is(id: number, trait: keyof typeof Trait): boolean {
    return (this.columns.traits[id] & Trait[trait]) !== 0;
  }

  name(id: number): Step {
    const name = this.columns.name[id];
    return name < 0 ? (this.columns.pool[~name] as string) : name;
  }

  label(id: number): string {
    const name = this.name(id);
    return typeof name === 'number' ? `[${name}]` : id === ROOT ? 'root' : printable(name);
  }

  type(id: number): string {
    return printable(this.columns.pool[this.columns.type[id]] as string);
  }

  doc(id: number): string | undefined {
    return this.columns.pool[this.columns.doc[id]] as string | undefined;
  }

  /** Nothing for an array or a struct. Of a blob it may be only the start, which is empty until it is fetched. */
  value(id: number): unknown {
    const { value, traits, pool, bitOffset, bitSize } = this.columns;
    if (traits[id] & Trait.ownBytes)
      return this.bytes.subarray(bitOffset[id] / 8, bitOffset[id] / 8 + Math.min(bitSize[id] / 8, HEAD_BYTES));
    if (traits[id] & Trait.remote) return (pool[value[id]] as Remote).head;
    if (traits[id] & (Trait.array | Trait.struct)) return undefined;
    return traits[id] & Trait.number ? value[id] : pool[value[id]];
  }

  /** The size of a blob's value, and nothing for any other field. */
  blobSize(id: number): number | undefined {
    if (this.is(id, 'ownBytes')) return this.columns.bitSize[id] / 8;
    if (this.is(id, 'remote')) return (this.columns.pool[this.columns.value[id]] as Remote).size;
    const value = this.value(id);
    return value instanceof Uint8Array ? value.length : undefined;
  }

  /** Whether it is an item of an array that is written as one. */
  isItem(id: number): boolean {
    return id > ROOT && this.is(this.columns.parent[id], 'array');
  }

  *children(id: number): Generator<number> {
    const { end } = this.columns;
    for (let child = id + 1; child < end[id]; child = end[child]) yield child;
  }

  /** The field and those that hold it, outermost first and without the root. */
  trail(id: number): number[] {
    const trail = [];
    for (; id > ROOT; id = this.columns.parent[id]) trail.push(id);
    return trail.reverse();
  }

  /** Unlike its number, a field's steps still mean it when the file has been read again. */
  steps(id: number): Step[] {
    return this.trail(id).map((step) => this.name(step));
  }

  /** The `value` of a `stored` struct has no row of its own, so that step may lead nowhere. */
  find(steps: readonly Step[]): number {
    let id = this.count ? ROOT : NONE;
    for (const step of steps) {
      const child = this.#child(id, step);
      if (child !== NONE || step !== 'value') id = child;
    }
    return id;
  }

  #child(id: number, name: Step): number {
    if (id !== NONE) for (const child of this.children(id)) if (this.name(child) === name) return child;
    return NONE;
  }

  /** The innermost decoded bytes that show it. */
  decodedLayerOf(id: number): number {
    return this.columns.innerLayer[id] || (this.columns.layer[id] ?? FILE);
  }

  /** Where it lies in a layer. For a field inside a codec, its place in the file is that of the encoded bytes. */
  range(id: number, wanted = FILE): BitRange {
    const { parent, bitOffset, bitSize, layer, innerLayer, layers } = this.columns;
    if (wanted !== FILE && innerLayer[id] === wanted)
      return { from: 0, to: layers[wanted].length * 8, lsbFirst: false };
    while (id > ROOT && layer[id] !== wanted) id = parent[id];
    return { from: bitOffset[id], to: bitOffset[id] + bitSize[id], lsbFirst: this.is(id, 'lsbFirst') };
  }

  /** The innermost field in which reading failed. */
  failure(): number {
    const { traits, end } = this.columns;
    let id = traits.findIndex((_, field) => this.is(field, 'failed'));
    for (let inner = id + 1; inner < end[id]; inner++) if (traits[inner] & Trait.failed) id = inner;
    return id;
  }

  /** The next field, in either direction and round the end, whose name or value has the text. */
  search(query: string, start: number, direction: 1 | -1): number {
    const { name, value, traits, pool } = this.columns;
    const wanted = query.toLowerCase();
    const number = query.trim() ? Number(query) : NaN;
    const matches = pool.map((item) => typeof item !== 'object' && `${item ?? ''}`.toLowerCase().includes(wanted));
    for (let i = 1; i <= this.count; i++) {
      const id = (start + i * direction + this.count) % this.count;
      if (name[id] < 0 && matches[~name[id]]) return id;
      if (traits[id] & (Trait.array | Trait.struct | Trait.ownBytes)) continue;
      if (traits[id] & Trait.number ? value[id] === number : matches[value[id]]) return id;
    }
    return NONE;
  }
}
