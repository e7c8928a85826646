import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord } from '../typeset/descriptor.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, sliceOf } from '../view/bytes.js';
import { View } from '../view/view.js';
import { isSame } from './peek.js';

/** A value beside the bytes that it was read from, for values that can be stored in more than one way. */
export class Stored extends Wrapper {
  constructor(inner: Node) {
    super(inner);
    this.takes(undefined);
    this.yields(['value', 'bytes']);
    this.isText = false;
  }

  override read(view: View, scope: Scope): unknown {
    const from = view.take(0);
    const value = this.inner.read(view, scope.child());
    view.take(0);
    return { value, bytes: sliceOf(view.bytes, from, view.pos) };
  }

  override write(out: Output, outer: Scope, given: unknown): unknown {
    if (!isRecord(given)) throw invalidValue(expected('{ value, bytes }', given));
    const scope = outer.child();
    const bytes = isAbsent(given.bytes) ? undefined : asBytes(given.bytes);
    const givesValue = (view: View, at: Scope) =>
      isSame(
        at.run.attempt(view, () => this.inner.read(view, at)),
        given.value,
        true,
      );
    const old = bytes && new View(bytes).orderedAs(out);
    out.claim(0);
    if (!old || !givesValue(old, scope) || old.bytesLeft > 0) {
      const value = this.inner.write(out, scope, given.value);
      out.claim(0);
      return { value };
    }
    const isSpoilt = (view: View, at: Scope) => view.bytesLeft > bytes.length && !givesValue(view, at);
    out.frame.readBack(out, scope, (view, at) => isSpoilt(view, at) && 'would take in the bytes after it');
    out.writeBytes(bytes);
    return { value: given.value, bytes };
  }
}

export const stored: Kind = (args) => new Stored(args.type());
