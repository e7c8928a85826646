import { BinaryError, Interruption, TypesetError, Unstreamable } from '../errors.js';
import type { Run } from '../typeset/run.js';
import { View } from '../view/view.js';
import type { Backlog } from './backlog.js';

/** Reading cannot go on until the stream has given `size` bytes in all, or has ended. */
export class Shortage extends Interruption {
  constructor(readonly size: number) {
    super();
  }
}

export const cannotStream = (path: string, reason: string): TypesetError =>
  new TypesetError(`cannot be streamed, since it ${reason}`, path ? [path] : []);

export const reported = (error: unknown): unknown =>
  error instanceof Unstreamable ? cannotStream(error.path, error.reason) : error;

/** What all cursors of one stream share. */
export interface Feed {
  backlog: Backlog;
  run: Run;
  /** Whether the window that ends at this offset may hold the array. Any other is waited for until it is whole. */
  mayHoldArray?(limit: number): boolean;
}

/** A cursor on data that is still arriving. It never takes the end of what it has for the end of the data. */
export class StreamView extends View {
  /** Where in the stream the item in hand starts. */
  floor = 0;

  constructor(
    readonly feed: Feed,
    /** Where in the stream its window ends, if it is one. */
    readonly limit = Infinity,
  ) {
    super(feed.backlog.bytes);
    this.origin = feed.backlog.origin;
    this.refresh();
  }

  /** Catches up with the backlog. */
  refresh(): void {
    const { bytes, origin, size, floor, maxItemBytes } = this.feed.backlog;
    this.start += this.origin - origin;
    this.pos += this.origin - origin;
    this.end = Math.min(size, this.limit, floor + maxItemBytes) - origin;
    this.bytes = bytes;
    this.origin = origin;
    this.floor = floor;
  }

  /** Throws if the stream has ended inside this window. */
  requireUncut(): void {
    const { size, hasEnded } = this.feed.backlog;
    if (hasEnded && size < this.limit && this.limit < Infinity) super.overrun(0, 'the rest of the window', 'the end');
  }

  override get byteLength(): number {
    if (this.limit === Infinity) throw new Unstreamable('needs the total size of the data');
    return this.limit - this.origin - this.start;
  }

  override get bytesLeft(): number {
    this.#requireEnd();
    return super.bytesLeft;
  }

  override get isEof(): boolean {
    if (this.bitsLeft > 0) return false;
    this.#requireEnd();
    return true;
  }

  override seek(byteOffset: number): number {
    if (byteOffset >= 0 && this.origin + this.start + byteOffset < this.floor) {
      throw new Unstreamable(`points back to offset ${byteOffset}, before the item in hand`);
    }
    return super.seek(byteOffset);
  }

  override overrun(needed: number, wanted: string, found: string): never {
    const { size, maxItemBytes, hasEnded } = this.feed.backlog;
    const target = this.origin + needed;
    const cap = this.floor + maxItemBytes;
    if (target <= this.limit) {
      // An alternative that is only tried may state any size, and a search for an end may yet meet that of the data.
      const isOnlyClaimed = size <= cap && (this.feed.run.speculating || needed === this.end + 1);
      if (target > cap && !isOnlyClaimed) {
        const reason = `an item takes more than ${maxItemBytes} bytes; if the data is sound, raise maxItemBytes`;
        throw new BinaryError('LIMIT', reason);
      }
      if (!hasEnded) throw new Shortage(Math.min(target, cap + 1));
    }
    return super.overrun(needed, wanted, found);
  }

  override fork(): View {
    const { bytes, origin, start, pos, end, spareBits, floor } = this;
    const fork = new StreamView(this.feed, this.limit).orderedAs(this);
    return Object.assign(fork, { bytes, origin, start, pos, end, spareBits, floor });
  }

  override window(size: number): View {
    const { feed, pos } = this;
    const limit = this.origin + pos + size;
    if (limit > this.limit || !feed.mayHoldArray?.(limit)) return super.window(size);
    this.bitPos = (pos + size) * 8;
    return Object.assign(new StreamView(feed, limit).orderedAs(this), { start: pos, pos });
  }

  /** Returns only if `end` is the true end. */
  #requireEnd(): void {
    const { size, hasEnded } = this.feed.backlog;
    const trueEnd = this.limit === Infinity && hasEnded ? size : this.limit;
    if (this.origin + this.end < trueEnd) this.overrun(this.end + 1, 'the rest of the window', 'the end');
  }
}
