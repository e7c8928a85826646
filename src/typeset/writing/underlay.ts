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
