import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { readSized, writeWindow } from './window.js';

/** Whether the size that `link` gives has to stay: no field is filled in for it, or derived from the content. */
function isFinal({ target, expression }: Link): boolean {
  const { freeNames, members, names } = expression;
  return !target && ![...freeNames, ...members.flat()].some((name) => names.use(name).derived);
}

/** A window of a stated size, or of all that is left. */
export class Sized extends Wrapper {
  constructor(
    readonly length: Expression | undefined,
    inner: Node,
  ) {
    super(inner, length);
    this.takes(inBytes(length?.fixed));
    this.isWindow = true;
  }

  override read(view: View, scope: Scope): unknown {
    const pads = !this.length ? 'nothing' : this.size ? 'all' : 'text';
    return readSized(this.inner, view, scope, this.length?.count(scope, view), pads);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const link = this.length && new Link(this.length, scope, out);
    const given = link ? link.given : out.expectedRest;
    const window = out.open(scope, given);
    const frame = (out.passing = window.frame);
    if (link ? isFinal(link) : out.frame.room !== undefined && out === out.frame.out) frame.room = given;
    let draft;
    try {
      draft = writeWindow(this.inner, window, scope, value);
    } finally {
      out.passing = undefined;
    }
    const length = frame.finish();
    const isExact = frame.hasShiftedTail && Number.isInteger(link?.target?.valueFor(length));
    const size = link ? link.fill(length, 'bytes', (more) => !isExact && frame.canPad(more)) : frame.sizeFor(given);
    frame.close(size);
    out.claim(size);
    if (!link) out.frame.endHere(out, scope);
    return draft;
  }
}

export const sized: Kind = (args) => new Sized(args.given() && args.link('a size in bytes'), args.type());
