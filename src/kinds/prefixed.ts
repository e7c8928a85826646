import { expected } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { requireCount, toCount } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { Misfit } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import { byteSize } from '../typeset/size.js';
import type { Output } from '../typeset/writing/output.js';
import { View } from '../view/view.js';
import { NumberNode } from './number.js';
import { relocationOf } from './pointer.js';
import { readSized, writeWindow } from './window.js';

/** A prefix such as a `peek` or a `derived` does not take the number that it is given, so it is read back. */
export function writePrefix(prefix: Node, out: Output, scope: Scope, count: number): void {
  if (!prefix.settable || prefix.computed) {
    out.frame.readBack(out, scope, (view, at) => {
      const found = out.writer.attempt(view, () => prefix.read(view, at));
      return toCount(found) !== count && expected(`a prefix of ${count}`, found instanceof Misfit ? undefined : found);
    });
  }
  prefix.write(out, scope, count);
}

/** A window after its own size. */
export class Prefixed extends Wrapper {
  constructor(
    readonly prefix: Node,
    inner: Node,
  ) {
    super(inner);
    this.takes(undefined, prefix.packed);
    this.children = [prefix, inner];
    this.isWindow = true;
  }

  override read(view: View, scope: Scope): unknown {
    return readSized(this.inner, view, scope, requireCount(this.prefix.read(view, scope), 'a size'), 'nothing');
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const { prefix } = this;
    const { base } = out.sheet;
    // The old prefix, if there is one, says where the bytes are that the content keeps by passing over them.
    const old = base.length > out.pos && !(prefix instanceof NumberNode) ? new View(base).orderedAs(out) : undefined;
    if (old) old.bitPos = out.bitPos;
    const oldSize = old && toCount(out.writer.attempt(old, () => prefix.read(old, scope)));
    const at = prefix instanceof NumberNode ? out.claim(prefix.format.size) : undefined;
    // The width of any other prefix may depend on the size, so the content is written apart.
    const window =
      at === undefined ? this.#aside(out, scope, oldSize === undefined ? undefined : old!.pos) : out.open(scope);
    const { serial } = out.writer;
    const draft = writeWindow(this.inner, window, scope, value);
    const size = window.frame.finish();
    window.frame.close(size);
    if (at !== undefined) out.pos = at;
    writePrefix(prefix, out, scope, size);
    const misjudged = out.origin + out.pos - (window.origin + window.start);
    if (misjudged !== 0 && out.writer.serial > serial) relocationOf(scope)?.shift(serial, misjudged);
    if (at === undefined) out.append(window);
    else out.claim(size);
    return draft;
  }

  #aside(out: Output, scope: Scope, oldStart: number | undefined): Output {
    const isNew = oldStart === undefined;
    const window = out.aside(scope, undefined, isNew ? undefined : out.sheet.base.subarray(oldStart));
    window.origin += isNew ? (byteSize(this.prefix.size) ?? 1) : oldStart - out.pos;
    return window;
  }
}

export const prefixed: Kind = (args) => new Prefixed(args.type(), args.type());
