import { invalidValue } from '../../errors.js';
import { byteCount } from '../../view/cursor.js';
import type { View } from '../../view/view.js';
import type { Scope } from '../scope.js';
import { Layout } from './layout.js';
import type { Output } from './output.js';
import { Relocation } from './relocation.js';
import { clearOld } from './underlay.js';

/** Looks at the finished bytes, from where it was set. Returns what is wrong, if anything. */
export type ReadBack = (view: View, scope: Scope) => string | false | undefined;

/** Where something that reads to the end of the window stops. */
interface End {
  offset: number;
  scope: Scope;
  /** Unused bits before that offset, which it would read too. */
  spareBits: number;
  /** It was written by a custom type, which may well know where to stop. */
  isLoose: boolean;
}

const takesIn = (size: number): string => `reads to the end, so it would take in the ${byteCount(size)} after it`;

/** A window in the course of being written: all that can only be decided once its content is complete. */
export class Window {
  isClosed = false;
  /** The byte that pads it, if a `padded` has named one. */
  padByte: number | undefined = undefined;
  /** Its size, if nothing can change that. */
  room: number | undefined = undefined;
  /** Whether unread bytes at its end have moved with the content, so that its old size means nothing. */
  hasShiftedTail = false;
  readonly firstMark: number;
  readonly #scope: Scope;
  readonly #nesting: number;
  readonly #firstDoubt: number;
  readonly #firstSerial: number;
  #layout: Layout | undefined;
  #relocation: Relocation | undefined;
  /** What `_io.size` was told. */
  #promised: number | undefined;
  readonly #ends: End[] = [];
  readonly #optionalTails: { from: number; to: number; cursor: number }[] = [];
  readonly #lastWork: (() => void)[] = [];
  readonly #readBacks: { reread(): View; scope: Scope; check: ReadBack }[] = [];

  constructor(
    readonly out: Output,
    scope: Scope,
    /** The size that the caller's value or the old data suggests. */
    public expectedSize: number | undefined,
    outer?: Window,
  ) {
    this.#scope = scope.child();
    this.#nesting = outer ? outer.#nesting + 1 : 0;
    this.#firstDoubt = out.writer.doubts.length;
    this.#firstSerial = out.writer.serial;
    this.firstMark = out.sheet.marks.length;
  }

