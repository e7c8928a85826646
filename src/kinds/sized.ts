import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { onDemand } from '../typeset/on-demand.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { put } from './value.js';

export const readWindow = (inner: Node, window: View, scope: Scope): unknown =>
  onDemand.current ? onDemand.current.readWindow(inner, window, scope, readContent) : readContent(inner, window, scope);

export function writeWindow(inner: Node, window: Output, scope: Scope, value: unknown): unknown {
  const write = (given: unknown) => put(inner, window, scope, given);
  return onDemand.current ? onDemand.current.writeWindow(inner, window, scope, value, write) : write(value);
}

function readContent(inner: Node, window: View, scope: Scope): unknown {
  const value = inner.read(window, scope);
  scope.run.coverage?.leave(window);
  return value;
}

/** A window of a stated size, or of all that is left. */
export class Sized extends Wrapper {
  constructor(
    readonly length: Expression | undefined,
    inner: Node,
  ) {
    super(inner, length);
    this.takes(inBytes(length?.fixed));
  }

  override read(view: View, scope: Scope): unknown {
    return readWindow(this.inner, view.window(this.length ? this.length.count(scope, view) : view.bytesLeft), scope);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const link = this.length && new Link(this.length, scope, out);
    const given = link ? link.given : out.expectedRest;
    const window = out.open(scope, given);
    const frame = (out.passing = window.frame);
    let draft;
    try {
      draft = writeWindow(this.inner, window, scope, value);
    } finally {
      out.passing = undefined;
    }
    const length = frame.finish();
    const size = link ? link.fill(length, 'bytes', (more) => frame.canPad(more)) : frame.sizeFor(given);
    frame.close(size);
    out.claim(size);
    if (!link) out.frame.endHere(out, scope);
    return draft;
  }
}

export const sized: Kind = (args) => new Sized(args.given() && args.link('a size in bytes'), args.type());
