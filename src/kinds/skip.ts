import type { Kind } from '../typeset/arguments.js';
import { isAbsent } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import { isUnread } from '../typeset/unread/cargo.js';
import { stowed } from '../typeset/unread/trail.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import { Cell } from '../typeset/writing/slot.js';
import { withoutLastZeros } from '../typeset/writing/tail.js';
import { clearOld } from '../typeset/writing/underlay.js';
import { asBytes, isZero } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { notePassed, restorePassed } from './filler.js';

function passOver(out: Output, scope: Scope, size: number, key?: string): void {
  const { end } = out;
  out.leave(size);
  clearOld(out, Math.max(end, out.pos - size), out.pos);
  restorePassed(out, scope, size, key);
}

export class Skip extends Node {
  constructor(readonly length: Expression) {
    super();
    this.size = inBytes(length.fixed);
    this.expressions = [length];
  }

  read(view: View, scope: Scope): undefined {
    notePassed(view, scope, view.take(this.length.count(scope, view)), '#skip');
  }

  write(out: Output, scope: Scope): undefined {
    const unread = stowed(scope, undefined, '#skip');
    const last = isUnread(unread) ? unread.runs.findLast(({ bytes }) => !isZero(bytes)) : undefined;
    const least = last ? last.offset + withoutLastZeros(last.bytes).length : 0;
    passOver(
      out,
      scope,
      new Link(this.length, scope, out).fill(least, 'bytes', () => true),
      '#skip',
    );
  }
}

export class Align extends Node {
  constructor(readonly multiple: Expression) {
    super();
    if (multiple.fixed === 1) this.size = inBytes(0);
    this.expressions = [multiple];
  }

  read(view: View, scope: Scope): undefined {
    notePassed(view, scope, view.take(this.#distance(view, scope)));
  }

  write(out: Output, scope: Scope): undefined {
    passOver(out, scope, this.#distance(out, scope));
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
    const size = out.writer.orDoubt(out, scope, 0, () => this.length.count(scope, out)) as number;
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
