import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord } from '../typeset/descriptor.js';
import { toCount, type Expression } from '../typeset/expression.js';
import { Node, Wrapper } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { NO_SIZE } from '../typeset/size.js';
import { Output } from '../typeset/writing/output.js';
import type { Place, Relocation } from '../typeset/writing/relocation.js';
import { Cell } from '../typeset/writing/slot.js';
import type { View } from '../view/view.js';

/** The window that `_root._io` means. */
const rootView = (scope: Scope): View => scope.closest((top) => !top.parent || top.notes?.isRoot)!.view;

/** There is none while a stream writes its items, since it never has the whole window. */
export function relocationOf(scope: Scope): Relocation | undefined {
  const view = rootView(scope);
  return view instanceof Output && view.writer === scope.run ? view.frame.relocation : undefined;
}

/** A cell that follows its field into an `extend`. */
function cellAt(out: Output, scope: Scope): Cell {
  const cell = new Cell(out, scope);
  if (typeof cell.key === 'string' && cell.holder) out.writer.define(cell.holder, cell.key, cell);
  return cell;
}

/** The drafts of anchors that were left out. They stay new in later passes, since no pointer was meant for them. */
const newPlaces = new WeakSet<object>();

/** Where some earlier fields lie. On write, the given value says where they were. */
export class Anchor extends Node {
  override size = NO_SIZE;
  override settable = false;
  override keys = ['offset', 'size'];

  constructor(
    /** The `sizeof` of the first field, and of the last if that is another. */
    bounds: Expression[],
  ) {
    super();
    this.expressions = bounds;
  }

  read(view: View, scope: Scope): Place | undefined {
    const spans = this.expressions.flatMap((bound) => bound.findSpan!(scope, view) ?? []);
    if (spans.length === 0) return undefined;
    const [{ view: window, from }] = spans;
    const root = rootView(scope);
    // Decoded bytes have no place in the data around them.
    if (window.anchor !== root.anchor) return undefined;
    const first = Math.floor(from / 8);
    return {
      offset: window.origin + window.start + window.offsetOf(first) - (root.origin + root.start),
      size: Math.max(Math.ceil(spans.at(-1)!.to / 8) - first, 0),
    };
  }

  write(out: Output, scope: Scope, value: unknown): unknown {
    const now = this.read(out, scope);
    if (!now) return undefined;
    const were = isAbsent(value) || newPlaces.has(value) ? undefined : placeOf(value, now.size);
    if (!were) newPlaces.add(now);
    const relocation = relocationOf(scope);
    if (!relocation && were && were.offset !== now.offset) {
      throw invalidValue('has moved, and a stream cannot move the pointers to it');
    }
    relocation?.add({ cell: cellAt(out, scope), were, now });
    return were ?? now;
  }
}

function placeOf(value: unknown, usualSize: number): Place {
  const [offset, size] = isRecord(value) ? [toCount(value.offset), toCount(value.size ?? usualSize)] : [];
  if (offset === undefined || size === undefined) throw invalidValue(expected('{ offset, size }', value));
  return { offset, size };
}

/** An offset, or a list of them, that moves with the anchor in which it points. */
export class Pointer extends Wrapper {
  constructor(
    inner: Node,
    readonly base: Expression | undefined,
  ) {
    super(inner, base);
    this.settable = false;
  }

  override get isLate(): boolean {
    return true;
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const cell = cellAt(out, scope);
    const draft = this.inner.write(out, scope, value);
    const base = () => this.base?.count(cell.scope, out) ?? 0;
    if (draft !== undefined) relocationOf(scope)?.add({ cell, draft, base });
    return draft;
  }
}

export const anchor: Kind = (args) => {
  const sizeOfField = () => args.expressionOf(`sizeof(${JSON.stringify(args.text('a field'))})`, []);
  return new Anchor([sizeOfField(), ...(args.given() ? [sizeOfField()] : [])]);
};

export const pointer: Kind = (args) => new Pointer(args.type(), args.given() && args.amount('an offset'));
