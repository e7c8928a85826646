import { isPaged } from '../view/bytes.js';
import type { View } from '../view/view.js';

/** Bytes from `from` up to `to`. */
export type Range = readonly [from: number, to: number];

export interface Undescribed {
  ranges: readonly Range[];
}

interface Entry {
  view: View;
  from: number;
  to: number;
  /** 1 for bytes that were read, -1 for bytes that were passed over inside those. */
  weight: number;
}

/** Which bytes a read has described. A sequence is one range, so only pointers and windows have to report. */
export class Coverage {
  readonly #entries: Entry[] = [];

  /** Notes that the indexes `from..to` of `view` were read. */
  add(view: View, from: number, to: number): void {
    if (to > from) this.#entries.push({ view, from, to, weight: 1 });
  }

  /** Notes that the rest of a window was left unread. */
  leave(window: View): void {
    if (window.end > window.pos) this.#entries.push({ view: window, from: window.pos, to: window.end, weight: -1 });
  }

  get mark(): number {
    return this.#entries.length;
  }

  /** Forgets what a failed attempt has read. */
  rewind(mark: number): void {
    this.#entries.length = mark;
  }

  /** The ranges of the outermost data that nothing describes, unread parts of windows among them. */
  undescribed({ bytes, start, end, origin }: View): Undescribed {
    const entries = this.#entries.flatMap((entry) => {
      const { view, from, to } = entry;
      if (view.bytes === bytes) return [entry];
      // The small windows of an opened file are copies.
      const shift = view.origin - origin;
      const isCopy = isPaged(bytes) && view.anchor === undefined && Number.isInteger(shift);
      return isCopy ? [{ ...entry, from: from + shift, to: to + shift }] : [];
    });
    return {
      ranges: uncovered(entries, start, end).map(([from, to]) => [from - start, to - start]),
    };
  }

  /** The indexes after the cursor that no pointer into the same window has read. */
  aheadOf({ bytes, start, pos, end }: View): Range[] {
    const isPointer = ({ view, weight }: Entry) =>
      weight > 0 && view.bytes === bytes && view.start === start && view.end === end;
    return uncovered(this.#entries.filter(isPointer), pos, end);
  }
}

function uncovered(entries: Entry[], start: number, end: number): Range[] {
  const edges = entries.flatMap(({ from, to, weight }) => [
    [from, weight],
    [to, -weight],
  ]);
  edges.sort((a, b) => a[0] - b[0]).push([end, 0]);
  const ranges: [number, number][] = [];
  let depth = 0;
  let from = start;
  for (const [edge, change] of edges) {
    const to = Math.min(edge, end);
    if (to > from) {
      const last = ranges.at(-1);
      if (depth <= 0 && last?.[1] === from) last[1] = to;
      else if (depth <= 0) ranges.push([from, to]);
      from = to;
    }
    depth += change;
  }
  return ranges;
}
