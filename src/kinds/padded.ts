import { invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { isByte } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { readWindow, writeWindow } from './window.js';

/** The rest of the window, less the copies of one byte that it ends with. */
export class Padded extends Wrapper {
  constructor(
    inner: Node,
    readonly byte: number,
  ) {
    super(inner);
    this.takes(undefined);
    this.isWindow = true;
  }

  override read(view: View, scope: Scope): unknown {
    const window = view.window(view.bytesLeft);
    while (window.end > window.start && window.bytes[window.end - 1] === this.byte) window.end--;
    scope.run.spend(view.pos - window.end);
    return readWindow(this.inner, window, scope);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const window = out.open(scope, out.expectedRest);
    const draft = writeWindow(this.inner, window, scope, value);
    const { frame } = window;
    const length = frame.finish(this.byte);
    frame.close(length);
    frame.seal();
    out.claim(length);
    if (length > 0 && out.bytes[out.pos - 1] === this.byte) {
      out.doubt(invalidValue(`ends with the byte ${this.byte}, which would be taken for padding`), scope);
    }
    // `sizeof` and checksums take in the padding, so it cannot wait for the window to close.
    if (scope.run.names.hasMeasures && out.sheet === out.frame.out.sheet) {
      const from = out.claim(Math.max(out.byteLength - out.tell(), 0));
      out.bytes.fill(this.byte, from, out.pos);
    }
    if (out.sheet === out.frame.out.sheet) out.frame.padWith(this.byte);
    out.frame.endHere(out, scope);
    return draft;
  }
}

export const padded: Kind = (args) => new Padded(args.type(), args.take('a byte', isByte));
