import { allocate, NO_BYTES } from '../../view/bytes.js';
import { NOTHING_UNDESCRIBED, type Undescribed } from '../coverage.js';

/** The old data that a write goes over. */
export class Underlay {
  #kept: Uint8Array | undefined;
  #unread: Undescribed | undefined;

  constructor(
    readonly bytes: Uint8Array,
    /** Finds its ranges that the typeset does not describe. Left out when only one value is written into it. */
    readonly undescribed?: () => Undescribed,
  ) {}

  /** Whether the byte at `offset` holds something that the typeset does not describe. */
  keeps(offset: number): boolean {
    return this.#keptBytes[offset] > 0;
  }

  /** The offset from which moved data covers nothing that is to stay. */
  get tail(): number {
    return this.undescribed ? this.#keptBytes.length : this.bytes.length;
  }

  /** What `undescribed` finds. It takes a read, so it waits for a need. */
  get unread(): Undescribed {
    return (this.#unread ??= this.undescribed && this.bytes.some(Boolean) ? this.undescribed() : NOTHING_UNDESCRIBED);
  }

  /** The undescribed bytes in their places, up to the last that is not zero. */
  get #keptBytes(): Uint8Array {
    if (this.#kept) return this.#kept;
    const { ranges } = this.unread;
    if (ranges.length === 0) return (this.#kept = NO_BYTES);
    const kept = allocate(this.bytes.length);
    for (const [from, to] of ranges) kept.set(this.bytes.subarray(from, to), from);
    return (this.#kept = kept.subarray(0, kept.findLastIndex(Boolean) + 1));
  }
}
