import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isRecord } from '../typeset/descriptor.js';
import { toCount } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { NO_SIZE } from '../typeset/size.js';
import { notePointed } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, isZero, sliceOf } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { requireList } from './repeat.js';

/** The bytes after the cursor that no `at` has read, so that they can be written back. */
export class Gaps extends Node {
  override size = NO_SIZE;

  read(view: View, scope: Scope): { offset: number; bytes: Uint8Array }[] {
    scope.run.spend(view.bytesLeft + (scope.run.coverage?.mark ?? 0));
    notePointed(scope.run, Object.assign(view.fork(), { pos: view.end }), view.pos);
    return (scope.run.coverage?.aheadOf(view) ?? []).flatMap(([from, to]) => {
      const bytes = sliceOf(view.bytes, from, to);
      scope.run.coverage!.add(view, from, to);
      // Zeros come back by themselves, unless it is they that give the data its length.
      return to === view.end || !isZero(bytes) ? [{ offset: view.offsetOf(from), bytes }] : [];
    });
  }

  write(out: Output, scope: Scope, value: unknown): unknown {
    const gaps = Array.from(requireList(value ?? []));
    for (const gap of gaps) {
      const offset = isRecord(gap) ? toCount(gap.offset) : undefined;
      if (offset === undefined) throw invalidValue(expected('gaps of the form { offset, bytes }', gap));
      const target = out.pointing(out.frame, offset);
      const bytes = asBytes((gap as { bytes: unknown }).bytes);
      // Zeros only give the data its length, and make way for whatever has grown.
      if (!isZero(bytes) || !isZero(target.sheet.base.subarray(0, bytes.length))) target.writeBytes(bytes);
      else target.leave(bytes.length);
      out.frame.layout.add({ out: target, scope: scope.child(), offset });
    }
    return gaps;
  }
}

export const gaps: Kind = (args) => {
  args.resolver.names.keepsCoverage = true;
  return new Gaps();
};
