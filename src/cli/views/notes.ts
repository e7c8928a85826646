// What is said under a tree or a hex dump.
import type { Inspection } from '../../index.js';
import { plural } from '../terminal/text.js';

const SHOWN_GAPS = 4;

export const ABRIDGED = 'Long arrays and fields are cut short: --all shows everything, --select PATH one part.';

export const UNVERIFIED =
  'Large and compressed content was not read, so its checksums are not verified: --json reads it all.';

/** Such as `12 bytes not described by the typeset, at 0x40, 0x90`. */
export function describeGaps(gaps: Inspection['gaps']): string {
  const total = gaps.reduce((sum, { size }) => sum + size, 0);
  const places = gaps.slice(0, SHOWN_GAPS).map(({ offset }) => `0x${offset.toString(16)}`);
  if (gaps.length > SHOWN_GAPS) places.push('…');
  return `${plural(total, 'byte')} not described by the typeset, at ${places.join(', ')}`;
}
