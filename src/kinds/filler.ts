// Bytes that only fill up room, after an alignment or the NUL of a string. They stay while that room keeps its size.
import type { Scope } from '../typeset/scope.js';
import { isUnread } from '../typeset/unread/cargo.js';
import { Slack, stow, stowed, trailOf } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { putUnread } from '../typeset/writing/tail.js';
import { isZero } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { isBlank } from './window.js';

/** Notes the bytes from `from` up to the cursor, unless they are zeros. */
export function notePassed(view: View, scope: Scope, from: number, key = '#filler'): void {
  const { run } = scope;
  if (from < view.pos && !run.isWriting && !isBlank(view, from, view.pos))
    stow(scope, undefined, key, new Slack(trailOf(run), view, from, view.pos));
}

/** Puts what was noted into the `size` bytes before the cursor. */
export function restorePassed(out: Output, scope: Scope, size: number, key = '#filler'): void {
  const unread = out.writer.hasCargo ? stowed(scope, undefined, key) : undefined;
  if (!isUnread(unread) || (key === '#filler' && unread.size !== size)) return;
  out.writer.memory.unread.add(unread);
  for (const { offset, bytes } of unread.runs) {
    if (offset < size && !isZero(bytes)) putUnread(out, bytes.subarray(0, size - offset), out.pos - size + offset);
  }
}
