import type { Range } from '../coverage.js';

/** A set of offsets, which takes room for its edges only. */
export class Ranges {
  /** In order: where a range starts, where it ends, where the next starts, and so on. */
  readonly #edges: number[] = [];

  /** Puts `from..to` into the set, or takes it out. */
  set(from: number, to: number, isIn = true): this {
    if (to <= from) return this;
    const [first, last] = [this.#countUpTo(from - 1), this.#countUpTo(to)];
    const changes = (edgesBefore: number) => (edgesBefore % 2 === 1) !== isIn;
    this.#edges.splice(first, last - first, ...(changes(first) ? [from] : []), ...(changes(last) ? [to] : []));
    return this;
  }

  /** The parts of `from..to` that are in the set, or those that are not. */
  within(from: number, to: number, isIn = true): Range[] {
    const ranges: Range[] = [];
    for (let i = this.#countUpTo(from); from < to; i++) {
      const end = Math.min(this.#edges[i] ?? to, to);
      if ((i % 2 === 1) === isIn) ranges.push([from, end]);
      from = end;
    }
    return ranges;
  }

  #countUpTo(offset: number): number {
    let [low, high] = [0, this.#edges.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#edges[middle] > offset) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
