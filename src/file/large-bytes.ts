import { saveParts, type Destination } from '../io/save.js';
import { asFile } from '../io/node.js';
import { held, isPaged } from '../view/bytes.js';
import { doubtPages, Replayed } from './stores.js';
import { checked } from './sums.js';
import { unreadOf } from './unread.js';

/** Is told how many bytes are saved so far, and how many there are. */
export type OnProgress = (done: number, total: number) => void;

/** Bytes that need not fit in memory. Iterating gives them a part at a time, so they are a source for any stream. */
export class LargeBytes implements Iterable<Uint8Array> {
  /** @internal */
  readonly bytes: Uint8Array;

  /** @internal */
  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  /** Compressed content whose size no field states is decoded to find it. */
  get length(): number {
    return this.bytes.length;
  }

  /** A range, in memory. Negative offsets count from the end. */
  read(start?: number, end?: number): Uint8Array {
    doubtPages();
    return held(this.bytes.subarray(start, end));
  }

  /** A checksum that covers them is judged after the last part. */
  [Symbol.iterator](): Iterator<Uint8Array> {
    return this.#chunks(false)[Symbol.iterator]();
  }

  /** Saves them to a path or a stream. A path never holds half a file. */
  saveAs(destination: Destination, mimeType?: string, onProgress?: OnProgress): Promise<void> {
    // A stream may keep the parts that it is given.
    const chunks = this.#chunks(asFile(destination) !== undefined);
    const { bytes } = this;
    function* parts() {
      let done = 0;
      for (const chunk of chunks) {
        yield chunk;
        done += chunk.length;
        onProgress?.(done, bytes.length);
      }
    }
    return saveParts(parts(), destination, mimeType);
  }

  #chunks(overwrites: boolean): Iterable<Uint8Array> {
    const { bytes } = this;
    if (!isPaged(bytes)) return [bytes];
    doubtPages();
    const { store, size } = bytes;
    return checked(
      unreadOf(bytes)!,
      store instanceof Replayed && size === undefined ? store.replay() : bytes.chunks(overwrites),
    );
  }
}
