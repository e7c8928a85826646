import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBits } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import { copyBits } from '../view/bits.js';
import type { Cursor } from '../view/cursor.js';
import { View } from '../view/view.js';

/** Bits that start anywhere, copied so that they start on a byte. */
export class BitSized extends Wrapper {
  constructor(
    readonly bits: Expression,
    inner: Node,
  ) {
    super(inner, bits);
    this.takes(inBits(bits.fixed), true);
  }

  override read(view: View, scope: Scope): unknown {
    const bits = this.bits.count(scope, view);
    const window = shifted(new View(), view);
    copyBits(view, window, bits);
    scope.run.spend(window.end);
    window.bitPos = 0;
    window.end = Math.floor(bits / 8);
    window.extraBits = bits % 8;
    return this.inner.read(window, scope);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const link = new Link(this.bits, scope, out);
    const window = shifted(out.aside(scope, link.given && Math.floor(link.given / 8)), out);
    window.isBitExact = true;
    const draft = this.inner.write(window, scope, value);
    const length = window.frame.finish();
    const used = window.pos === window.end ? window.bitPos : length * 8;
    const bits = link.fill(used, 'bits', (more) => window.frame.canPad(Math.ceil(more / 8)));
    // Of a last byte that is not whole, only the end that the window's own order names is copied.
    if (bits % 8) window.beginBits();
    window.frame.close(Math.ceil(bits / 8));
    if (bits > 0) out.beginBits();
    copyBits(window.detach().orderedAs(window), out, bits);
    return draft;
  }
}

/** Sets up `window` to hold the bits that follow the cursor of `outer`. */
function shifted<Window extends Cursor>(window: Window, outer: Cursor): Window {
  window.orderedAs(outer);
  // Copied in groups of eight, bits whose first is the most significant end up from the high end of each byte.
  if (outer.bitOrder === 'lsbReversed') window.bitOrder = 'msb';
  window.origin = outer.origin + outer.bitPos / 8;
  window.anchor = outer.anchor;
  return window;
}

export const bitSized: Kind = (args) => new BitSized(args.link('a size in bits'), args.type());
