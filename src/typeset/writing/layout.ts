import { crc32 } from '../../codecs/checksums.js';
import { invalidValue } from '../../errors.js';
import { allocate, NO_BYTES, sameBytes, startsWith } from '../../view/bytes.js';
import { byteCount } from '../../view/cursor.js';
import type { Scope } from '../scope.js';
import type { Link } from './link.js';
import { Rewind, type Output } from './output.js';
import type { Slot } from './slot.js';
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
  /** One flag for each byte of the window: whether its value is settled. */
  #taken: Uint8Array | undefined;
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
      !isMovable(piece) ? 0 : startsWith(piece.out.sheet.base, bytesOf(piece), 0) ? 1 : 2;
    return this.#waiting
      .map((piece) => ({ piece, rank: rank(piece), offset: piece.offset ?? 0 }))
      .sort((a, b) => a.rank - b.rank || b.offset - a.offset)
      .map(({ piece }) => piece);
  }

  #move(pieces: Piece[]): void {
    const { out } = this.window;
    const movedSlots = new Set<Slot>();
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
      const origin = `${piece.offset} ${crc32([bytes])}`;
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
    const taken = this.#takenUpTo(length);
    const { bytes, base, isDetached } = out.sheet;
    const own = piece.out.sheet.bytes;
    const guardsOld = isMovable(piece) && this.window.isRoot;
    let overlaps = false;
    const fits = solidRuns(piece.out).every(([from, to]) => {
      const end = Math.min(to, Math.max(length, guardsOld ? base.length : 0) - offset);
      for (let i = from; i < end; i++) {
        const at = offset + i;
        if (at < length && (taken[at] || isDetached)) {
          if (bytes[out.start + at] !== own[i]) return false;
          overlaps = true;
        } else if (guardsOld && base[at] && base[at] !== own[i] && out.writer.memory.underlay.keeps(at)) return false;
      }
      return true;
    });
    // Bytes that serve twice may not be patched for one use alone.
    if (fits && overlaps) out.writer.expose();
    return fits;
  }

  #put(piece: Piece, offset: number): void {
    const { out, length } = this.window;
    const end = offset + piece.out.end;
    this.#takenUpTo(length);
    if (end > length) out.extend(out.start + end);
    out.mark(out.start + length, out.end, true);
    const taken = this.#takenUpTo(end);
    const { sheet } = piece.out;
    for (const [from, to] of solidRuns(piece.out)) {
      out.sheet.bytes.set(sheet.bytes.subarray(from, to), out.start + offset + from);
      out.mark(out.start + offset + from, out.start + offset + to, false);
      taken.fill(1, offset + from, offset + to);
    }
    sheet.isDetached = true;
    sheet.place = { window: this.window, offset };
    if (sheet.endsAt) this.window.endAt(offset + sheet.endsAt.pos, piece.scope, sheet.endsAt.spareBits);
  }

  #takenUpTo(size: number): Uint8Array {
    const { out, firstMark } = this.window;
    const taken = (this.#taken ??= solidFlags(out, out.start, firstMark));
    if (size <= taken.length) return taken;
    (this.#taken = allocate(Math.max(size, taken.length * 2))).set(taken);
    return this.#taken;
  }
}

/** One flag for each byte of `out` from `start`: whether it was written, and not just passed over. */
function solidFlags({ end, sheet }: Output, start: number, firstMark: number): Uint8Array {
  const flags = end > start ? allocate(end - start).fill(1) : NO_BYTES;
  for (const { from, to, isFree } of sheet.marks.slice(firstMark)) {
    flags.fill(isFree ? 0 : 1, Math.max(from - start, 0), Math.max(to - start, 0));
  }
  return flags;
}

function solidRuns(out: Output): [from: number, to: number][] {
  if (out.sheet.marks.length === 0) return [[0, out.end]];
  const flags = solidFlags(out, 0, 0);
  const runs: [number, number][] = [];
  for (let from = flags.indexOf(1); from >= 0; from = flags.indexOf(1, runs.at(-1)![1])) {
    const to = flags.indexOf(0, from);
    runs.push([from, to < 0 ? flags.length : to]);
  }
  return runs;
}
