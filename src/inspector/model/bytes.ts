// The bytes that the page shows. Those of a large file are fetched as they come into view.

/** A file up to this size is held whole. */
export const MOST_IN_MEMORY = 64 * 2 ** 20;

const PAGE = 2 ** 16;
const MOST_PAGES = 256;

export interface Bytes {
  readonly length: number;
  subarray(from: number, to: number): Uint8Array;
}

export class PagedBytes implements Bytes {
  readonly length: number;
  /** By their indexes, the oldest first. */
  readonly #pages = new Map<number, Uint8Array | Promise<unknown>>();

  constructor(
    readonly data: Blob,
    readonly onLoad: () => void,
  ) {
    this.length = data.size;
  }

  /** Until all of the range is there, it is empty. */
  subarray(from: number, to: number): Uint8Array {
    const end = Math.min(to, this.length);
    const first = Math.floor(from / PAGE);
    const pages = Array.from({ length: Math.ceil(end / PAGE) - first }, (_, i) => this.#page(first + i));
    if (!pages.every((page) => page instanceof Uint8Array)) return new Uint8Array();
    const joined = pages.length === 1 ? pages[0] : new Uint8Array(pages.length * PAGE);
    if (pages.length > 1) pages.forEach((page, i) => joined.set(page, i * PAGE));
    return joined.subarray(from - first * PAGE, end - first * PAGE);
  }

  #page(index: number): Uint8Array | Promise<unknown> {
    const pages = this.#pages;
    if (!pages.has(index)) {
      if (pages.size >= MOST_PAGES) pages.delete(pages.keys().next().value!);
      const loading = this.data.slice(index * PAGE, (index + 1) * PAGE).arrayBuffer();
      const keep = (buffer: ArrayBuffer) => {
        pages.set(index, new Uint8Array(buffer));
        this.onLoad();
      };
      // If the file has changed on disk the rows stay empty, and the next edit or reading says why.
      pages.set(
        index,
        loading.then(keep, () => {}),
      );
    }
    return pages.get(index)!;
  }
}
