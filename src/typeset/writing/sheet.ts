import { allocate, copyInto, isPaged, NO_BYTES } from '../../view/bytes.js';
import { paged, sizes } from '../../view/paged.js';
import { Rope } from '../../view/rope.js';
import { onDemand } from '../on-demand.js';
import type { Window } from './window.js';

const FIRST_CAPACITY = 64;

/** The growing bytes behind an output and the windows on it. */
export class Sheet {
  bytes = NO_BYTES;
  /** How far any window on it has written. */
  reach = 0;
  /** In order: ranges that were passed over and are free for pointed data, and ranges that are no longer free. */
  readonly marks: { from: number; to: number; isFree: boolean }[] = [];
  /** Set once the bytes have been copied elsewhere, so that changing them would have no effect. */
  isDetached = false;
  /** For pointed data: where it was put. */
  place: { window: Window; offset: number } | undefined = undefined;
  /** Whether what was written depends on where in its window it lies. */
  isPositional = false;
  /** For pointed data that reads to the end of its window: where it stops. */
  endsAt: { pos: number; spareBits: number } | undefined = undefined;

  /** `base` is what lies under the sheet: bytes that are not written keep those values. */
  constructor(readonly base: Uint8Array = NO_BYTES) {}

  grow(size: number): void {
    const { length } = this.bytes;
    const capacity = Math.max(size, FIRST_CAPACITY, Math.min(length * 2, length + 2 ** 30));
    // A leap over a file is no reason to read it, or to make room for it.
    if (onDemand.current && size - this.reach > sizes.chunk) this.page();
    if (isPaged(this.bytes)) return void (this.bytes = this.bytes.range(0, capacity));
    const bytes = allocate(capacity);
    if (length > 0) bytes.set(this.bytes);
    if (this.base.length > length) copyInto(bytes, this.base.subarray(length, bytes.length), length);
    this.bytes = bytes;
  }

  /** Moves out of one block of memory, so that ranges of a file can go in without being read. */
  page(): void {
    const { bytes } = this;
    if (isPaged(bytes)) return;
    this.bytes = paged(new Rope(this.base), 0, bytes.length);
    this.bytes.set(bytes.subarray(0, this.reach));
  }

  /** Takes back all that was written from an index on. */
  eraseFrom(from: number): void {
    if (from >= this.reach) return;
    this.bytes.fill(0, from, this.reach);
    if (this.base.length > from) copyInto(this.bytes, this.base.subarray(from, this.reach), from);
    this.reach = from;
  }
}
