import { copyInto, isPaged, NO_BYTES, sliceOf } from './bytes.js';
import { filledWith, paged, sizes, type Store } from './paged.js';

/** Bytes at a place in a rope. Those in memory are the rope's own. */
interface Extent {
  at: number;
  end: number;
  bytes: Uint8Array;
}

const ZEROS = filledWith(0);

const cut = (bytes: Uint8Array, from: number, to: number): Uint8Array =>
  isPaged(bytes) ? bytes.range(from, to) : sliceOf(bytes, from, to);

/** Endless bytes that can be changed anywhere. Large ranges of other stores are noted, and not copied. */
export class Rope implements Store {
  readonly length = Infinity;
  /** In order, and apart. */
  readonly #extents: Extent[] = [];

  /** Where nothing was put, `base` shows through, and after its end zeros do. */
  constructor(public base: Uint8Array = NO_BYTES) {}

  byteAt(index: number): number {
    const extent = this.#extents[this.#firstPast(index)];
    return extent?.at <= index ? extent.bytes[index - extent.at] : (this.base[index] ?? 0);
  }

  copyTo(target: Uint8Array, from: number): void {
    let at = 0;
    for (const part of this.partsOf(from, from + target.length)) {
      copyInto(target, part, at);
      at += part.length;
    }
  }

  partsOf(from: number, to: number): Uint8Array[] {
    const { base } = this;
    const parts: Uint8Array[] = [];
    for (let i = this.#firstPast(from), end; from < to; from = end) {
      const extent = this.#extents[i];
      if (extent?.at <= from) {
        parts.push(cut(extent.bytes, from - extent.at, (end = Math.min(extent.end, to)) - extent.at));
        i++;
      } else {
        end = Math.min(extent?.at ?? to, to);
        const below =
          from < base.length ? cut(base, from, (end = Math.min(end, base.length))) : paged(ZEROS, 0, end - from);
        for (const part of isPaged(below) ? below.parts() : [below]) parts.push(part);
      }
    }
    return parts;
  }

  put(bytes: Uint8Array, at: number): void {
    // Parts in memory may be this rope's own, so all are copied before any is put.
    const isKept = (part: Uint8Array) => isPaged(part) && part.length >= sizes.large;
    const parts = Array.from(isPaged(bytes) ? bytes.parts() : [bytes], (part) =>
      isKept(part) ? part : isPaged(part) ? part.slice() : new Uint8Array(part),
    );
    for (const part of parts) {
      const extent = this.#extents[this.#firstPast(at)];
      const fits = extent?.at <= at && at + part.length <= extent.end;
      if (fits && !isPaged(extent.bytes) && !isPaged(part)) extent.bytes.set(part, at - extent.at);
      else if (part.length > 0) this.#replace(at, at + part.length, part);
      at += part.length;
    }
  }

  putByte(byte: number, at: number): void {
    const extent = this.#extents[this.#firstPast(at)];
    if (extent?.at <= at && !isPaged(extent.bytes)) return void (extent.bytes[at - extent.at] = byte);
    // More bytes are likely to follow.
    const block = paged(this).slice(at, at + Math.ceil(sizes.large / 16));
    block[0] = byte;
    this.#replace(at, at + block.length, block);
  }

  #replace(at: number, end: number, bytes: Uint8Array): void {
    const extents = this.#extents;
    const [first, last] = [this.#firstPast(at), this.#firstPast(end)];
    const [head, tail] = [extents[first], extents[last]];
    const added = [{ at, end, bytes }];
    if (head?.at < at) added.unshift({ at: head.at, end: at, bytes: cut(head.bytes, 0, at - head.at) });
    if (tail?.at < end) extents[last] = { ...tail, at: end, bytes: cut(tail.bytes, end - tail.at, tail.end - tail.at) };
    extents.splice(first, last - first, ...added);
  }

  /** The index of the first extent that ends after `index`. */
  #firstPast(index: number): number {
    let [low, high] = [0, this.#extents.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#extents[middle].end > index) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
