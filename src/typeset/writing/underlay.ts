import type { Output } from './output.js';

/** The old data that a write goes over. */
export class Underlay {
  /** Whether the value has the unread bytes of the data, so that none need stay in place. */
  isCarried = false;
  /** Whether a value that is the whole data leaves that at least as long as it was. */
  keepsSize = true;

  constructor(
    readonly bytes: Uint8Array,
    /** False when only one value is written into it. */
    readonly isWhole = false,
  ) {}
}

/** Zeroes bytes that are passed over, if all that is to stay comes with the value. What was removed must not linger. */
export function clearOld(out: Output, from: number, to: number): void {
  const end = Math.min(to, out.sheet.base.length);
  if (from < end && out.writer.memory.underlay.isCarried) out.bytes.fill(0, from, end);
}
