import type { Steps } from './paths.js';

/** What an edit has done, or how two values differ, at one place. */
export interface Change {
  kind: 'changed' | 'added' | 'removed' | 'moved';
  /** Its place in the earlier value and in the later one, where it has one. */
  from?: Steps;
  to?: Steps;
  before?: unknown;
  after?: unknown;
}

export const placeOf = ({ from, to }: Change): Steps => (to ?? from)!;
