import { Budget } from '../../typeset/budget.js';
import type { Settings } from '../../typeset/options.js';
import type { Scope } from '../../typeset/scope.js';
import type { Output } from '../../typeset/writing/output.js';
import type { Pad } from './pad.js';
import { Reading } from './reading.js';
import { MISFIT, STOP } from './signals.js';
import { State } from './state.js';

/** A generated function that reads. After the state it takes the end of the window, then the cursor's position. */
type Probe = (state: Reading, ...args: unknown[]) => unknown;

/** Looks at a window when it is complete. `probe` reads at `args[1]`, and gives `MISFIT` for bytes that do not fit. */
export interface ReadBack {
  holds(found: unknown, isEof: boolean, state: Writing, end: number, wanted: unknown): boolean;
  probe?: Probe;
  args: unknown[];
  wanted?: unknown;
}

export interface Piece {
  offset: number;
  bytes: Uint8Array;
}

/** The state of a generated write. It writes on a buffer that is used again, so it sets every byte. */
export class Writing extends State {
  readonly room: number;
  /** After giving up: how much room was missed, if that was the reason. */
  missed = 0;
  /** In the window in hand: where something stops that reads to the end, or -1. */
  ended = -1;
  /** The last place that must not turn out to be the end of its window. */
  unended = -1;
  /** The last terminator that may go if the window ends before it. */
  tailFrom = -1;
  tailTo = -1;
  /** How many windows are open inside the one that the write began in. */
  windows = 0;
  /** Counts the fields that could be corrected. The interpreter might save an attempt that has any. */
  slots = 0;
  /** The bounds of the bytes that were passed over, so that pointed data could use them. */
  readonly holes: number[] = [];
  /** Whether no old data lies under the bytes. */
  isBlank = true;
  /** Whether bytes that are passed over become zeros. */
  leavesZeros = true;
  calls = 0;
  /** The size of the whole data, if that was asked for before it was known. The pass then only serves to find it. */
  guess: number | undefined = undefined;
  /** The data that `at` points to, and how many such are being written. */
  readonly pieces: Piece[] = [];
  openPieces = 0;
  readonly readBacks: ReadBack[] = [];
  #predicted: Map<string, unknown> | undefined;
  #reading: Reading | undefined;

  constructor(
    { bytes, data }: Pad,
    readonly settings: Settings,
    scope?: Scope,
    readonly out?: Output,
  ) {
    super(bytes, data, scope, settings.limits.depth);
    this.room = bytes.length;
  }

