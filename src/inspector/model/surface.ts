import type { Inspection } from '../../index.js';
import { lastAtMost } from './bisect.js';
import type { Bytes } from './bytes.js';
import { NONE, type RunColumns } from './columns.js';
import type { Fields } from './fields.js';

type Gaps = Inspection['gaps'];

/** One layer of bytes, the file's or those of a codec, with the field of each. */
export class Surface {
  readonly #faults: Set<number>;

  constructor(
    readonly fields: Fields,
    readonly bytes: Bytes,
    readonly runs: RunColumns,
    readonly gaps: Gaps = [],
    faults: number[] = [],
  ) {
    this.#faults = new Set(faults.map((offset) => Math.min(offset, bytes.length - 1)));
  }

  isDamagedAt(offset: number): boolean {
    return this.#faults.has(offset);
  }

  /** The index of the last gap that starts at or before an offset, or -1. */
  gapBefore(offset: number): number {
    return lastAtMost(this.gaps.length, (index) => this.gaps[index].offset, offset);
  }

  gapAt(offset: number): Gaps[number] | undefined {
    const gap = this.gaps[this.gapBefore(offset)];
    return gap && offset < gap.offset + gap.size ? gap : undefined;
  }

  runAt(bit: number): number {
    const { runStart } = this.runs;
    return lastAtMost(runStart.length, (run) => runStart[run], bit);
  }

  /** The innermost field of each bit of a byte, the most significant first. */
  fieldsInByte(offset: number): number[] {
    const ownerOf = (bit: number) => (this.gapAt(offset) ? NONE : this.runs.runOwner[this.runAt(offset * 8 + bit)]);
    const ids = Array.from({ length: 8 }, (_, bit) => ownerOf(bit));
    return ids.some((id) => this.fields.is(id, 'lsbFirst')) ? ids.reverse() : ids;
  }
}
