import { describe, invalidValue, type BinaryError } from '../../errors.js';
import { equals } from '../../expression/operators.js';
import { isInteger } from '../../view/numbers.js';
import { Custom } from '../custom.js';
import { isAbsent, setOwn } from '../descriptor.js';
import type { NameUse } from '../names.js';
import { isBareInteger, startOf, type Node } from '../node.js';
import { Misfit } from '../run.js';
import type { Scope } from '../scope.js';
import type { Output } from './output.js';

/** The field in hand of a draft, remembered so that it can be given another value later in the pass. */
export class Cell {
  readonly out: Output;
  readonly scope: Scope;
  holder: object | undefined;
  key: string | number;
  /** Its place in the order of writing. */
  readonly serial: number;
  protected readonly pos: number;

  constructor(out: Output, scope: Scope) {
    const [owner, key] = scope.cell ?? [];
    this.out = out;
    this.scope = scope.child();
    this.holder = owner && (owner.values ?? owner.items);
    this.key = key ?? '';
    this.serial = out.writer.serial++;
    this.pos = out.pos;
  }

  get value(): unknown {
    return this.holder && Object.hasOwn(this.holder, this.key) ? Reflect.get(this.holder, this.key) : undefined;
  }

  set value(value: unknown) {
    if (this.holder) setOwn(this.holder, this.key, value);
  }

  /** Changes the draft, and asks for another pass to write it. */
  replace(value: unknown, before = this.value): void {
    this.value = value;
    const reason = () => `is needed both as ${describe(before)} and as ${describe(value)}`;
    this.out.writer.repeat(this.serial, () => this.fault(reason()));
  }

  fault(reason: string): BinaryError {
    return invalidValue(reason).locate(this.scope.path(), this.out.absolute(this.pos));
  }
}

/** What a size, count or offset needs of the field that it names. */
export type Fillable = Pick<Slot, 'value' | 'isMissing' | 'claim' | 'replace'> & {
  readonly serial: number;
  assign(value: number): boolean;
};

/** A written field that can be filled in: its bytes are patched if nothing has depended on them since. */
export class Slot extends Cell {
  /** Set while it holds a stand-in for a value that was left out or did not fit. */
  isMissing = false;
  #given: unknown;
  #isClaimed = false;
  #clock = 0;
  readonly #from: number;
  /** Undefined if not even a stand-in could be written. */
  #to: number | undefined;
  readonly #order: Pick<Output, 'littleEndian' | 'bitOrder'>;

  constructor(
    out: Output,
    scope: Scope,
    readonly node: Node,
    readonly use: NameUse,
  ) {
    super(out, scope);
    this.#from = out.bitPos;
    this.#order = { littleEndian: out.littleEndian, bitOrder: out.bitOrder };
  }

  /** Writes `given`, or failing that a stand-in, and returns the draft. */
  write(given: unknown): unknown {
    const { node, out, scope } = this;
    const { writer } = out;
    const attempt = (value: unknown) => writer.attemptWrite(out, () => node.write(out, scope, value));
    this.#given = given;
    let draft = isAbsent(given) && isBareInteger(node) ? undefined : attempt(given);
    if (draft instanceof Misfit || (draft === undefined && isBareInteger(node))) {
      this.isMissing = true;
      writer.add(writer.standIns, this);
      draft = attempt(0);
    }
    this.#clock = writer.clock;
    if (draft instanceof Misfit) return 0;
    this.#to = out.bitPos;
    // A custom type that needs no value has worked one out itself, and the size that names it will say which.
    return draft === undefined && node instanceof Custom && this.#to > this.#from ? 0 : draft;
  }

  /** Notes that a size relies on the present value. */
  claim(): void {
    this.#remember();
    this.#isClaimed = true;
    this.isMissing = false;
    const { standIns, isAttempting } = this.out.writer;
    if (!isAttempting && standIns.at(-1) === this) standIns.pop();
  }

