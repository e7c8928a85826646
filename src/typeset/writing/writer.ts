import { attempts, BinaryError } from '../../errors.js';
import type { View } from '../../view/view.js';
import type { Expression } from '../expression.js';
import type { Names } from '../names.js';
import type { Node } from '../node.js';
import type { Settings } from '../options.js';
import { Misfit, Run, type Host, type Specializer } from '../run.js';
import type { Scope } from '../scope.js';
import { cargoOf, load, type Cargo, type Unread } from '../unread/cargo.js';
import type { Output } from './output.js';
import { Cell, type Slot } from './slot.js';
import type { Underlay } from './underlay.js';

/** How a computed field or a parameter gets its value. */
export interface Formula {
  expression: Expression;
  scope: Scope;
  /** For a computed field: its place in the order of writing. */
  serial?: number;
}

/** Real formats settle in two to five passes; more mean that two parts of the value disagree. */
const MOST_PASSES = 16;
/** A size that feeds on itself multiplies the output in every pass, and would run out of memory before that. */
const MOST_GROWTHS = 4;

/** Gives a function that is told the size of each unsettled pass, and says when to give up. */
export function passLimit(): (size: number) => boolean {
  let [passes, growths, last] = [0, 0, Infinity];
  return (size) => {
    if (size > last * 1.5) growths++;
    last = size;
    return ++passes >= MOST_PASSES || growths > MOST_GROWTHS;
  };
}

/** What a write carries from one pass to the next. */
export interface Memory {
  underlay: Underlay;
  /** Carries for a root value that is no object. */
  top: object;
  /** The unread bytes that have been written. */
  unread: Set<Unread>;
  /** For each read that left deferred fields, its root as a fresh read gives it. */
  freshReads: Map<Run, unknown>;
  /** The windows of fixed size whose pointed data only fits if it is all laid out anew. */
  crowded: Set<string>;
  /** How many passes are done. */
  passes: number;
  /** Under `strict`: the given values of computed fields that did not work out so at first, by path. */
  edits: Map<string, unknown>;
  /** The sizes of windows that were asked for theirs, by path. */
  windowSizes: Map<string, number>;
  /** What codecs have made of their input, by path. */
  encoded: Map<string, { plain: Uint8Array; packed: Uint8Array }>;
  /** Whether generated code wrote a part. Its fields cannot be filled in later, which may be the cause of a fault. */
  hasGenerated?: boolean;
}

/**
 * The state of one pass of a write. A pass writes the value and corrects sizes, counts and offsets as it learns them.
 * A correction is patched into the bytes, unless something has relied on the old value: then the pass is repeated.
 */
export class Writer extends Run {
  /** Generated code for writing. What a writer reads is too little to need any. */
  shortcut: Specializer | undefined;
  /** Set by generated code when a check that it left for later has failed: the interpreter then starts over. */
  isUnsure = false;
  /** Counts the fields that can be corrected. */
  serial = 0;
  /** Ticks whenever something may have come to rely on any field written so far. */
  clock = 0;
  /** Faults that a correction may yet remove. */
  readonly doubts: BinaryError[] = [];
  readonly standIns: Slot[] = [];
  /** Defaults that were made from fields which may yet be corrected. */
  readonly defaults: Pick<Slot, 'withdraw'>[] = [];
  /** Reasons for another pass, each with the serial of the field at fault. */
  readonly repeats: { serial: number; fault(): BinaryError }[] = [];
  /** The drafts of tables of sizes or offsets, with the source of the expression that counts their items. */
  readonly tables = new Map<unknown, { source: unknown; serial: number }>();
  readonly #sources = new Map<unknown, Map<unknown, Cell | Formula>>();
  #attempts = 0;
  readonly #journal: ((since: number) => void)[] = [];

  constructor(
    host: Host,
    settings: Settings,
    names: Names,
    readonly memory: Memory,
  ) {
    super(host, settings, names, 0);
    this.isWriting = true;
    this.hasCargo = cargoOf(memory.top) !== undefined;
  }

  override get top(): object {
    return this.memory.top;
  }

  get isAttempting(): boolean {
    return this.#attempts > 0;
  }

  /** Why the bytes of this pass cannot be used, if they cannot. */
  get fault(): BinaryError | undefined {
    return this.doubts[0] ?? this.standIns.find((slot) => slot.isMissing)?.absence ?? this.repeats.at(-1)?.fault();
  }

  override expose(): void {
    this.clock++;
  }

