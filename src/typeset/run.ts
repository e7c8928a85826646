import { attempts, BinaryError, describe, Interruption, printable, TypesetError } from '../errors.js';
import { isError } from '../view/realm.js';
import type { View } from '../view/view.js';
import { Budget } from './budget.js';
import { Coverage } from './coverage.js';
import type { Damage } from './damage.js';
import type { Typeset } from './descriptor.js';
import type { Names } from './names.js';
import type { Node } from './node.js';
import { onDemand } from './on-demand.js';
import type { Settings } from './options.js';
import type { Scope } from './scope.js';
import type { Source } from './unread/source.js';
import type { Trail } from './unread/trail.js';
import type { Output } from './writing/output.js';

/** What the interpreter needs of the `Binary` that it runs for. */
export interface Host {
  /** Runs `action` with the binary standing at this view and scope. */
  enter<Result>(view: View, scope: Scope, action: () => Result): Result;
  /** A binary of the same kind on another view. */
  sibling(view: View, typeset?: Typeset): Host;
  toBytes(): Uint8Array;
  /**
   * Offers a stream the items of an array, whose scope this is. On read, each call of `step` reads at most one item,
   * until it returns false. If the result is true, the items are the stream's concern.
   */
  divert?(item: Node, view: View, scope: Scope, step?: () => boolean): boolean;
}

/** Generated code for structs and arrays. Each method gives `undefined` when the interpreter has to do the work. */
export interface Specializer {
  read(node: Node, view: View, scope: Scope): unknown;
  /** Reads a short message without setting up a run, which would take as long as the reading. */
  readAlone(node: Node, view: View, settings: Settings): unknown;
  /** Gives the draft. */
  write(node: Node, out: Output, scope: Scope, value: unknown): unknown;
  /** Writes a value that is the whole of new data. */
  encode(node: Node, order: View, value: unknown, settings: Settings): Uint8Array | undefined;
  /** Whether a write that failed may be done over without it. A user's function must not run twice. */
  mayRedo(node: Node): boolean;
}

/** The state of one read. Deferred fields keep it alive. */
export class Run extends Budget {
  /** Above 0 while a fault is only a reason to try something else. */
  speculating = 0;
  /** The scope of each struct value, when the typeset needs that. */
  scopes: WeakMap<object, Scope> | undefined = undefined;
  coverage: Coverage | undefined = undefined;
  trail: Trail | undefined = undefined;
  /** Set once a read that has left a trail is done. */
  source: Source | undefined = undefined;
  damage: Damage | undefined = undefined;
  /** Whether it is only a second look at data, whose faults have been told. */
  isQuiet = false;
  /** Whether what it reads is only what it has written. */
  isWriting = false;
  /** Whether any struct or array of a write has had cargo. */
  hasCargo = false;
  #top: object | undefined;
  specializer: Specializer | undefined = undefined;
  /** The DataView that generated code last needed. */
  data: { bytes: Uint8Array; view: DataView } | undefined = undefined;
  /** For a survey: a function that reads each deferred field, and who to tell of the scope that it will be read in. */
  deferred: (() => unknown)[] | undefined = undefined;
  onDeferred: ((scope: Scope) => void) | undefined = undefined;
  /** For a tracer: is shown the bytes that a codec has decoded. */
  onDecoded: ((window: View) => void) | undefined = undefined;

  /** The byte in which the bit order last changed, and whether its first bits came from the high end. */
  splitByte: { bytes: Uint8Array; bitPos: number; wasMsb: boolean } | undefined = undefined;

  /** The field whose late work is running. */
  late: Scope | undefined = undefined;
  /** Where the last fault under speculation was. Most are never shown, so its path is not worked out. */
  suspect: Suspect | undefined = undefined;

  constructor(
    readonly host: Host,
    readonly settings: Settings,
    readonly names: Names,
    inputSize: number,
  ) {
    super(settings.limits, inputSize);
    if (names.keepsScopes) this.scopes = new WeakMap();
    if (names.keepsCoverage) this.coverage = new Coverage();
  }

