import { holdError, ignore } from '../io/flow.js';
import { isPlace } from '../io/node.js';
import { openSource, type Chunks, type Source } from '../io/source.js';
import type { ItemReader } from './item-reader.js';

/** An unfinished item is tried again at once while all tries so far have read no more than this, */
const FREE_REREAD = 1 << 20;
/** plus this many times its size. That keeps the time linear. */
const REREADS = 3;
/** Beyond that, it is tried when this many times the cost of the last try has passed. That keeps it prompt. */
const PATIENCE = 4;

/** Moves bytes from a source into a reader, only while the reader is waiting for them. */
export class Pump {
  #opening: Promise<Chunks> | undefined;
  #isPulling = false;
  #failure: { error: unknown } | undefined;
  #wake = ignore;
  readonly #closing = new AbortController();
  /** Where the item in hand starts, and how many bytes the tries at it have read. */
  #floor = 0;
  #reread = 0;

  constructor(readonly source: Source) {
    holdError(source);
  }

  get isClosed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Waits until another try is due. The last took `cost` milliseconds. */
  async fill(reader: ItemReader, cost: number): Promise<void> {
    const { backlog } = reader;
    const held = () => backlog.size - backlog.floor;
    this.#reread = held() + (backlog.floor === this.#floor ? this.#reread : 0);
    this.#floor = backlog.floor;
    let isDue = false;
    const mayRetry = () => isDue || this.#reread <= FREE_REREAD + REREADS * held() || held() > backlog.maxItemBytes;
    const onTime = () => {
      isDue = true;
      this.#wake();
    };
    const timer = mayRetry() ? undefined : setTimeout(onTime, cost * PATIENCE);
    try {
      while (!this.isClosed && !backlog.hasEnded && (reader.isWaiting || !(mayRetry() || this.#failure))) {
        if (this.#failure) throw this.#failure.error;
        if (!this.#isPulling) void this.#pull(reader);
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    } finally {
      clearTimeout(timer);
    }
  }

  /** Releases the source, and ends any wait for it. */
  close(): void {
    if (this.isClosed) return;
    // A path or a URL that was never opened holds nothing.
    (isPlace(this.source) ? this.#opening : this.#open())?.then((chunks) => chunks.release(), ignore);
    this.#closing.abort();
    this.#wake();
  }

  #open(): Promise<Chunks> {
    return (this.#opening ??= openSource(this.source, this.#closing.signal));
  }

  async #pull({ backlog }: ItemReader): Promise<void> {
    this.#isPulling = true;
    try {
      const chunk = await (await this.#open()).next();
      if (chunk) backlog.append(chunk);
      else backlog.hasEnded = true;
    } catch (error) {
      this.#failure = { error };
    }
    this.#isPulling = false;
    this.#wake();
  }
}
