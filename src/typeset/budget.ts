import { tooLarge } from '../codecs/codec.js';
import { pastLimit } from '../errors.js';
import type { Limits } from './options.js';

/** Every input is allowed as much as if it were this much longer, so that small files may expand. */
const FREE_BYTES = 32 * 1024;
/** Decoded bytes count as input only in part and only so far, or a small bomb would lift every limit. */
const DECODED_SHARE = 1 / 16;
const MOST_DECODED_CREDIT = 32 * 2 ** 20;
/** But going through them in bulk, as a blob, a text or a checksum does, is always paid for this many times. */
const BULK_PASSES = 8;
const LEAST_BULK = 256;
/** Throwing costs about as much as reading this many fields. */
export const FAILED_ATTEMPT_STEPS = 12;

/** What a read or a write may still spend before it passes a limit. */
export class Budget {
  workLeft = 0;
  itemsLeft = 0;
  decodedBytes = 0;
  bulkLeft = 0;

  constructor(
    readonly limits: Limits,
    inputSize: number,
  ) {
    this.allow(FREE_BYTES + inputSize);
  }

  /** Raises the budget by what `size` bytes of input are worth. */
  allow(size: number): void {
    if (size <= 0) return;
    this.workLeft += size * this.limits.workPerByte;
    this.itemsLeft += size * this.limits.itemsPerByte;
  }

  spend(steps: number): void {
    if (steps >= LEAST_BULK && steps <= this.bulkLeft) this.bulkLeft -= steps;
    else if ((this.workLeft -= steps) < 0) throw this.#past('steps of work', 'workPerByte');
  }

  countItem(): void {
    if (--this.itemsLeft < 0) throw this.#past('items', 'itemsPerByte');
    this.spend(1);
  }

  countFailure(): void {
    this.spend(FAILED_ATTEMPT_STEPS);
  }

  countDecoded(size: number): void {
    const credited = Math.min(size, MOST_DECODED_CREDIT - this.decodedBytes);
    const { decodedBytes } = this.limits;
    if ((this.decodedBytes += size) > decodedBytes) throw tooLarge(decodedBytes);
    this.allow(credited * DECODED_SHARE);
    this.bulkLeft += size * Math.min(BULK_PASSES, this.limits.workPerByte);
  }

  #past(what: string, limit: keyof Limits) {
    return pastLimit(`more than ${this.limits[limit]} ${what} for each byte of data`, limit);
  }
}
