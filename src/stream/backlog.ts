import { allocate, NO_BYTES } from '../view/bytes.js';

const LEAST_ROOM = 1 << 16;

/** The bytes that have arrived and are still needed. They are never overwritten, because blobs are views of them. */
export class Backlog {
  bytes = NO_BYTES;
  /** Where `bytes[0]` is in the stream. */
  origin = 0;
  /** Where the item in hand starts. What lies before may be gone. */
  floor = 0;
  /** How many bytes have arrived in all. */
  size = 0;
  hasEnded = false;

  constructor(readonly maxItemBytes: number) {}

  append(chunk: Uint8Array): void {
    if (this.size + chunk.length > this.origin + this.bytes.length) {
      const from = Math.min(this.floor, this.size);
      const kept = this.bytes.subarray(from - this.origin, this.size - this.origin);
      this.bytes = allocate(Math.max(kept.length * 2 + chunk.length, LEAST_ROOM));
      this.bytes.set(kept);
      this.origin = from;
    }
    this.bytes.set(chunk, this.size - this.origin);
    this.size += chunk.length;
  }
}
