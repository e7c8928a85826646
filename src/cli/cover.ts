import type { Field } from '../index.js';

const LOOK_AHEAD = 2 ** 20;

/** Gives a test of whether the fields that it has been shown cover the range, so that reading can stop. */
export function coverOf(from: number, to: number): (field: Field) => boolean {
  const [inLeaves, inAny] = [new Cover(from * 8, to * 8), new Cover(from * 8, to * 8)];
  return ({ bitOffset, bitSize, children, decoded, computed }) => {
    if (decoded || computed) return false;
    inAny.add(bitOffset, bitOffset + bitSize);
    if (children.length === 0) inLeaves.add(bitOffset, bitOffset + bitSize);
    // Bytes between the parts of a field may yet be pointed to, so for those it looks a little further.
    return inLeaves.isFull || (inAny.isFull && bitOffset / 8 > to + LOOK_AHEAD);
  };
}

class Cover {
  #free: [from: number, to: number][];

  constructor(from: number, to: number) {
    this.#free = [[from, to]];
  }

  get isFull(): boolean {
    return this.#free.length === 0;
  }

  add(start: number, end: number): void {
    if (this.isFull || end <= this.#free[0][0] || start >= this.#free.at(-1)![1]) return;
    const parts = this.#free.flatMap(([from, to]): [number, number][] => [
      [from, Math.min(to, start)],
      [Math.max(from, end), to],
    ]);
    this.#free = parts.filter(([from, to]) => from < to);
  }
}
