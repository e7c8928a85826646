import { applyEdits, type Editable } from '../../editing/apply.js';
import { placeOf } from '../../editing/change.js';
import type { Edit } from '../../editing/edits.js';
import { BinaryError } from '../../index.js';
import { showValue } from '../model/values.js';

/** Marking more fields than this as changed would take longer than it is worth. */
const MOST_UPDATES = 1000;

/** Writes edits, and tells what the page needs of the first. It gives nothing if no field has changed. */
export function edit(file: Editable, edits: Edit[]) {
  const { made, updated } = explained(() => applyEdits(file, edits));
  if (made.length === 0) return undefined;
  const [{ kind, after, isAdjusted }] = made;
  return {
    kind,
    steps: placeOf(made[0]),
    /** How the field now reads, if that is not as it was given. */
    stored: isAdjusted ? showValue(after) : undefined,
    updated: updated.slice(0, MOST_UPDATES).map(placeOf),
    updatedCount: updated.length,
  };
}

/** A fault in the file as it is has a way out. */
export function explained<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof BinaryError)) throw error;
    const fault = [error.path, error.reason].filter(Boolean).join(': ');
    const lead = error.code === 'LIMIT' ? 'The file cannot be read whole' : 'Press Recover to edit a damaged file';
    throw new Error(`${lead}. ${fault}`, { cause: error });
  }
}
