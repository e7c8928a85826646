import { attempts } from '../../errors.js';
import { lengthOf } from '../../expression/functions.js';
import type { Composite } from '../../kinds/composite.js';
import { notePassed } from '../../kinds/filler.js';
import { noteSlack, type Pads } from '../../kinds/window.js';
import type { Struct } from '../../kinds/struct.js';
import { readGroups } from '../../kinds/varint.js';
import type { Budget } from '../../typeset/budget.js';
import type { Fields } from '../../typeset/descriptor.js';
import type { Node } from '../../typeset/node.js';
import type { Run } from '../../typeset/run.js';
import { isContainer } from '../../typeset/unread/cargo.js';
import { notePointed, type Trail } from '../../typeset/unread/trail.js';
import { Scope, type StructShape } from '../../typeset/scope.js';
import type { BitOrder } from '../../view/cursor.js';
import { View } from '../../view/view.js';
import { STOP, WANTS_SCOPES } from './signals.js';
import { State } from './state.js';

const CARRIER = {} as StructShape;

const sizeOf = ({ slacks, pointers, undo }: Trail): number => slacks + pointers.length + undo.length;

/** The state of a generated read. What it spends is only taken from the budget if it succeeds. */
export class Reading extends State {
  work = 0;
  items = 0;
  /** The end of the bytes at hand, if more may follow; or -1. */
  openEnd = -1;
  verifies = true;
  /** How far the peeks have read that were not noted. */
  peeked = 0;
  /** Where the bytes lie. Asking for that is slow, so it is done once, and only for a blob. */
  buffer: ArrayBufferLike | undefined = undefined;
  byteOffset = 0;
  /** The last mark of the trail, which serves again until that changes. */
  #mark: (() => void) | undefined;
  #markedSize = -1;

  constructor(
    bytes: Uint8Array,
    data: DataView,
    scope: Scope | undefined,
    readonly budget: Budget,
    readonly view?: View,
  ) {
    super(bytes, data, scope, budget.limits.depth);
  }

  get isWithinLimits(): boolean {
    return this.work <= this.budget.workLeft && this.items <= this.budget.itemsLeft;
  }

  /** Called when the end of a window decides something. */
  meet(end: number): true {
    if (end === this.openEnd) throw STOP;
    return true;
  }

  slice(from: number, size: number): Uint8Array {
    if (!this.buffer) ({ buffer: this.buffer, byteOffset: this.byteOffset } = this.bytes);
    return new Uint8Array(this.buffer!, this.byteOffset + from, size);
  }

  /** Reads a varint that is too long for a `number`. */
  readGroups(pos: number, end: number, isBigEndian: boolean, isSigned: boolean): unknown {
    this.meet(end);
    const view = new View(this.bytes).between(pos, end);
    const value = readGroups(view, isBigEndian, isSigned);
    this.pos = view.pos;
    return value;
  }

  charge(value: unknown): unknown {
    this.work += lengthOf(value) >> 4;
    return value;
  }

  get slacks(): number {
    return this.scope?.run.trail?.slacks ?? 0;
  }

  markTrail(): (() => void) | undefined {
    const trail = this.scope?.run.trail;
    if (!trail) return undefined;
    if (sizeOf(trail) !== this.#markedSize) [this.#mark, this.#markedSize] = [trail.mark(), sizeOf(trail)];
    return this.#mark;
  }

  rewindTrail(forget: (() => void) | undefined): void {
    const trail = this.scope?.run.trail;
    if (!trail || (forget === this.#mark && sizeOf(trail) === this.#markedSize)) return;
    if (forget) forget();
    else trail.clear();
    this.#markedSize = -1;
  }

  /** As much of a scope as tells which struct carries unread bytes, and for which field. */
  carrier(values: Fields, key: string | undefined): Scope {
    const scope = this.#bareScope();
    scope.values = values;
    scope.shape = CARRIER;
    scope.key = key;
    return scope;
  }

  noteSlack(
    inner: Node,
    start: number,
    pos: number,
    end: number,
    value: unknown,
    pads: Pads,
    carrier: Scope | undefined,
    isPart: boolean,
  ): void {
    if (this.peeked > pos) this.wantScopes();
    if (!carrier && (isPart || inner.computed || !isContainer(value))) throw STOP;
    if (isPart) carrier!.note().isMerging = true;
    const scope = carrier ?? this.#bareScope();
    this.#speculating(() => noteSlack(inner, this.#viewOf(start, pos, end), scope, value, pads));
  }

  notePassed(start: number, from: number, pos: number, end: number, topic: string, carrier: Scope | undefined): void {
    if (!carrier) throw STOP;
    this.#speculating(() => notePassed(this.#viewOf(start, pos, end), carrier, from, topic));
  }

  notePointed(start: number, from: number, pos: number, end: number, slacks: number): void {
    notePointed(this.#run, this.#viewOf(start, pos, end), from, slacks);
  }

  get #run(): Run {
    if (!this.scope) throw STOP;
    return this.scope.run;
  }

  #bareScope(): Scope {
    return new Scope(this.#run, undefined, this.view!);
  }

  #viewOf(start: number, pos: number, end: number): View {
    const view = this.view!.between(start, end);
    view.pos = pos;
    return view;
  }

  /** No fault is shown from generated code, and all that it does may be taken back. */
  #speculating<Result>(action: () => Result): Result {
    const run = this.#run;
    run.speculating++;
    attempts.running++;
    try {
      return action();
    } finally {
      run.speculating--;
      attempts.running--;
    }
  }

  // The rest sets up what the interpreter needs when generated code calls on it.

  wantScopes(): never {
    throw WANTS_SCOPES;
  }

  cursor(view: View, pos: number, spareBits: number, littleEndian = view.littleEndian, order?: BitOrder): View {
    view.pos = pos;
    view.spareBits = spareBits;
    view.littleEndian = littleEndian;
    if (order) view.bitOrder = order;
    return view;
  }

  openArguments(outer: Scope, view: View, values: Fields): Scope {
    const scope = outer.child(view);
    scope.values = values;
    return scope;
  }

  openArray(outer: Scope, view: View, items: unknown[]): Scope {
    const scope = outer.child(view);
    scope.items = items;
    return scope;
  }

  openStruct(outer: Scope, view: View, shape: Composite, values: Fields): Scope {
    const scope = this.openArguments(outer, view, values);
    scope.shape = shape;
    scope.isOpen = true;
    scope.depth = this.depth;
    return scope;
  }

  atItem(scope: Scope, index: number): Scope {
    scope.key = scope.index = index;
    return scope;
  }

  /** With a `part`, its deferred fields may be asked for ahead of their turn, and start at `cursor`. */
  atField(scope: Scope, key: string | undefined, part?: Struct, cursor?: View): Scope {
    scope.key = key;
    if (scope.notes) scope.notes.isMerging = false;
    if (part) Object.assign(scope.note(), { part, cursor });
    return scope;
  }

  /** For a part of an `extend` that yields a struct of its own. */
  atPart(scope: Scope): Scope {
    scope.key = undefined;
    scope.note().isMerging = true;
    return scope.child();
  }

  interpret(node: Node, view: View, scope: Scope): unknown {
    const { depth } = scope;
    scope.depth = this.depth;
    try {
      return this.#speculating(() => node.read(view, scope));
    } finally {
      scope.depth = depth;
    }
  }
}
