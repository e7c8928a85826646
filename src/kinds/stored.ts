import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord, type Fields } from '../typeset/descriptor.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { Slot } from '../typeset/writing/slot.js';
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

  override write(out: Output, outer: Scope, value: unknown): unknown {
    const use = out.writer.names.use('value');
    const isSize = use.linked && this.inner.integerBits !== undefined;
    const given = isSize && isAbsent(value) ? {} : value;
    if (!isRecord(given)) throw invalidValue(expected('{ value, bytes }', given));
    const bytes = isAbsent(given.bytes) ? undefined : asBytes(given.bytes);
    const spelling = new Spelling(this.inner, bytes);
    const scope = outer.child();
    if (!isSize) {
      const draft = spelling.write(out, scope, given.value);
      return spelling.isKept ? { value: draft, bytes } : { value: draft };
    }
    const draft: Fields = { value: undefined, bytes };
    const slot = Object.assign(new Slot(out, scope, spelling, use), { holder: draft, key: 'value' });
    draft.value = slot.write(given.value);
    out.writer.define(draft, 'value', slot);
    return draft;
  }
}

/** Writes some bytes if they read as the value, and otherwise the value anew. */
class Spelling extends Wrapper {
  isKept = false;

  constructor(
    inner: Node,
    readonly bytes: Uint8Array | undefined,
  ) {
    super(inner);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const { bytes } = this;
    const givesValue = (view: View, at: Scope) =>
      isSame(
        at.run.attempt(view, () => this.inner.read(view, at)),
        value,
        true,
      );
    const old = bytes && new View(bytes).orderedAs(out);
    out.claim(0);
    if (!old || !givesValue(old, scope) || old.bytesLeft > 0) {
      const draft = this.inner.write(out, scope, value);
      out.claim(0);
      return draft;
    }
    const isSpoilt = (view: View, at: Scope) => view.bytesLeft > bytes.length && !givesValue(view, at);
    out.frame.readBack(out, scope, (view, at) => isSpoilt(view, at) && 'would take in the bytes after it');
    out.writeBytes(bytes);
    this.isKept = true;
    return value;
  }
}

export const stored: Kind = (args) => new Stored(args.type());
