import { ignore } from '../io/flow.js';
import type { Source } from '../io/source.js';
import type { ItemReader, ReaderOptions } from './item-reader.js';
import { Pump } from './pump.js';

export interface StreamOptions extends ReaderOptions {
  /** Aborting releases the source, and the stream throws the signal's reason. */
  signal?: AbortSignal;
}

const DONE = { done: true, value: undefined } as const;

/**
 * The items of an array as their bytes arrive. It is written out by hand because an async generator takes several
 * times as long to yield a small item as it takes to read one.
 */
export class ItemStream<Item = unknown, Header = Record<string, unknown>> implements AsyncIterableIterator<Item> {
  readonly #pump: Pump;
  readonly #signal: AbortSignal | undefined;
  readonly #makeReader: () => ItemReader;
  #reader: ItemReader | undefined;
  #batch: unknown[] = [];
  #index = 0;
  #advancing: Promise<void> | undefined;
  #isOver = false;
  /** How many milliseconds the last read took. */
  #cost = 0;

  /** @internal */
  constructor(source: Source, makeReader: () => ItemReader, signal?: AbortSignal) {
    this.#pump = new Pump(source);
    this.#makeReader = makeReader;
    this.#signal = signal;
    if (signal?.aborted) this.#release();
    else signal?.addEventListener('abort', this.#release);
  }

  /** How many bytes have come from the source so far. */
  get bytesRead(): number {
    return this.#reader?.backlog.size ?? 0;
  }

  /** The fields before the array. They are read now, unless an item has already been asked for. */
  async header(): Promise<Header> {
    while (!this.#reader?.header) {
      if (this.#isOver) throw this.#reader?.failure?.error ?? new Error('the stream was closed before its header');
      await this.#advance();
    }
    return this.#reader.header as Header;
  }

  next(): Promise<IteratorResult<Item, undefined>> {
    return this.#index < this.#batch.length ? Promise.resolve(this.#take()) : this.#waitForNext();
  }

  /** The remaining items, as many at a time as are ready. For tiny items this is faster than awaiting each. */
  async *batches(): AsyncGenerator<Item[], void> {
    for await (const first of this) {
      const rest = this.#batch.splice(this.#index) as Item[];
      yield [first].concat(rest);
    }
  }

  /** Releases the source. `break` calls this. */
  async return(): Promise<IteratorResult<Item, undefined>> {
    this.#isOver = true;
    this.#release();
    await this.#advancing?.catch(ignore);
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #take(): IteratorResult<Item> {
    return { done: false, value: this.#batch[this.#index++] as Item };
  }

  async #waitForNext(): Promise<IteratorResult<Item, undefined>> {
    while (this.#index === this.#batch.length) {
      if (this.#isOver) return DONE;
      await this.#advance();
    }
    return this.#take();
  }

  readonly #release = (): void => {
    this.#signal?.removeEventListener('abort', this.#release);
    this.#batch = [];
    this.#index = 0;
    this.#pump.close();
  };

  /** Calls that overlap share one step. */
  #advance(): Promise<void> {
    return (this.#advancing ??= this.#readBatch()
      .catch((error: unknown) => {
        this.#isOver = true;
        this.#release();
        throw error;
      })
      .finally(() => (this.#advancing = undefined)));
  }

  async #readBatch(): Promise<void> {
    const reader = (this.#reader ??= this.#makeReader());
    if (reader.needed) await this.#pump.fill(reader, this.#cost);
    if (this.#isOver) return;
    this.#signal?.throwIfAborted();
    if (reader.failure) throw reader.failure.error;
    if (reader.isDone) {
      this.#isOver = true;
      return this.#release();
    }
    const start = performance.now();
    this.#batch = reader.read();
    this.#index = 0;
    this.#cost = performance.now() - start;
  }
}
