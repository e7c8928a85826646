import { allocate, chunksOf, findBytes, held, isPaged, sameBytes, sliceOf } from './bytes.js';

/** Tests make these tiny, so that small data takes all the paths of large data. */
export const sizes = {
  /** How much is read from a store at a time, and kept for the reads near it. */
  page: 32 * 1024,
  /** From this size on, bytes stay in their store until they are used. */
  large: 4096,
  /** How much is copied or summed at a time. */
  chunk: 2 ** 20,
};

/** Where bytes are that are not in memory. */
export interface Store {
  readonly length: number;
  byteAt(index: number): number;
  /** Fills `target` with the bytes from an index on. */
  copyTo(target: Uint8Array, from: number): void;
  /** For a store that is put together from others: those that make up a range, in order. */
  partsOf?(from: number, to: number): Iterable<Uint8Array>;
  /** For a store that can be changed. */
  put?(bytes: Uint8Array, at: number): void;
  putByte?(byte: number, at: number): void;
}

/** A range of a store that passes for a `Uint8Array`, so that all types read and write it with no code of their own. */
export class PagedBytes {
  /** Counts the stand-ins that are given out. While it stands still, no value can have come to hold one. */
  static handedOut = 0;

  constructor(
    readonly store: Store,
    readonly offset = 0,
    /** Left out, it is all of the store, which may have to be gone through to be measured. */
    readonly size?: number,
  ) {}

  get length(): number {
    return this.size ?? this.store.length;
  }

  get [Symbol.toStringTag](): string {
    return 'Uint8Array';
  }

  at(index: number): number | undefined {
    return (this as unknown as Paged)[index < 0 ? index + this.length : index];
  }

  /** A range that stays in the store, however short it is. */
  range(from: number, to: number): Paged {
    return paged(this.store, this.offset + from, to - from);
  }

  /** A short range is a copy in memory, so nothing may be written through the result. */
  subarray(start?: number, end?: number): Uint8Array {
    const [from, to] = this.#clamp(start, end);
    if (to - from < sizes.large) return this.slice(from, to);
    PagedBytes.handedOut++;
    return this.range(from, to);
  }

  slice(start?: number, end?: number): Uint8Array {
    const [from, to] = this.#clamp(start, end);
    const copy = allocate(to - from);
    this.store.copyTo(copy, this.offset + from);
    return copy;
  }

  set(bytes: Uint8Array, at = 0): void {
    this.store.put!(bytes, this.offset + at);
  }

  fill(byte: number, start?: number, end?: number): void {
    const [from, to] = this.#clamp(start, end);
    this.set(paged(filledWith(byte), 0, to - from), from);
  }

  /** The first `kept` bytes and then zeros, on the same store. */
  grown(kept: number, size: number): Paged {
    const grown = this.range(0, size);
    grown.fill(0, kept);
    return grown;
  }

  /** The same bytes as ranges of memory, and of stores that never change. */
  parts(): Iterable<Uint8Array> {
    return this.store.partsOf?.(this.offset, this.offset + this.length) ?? [this.range(0, this.length)];
  }

  /** The bytes a part at a time. With `overwrites`, each part may take the memory of the one before. */
  *chunks(overwrites = false): Generator<Uint8Array> {
    let chunk: Uint8Array | undefined;
    for (let at = 0; at < this.length; at += chunk.length) {
      // The parts start small, since many who ask stop after a few bytes.
      const size = Math.min(at + sizes.large, this.length - at, sizes.chunk);
      if (!overwrites || chunk?.length !== size) chunk = new Uint8Array(size);
      this.store.copyTo(chunk, this.offset + at);
      yield chunk;
    }
  }

  /** Whether other bytes of the same length are equal. A range of a store equals itself without being read. */
  equals(other: Uint8Array): boolean {
    let at = 0;
    for (const part of this.parts()) {
      const twin = sliceOf(other, at, (at += part.length));
      const [first, second] = isPaged(twin) ? twin.parts() : [twin];
      if (!second && isPaged(part) && isPaged(first) && part.store === first.store && part.offset === first.offset)
        continue;
      let from = 0;
      for (const chunk of chunksOf(part))
        if (!sameBytes(chunk, held(sliceOf(twin, from, (from += chunk.length))))) return false;
    }
    return true;
  }

  /** As `findBytes`. */
  search(pattern: Uint8Array, from: number, to: number, step: number): number {
    for (let at = from, size = 16 * step; at < to; at += size, size *= size < sizes.page ? 4 : 1) {
      const part = this.slice(at, Math.min(at + size + pattern.length - 1, to));
      const found = findBytes(part, pattern, 0, part.length, step);
      if (found >= 0) return at + found;
    }
    return -1;
  }

  #clamp(start = 0, end = this.length): [from: number, to: number] {
    const { length } = this;
    const within = (index: number) => (index < 0 ? Math.max(index + length, 0) : Math.min(index, length));
    return [within(start), Math.max(within(start), within(end))];
  }
}

export type Paged = PagedBytes & Uint8Array;

export const paged = (store: Store, offset?: number, size?: number): Paged =>
  new PagedBytes(store, offset, size) as Paged;

export const filledWith = (byte: number): Store => ({
  length: Infinity,
  byteAt: () => byte,
  copyTo: (target) => void target.fill(byte),
});

// Only indexes, and the methods that the class lacks, get as far as this. Those methods work on a copy in memory.
Object.setPrototypeOf(
  PagedBytes.prototype,
  new Proxy(Object.create(Uint8Array.prototype), {
    get(inherited, key, bytes: Paged) {
      const index = typeof key === 'string' ? +key : NaN;
      if (index >= 0) return index < bytes.length ? bytes.store.byteAt(bytes.offset + index) : undefined;
      if (!(key in inherited)) return undefined;
      const copy = bytes.slice();
      const member = Reflect.get(copy, key);
      return typeof member === 'function' ? member.bind(copy) : member;
    },
    set(inherited, key, value, bytes: Paged) {
      const index = typeof key === 'string' ? +key : NaN;
      if (!(index >= 0)) return Reflect.set(inherited, key, value, bytes);
      bytes.store.putByte!(value, bytes.offset + index);
      return true;
    },
  }),
);
