import type { Kind } from '../typeset/arguments.js';
import type { Node } from '../typeset/node.js';
import { Misfit } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { Repeat, requireList } from './repeat.js';

/** Whether `node` can be read at the cursor, which stays where it is. */
export function parses(node: Node, view: View, scope: Scope): boolean {
  const fork = view.fork();
  const { run } = scope;
  const forget = run.trail?.mark();
  const found = run.attempt(fork, () => node.read(fork, scope));
  // It is only a look, so the bytes that it has passed over are not unread.
  if (forget) forget();
  else run.trail?.clear();
  return !(found instanceof Misfit);
}

/** As many items as parse. With a `start`, an item is due wherever that parses, and a damaged one is an error. */
export class Many extends Repeat {
  constructor(
    item: Node,
    readonly start: Node | undefined,
  ) {
    super(item);
    if (start) this.children = [item, start];
  }

  protected readArray(view: View, outer: Scope): unknown[] {
    const scope = this.open(view, outer);
    const readItem = () => this.readItem(view, scope);
    return this.readWhile(view, scope, () => {
      if (view.isEof || (this.start && !parses(this.start, view, scope))) return false;
      return !((this.start ? readItem() : scope.run.attempt(view, readItem)) instanceof Misfit);
    });
  }

  protected writeArray(out: Output, outer: Scope, value: unknown): unknown[] {
    const isDue = (view: View, scope: Scope) => !view.isEof && parses(this.start ?? this.item, view, scope);
    const scope = this.writeAll(out, outer, requireList(value), (scope, write) => {
      if (this.start)
        out.frame.readBack(out, scope, (view, at) => !isDue(view, at) && 'would not be taken for an item');
      const { bitPos, frame } = out;
      write();
      if (out.bitPos !== bitPos) return;
      const isLost = (view: View) => view.isEof || frame.padByte !== undefined;
      frame.readBack(out, scope, (view) => isLost(view) && 'takes no room, so it would not be read back');
    });
    out.frame.readBack(out, scope, (view, at) => isDue(view, at) && 'what follows it would be read as another item');
    return scope.items!;
  }
}

export const many: Kind = (args) => new Many(args.type('member'), args.given() && args.type());
