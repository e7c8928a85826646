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
import { clearOld } from './underlay.js';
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
export const isMovable = (piece: Piece): boolean => piece.link?.target !== undefined;

const alignedFor = ({ alignment = 1 }: Piece, offset: number): number => Math.ceil(offset / alignment) * alignment;

/** Finds the pieces of a window their places. Pieces may overlap each other and the sequence where they agree. */
export class Layout {
  /** Set if no piece may take a new place. */
  isPinned = false;
  readonly #waiting: Piece[] = [];
  /** The bytes of the window whose values are settled. */
  #taken: Ranges | undefined;
  #isPlacing = false;
  /** The pointers whose data could not be read. They take no room, but move with the bytes around them. */
  readonly #lost: Piece[] = [];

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
    else if (this.tryPlace(piece)) return;
    else if (isMovable(piece) && this.#freePlace(piece) !== undefined) this.#move([piece]);
    else this.#refuse(piece);
  }

  addLost(piece: Piece): void {
    this.window.out.writer.add(this.#lost, piece);
  }

  /** The pieces whose offsets are in `from..to`. */
  between(from: number, to: number): Piece[] {
    return [...this.#waiting, ...this.#lost].filter(({ offset = -1 }) => offset >= from && offset < to);
  }

  /** Moves pieces along. Their content may depend on their place, so it takes another pass. */
  shift(pieces: Piece[], distance: number): void {
    for (const piece of pieces) {
      piece.offset! += distance;
      if (isMovable(piece)) piece.link!.fill(piece.offset!, 'bytes');
      piece.link!.repeat();
    }
  }

  placeAll(): void {
    this.#isPlacing = true;
    const misfits = new Set<Piece>();
    const { crowded } = this.window.out.writer.memory;
    const isCrowded = crowded.size > 0 && crowded.has(this.window.id);
    for (const piece of this.#byPriority()) {
      if ((isCrowded && isMovable(piece)) || !this.tryPlace(piece)) misfits.add(piece);
    }
    const inOrder = this.#waiting.filter((piece) => misfits.has(piece));
    const mayMove = (piece: Piece) => isMovable(piece) && !this.isPinned;
    this.#move(inOrder.filter(mayMove));
    for (const piece of inOrder.filter((piece) => !mayMove(piece))) {
      this.#refuse(piece);
      // An offset that counts from the end can only come right if the window makes room.
      this.#copyIn(piece, this.window.length);
    }
  }

  /** Puts a piece at its offset if it fits there. */
  tryPlace(piece: Piece): boolean {
    if (piece.offset === undefined || !this.#fits(piece, piece.offset)) return false;
    piece.link?.keep();
    this.#copyIn(piece, piece.offset);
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
      const wanted = twin && sameBytes(twin.bytes, bytes) ? twin.offset : this.#newPlace(piece);
      if (piece.out.sheet.isPositional) out.writer.expose();
      const offset = piece.link!.fill(wanted, 'bytes', (later) => later !== piece.offset);
      // With no offset it was written as if at 0, and its field may keep its stand-in, as `n` does in `n + 2`.
      if (piece.out.sheet.isPositional && piece.offset === undefined) piece.link!.repeat();
      newPlaces.set(origin, { bytes, offset });
      this.#copyIn(piece, offset);
    }
  }

  /** After everything; or, in a window that cannot grow, in room that is free. */
  #newPlace(piece: Piece): number {
    const { length, room, isRoot, isClosed, out } = this.window;
    const { underlay, crowded } = out.writer.memory;
    const last = alignedFor(piece, Math.max(length, isRoot && !underlay.isWhole ? underlay.bytes.length : 0));
    if (room === undefined && !isClosed) return last;
    const free = this.#freePlace(piece);
    if (free === undefined && !crowded.has(this.window.id)) {
      crowded.add(this.window.id);
      piece.link!.target!.slot.replace(piece.link!.target!.slot.value);
    }
    return free ?? last;
  }

  #freePlace(piece: Piece): number | undefined {
    const { length, room, isClosed, out } = this.window;
    const free = out.sheet.isDetached ? [] : this.#takenRanges.within(0, isClosed ? length : (room ?? 0), false);
    const range = free.find(([from, to]) => alignedFor(piece, from) + piece.out.end <= to);
    return range && alignedFor(piece, range[0]);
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
    const { out, length, room, isClosed } = this.window;
    if (offset + piece.out.end > (isClosed ? length : isMovable(piece) ? (room ?? Infinity) : Infinity)) return false;
    const { bytes, isDetached } = out.sheet;
    const own = piece.out.sheet.bytes;
    const taken = this.#takenRanges;
    const agrees = ([from, to]: Range) =>
      sameBytes(bytes.subarray(out.start + from, out.start + to), own.subarray(from - offset, to - offset));
    let overlaps = false;
    const fits = solidRuns(piece.out).every((run) => {
      const [from, to] = [offset + run[0], offset + run[1]];
      const end = Math.min(to, length);
      const shared: Range[] = isDetached && from < end ? [[from, end]] : taken.within(from, end);
      overlaps ||= shared.length > 0;
      return shared.every(agrees);
    });
    // Bytes that serve twice may not be patched for one use alone.
    if (fits && overlaps) out.writer.expose();
    return fits;
  }

  #copyIn(piece: Piece, offset: number): void {
    const { out, length } = this.window;
    const end = offset + piece.out.end;
    const taken = this.#takenRanges;
    if (end > length) out.extend(out.start + end);
    clearOld(out, out.start + length, out.end);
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
