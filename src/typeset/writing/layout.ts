import { findChecksum, sumOf } from '../../codecs/checksums.js';
import { invalidValue } from '../../errors.js';
import { isPaged, sameBytes } from '../../view/bytes.js';
import { byteCount } from '../../view/cursor.js';
import type { Range } from '../coverage.js';
import type { Scope } from '../scope.js';
import type { Link } from './link.js';
import { Rewind, type Output } from './output.js';
import { Ranges } from './ranges.js';
import type { Fillable } from './slot.js';
import type { Window } from './window.js';

/** Data that `at` points to, written on a sheet of its own and waiting for a place. */
export interface Piece {
  out: Output;
  scope: Scope;
  offset: number | undefined;
  /** How to change the offset, if that can be done. */
  link?: Link;
  alignment?: number;
}

const bytesOf = ({ out }: Piece): Uint8Array => out.sheet.bytes.subarray(0, out.end);
const isMovable = (piece: Piece): boolean => piece.link?.target !== undefined;

/** Finds the pieces of a window their places. Pieces may overlap each other and the sequence where they agree. */
export class Layout {
  readonly #waiting: Piece[] = [];
  /** The bytes of the window whose values are settled. */
  #taken: Ranges | undefined;
  #isPlacing = false;

  constructor(readonly window: Window) {}

  add(piece: Piece): void {
    const { out } = this.window;
    if (out.start < 0) throw new Rewind();
    const { place } = out.sheet;
    if (place && piece.offset !== undefined && piece.offset + piece.out.end <= this.window.length) {
      // This window has been copied into another, so that is where its free bytes now are.
      piece.out.sheet.endsAt = undefined;
      place.window.layout.add({ ...piece, offset: place.offset + out.start + piece.offset });
    } else if (!this.#isPlacing && !this.window.isClosed) out.writer.add(this.#waiting, piece);
    else if (!this.tryPlace(piece)) this.#refuse(piece);
  }

  placeAll(): void {
    this.#isPlacing = true;
    const misfits = new Set<Piece>();
    for (const piece of this.#byPriority()) if (!this.tryPlace(piece)) misfits.add(piece);
    const inOrder = this.#waiting.filter((piece) => misfits.has(piece));
    this.#move(inOrder.filter(isMovable));
    for (const piece of inOrder.filter((piece) => !isMovable(piece))) {
      this.#refuse(piece);
      // An offset that counts from the end can only come right if the window makes room.
      this.#put(piece, this.window.length);
    }
  }

  /** Puts a piece at its offset if it fits there. */
  tryPlace(piece: Piece): boolean {
    if (piece.offset === undefined || !this.#fits(piece, piece.offset)) return false;
    piece.link?.keep();
    this.#put(piece, piece.offset);
    return true;
  }

  /** Pinned, then unchanged, then from the back: a piece that has grown moves, and not the one that it grew into. */
  #byPriority(): Piece[] {
    const rank = (piece: Piece) =>
      !isMovable(piece) ? 0 : sameBytes(piece.out.sheet.base.subarray(0, piece.out.end), bytesOf(piece)) ? 1 : 2;
    return this.#waiting
      .map((piece) => ({ piece, rank: rank(piece), offset: piece.offset ?? 0 }))
      .sort((a, b) => a.rank - b.rank || b.offset - a.offset)
      .map(({ piece }) => piece);
  }

  #move(pieces: Piece[]): void {
    const { out } = this.window;
    const movedSlots = new Set<Fillable>();
    const newPlaces = new Map<string, { bytes: Uint8Array; offset: number }>();
    for (const piece of pieces) {
      const { slot } = piece.link!.target!;
      // Another piece has changed the field that both depend on; the next pass sees where that leaves this one.
      if (movedSlots.has(slot)) {
        slot.replace(slot.value);
        continue;
      }
      movedSlots.add(slot);
      const bytes = bytesOf(piece);
      const origin = `${piece.offset} ${isPaged(bytes) ? bytes.length : sumOf(findChecksum('crc32')!, bytes)}`;
      const twin = piece.offset === undefined ? undefined : newPlaces.get(origin);
      const { alignment = 1 } = piece;
      const tail = Math.max(this.window.length, this.window.isRoot ? out.writer.memory.underlay.tail : 0);
      const wanted = twin && sameBytes(twin.bytes, bytes) ? twin.offset : Math.ceil(tail / alignment) * alignment;
      if (piece.out.sheet.isPositional) out.writer.expose();
      const offset = piece.link!.fill(wanted, 'bytes', (later) => later !== piece.offset);
      // With no offset it was written as if at 0, and its field may keep its stand-in, as `n` does in `n + 2`.
      if (piece.out.sheet.isPositional && piece.offset === undefined) piece.link!.repeat();
      newPlaces.set(origin, { bytes, offset });
      this.#put(piece, offset);
    }
  }

  #refuse(piece: Piece): void {
    const { out, scope, offset, link } = piece;
    if (offset === undefined) {
      // It is not in the bytes yet: the next pass has an offset for it, and places or refuses it.
      link!.fill(this.window.length, 'bytes');
      return link!.repeat();
    }
    const reason = `needs ${byteCount(out.end)} at offset ${offset}, where there is no room, and cannot be moved`;
    out.doubt(invalidValue(reason), scope);
  }