  /** Carries for a root value that is no object. */
  get top(): object {
    return (this.#top ??= {});
  }

  /** Throws a located fault of the data, unless `onDamage` takes it. */
  forgive(error: unknown): void {
    if (!this.damage?.covers(error)) throw error;
    this.damage.report(error);
  }

  /** Tries `action`. If the data does not fit, it puts the cursor back and returns the fault, as a `Misfit`. */
  attempt(view: View, action: () => unknown): unknown {
    const { bitPos } = view;
    const { splitByte } = this;
    const forget = this.trail?.mark();
    const covered = this.coverage?.mark;
    const deferred = this.deferred?.length;
    this.speculating++;
    attempts.running++;
    try {
      return action();
    } catch (error) {
      if (!(error instanceof BinaryError) || error.code === 'LIMIT') throw error;
      this.countFailure();
      view.bitPos = bitPos;
      this.splitByte = splitByte;
      if (forget) forget();
      else this.trail?.clear();
      this.coverage?.rewind(covered!);
      this.deferred?.splice(deferred!);
      return new Misfit(error, this.suspect?.error === error ? this.suspect : undefined);
    } finally {
      this.speculating--;
      attempts.running--;
    }
  }

  /** Calls a user's function or type, and turns what that throws into a fault of the data. */
  callUser<Result>(view: View, scope: Scope, action: () => Result): Result {
    try {
      const enter = () => this.host.enter(view, scope, action);
      return onDemand.current ? onDemand.current.outside(scope, enter) : enter();
    } catch (cause) {
      const isOurs = cause instanceof BinaryError || cause instanceof TypesetError || cause instanceof Interruption;
      if (isOurs || isStackOverflow(cause)) throw cause;
      throw new BinaryError('INVALID_DATA', printable(isError(cause) ? cause.message : describe(cause)), {
        cause,
      });
    }
  }

  /** Gives an error its place: the field in hand of `scope`, which starts at the index `pos` of `view`. */
  locate(thrown: unknown, scope: Scope, view: View, pos: number): unknown {
    const error = asLimit(thrown);
    if (!(error instanceof BinaryError) || error.isLocated) return error;
    if (!this.speculating || error.code === 'LIMIT') return error.locate(scope.path(), view.absolute(pos));
    if (this.suspect?.error !== error) this.suspect = { error, scope, offset: view.absolute(pos) };
    return error;
  }

  /** Runs work that may look at fields after that of `scope`. If it meets one, the result is a `NotYet`. */
  lookAhead<Result>(scope: Scope, work: () => Result): Result | NotYet {
    const { late } = this;
    this.late = scope;
    try {
      return work();
    } catch (error) {
      if (error instanceof NotYet) return error;
      throw error;
    } finally {
      this.late = late;
    }
  }

  /** Runs such work now if it can, and otherwise as soon as the fields that it needs are done. */
  whenReady(scope: Scope, work: () => void): void {
    const result = this.lookAhead(scope, work);
    if (result instanceof NotYet) this.after(result.struct, scope, work);
  }

  /** Runs such work when all fields of `struct` are done. The scopes up to it get notes, to show that work is pending. */
  after(struct: Scope, scope: Scope, work: () => void): void {
    scope.closest((between) => between.note() === struct.notes);
    this.add(struct.note().tasks, () => this.whenReady(scope, work));
  }

  /** Called when an expression asks a struct for a field that it does not hold. */
  miss(struct: Scope, name: string): void {
    if (!this.late || !struct.isOpen || !struct.shape!.declares(name)) return;
    if (this.late.closest((scope) => scope === struct)) throw new NotYet(struct);
  }

  /** Adds to a list of pending work. A writer may have to take that back. */
  add<Item>(list: Item[], item: Item): void {
    list.push(item);
  }

  /** Called when code that the interpreter cannot see into has looked at the fields. */
  expose(): void {}
}

interface Suspect {
  error: BinaryError;
  scope: Scope;
  offset: number;
}

/** What a failed attempt gives in place of a value. */
export class Misfit {
  constructor(
    readonly error: BinaryError,
    readonly place?: Suspect,
  ) {}
}

/** A field of `struct` is needed that comes later. */
export class NotYet extends Interruption {
  constructor(readonly struct: Scope) {
    super();
  }
}

/** The engine's own limits, on the stack or on the length of a string, become ours. */
function asLimit(cause: unknown): unknown {
  if (isStackOverflow(cause))
    return new BinaryError('LIMIT', 'the call stack is too small for limits.depth', { cause });
  return cause instanceof RangeError ? new BinaryError('LIMIT', cause.message, { cause }) : cause;
}

/** Engines differ in its class and its words. A regular expression would itself need stack to be compiled. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error &&
  !(error instanceof BinaryError || error instanceof TypesetError) &&
  (error.message.includes('Maximum call stack') ||
    error.message.endsWith(': Stack overflow') ||
    error.name === 'InternalError');
