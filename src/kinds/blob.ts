import { expected } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import { loaded, onDemand } from '../typeset/on-demand.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import { fillExtent } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, isPaged, sliceOf } from '../view/bytes.js';
import { readTypedArray, writeTypedArray, type TypedArray } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { NumberNode } from './number.js';

export class Blob extends Node {
  constructor(readonly length: Expression | undefined) {
    super();
    this.size = inBytes(length?.fixed);
    this.expressions = length ? [length] : [];
  }

  read(view: View, scope: Scope): Uint8Array {
    const at = view.take(this.length ? this.length.count(scope, view) : view.bytesLeft);
    scope.run.spend(view.pos - at);
    const bytes = sliceOf(view.bytes, at, view.pos);
    return isPaged(bytes) ? (onDemand.current?.readBytes(bytes, view, scope) ?? bytes.slice()) : bytes;
  }

  write(out: Output, scope: Scope, value: unknown): Uint8Array {
    const bytes = asBytes(value);
    fillExtent(this.length, out, scope, 'bytes', () => {
      out.writeBytes(bytes);
      return bytes.length;
    });
    return bytes;
  }
}

export class Numbers extends Node {
  constructor(
    readonly item: NumberNode,
    readonly count: Expression | undefined,
  ) {
    super();
    this.size = inBytes(count?.fixed && count.fixed * item.format.size);
    this.expressions = count ? [count] : [];
  }

  read(view: View, scope: Scope): TypedArray {
    const { format, littleEndian = view.littleEndian } = this.item;
    const count = this.count ? this.count.count(scope, view) : Math.ceil(view.bytesLeft / format.size);
    const unread = onDemand.current?.readNumbers(this, count * format.size, view, scope);
    if (unread) return unread as TypedArray;
    const numbers = readTypedArray(view, format, count, littleEndian);
    scope.run.spend(count * format.size);
    return numbers;
  }

  write(out: Output, scope: Scope, value: unknown): unknown {
    const { format, littleEndian = out.littleEndian } = this.item;
    const stored = onDemand.current?.storedFor(this, out, scope, value);
    let numbers = value;
    fillExtent(this.count, out, scope, 'items', () => {
      if (!stored) return (numbers = writeTypedArray(out, format, loaded(value), littleEndian)).length;
      out.writeBytes(stored);
      return stored.length / format.size;
    });
    return numbers;
  }
}

export const blob: Kind = (args) => new Blob(args.given() && args.link('a size in bytes'));

export const typedArray: Kind = (args) => {
  const item = args.type();
  if (!(item instanceof NumberNode)) return args.fail(expected('a number type such as "float32"', args.values[0]));
  return new Numbers(item, args.given() && args.link('a count'));
};
