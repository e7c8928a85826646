import { BinaryError, expected, invalidValue } from '../errors.js';
import type { Damage } from '../typeset/damage.js';
import { isRecord } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import type { NameUse } from '../typeset/names.js';
import { Node, startOf } from '../typeset/node.js';
import { countOf, type Scope } from '../typeset/scope.js';
import { takesNoRoom } from '../typeset/size.js';
import { cargoOf, load } from '../typeset/unread/cargo.js';
import { notePrints, realigned } from '../typeset/unread/pairing.js';
import { trailOf } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { writeFillable } from '../typeset/writing/slot.js';
import { isList } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { Composite } from './composite.js';
import { writeOrCompute } from './value.js';

/** V8 ends the process, and does not throw, when an array outgrows about this. */
export const MOST_ITEMS = 105_000_000;
/** An array with no count that stands still for this many items is taken to be endless. */
export const MOST_IDLE_ITEMS = 1024;

export function requireList(value: unknown): ArrayLike<unknown> {
  if (isList(value)) return value;
  throw invalidValue(expected('an array', value));
}

/** Whether damage has ended an array early, so that it need not end as its type says. */
export const isCut = (items: unknown): boolean => cargoOf(items)?.['#cut'] === true;

/** What all kinds of array share: the scope of the items, the limits, and the place of an error. */
export abstract class Repeat extends Node {
  constructor(
    readonly item: Node,
    ...expressions: (Expression | undefined)[]
  ) {
    super();
    this.packed = item.packed;
    this.children = [item];
    this.expressions = expressions.filter((expression) => expression !== undefined);
  }

  protected abstract readArray(view: View, outer: Scope): unknown[];
  protected abstract writeArray(out: Output, outer: Scope, value: unknown): unknown[];

  read(view: View, outer: Scope): unknown {
    return outer.run.specializer?.read(this, view, outer) ?? notePrints(this.readArray(view, outer));
  }

  write(out: Output, outer: Scope, value: unknown): unknown {
    const shortcut = this.tableUse(outer) || cargoOf(value) ? undefined : out.writer.shortcut;
    return shortcut?.write(this, out, outer, value) ?? this.writeArray(out, outer, value);
  }

  /** The scope of the items. Its `items` are the result. */
  open(view: View, outer: Scope): Scope {
    const scope = outer.child(view);
    scope.items = [];
    scope.index = 0;
    return scope;
  }

  /** Reads one more item. */
  readItem(view: View, scope: Scope): unknown {
    const items = scope.items!;
    const { pos, spareBits } = view;
    scope.key = scope.index = countOf(items);
    try {
      scope.run.countItem();
      if (items.length >= MOST_ITEMS)
        throw new RangeError('too many items for one array; use a typedArray or a stream');
      const value = this.item.read(view, scope);
      items.push(value);
      return value;
    } catch (error) {
      throw scope.run.locate(error, scope, view, startOf(this.item, pos, spareBits));
    }
  }

  protected readItems(view: View, outer: Scope, count: number): unknown[] {
    const scope = this.open(view, outer);
    if (scope.run.host.divert || scope.run.damage)
      return this.readWhile(view, scope, this.#countdown(view, scope, count), Infinity);
    for (let i = 0; i < count; i++) this.readItem(view, scope);
    return scope.items!;
  }

  #countdown(view: View, scope: Scope, count: number): () => boolean {
    return () => {
      if (scope.index! >= count) return false;
      this.readItem(view, scope);
      return true;
    };
  }

  /** Calls `step`, which reads at most one item, until it returns false. */
  protected readWhile(view: View, scope: Scope, next: () => boolean, mostIdle = MOST_IDLE_ITEMS): unknown[] {
    const { run } = scope;
    const step = run.damage ? () => this.#stepOrEnd(view, scope, next, run.damage!) : next;
    // No item of a stream has a use for the trail of those before it.
    if (run.host.divert?.(this.item, view, scope, () => ((run.trail = undefined), step()))) return scope.items!;
    for (let idle = 0, before = view.bitPos; step(); before = view.bitPos) {
      scope.index = scope.items!.length;
      idle = view.bitPos === before ? idle + 1 : 0;
      if (idle > mostIdle) throw endless();
    }
    return scope.items!;
  }

  /** Under `onDamage`, the outermost array ends before an item that is not whole. */
  #stepOrEnd(view: View, scope: Scope, step: () => boolean, damage: Damage): boolean {
    const { pos } = view;
    const forget = trailOf(scope.run).mark();
    const isOutermost = damage.nearArrays === 0 && damage.windows === 0 && !scope.run.speculating;
    damage.arrays++;
    damage.nearArrays++;
    let goesOn = false;
    try {
      goesOn = step();
    } catch (error) {
      if (!isOutermost || !damage.covers(error)) throw error;
      const fault = scope.run.locate(error, scope, view, pos) as typeof error;
      forget();
      if (takesNoRoom(this.item.size)) damage.report(fault, true);
      else damage.giveUp(fault, view, pos);
      load(scope.items!, { '#cut': true });
    } finally {
      damage.arrays--;
      damage.nearArrays--;
    }
    if (isOutermost && !goesOn && view.pos >= view.end) damage.arraysAtEnd++;
    return goesOn;
  }

  /** Writes one more item. With a `table`, the item may be a size or an offset. */
  protected writeItem(out: Output, scope: Scope, value: unknown, table?: NameUse): unknown {
    const items = scope.items!;
    const { pos, spareBits } = out;
    scope.key = scope.index = items.length;
    try {
      out.writer.allow(1);
      const isFillable = table && !this.item.computed;
      const draft = isFillable ? writeFillable(this.item, out, scope, value, table) : this.#put(out, scope, value);
      items.push(draft);
      return draft;
    } catch (error) {
      throw out.writer.locate(error, scope, out, startOf(this.item, pos, spareBits));
    }
  }

  /** A struct or an array asks for generated code by itself; a choice or a window around one does not. */
  #put(out: Output, scope: Scope, value: unknown): unknown {
    const { item } = this;
    const { shortcut, hasCargo } = out.writer;
    const isWrapped = isRecord(value) && !item.computed && !(item instanceof Composite) && !hasCargo;
    return (
      (isWrapped ? shortcut?.write(item, out, scope, value) : undefined) ?? writeOrCompute(item, out, scope, value)
    );
  }

  /** Writes all items. `each` wraps the writing of one. */
  protected writeAll(out: Output, outer: Scope, values: ArrayLike<unknown>, each?: EachItem): Scope {
    const scope = this.open(out, outer);
    if (scope.run.host.divert?.(this.item, out, scope)) return scope;
    const table = this.tableUse(outer);
    if (cargoOf(values)) out.writer.carry(scope.items!, realigned(values));
    for (let i = 0; i < values.length; i++) {
      scope.key = scope.index = i;
      scope.start = out.absolute(startOf(this.item, out.pos, out.spareBits));
      if (each) each(scope, () => this.writeItem(out, scope, values[i], table));
      else this.writeItem(out, scope, values[i], table);
    }
    scope.key = undefined;
    scope.start = outer.start;
    scope.index = values.length;
    return scope;
  }

  /** Set if this array is a field whose items some expression names as sizes or offsets. */
  protected tableUse(outer: Scope): NameUse | undefined {
    const key = outer.cell?.[1];
    const use = typeof key === 'string' ? outer.run.names.use(key) : undefined;
    return use?.tabled ? use : undefined;
  }
}

type EachItem = (scope: Scope, write: () => unknown) => void;

const endless = () =>
  new BinaryError('LIMIT', 'the items take no room, so the array would outgrow any limits.itemsPerByte');
