import type { Kind } from '../typeset/arguments.js';
import { isAbsent } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import { Cell } from '../typeset/writing/slot.js';
import { asBytes } from '../view/bytes.js';
import type { View } from '../view/view.js';

export class Skip extends Node {
  constructor(readonly length: Expression) {
    super();
    this.size = inBytes(length.fixed);
    this.expressions = [length];
  }

  read(view: View, scope: Scope): undefined {
    view.take(this.length.count(scope, view));
  }

  write(out: Output, scope: Scope): undefined {
    out.leave(new Link(this.length, scope, out).fill(0, 'bytes', () => true));
  }
}

export class Align extends Node {
  constructor(readonly multiple: Expression) {
    super();
    if (multiple.fixed === 1) this.size = inBytes(0);
    this.expressions = [multiple];
  }

  read(view: View, scope: Scope): undefined {
    view.take(this.#distance(view, scope));
  }

  write(out: Output, scope: Scope): undefined {
    out.leave(this.#distance(out, scope));
  }

  #distance(view: View, scope: Scope): number {
    const multiple = this.multiple.count(scope, view);
    return multiple > 1 ? (multiple - (view.tell() % multiple)) % multiple : 0;
  }
}

/** Bytes that mean nothing. It yields them only if they are not all there and zero, so that they can be written back. */
export class Padding extends Node {
  constructor(readonly length: Expression) {
    super();
    this.expressions = [length];
  }

  read(view: View, scope: Scope): Uint8Array | undefined {
    const size = this.length.count(scope, view);
    const bytes = view.getBytes(view.pos + size <= view.end ? size : view.bytesLeft);
    scope.run.spend(bytes.length);
    return bytes.length < size || bytes.some(Boolean) ? bytes : undefined;
  }

  write(out: Output, scope: Scope, value: unknown): Uint8Array | undefined {
    const size = out.writer.hope(out, scope, 0, () => this.length.count(scope, out)) as number;
    const bytes = isAbsent(value) ? undefined : asBytes(value);
    if (!bytes || bytes.length > size) return void out.writeZeros(size);
    const cell = new Cell(out, scope);
    out.writeBytes(bytes);
    if (bytes.length < size) {
      const { frame } = out;
      const end = out.tell();
      // Padding is only cut short by the end of the window.
      frame.atLast(() => frame.length > end && cell.replace(undefined));
    }
    return bytes;
  }
}

export const skip: Kind = (args) => new Skip(args.link('a size in bytes'));
export const align: Kind = (args) => new Align(args.amount('a size in bytes'));
export const padding: Kind = (args) => new Padding(args.amount('a size in bytes'));
