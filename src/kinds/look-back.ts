import type { Kind } from '../typeset/arguments.js';
import { Io } from '../typeset/evaluate.js';
import type { Scope } from '../typeset/scope.js';
import { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { At } from './at.js';

/** Bytes that belong to other fields, seen as another type. It reads as `at` does, and never writes. */
export class LookBack extends At {
  override computed = true;

  override read(view: View, scope: Scope): unknown {
    if (!(view instanceof Output)) return super.read(view, scope);
    // What it sees may hold a size that is still to be filled in.
    scope.run.expose();
    const window = this.io ? Io.viewOf(this.io.evaluate(scope, view)) : view;
    const outer = window instanceof Output && window.frame.out;
    if (!outer || outer.sheet !== view.sheet) return super.read(view, scope);
    // An outer window only takes in the bytes of an inner one when that is complete.
    const { end } = outer;
    outer.end = Math.max(end, view.end);
    try {
      return super.read(view, scope);
    } finally {
      outer.end = end;
    }
  }

  override write(out: Output, scope: Scope): unknown {
    return this.read(out, scope);
  }
}

export const lookBack: Kind = (args) =>
  new LookBack(args.amount('an offset'), args.type('target'), args.given() && args.expression('an _io'), undefined);
