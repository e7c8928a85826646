import { invalidData } from '../errors.js';
import { NO_BYTES } from '../view/bytes.js';
import { sizes, type Store } from '../view/paged.js';

const MOST_PAGES = 64;
const MOST_REPLAYS = 8;

/** The pages of all stores, with the one used longest ago first. */
const pages = new Map<string, Uint8Array>();
let latest = { id: 0, from: 0, bytes: NO_BYTES };
let lastId = 0;
let era = 0;

/** Has each store checked before its pages are next used, so that a change shows whatever pages are at hand. */
export const doubtPages = (): void => void era++;

/** A store that is dear to ask, and is therefore asked for whole pages. */
export abstract class PagedStore implements Store {
  abstract readonly length: number;
  #id = ++lastId;
  #era = era;

  /** Throws if its bytes are no longer those of its pages. */
  check?(): void;
  protected abstract fetch(target: Uint8Array, from: number): void;

  byteAt(index: number): number {
    const isNear = latest.id === this.#id && index >= latest.from && index < latest.from + latest.bytes.length;
    return (isNear ? latest.bytes : this.#pageAt(index - (index % sizes.page)))[index - latest.from];
  }

  copyTo(target: Uint8Array, from: number): void {
    if (this.#era !== era) this.check?.();
    this.#era = era;
    for (let done = 0, size; done < target.length; done += size) {
      const skipped = (from + done) % sizes.page;
      const start = from + done - skipped;
      size = target.length - done;
      if (skipped || size < sizes.page || pages.has(`${this.#id} ${start}`)) {
        size = Math.min(size, sizes.page - skipped);
        target.set(this.#pageAt(start).subarray(skipped, skipped + size), done);
      } else {
        size -= size % sizes.page;
        this.fetch(target.subarray(done, done + size), start);
      }
    }
  }

  /** From now on, each use asks `fetch` again. */
  protected forgetPages(): void {
    this.#id = ++lastId;
  }

  #pageAt(from: number): Uint8Array {
    const id = this.#id;
    if (latest.id === id && latest.from === from) return latest.bytes;
    const key = `${id} ${from}`;
    let bytes = pages.get(key);
    if (!bytes) this.fetch((bytes = new Uint8Array(Math.min(sizes.page, this.length - from))), from);
    pages.delete(key);
    if (pages.set(key, bytes).size > MOST_PAGES) pages.delete(pages.keys().next().value!);
    latest = { id, from, bytes };
    return bytes;
  }
}

interface Replay {
  chunks: Iterator<Uint8Array>;
  chunk: Uint8Array;
  /** Where `chunk` starts. */
  at: number;
}

/** A replay holds the state of a codec, so only the latest few are kept. */
const replays = new Map<Replayed, Replay>();

/** Bytes that can only be made from their start, as those of a codec are. To go back, it starts again. */
export class Replayed extends PagedStore {
  #length: number | undefined;

  constructor(
    readonly replay: () => Iterable<Uint8Array>,
    length?: number,
    /** Gives a fault its place. */
    readonly locate = (error: unknown) => error,
  ) {
    super();
    this.#length = length;
  }

  get length(): number {
    if (this.#length === undefined) {
      let length = 0;
      for (const chunk of this.replay()) length += chunk.length;
      this.#length = length;
    }
    return this.#length;
  }

  protected fetch(target: Uint8Array, from: number): void {
    let replay = replays.get(this);
    replays.delete(this);
    if (!replay || replay.at > from) replay = { chunks: this.replay()[Symbol.iterator](), chunk: NO_BYTES, at: 0 };
    const to = from + target.length;
    for (;;) {
      const { chunk, at } = replay;
      const end = at + chunk.length;
      if (end > from) target.set(chunk.subarray(Math.max(from - at, 0), to - at), Math.max(at - from, 0));
      if (end > this.length) throw this.#misstated('more');
      // At the end it goes on, so that the stream's own checksum is seen.
      if (end >= to && to < this.length) break;
      const next = replay.chunks.next();
      if (next.done && end < to) throw this.#misstated(`${end}`);
      if (next.done) return;
      [replay.chunk, replay.at] = [next.value, end];
    }
    if (replays.set(this, replay).size > MOST_REPLAYS) replays.delete(replays.keys().next().value!);
  }

  #misstated(found: string): unknown {
    return this.locate(invalidData(`expected ${this.length} bytes of content, found ${found}`));
  }
}