  #fits(piece: Piece, offset: number): boolean {
    const { out, length, isClosed } = this.window;
    if (isClosed && offset + piece.out.end > length) return false;
    const { bytes, base, isDetached } = out.sheet;
    const own = piece.out.sheet.bytes;
    const taken = this.#takenRanges;
    const agrees = (other: Uint8Array, start: number, [from, to]: Range) =>
      sameBytes(other.subarray(start + from, start + to), own.subarray(from - offset, to - offset));
    const coversOld = (range: Range) => {
      if (agrees(base, 0, range)) return false;
      const { underlay } = out.writer.memory;
      for (let at = range[0]; at < Math.min(range[1], underlay.tail); at++)
        if (base[at] !== own[at - offset] && underlay.keeps(at)) return true;
      return false;
    };
    const guardsOld = isMovable(piece) && this.window.isRoot;
    let overlaps = false;
    const fits = solidRuns(piece.out).every((run) => {
      const [from, to] = [offset + run[0], offset + run[1]];
      const end = Math.min(to, length);
      const shared: Range[] = isDetached && from < end ? [[from, end]] : taken.within(from, end);
      overlaps ||= shared.length > 0;
      if (!shared.every((range) => agrees(bytes, out.start, range))) return false;
      return !guardsOld || !taken.within(from, Math.min(to, base.length), false).some(coversOld);
    });
    // Bytes that serve twice may not be patched for one use alone.
    if (fits && overlaps) out.writer.expose();
    return fits;
  }

  #put(piece: Piece, offset: number): void {
    const { out, length } = this.window;
    const end = offset + piece.out.end;
    const taken = this.#takenRanges;
    if (end > length) out.extend(out.start + end);
    out.mark(out.start + length, out.end, true);
    const { sheet } = piece.out;
    for (const [from, to] of solidRuns(piece.out)) {
      out.put(sheet.bytes.subarray(from, to), out.start + offset + from);
      out.mark(out.start + offset + from, out.start + offset + to, false);
      taken.set(offset + from, offset + to);
    }
    sheet.isDetached = true;
    sheet.place = { window: this.window, offset };
    if (sheet.endsAt) this.window.endAt(offset + sheet.endsAt.pos, piece.scope, sheet.endsAt.spareBits);
  }

  get #takenRanges(): Ranges {
    const { out, firstMark } = this.window;
    return (this.#taken ??= solidRanges(out, out.start, firstMark));
  }
}

/** The bytes of `out` that were written, and not just passed over, counted from `start`. */
function solidRanges({ end, sheet }: Output, start: number, firstMark: number): Ranges {
  const solid = new Ranges().set(0, end - start);
  for (const { from, to, isFree } of sheet.marks.slice(firstMark))
    solid.set(Math.max(from - start, 0), Math.min(to, end) - start, !isFree);
  return solid;
}

const solidRuns = (out: Output): Range[] =>
  out.sheet.marks.length === 0 ? [[0, out.end]] : solidRanges(out, 0, 0).within(0, out.end);