  /** The caller's value for a field of the root that is still to come. Only a number or its like is quick to check. */
  predict(name: string): unknown {
    const value = this.givenRoot![name];
    (this.#predicted ??= new Map()).set(name, value);
    return Object(value) === value ? undefined : value;
  }

  get hasPredictedRight(): boolean {
    return !this.#predicted || [...this.#predicted].every(([name, value]) => this.root![name] === value);
  }

  outgrow(needed: number): never {
    this.missed = needed;
    throw STOP;
  }

  /** Writes zeros where the interpreter would leave what was there. */
  leave(from: number, to: number): void {
    if (to <= from) return;
    if (!this.leavesZeros) throw STOP;
    this.holes.push(from, to);
    this.fill(0, from, to);
  }

  /** A call of the built-in `fill` costs as much as a few dozen bytes. */
  fill(byte: number, from: number, to: number): void {
    if (to - from > 32) this.bytes.fill(byte, from, to);
    else while (from < to) this.bytes[from++] = byte;
  }

  copy(source: Uint8Array, at: number): void {
    if (source.length > 16) this.bytes.set(source, at);
    else for (let i = 0; i < source.length; i++) this.bytes[at + i] = source[i];
  }

  /** Where the window in hand will end. Whoever owns it has to hold it to that. */
  promise(expectedEnd: number, start: number, pos: number): number {
    if (this.windows === 0 && this.out) return start + this.out.frame.promiseSize(pos - start);
    if (this.windows === 0 && expectedEnd < 0) return (this.guess ??= pos);
    if (expectedEnd < 0) throw STOP;
    this.readBacks.push({ holds: endsAt, args: [], wanted: expectedEnd });
    return expectedEnd;
  }

  /** Takes the read-backs since `mark` off the list, and gives up unless all hold in a window that ends at `end`. */
  readBack(mark: number, end: number): void {
    const { readBacks } = this;
    if (this.guess !== undefined) readBacks.length = mark;
    this.#reading ??= this.readerOn(this.bytes, this.data);
    for (let i = mark; i < readBacks.length; i++) if (!this.holds(readBacks[i], this.#reading, end)) throw STOP;
    readBacks.length = mark;
  }

  /** Takes off the list those since `mark` that hold whatever follows `end`. Says whether that was all. */
  readBackEarly(mark: number, end: number): boolean {
    const { readBacks } = this;
    const reading = (this.#reading ??= this.readerOn(this.bytes, this.data));
    reading.openEnd = end;
    // A search that has to wait costs a throw, and mostly it is the last.
    const holds = (readBack: ReadBack) =>
      !!readBack.probe && (readBack.args[1] as number) < end && this.holds(readBack, reading, end);
    let kept = mark;
    for (let i = mark; i < readBacks.length; i++) {
      try {
        if (holds(readBacks[i])) continue;
      } catch (error) {
        if (error !== STOP) throw error;
      }
      readBacks[kept++] = readBacks[i];
    }
    reading.openEnd = -1;
    readBacks.length = kept;
    return kept === mark;
  }

  /** Gives what `endPiece` needs to know of the state before the piece. */
  beginPiece(): number[] {
    const marks = [this.readBacks.length, this.holes.length, this.ended, this.unended, this.tailFrom, this.tailTo];
    this.ended = this.unended = -1;
    this.openPieces++;
    return marks;
  }

  /** Whatever depends on the bytes around a piece is left to the interpreter. */
  endPiece([readBacks, holes, ...marks]: number[], from: number, to: number, offset: number): void {
    const isSound = this.ended < 0 && this.unended < to && this.holes.length === holes;
    if (!isSound || (this.readBacks.length > readBacks && !this.readBackEarly(readBacks, to))) throw STOP;
    [this.ended, this.unended, this.tailFrom, this.tailTo] = marks;
    this.openPieces--;
    this.pieces.push({ offset, bytes: this.bytes.slice(from, to) });
  }

  readerOn(bytes: Uint8Array, data: DataView): Reading {
    const reading = new Reading(bytes, data, this.scope, new Budget(this.settings.limits, 0));
    reading.verifies = this.settings.verifyChecksums;
    return reading;
  }

  holds({ holds, probe, args, wanted }: ReadBack, reading: Reading, end: number): boolean {
    let found: unknown = MISFIT;
    if (probe) {
      args[0] = end;
      reading.root = this.root;
      reading.depth = this.depth;
      reading.budget.allow(end - reading.pos);
      try {
        found = probe(reading, ...args);
      } catch (error) {
        this.misfit(error);
      }
      reading.pos = end;
    }
    return holds(found, (args[1] as number) >= end && args[3] === 0, this, end, wanted);
  }

  /** Moves a prefix that was written after its content, from `to` on, to `at`, where `kept` bytes were left for it. */
  movePrefix(at: number, kept: number, to: number, end: number): number {
    const { bytes } = this;
    const size = end - to;
    while (this.holes.at(-1)! > at) this.holes.length -= 2;
    if (size === kept) for (let i = 0; i < size; i++) bytes[at + i] = bytes[to + i];
    else {
      const prefix = bytes.slice(to, end);
      bytes.copyWithin(at + size, at + kept, to).set(prefix, at);
    }
    return end - kept;
  }
}

const endsAt: ReadBack['holds'] = (_found, _isEof, _state, end, wanted) => end === wanted;