  override add<Item>(list: Item[], item: Item): void {
    list.push(item);
    if (this.#attempts) this.#journal.push(() => list.pop());
  }

  /** On write, whatever does not add up is a fault of the value. */
  override locate(error: unknown, scope: Scope, view: View, pos: number): unknown {
    if (error instanceof BinaryError && !error.isLocated && !this.speculating && error.code.endsWith('DATA')) {
      error = new BinaryError('INVALID_VALUE', error.reason, 'cause' in error ? { cause: error.cause } : undefined);
    }
    return super.locate(error, scope, view, pos);
  }

  repeat(serial: number, fault: () => BinaryError): void {
    this.add(this.repeats, { serial, fault });
  }

  /** Takes out of the draft what must not pass for the caller's value in the next pass. */
  withdraw(firstStandIn = 0, firstDefault = 0): void {
    for (const field of [...this.standIns.slice(firstStandIn), ...this.defaults.slice(firstDefault)]) field.withdraw();
  }

  /** `undo` gets the serial at which the attempt began. */
  onUndo(undo: (since: number) => void): void {
    if (this.#attempts) this.#journal.push(undo);
  }

  /** Gives a draft the cargo of the caller's value. */
  carry(draft: object, cargo: Cargo): void {
    this.hasCargo = true;
    load(draft, cargo);
  }

  addTable(draft: unknown[], count?: Expression): void {
    this.tables.set(draft, { source: count?.source, serial: this.serial++ });
  }

  /** Says where the value of a field of a draft comes from. */
  define(holder: object, key: string | number, source: Cell | Formula): void {
    const sources = this.#sources.get(holder) ?? new Map();
    this.#sources.set(holder, sources.set(key, source));
  }

  sourceOf(holder: unknown, key: unknown): Cell | Formula | undefined {
    return this.#sources.get(holder)?.get(key);
  }

  /** Lets go of the slots of a finished struct, with all the bytes that they hold on to, unless a path may name one. */
  release(draft: object): void {
    const sources = this.#sources.size > 0 ? this.#sources.get(draft) : undefined;
    if (!sources) return;
    for (const key of sources.keys()) if (this.names.use(key as string).member) return;
    this.#sources.delete(draft);
  }

  /** Follows the fields of a draft into the struct that they were copied to. */
  rehome(draft: object, holder: object): void {
    for (const [key, source] of this.#sources.get(draft) ?? []) {
      if (source instanceof Cell) source.holder = holder;
      this.define(holder, key as string, source);
    }
  }

  /** Runs `write`; a fault of the value becomes a doubt, and the result is then `fallback`. */
  orDoubt(out: Output, scope: Scope, fallback: unknown, write: () => unknown): unknown {
    try {
      return write();
    } catch (error) {
      if (!isFaultOfValue(error)) throw error;
      out.doubt(error, scope);
      return fallback;
    }
  }

  /** Runs `write`. If that fails or raises a doubt, all that it did is taken back and the result is a `Misfit`. */
  attemptWrite(out: Output, write: () => unknown): unknown {
    const doubts = this.doubts.length;
    return this.#undoably(out, (undo) => {
      let error: BinaryError;
      attempts.running++;
      try {
        const draft = write();
        if (this.doubts.length === doubts) return draft;
        error = this.doubts[doubts];
      } catch (thrown) {
        if (!isFaultOfValue(thrown)) throw thrown;
        error = thrown;
      } finally {
        attempts.running--;
      }
      undo();
      this.countFailure();
      return new Misfit(error);
    });
  }

  /** Writes one value until its own fields agree, for callers who cannot wait for the next pass. */
  settle(node: Node, out: Output, scope: Scope, value: unknown): unknown {
    const { serial } = this;
    const [repeats, standIns, defaults] = [this.repeats.length, this.standIns.length, this.defaults.length];
    return this.#undoably(out, (undo) => {
      for (const givesUp = passLimit(); ;) {
        value = node.write(out, scope, value);
        const unsettled =
          this.repeats.length > repeats && this.repeats.slice(repeats).findLast((repeat) => repeat.serial >= serial);
        if (!unsettled) return value;
        if (givesUp(out.end)) throw unsettled.fault();
        this.withdraw(standIns, defaults);
        undo();
      }
    });
  }

  #undoably<Result>(out: Output, action: (undo: () => void) => Result): Result {
    const { serial } = this;
    const { bitPos, end } = out;
    const { length } = this.#journal;
    this.#attempts++;
    try {
      return action(() => {
        while (this.#journal.length > length) this.#journal.pop()!(serial);
        out.sheet.eraseFrom(end);
        out.end = end;
        out.bitPos = bitPos;
      });
    } finally {
      if (--this.#attempts === 0) this.#journal.length = 0;
    }
  }
}

/** An error that is already a located fault of data comes from a deferred field of the caller's value. */
const isFaultOfValue = (error: unknown): error is BinaryError =>
  error instanceof BinaryError && (error.code === 'INVALID_VALUE' || (!error.isLocated && error.code !== 'LIMIT'));
