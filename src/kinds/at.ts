import { invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { Io } from '../typeset/evaluate.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { NO_SIZE } from '../typeset/size.js';
import { notePointed } from '../typeset/unread/trail.js';
import { Link } from '../typeset/writing/link.js';
import { Output } from '../typeset/writing/output.js';
import { offsets } from '../typeset/writing/plan.js';
import type { View } from '../view/view.js';
import { LOST } from './lost.js';

/** Pointers are how a small input fans out, and following one costs about as much as reading this many fields. */
export const JUMP_STEPS = 8;

/** Data elsewhere in a window. */
export class At extends Wrapper {
  constructor(
    readonly offset: Expression,
    inner: Node,
    readonly io: Expression | undefined,
    readonly alignment: Expression | undefined,
  ) {
    super(inner, offset, io, alignment);
    this.takes(NO_SIZE);
    offsets.add(offset);
  }

  override read(view: View, scope: Scope): unknown {
    const offset = this.offset.count(scope, view);
    const window = this.#window(view, scope);
    const target = (window instanceof Output ? window.frame.out.reader() : window.fork()).orderedAs(view);
    const from = target.start + offset;
    try {
      scope.run.spend(JUMP_STEPS);
      target.seek(Math.min(offset, Number.MAX_SAFE_INTEGER));
      const slacks = scope.run.trail?.slacks ?? 0;
      const value = this.inner.read(target, scope);
      target.pos = scope.run.damage?.broken.get(target) ?? target.pos;
      // Bytes that are only looked at are not written back.
      if (!this.computed) notePointed(scope.run, target, from, slacks);
      scope.run.coverage?.add(target, from, target.pos);
      measure(scope, target, from);
      return value;
    } catch (error) {
      throw scope.run.locate(error, scope, target, from);
    }
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const window = this.#window(out, scope);
    if (!(window instanceof Output)) throw invalidValue('points into data that is not being written');
    const place = scope.child();
    const link = new Link(this.offset, place, out);
    const alignment = this.alignment?.count(scope, out) || 1;
    const target = out.pointing(window.frame, link.given);
    place.start = scope.start = target.absolute(0);
    const piece = { out: target, scope: place, offset: link.given, link, alignment };
    if (value === LOST) return window.frame.layout.addLost(piece);
    try {
      const draft = this.inner.write(target, scope, value);
      measure(scope, target, 0);
      window.frame.layout.add(piece);
      return draft;
    } catch (error) {
      throw out.writer.locate(error, scope, target, 0);
    }
  }

  #window(view: View, scope: Scope): View {
    return this.io ? Io.viewOf(this.io.evaluate(scope, view)) : view;
  }
}

function measure(scope: Scope, view: View, from: number): void {
  const [owner, key] = scope.cell ?? [];
  if (typeof key === 'string' && scope.run.names.use(key).measured)
    owner!.measure(key, { view, from: from * 8, to: view.bitPos });
}

export const at: Kind = (args) =>
  new At(
    args.link('an offset'),
    args.type('target'),
    args.given() && args.expression('an _io'),
    args.given() && args.expression('an alignment'),
  );
