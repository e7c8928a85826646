// Writing back the bytes that a read left unread.
import { invalidValue } from '../../errors.js';
import { isZero } from '../../view/bytes.js';
import { byteCount } from '../../view/cursor.js';
import type { Scope } from '../scope.js';
import { isContainer, isUnread, type Unread, type UnreadRun } from '../unread/cargo.js';
import { stow, stowed } from '../unread/trail.js';
import { isMovable, type Piece } from './layout.js';
import type { Output } from './output.js';
import { clearOld } from './underlay.js';

const isBlank = ({ bytes }: UnreadRun): boolean => isZero(bytes);

/** Fewer zeros than this may be mere alignment. */
const LEAST_PAGE_ROOM = 64;

/**
 * Whether it looks like the first page of a database: free room between a table and its data, and unknown bytes after
 * them. Such a format keeps its own account of where data may lie.
 */
function isPage(size: number, runs: readonly UnreadRun[]): boolean {
  const [first, last] = [runs[0], runs.at(-1)!];
  const hasRoom = first.offset === 0 && first.bytes.length >= LEAST_PAGE_ROOM;
  return hasRoom && last !== first && last.offset + last.bytes.length === size && isBlank(first) && !isBlank(last);
}

export function withoutLastZeros(bytes: Uint8Array): Uint8Array {
  let { length } = bytes;
  while (length > 0 && bytes[length - 1] === 0) length--;
  return bytes.subarray(0, length);
}

/** Puts bytes at an index that may lie past the end. What is passed over stays free for pointed data. */
export function putUnread(out: Output, bytes: Uint8Array, at: number): void {
  const { end } = out;
  if (at + bytes.length > end) out.extend(at + bytes.length);
  clearOld(out, end, at);
  out.mark(end, at, true);
  out.put(bytes, at);
  out.mark(at, at + bytes.length, false);
}

/** Has `content` write a value, and follows that with the unread bytes that `carrier` has under `key`. */
export function writeWithTail(
  out: Output,
  scope: Scope,
  carrier: unknown,
  key: string,
  content: () => unknown,
): unknown {
  const unread = stowed(scope, carrier, key);
  if (!isUnread(unread)) return content();
  out.frame.expectedSize ??= unread.offset + unread.size;
  const draft = content();
  const placed = writeTail(out, scope, unread);
  // The next pass has to know where they now are. But a draft may be the caller's own object, which has to stay.
  if (carrier && carrier === scope.struct?.values) stow(scope, carrier, key, placed);
  else if (draft !== carrier || !isContainer(draft)) stow(scope, draft, key, placed);
  return draft;
}

/**
 * Writes the unread bytes of a window after its content, and returns them with the place that they now have.
 *
 * Those that follow the content at once continue it, so they move with its end, and so does the pointed data among
 * them. Those further on can only have been found by an offset that the typeset does not know of, so they have to stay.
 */
function writeTail(out: Output, scope: Scope, unread: Unread): Unread {
  const { frame, writer } = out;
  const { runs, size } = unread;
  if (runs.length === 0) return { offset: unread.offset, size, runs };
  writer.memory.unread.add(unread);
  const [first, ...others] = runs;
  const length = out.pos - out.start;
  const distance = length - unread.offset;
  const pieces = distance ? frame.layout.between(unread.offset, unread.offset + size) : [];
  const countsFromEnd = (piece: Piece) => !isMovable(piece) && frame.wasAskedForSize && piece.link?.isFixed === false;
  const canFollow = (piece: Piece) =>
    isMovable(piece) ? distance % (piece.alignment ?? 1) === 0 : countsFromEnd(piece);
  // Zeros before pointed data are only room.
  const continues = first.offset === 0 && (pieces.length === 0 || pieces.some(countsFromEnd) || !isBlank(first));
  const moves = distance !== 0 && continues && others.every(isBlank) && pieces.every(canFollow);
  if (moves) {
    frame.hasShiftedTail = true;
    frame.layout.shift(pieces, distance);
  }
  if (isPage(unread.size, runs)) frame.layout.isPinned = true;
  const offset = moves ? length : unread.offset;
  for (const run of runs) {
    const from = offset + run.offset;
    const isTorn = from < length || (run === first && continues && from > length);
    // In a window that cannot grow, zeros make way.
    const bytes = frame.room === undefined ? run.bytes : withoutLastZeros(run.bytes);
    const overflows = from + bytes.length > (frame.room ?? Infinity);
    if ((isTorn || overflows) && !isBlank(run)) {
      const why = overflows ? 'have no room left' : 'cannot move, since offsets may lead to them';
      const reason = `changes its size by ${byteCount(Math.abs(distance))}, but ${bytes.length} unread ones ${why}`;
      out.doubt(invalidValue(reason), scope);
    }
    if (bytes.length > Math.max(length - from, 0)) {
      putUnread(out, bytes.subarray(Math.max(length - from, 0)), out.start + Math.max(from, length));
    }
  }
  return { offset, size, runs };
}
