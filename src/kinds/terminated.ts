import { describe, expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { findBytes, startsWith } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { literalBytes } from './magic.js';
import { readWindow, writeWindow } from './window.js';

interface Terminator {
  by: Uint8Array;
  /** The terminator is only looked for at multiples of this. */
  step: number;
  /** It does not count where one of these bytes follows it. */
  unless: Uint8Array | undefined;
  include: boolean;
  consume: boolean;
  required: boolean;
}

/** How far ahead the first terminator is, or -1. */
export function distanceToTerminator(view: View, { by, step, unless }: Terminator): number {
  if (!unless) return view.distanceTo(by, step);
  const ahead = view.fork();
  for (let distance; (distance = ahead.distanceTo(by, step)) >= 0;) {
    const found = ahead.take(distance + by.length) + distance;
    if (ahead.isEof || !unless.includes(ahead.getUint8())) return found - view.pos;
    ahead.pos = found + step;
  }
  return -1;
}

/** A window that ends at the first occurrence of some bytes. */
export class Terminated extends Wrapper {
  constructor(
    inner: Node,
    readonly terminator: Terminator,
  ) {
    super(inner);
    this.takes(undefined);
    this.isWindow = true;
  }

  override read(view: View, scope: Scope): unknown {
    const { by, include, consume, required } = this.terminator;
    const distance = distanceToTerminator(view, this.terminator);
    scope.run.spend(distance < 0 ? view.end - view.pos : distance);
    if (distance < 0 && required) view.overrun(view.end + 1, `the terminator ${describe(by)}`, 'the end');
    if (distance < 0) return readWindow(this.inner, view.window(view.bytesLeft), scope);
    const window = view.between(view.pos, view.pos + distance + (include ? by.length : 0));
    view.take(distance + (consume ? by.length : 0));
    return readWindow(this.inner, window, scope);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const { by, step, unless, include, consume, required } = this.terminator;
    const window = out.open(scope);
    const draft = writeWindow(this.inner, window, scope, value);
    const length = window.frame.finish(include ? undefined : by[0]);
    window.frame.close(length);
    window.frame.seal();
    if (unless) this.#guardEnd(out, scope, include ? length - by.length : length);
    const start = out.claim(length);
    const stop = include ? out.pos - by.length : out.pos;
    if (!include) out.writeBytes(by);

    const found = unless ? stop : findBytes(out.bytes, by, start, out.pos, step);
    if (found < 0 && include && !required) out.frame.endHere(out, scope);
    else if (found < 0 || found !== stop) {
      const reason =
        found < 0 ? `does not end at its terminator, ${describe(by)}` : `holds its terminator at byte ${found - start}`;
      out.doubt(invalidValue(reason), scope);
    } else if (!consume) this.#leaveTerminator(out, scope, stop);
    else if (!required && !include) out.frame.mayDropTail(out, by.length);
    return draft;
  }

  /** Where it ends depends on the byte after the terminator too, which is yet to be written. */
  #guardEnd(out: Output, scope: Scope, stop: number): void {
    out.frame.readBack(out, scope, (view) => {
      const found = distanceToTerminator(view, this.terminator);
      if (found === stop || (found < 0 && view.bytesLeft === stop)) return false;
      return found >= 0 && found < stop ? `holds its terminator at byte ${found}` : 'would take in the bytes after it';
    });
  }

  /** The next field is written over the terminator, and has to start with it. */
  #leaveTerminator(out: Output, scope: Scope, stop: number): void {
    const { by, include, required } = this.terminator;
    out.pos = stop;
    if (!required && !include) out.frame.mayDropTail(out, by.length, stop);
    const isGone = (view: View) => (view.isEof ? required : !startsWith(view.bytes, by, view.pos));
    out.frame.readBack(out, scope, (view) => isGone(view) && `what follows it has to start with ${describe(by)}`);
  }
}

export const terminated: Kind = (args) => {
  const inner = args.type();
  const options = args.record('options such as { by: [0] }');
  args.only(options, 'by', 'step', 'unless', 'include', 'consume', 'required');
  const by = literalBytes(args, options.by, 'by');
  if (by.length === 0) args.fail(expected('at least one byte', options.by), 'by');
  const unless = options.unless === undefined ? undefined : literalBytes(args, options.unless, 'unless');
  const { step = 1 } = options;
  if (!Number.isSafeInteger(step) || (step as number) < 1)
    args.fail(expected('a whole number of 1 or more', step), 'step');
  const [include, consume, required] = Object.entries({ include: false, consume: true, required: true }).map(
    ([name, usual]) => args.flag(options, name, usual),
  );
  return new Terminated(inner, { by, step: step as number, unless, include, consume, required });
};