  get layout(): Layout {
    return (this.#layout ??= new Layout(this));
  }

  get relocation(): Relocation {
    return (this.#relocation ??= new Relocation(this));
  }

  get isRoot(): boolean {
    return this.#nesting === 0;
  }

  get length(): number {
    return this.out.end - this.out.start;
  }

  get wasAskedForSize(): boolean {
    return this.#promised !== undefined;
  }

  /** Names this window in every pass. */
  get id(): string {
    return `${this.#nesting} ${this.#scope.path()}`;
  }

  /** The size that it had in the last pass, if that pass asked for it and was told wrong. */
  get #learntSize(): number | undefined {
    const { windowSizes } = this.out.writer.memory;
    return windowSizes.size ? windowSizes.get(this.id) : undefined;
  }

  /** The answer to `_io.size`. If it proves wrong, the pass is repeated with the right one. */
  promiseSize(fallback: number): number {
    return this.isClosed ? this.length : (this.#promised ??= this.#learntSize ?? this.expectedSize ?? fallback);
  }

  /** Notes that what `out` has just written is read to the end, so that nothing may follow it. */
  endHere(out: Output, scope: Scope, spareBits = 0): void {
    if (out.sheet === this.out.sheet) this.endAt(out.pos - out.start, scope, spareBits);
    else if (!out.sheet.endsAt && !this.#isInCustomType(scope)) {
      out.sheet.endsAt = { pos: out.pos, spareBits };
      out.writer.onUndo(() => (out.sheet.endsAt = undefined));
    }
  }

  endAt(offset: number, scope: Scope, spareBits = 0): void {
    if (this.isClosed && offset < this.length) this.out.doubt(invalidValue(takesIn(this.length - offset)), scope);
    this.out.writer.add(this.#ends, { offset, scope: scope.child(), spareBits, isLoose: this.#isInCustomType(scope) });
  }

  /** Whether a custom type has been entered since this window was opened. */
  #isInCustomType(scope: Scope): boolean {
    const opener = this.#scope.parent;
    return (
      scope.run.names.hasCustomTypes && scope.closest((other) => other === opener || other.notes?.isCustom) !== opener
    );
  }

  /** Notes that the `size` bytes at `from`, a terminator, may go if the window ends before them. */
  mayDropTail(out: Output, size: number, from = out.pos - size): void {
    if (out === this.out) out.writer.add(this.#optionalTails, { from, to: from + size, cursor: out.pos });
  }

  /** Takes that back for the last terminator, if it starts within `from..to`. */
  keepTail(from: number, to: number): void {
    const tail = this.#optionalTails.at(-1);
    if (tail && tail.from >= from && tail.from <= to) this.out.writer.add(this.#optionalTails, { ...tail, to: -1 });
  }

  /** Names the byte that pads it, unless something before would take the padding in. */
  padWith(byte: number): void {
    if (this.#ends.length > 0) return;
    this.padByte = byte;
    this.out.writer.onUndo(() => (this.padByte = undefined));
  }

  /** Runs `work` when the content is complete and pointed data is in place. */
  atLast(work: () => void): void {
    if (this.isClosed) work();
    else this.out.writer.add(this.#lastWork, work);
  }

  /** Gives a function that makes a view on this window's bytes as they then stand, at the present place of `out`. */
  bookmark(out: Output): () => View {
    const { littleEndian, bitOrder } = out;
    const bits = out.tellBits();
    return () => {
      const view = Object.assign(this.out.reader(), { littleEndian, bitOrder });
      view.bitPos = view.start * 8 + bits;
      return view;
    };
  }

  /** For what depends on the bytes that follow: has `check` look at them when they are all there. */
  readBack(out: Output, scope: Scope, check: ReadBack): void {
    out.writer.add(this.#readBacks, { reread: this.bookmark(out), scope: scope.child(), check });
  }

  /** Notes that its bytes have been looked at, so that a field in it cannot just be patched. */
  seal(): void {
    const { writer } = this.out;
    if (writer.serial !== this.#firstSerial) writer.expose();
  }

  /** Completes the content and returns its length. A terminator that would be taken for `padByte` goes. */
  finish(padByte?: number): number {
    this.#layout?.placeAll();
    for (const work of this.#lastWork) work();
    this.#dropSpareTail(padByte);
    return this.length;
  }

  #dropSpareTail(padByte: number | undefined): void {
    const { out } = this;
    const tail = this.#optionalTails.at(-1);
    if (tail?.to !== out.end || tail.cursor !== out.pos) return;
    const offset = tail.from - out.start;
    const endsBefore = this.#ends.some((end) => end.offset === offset);
    if (!endsBefore && (this.isRoot || (offset !== this.expectedSize && out.bytes[tail.from] !== padByte))) return;
    out.sheet.eraseFrom((out.pos = out.end = tail.from));
    for (const end of this.#ends) if (end.offset === tail.to - out.start) end.offset = offset;
  }

  /** The size for a window that no field states: the one it had before, if the content can be padded to that. */
  sizeFor(oldSize = 0): number {
    const size = this.#learntSize ?? (this.hasShiftedTail && this.room === undefined ? 0 : oldSize);
    return size > this.length && this.canPad(size) ? size : this.length;
  }

  /** Whether the content reads back the same when it is padded to `size`. */
  canPad(size: number): boolean {
    const { out } = this;
    if (this.#ends.some((end) => !end.isLoose || end.offset === this.length)) return this.padByte !== undefined;
    // Trouble inside a window that was told its size suggests that this size is stale.
    if (this.#promised !== undefined && out.writer.doubts.length > this.#firstDoubt) return false;
    if (this.#readBacks.length === 0) return true;
    const { end } = out;
    this.#pad(size);
    const passes = this.#readBacks.every(({ reread, scope, check }) => !check(reread(), scope));
    out.sheet.eraseFrom((out.end = end));
    return passes;
  }

  /** Pads the window to its final size, and checks all that depends on that size. */
  close(size: number): void {
    const { out, length } = this;
    const end = this.#ends.find(({ offset, spareBits, isLoose }) => !isLoose && (offset !== length || spareBits > 0));
    if (end) {
      const reason =
        end.offset === length
          ? `leaves ${end.spareBits} bits of a byte, which would be read as another item`
          : takesIn(length - end.offset);
      out.doubt(invalidValue(reason), end.scope);
    }
    this.#pad(size);
    out.mark(out.start + length, out.end, this.padByte === undefined);
    this.closeWithin(size);
  }

  /** Closes it as a part of data of `dataSize` bytes, the rest of which is none of its concern. */
  closeWithin(dataSize: number): void {
    const { out } = this;
    const { writer } = out;
    const size = Math.max(dataSize, this.length);
    this.isClosed = true;
    if (this.#readBacks.length > 0) this.seal();
    for (const { reread, scope, check } of this.#readBacks) {
      const reason = check(reread(), scope);
      if (reason) out.doubt(invalidValue(reason), scope);
    }
    if (this.#promised !== undefined && this.#promised !== size) {
      writer.memory.windowSizes.set(this.id, size);
      const reason = 'depends on _io.size in a way that no size satisfies';
      writer.repeat(-1, () => invalidValue(reason).locate(this.#scope.path(), out.absolute(out.start)));
    }
  }

  #pad(size: number): void {
    const { out, padByte } = this;
    const { end } = out;
    if (size <= this.length) return;
    out.extend(out.start + size);
    if (padByte !== undefined) out.bytes.fill(padByte, end, out.end);
    else if (this.isRoot) clearOld(out, end, out.end);
    else if (out.sheet.base.length > end) out.bytes.fill(0, end, out.end);
  }
}