  /** Gives the field a new value. If it cannot hold that, the result is false and the pass has a doubt. */
  assign(value: number): boolean {
    return this.#set(value, false, true);
  }

  /** A size `isExact`: it is no use if it reads back as a label, or rounded. */
  #set(value: unknown, isRelied: boolean, isExact: boolean): boolean {
    const { writer, sheet } = this.out;
    const wasRelied = isRelied || this.#isClaimed || this.#clock !== writer.clock || this.use.observed;
    this.claim();
    if (this.#to !== undefined && equals(value, this.value)) return true;

    const [patch, draft] = this.#rehearse(value);
    if (draft instanceof Misfit || (isExact && draft !== undefined && !equals(draft, value))) {
      const why = draft instanceof Misfit ? draft.error.reason : `it would read back as ${describe(draft)}`;
      writer.add(writer.doubts, this.fault(`has to be ${describe(value)}, but: ${why}`));
      return false;
    }
    const first = Math.floor(this.#from / 8);
    const isPatched = !sheet.isDetached && patch.bitPos + first * 8 === this.#to;
    // Cutting out a range costs more than copying a few bytes.
    if (isPatched) for (let i = 0; i < patch.pos; i++) sheet.bytes[first + i] = patch.bytes[i];
    if (isPatched && (!wasRelied || equals(draft, this.value))) this.value = draft;
    else this.replace(draft);
    return true;
  }

  /** Like `assign`, for a value that took until `clock` to work out. Working it out does not count as relying on it. */
  derive(value: unknown, clock: number): void {
    if (this.#clock === clock) this.#clock = this.out.writer.clock;
    this.#set(value, this.use.linked || typeof this.key === 'number', false);
  }

  /** A stand-in that was never filled in must not pass for the caller's value in the next pass. */
  withdraw(): void {
    // A table may have lost the entry.
    if (this.isMissing && this.value !== undefined) this.value = this.#given;
  }

  /** Why the caller's own value could not be written. */
  get absence(): BinaryError {
    const [, draft] = this.#rehearse(this.#given);
    return this.fault(draft instanceof Misfit ? draft.error.reason : 'expected a value, found nothing');
  }

  override fault(reason: string): BinaryError {
    const start = startOf(this.node, this.pos, this.#from % 8);
    return invalidValue(reason).locate(this.scope.path(), this.out.absolute(start));
  }

  /** Writes `value` on a copy of the field's bytes, whose first and last may be shared with other bit fields. */
  #rehearse(value: unknown): [patch: Output, draft: unknown] {
    const { out, node, scope } = this;
    const patch = Object.assign(
      out.copyOf(Math.floor(this.#from / 8), Math.ceil((this.#to ?? this.#from) / 8)),
      this.#order,
    );
    patch.bitPos = this.#from % 8;
    return [patch, out.writer.attemptWrite(patch, () => node.write(patch, scope, value))];
  }

  /** Lets an attempt that began after this field was written be taken back. */
  #remember(): void {
    const { writer, sheet } = this.out;
    if (!writer.isAttempting) return;
    const [value, isClaimed, isMissing] = [this.value, this.#isClaimed, this.isMissing];
    const first = Math.floor(this.#from / 8);
    const bytes = sheet.bytes.slice(first, Math.ceil((this.#to ?? 0) / 8));
    writer.onUndo((since) => {
      if (this.serial >= since) return;
      [this.value, this.#isClaimed, this.isMissing] = [value, isClaimed, isMissing];
      sheet.bytes.set(bytes, first);
    });
  }
}

/** Writes a field or item that a size, count or offset may name. */
export function writeFillable(node: Node, out: Output, scope: Scope, value: unknown, use: NameUse): unknown {
  if (!node.settable || !(isAbsent(value) || isInteger(value))) return node.write(out, scope, value);
  const slot = new Slot(out, scope, node, use);
  const draft = slot.write(value);
  if (isInteger(draft)) out.writer.define(slot.holder!, slot.key, slot);
  return draft;
}
