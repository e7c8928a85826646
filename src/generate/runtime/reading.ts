import { attempts } from '../../errors.js';
import { lengthOf } from '../../expression/functions.js';
import type { Composite } from '../../kinds/composite.js';
import type { Struct } from '../../kinds/struct.js';
import { readGroups } from '../../kinds/varint.js';
import type { Budget } from '../../typeset/budget.js';
import type { Fields } from '../../typeset/descriptor.js';
import type { Node } from '../../typeset/node.js';
import type { Scope } from '../../typeset/scope.js';
import type { BitOrder } from '../../view/cursor.js';
import { View } from '../../view/view.js';
import { STOP, WANTS_SCOPES } from './signals.js';
import { State } from './state.js';

/** The state of a generated read. What it spends is only taken from the budget if it succeeds. */
export class Reading extends State {
  work = 0;
  items = 0;
  /** The end of the bytes at hand, if more may follow; or -1. */
  openEnd = -1;
  verifies = true;
  /** Where the bytes lie. Asking for that is slow, so it is done once, and only for a blob. */
  buffer: ArrayBufferLike | undefined = undefined;
  byteOffset = 0;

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

  /** No fault is shown from here, since the interpreter does the whole over if one ends the read. */
  interpret(node: Node, view: View, scope: Scope): unknown {
    const { run, depth } = scope;
    scope.depth = this.depth;
    run.speculating++;
    attempts.running++;
    try {
      return node.read(view, scope);
    } finally {
      scope.depth = depth;
      run.speculating--;
      attempts.running--;
    }
  }
}
