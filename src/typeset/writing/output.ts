import { Interruption, invalidValue, type BinaryError } from '../../errors.js';
import { asBytes, isPaged, NO_BYTES, type Bytes } from '../../view/bytes.js';
import { requireCount } from '../../view/cursor.js';
import { View } from '../../view/view.js';
import type { Scope } from '../scope.js';
import { Sheet } from './sheet.js';
import { Window } from './window.js';
import type { Writer } from './writer.js';

const SHORT_COPY = 64;

/** A write that began at an offset needs the bytes before it after all. */
export class Rewind extends Interruption {}

/** The cursor of a write. `end` is how far it has got; `byteLength` is how large its window is expected to become. */
export class Output extends View {
  /** The window that `_io` and `at` mean here. */
  frame!: Window;
  /** Whether the window may end inside a byte. */
  isBitExact = false;
  /** The sized window that is being written at the cursor. A reader would already be past it. */
  passing: Window | undefined = undefined;
  #wasMsb: boolean | undefined;

  constructor(
    readonly writer: Writer,
    readonly sheet: Sheet,
    /** The cursor on the same sheet that goes on when this one is done. */
    readonly outer?: Output,
  ) {
    super(sheet.bytes);
    this.end = 0;
  }

  override get byteLength(): number {
    return this.frame.promiseSize(this.tell());
  }

  override get isEof(): boolean {
    return this.spareBits === 0 && this.tell() >= this.byteLength;
  }

  override tell(): number {
    return super.tell() + (this.passing?.promiseSize(0) ?? 0);
  }

  override offsetOf(pos: number): number {
    if (this !== this.frame.out) this.sheet.isPositional = true;
    return pos - this.start;
  }

  override seek(byteOffset: number): number {
    const pos = this.start + requireCount(byteOffset, 'an offset');
    if (pos < 0) throw this === this.frame.out ? new Rewind() : invalidValue('cannot seek out of pointed data');
    if (pos > this.end) this.extend(pos);
    return super.seek(byteOffset);
  }

  override extend(end: number): void {
    const { sheet } = this;
    if (end > sheet.bytes.length) {
      const { length } = sheet.bytes;
      sheet.grow(end);
      // A sheet made for a mere attempt must not pay for that attempt.
      if (length > 0 || end > SHORT_COPY) this.writer.allow(sheet.bytes.length - length);
    }
    if (this.bytes !== sheet.bytes) this.#refresh();
    if (end > sheet.reach) sheet.reach = end;
    this.end = end;
  }

  #refresh(): void {
    this.bytes = this.sheet.bytes;
    if (this.outer) this.outer.#refresh();
  }

  /** How much of the window is expected to follow the cursor. */
  get expectedRest(): number | undefined {
    const rest = (this.frame.expectedSize ?? -1) - (this.pos - this.start);
    return rest >= 0 ? rest : undefined;
  }

  /** Gives up a sheet of its own for copying: a plain view of its bytes. */
  detach(): View {
    this.sheet.isDetached = true;
    return this.reader();
  }

  /** Copies in all that was written on a sheet of its own. */
  append(other: Output): void {
    this.copyIn(other.detach().bytes, other.end);
  }

  /** Writes the first `end` of some bytes. */
  copyIn(bytes: Uint8Array, end: number): void {
    // Cutting out a range costs more than copying a few bytes.
    if (end > SHORT_COPY || isPaged(this.bytes) || isPaged(bytes)) return this.writeBytes(bytes.subarray(0, end));
    const at = this.claim(end);
    for (let i = 0; i < end; i++) this.bytes[at + i] = bytes[i];
  }

  override writeBytes(data: Exclude<Bytes, number>): void {
    const bytes = asBytes(data);
    if (isPaged(bytes)) this.sheet.page();
    this.put(bytes, this.claim(bytes.length));
  }

  /** Writes bytes at an index that the sheet has reached. The cursor stays. */
  put(bytes: Uint8Array, at: number): void {
    const { sheet } = this;
    if (isPaged(bytes)) sheet.page();
    if (this.bytes !== sheet.bytes) this.#refresh();
    sheet.bytes.set(bytes, at);
  }

  /** To be called before bits are written: those taken from opposite ends of one byte would overlap. */
  beginBits(): void {
    const isMsb = this.bitOrder === 'msb';
    if (this.spareBits > 0 && this.#wasMsb === !isMsb) throw invalidValue('changes the bit order inside a byte');
    this.#wasMsb = isMsb;
  }

  /** Passes over bytes. They keep what lies under them, and pointed data may use them. */
  leave(size: number): void {
    const from = Math.max(this.pos, this.end);
    this.claim(size);
    this.mark(from, this.pos, true);
  }

  mark(from: number, to: number, isFree: boolean): void {
    if (to > from) this.writer.add(this.sheet.marks, { from, to, isFree });
  }

  /** Notes a fault that only counts if this pass turns out to be the last. */
  doubt(error: BinaryError, scope: Scope): void {
    this.writer.add(
      this.writer.doubts,
      this.writer.locate(error, scope, this, scope.start! - this.origin) as BinaryError,
    );
  }

  /** A window that starts here, on the same sheet. */
  open(scope: Scope, expectedSize?: number): Output {
    const inner = this.#on(this.sheet, this);
    inner.start = inner.pos = inner.end = this.pos;
    inner.frame = new Window(inner, scope, expectedSize, this.frame);
    return inner;
  }

  /** A window on a sheet of its own, for content that is changed or measured before it goes in at the cursor. */
  aside(scope: Scope, expectedSize?: number, base?: Uint8Array): Output {
    const inner = this.#on(new Sheet(base));
    inner.origin += this.pos;
    inner.frame = new Window(inner, scope, expectedSize, this.frame);
    return inner;
  }

  /** A sheet for data that will be placed in `window`, probably at `offset`. */
  pointing(window: Window, offset: number | undefined): Output {
    const { sheet, start, origin, anchor } = window.out;
    const inner = this.#on(new Sheet(offset === undefined ? NO_BYTES : sheet.base.subarray(start + offset)));
    inner.start = -(offset ?? 0);
    inner.origin = origin + start - inner.start;
    inner.anchor = anchor;
    inner.frame = window;
    return inner;
  }

  /** A sheet that starts as a copy of a range of this one. */
  copyOf(from: number, to: number): Output {
    const copy = this.#on(new Sheet());
    copy.extend(to - from);
    for (let i = from; i < to; i++) copy.bytes[i - from] = this.sheet.bytes[i];
    copy.start = this.start - from;
    copy.frame = this.frame;
    return copy;
  }

  override fork(): Output {
    const { start, pos, end, spareBits, frame } = this;
    return Object.assign(this.#on(this.sheet, this), { start, pos, end, spareBits, frame });
  }

  /** A plain view on the window as it stands, for reading back. */
  reader(): View {
    this.bytes = this.sheet.bytes;
    return this.between(this.start, this.end);
  }

  #on(sheet: Sheet, outer?: Output): Output {
    const output = new Output(this.writer, sheet, outer).orderedAs(this);
    output.origin = this.origin;
    output.anchor = this.anchor;
    return output;
  }
}
