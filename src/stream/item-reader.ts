import { expected } from '../errors.js';
import { specializerFor } from '../generate/index.js';
import type { Fields, Typeset } from '../typeset/descriptor.js';
import type { Options } from '../typeset/options.js';
import { countOf } from '../typeset/scope.js';
import { Backlog } from './backlog.js';
import { readDeferred, readHeader, type Arrival } from './header.js';
import { reported, Shortage, StreamView } from './stream-view.js';
import { hostFor, type StreamHost } from './target.js';

export interface ReaderOptions extends Options {
  /** The most bytes that one item, or all the fields before the array, may take. The default is 256 MiB. */
  maxItemBytes?: number;
}

/** Few enough items that they die young, and enough that what a batch costs does not count. */
const BATCH = 256;

/** Turns bytes into items as they are appended. An item that runs out of bytes is read again from its start. */
export class ItemReader {
  readonly backlog: Backlog;
  header: Fields | undefined;
  isDone = false;
  /** If the last `read` ran out of bytes: how many the stream has to have given for it to get further. */
  needed = 0;
  /** The fault that stopped it, which comes after the items that `read` has returned. */
  failure: { error: unknown } | undefined;

  readonly #host: StreamHost;
  #arrival: Arrival | undefined;
  /** How many items have been returned, and for how many bytes the limits have been raised. */
  #returned = 0;
  #credited = 0;
  /** An item that is complete, but has to be read again before the array can go on. */
  #early: unknown[] = [];

  constructor(
    typeset: Typeset,
    readonly path: string,
    options: ReaderOptions,
  ) {
    const { maxItemBytes = 256 * 2 ** 20 } = options;
    if (typeof maxItemBytes !== 'number' || !(maxItemBytes >= 1)) {
      throw new TypeError(`options.maxItemBytes: ${expected('1 or more', maxItemBytes)}`);
    }
    this.#host = hostFor(typeset, path, options);
    this.backlog = new Backlog(Math.floor(maxItemBytes));
  }

  /** Whether `read` has nothing to do until more is appended. */
  get isWaiting(): boolean {
    return this.backlog.size < this.needed && !this.backlog.hasEnded;
  }

  /** The next few items that are complete. The call that reads the header returns none. */
  read(): unknown[] {
    this.needed = 0;
    try {
      if (this.#arrival) this.#readItems(this.#arrival);
      else this.#readHeader();
    } catch (error) {
      if (error instanceof Shortage) this.needed = error.size;
      else {
        this.isDone = true;
        this.failure = { error: reported(error) };
      }
    }
    return this.#arrival ? this.#collect(this.#arrival) : [];
  }

  #readHeader(): void {
    const { header, arrival } = readHeader(this.#host, this.path, this.backlog);
    this.header = header;
    this.isDone = !arrival;
    this.#arrival = arrival;
    this.#credited = this.backlog.size;
  }

  #readItems(arrival: Arrival): void {
    const { view, views, scope } = arrival;
    const { backlog } = this;
    const { run } = scope;
    const news = backlog.size - this.#credited;
    run.allow(news);
    run.specializer ??= specializerFor(this.#host.resolver, run.settings, news || BATCH);
    this.#credited = backlog.size;
    run.decodedBytes = 0;
    // With less at hand than one item may take, all items of the batch see the same end.
    const isCapped = backlog.size - backlog.floor > backlog.maxItemBytes;
    // What a codec has expanded is handed on at once, so that the limit is for each item and memory stays flat.
    for (let count = 0; count < BATCH && !run.decodedBytes && !this.isDone; count++) {
      if (view instanceof StreamView) backlog.floor = view.origin + view.pos - (view.spareBits && 1);
      for (let i = 0; i < views.length; i++) {
        if (count === 0 || isCapped) views[i].refresh();
        else views[i].floor = backlog.floor;
      }
      this.isDone = !this.#step(arrival);
    }
  }

  #step({ view, scope, step }: Arrival): boolean {
    const { run } = scope;
    const items = scope.items!;
    const { pos, spareBits } = view;
    const { workLeft, itemsLeft } = run;
    const { length } = items;
    scope.index = countOf(items);
    run.coverage?.rewind(0);
    try {
      const goesOn = step();
      if (run.deferred!.length) readDeferred(run);
      if (!goesOn && view instanceof StreamView) view.requireUncut();
      return goesOn;
    } catch (error) {
      // An item is complete even if the test for the end of the array has yet to be decided.
      if (items.length > length && error instanceof Shortage && !run.deferred!.length)
        this.#early = items.slice(length);
      items.length = length;
      Object.assign(view, { pos, spareBits });
      Object.assign(run, { workLeft, itemsLeft, deferred: [] });
      throw run.locate(error, scope, view, pos);
    }
  }

  /** Takes the items that have not been returned yet. */
  #collect({ scope, recent }: Arrival): unknown[] {
    const items = scope.items!;
    const fresh = items.slice(this.#returned - (items.dropped ?? 0));
    if (this.#early.length && this.#returned <= countOf(items)) fresh.push(this.#early[0]);
    this.#early = [];
    this.#returned += fresh.length;
    recent.trim();
    return fresh;
  }
}
