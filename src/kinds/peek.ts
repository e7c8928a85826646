import { invalidValue } from '../errors.js';
import { equals } from '../expression/operators.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord } from '../typeset/descriptor.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { Misfit } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import { NO_SIZE } from '../typeset/size.js';
import { notePointed } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { Cell } from '../typeset/writing/slot.js';
import { sameBytes } from '../view/bytes.js';
import { isList } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { LOST } from './lost.js';

/** Reads at the cursor without moving it. On write it follows the bytes of other fields, and fills in where none are. */
export class Peek extends Wrapper {
  constructor(inner: Node) {
    super(inner);
    this.size = NO_SIZE;
    this.settable = false;
  }

  override read(view: View, scope: Scope): unknown {
    const { pos } = view;
    const fork = view.fork();
    const slacks = scope.run.trail?.slacks ?? 0;
    const value = this.inner.read(fork, scope);
    scope.run.coverage?.add(view, pos, fork.pos);
    if (!scope.run.damage?.broken.has(fork)) notePointed(scope.run, fork, pos, slacks);
    return value;
  }

  override write(out: Output, outer: Scope, value: unknown): unknown {
    if (value === LOST) return undefined;
    const { writer, frame } = out;
    const { clock } = writer;
    const cell = new Cell(out, outer);
    const { scope } = cell;
    const here = out.fork();
    const reread = frame.bookmark(out);
    const look = () => {
      const view = reread();
      return writer.attempt(view, () => this.inner.read(view, scope));
    };
    frame.atLast(() => {
      let found = look();
      if (!isAbsent(value) && !isSame(found, value, true) && this.#place(here, scope, value)) found = look();
      if (found instanceof Misfit) return here.doubt(invalidValue(`would not read back: ${found.error.reason}`), scope);
      if (isSame(found, value) || !isSame(cell.value, value)) return;
      const { observed, linked, member, tabled } = writer.names.use(String(cell.key));
      const wasRelied =
        observed || linked || member || tabled || typeof cell.key === 'number' || writer.clock !== clock;
      if (wasRelied) cell.replace(found);
      else cell.value = found;
    });
    return value ?? undefined;
  }

  #place(here: Output, scope: Scope, value: unknown): boolean {
    if (here.spareBits > 0) return false;
    const offset = here.tell();
    const out = here.pointing(here.frame, offset);
    const draft = out.writer.attemptWrite(out, () => out.writer.settle(this.inner, out, scope, value));
    return !(draft instanceof Misfit) && here.frame.layout.tryPlace({ out, scope, offset });
  }
}

/** Whether a value that was read equals one that was given, which may have passed through JSON. */
export function isSame(a: unknown, b: unknown, signsZero = false, seen?: Set<unknown>): boolean {
  if (a instanceof Misfit) return false;
  if (Object.is(a, b) || (isAbsent(a) && isAbsent(b))) return true;
  if (a instanceof Uint8Array && b instanceof Uint8Array) return sameBytes(a, b);
  if (isList(a) && isList(b)) {
    for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i]) && !isSame(a[i], b[i], signsZero, seen)) return false;
    return a.length === b.length;
  }
  if (!isRecord(a) || !isRecord(b)) return equals(a, b) && !(signsZero && (Object.is(a, -0) || Object.is(b, -0)));
  if (seen?.has(a)) return true;
  (seen ??= new Set()).add(a);
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key], b[key], signsZero, seen));
}

export const peek: Kind = (args) => new Peek(args.type());
