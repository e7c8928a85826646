// Reading and writing a value that is all of the data.
import { invalidData } from '../../errors.js';
import { isZero } from '../../view/bytes.js';
import { byteCount } from '../../view/cursor.js';
import type { View } from '../../view/view.js';
import { readDeferred } from '../read.js';
import type { Run } from '../run.js';
import { Scope } from '../scope.js';
import type { Underlay } from '../writing/underlay.js';
import { cargoOf, isContainer, isUnread } from './cargo.js';
import { inherit } from './inherit.js';
import type { Boxed, Reading, Source } from './source.js';
import { Slack, stow, trailOf } from './trail.js';

/** Notes what a read of `value` has left after the cursor. Under `strict`, that is a fault if no pointer reads its end. */
export function noteLeftOver(run: Run, view: View, value: unknown): void {
  if (view.pos >= view.end || run.damage?.broken.has(view)) return;
  const slack = new Slack(trailOf(run), view, view.pos, view.end);
  stow(new Scope(run, undefined, view), value, '#root', slack);
  if (!run.settings.strict || run.isQuiet) return;
  readDeferred(run);
  run.deferred = undefined;
  const last = slack.runs.at(-1);
  if (!last || last.offset + last.bytes.length < slack.size) return;
  const reason = `expected the end, found ${byteCount(last.bytes.length)} more`;
  run.forgive(invalidData(reason).locate('', slack.offset + last.offset));
}

/**
 * The value with all the unread bytes that belong to it. They are those of the data under it, which `readUnder` reads,
 * or else those of its own source.
 */
export function withUnread(
  value: unknown,
  source: Source | undefined,
  underlay: Underlay,
  host: unknown,
  isDescribed: boolean,
  readUnder: () => Reading | undefined,
): Boxed {
  const isOver = !isZero(underlay.bytes);
  const isOwn = isDescribed || source?.host === host;
  const isWhole = isDescribed || ((isOwn || !isOver) && source?.isWholeIn(value));
  const old = isWhole ? undefined : isOver ? readUnder() : source?.readAgain();
  underlay.isCarried = isWhole || old !== undefined;
  underlay.keepsSize = !underlay.isCarried || (underlay.bytes.length > 0 && !isOver && !isOwn);
  if (!old) return { value };
  const cargo = cargoOf(isContainer(old.box.value) ? old.box.value : old.box);
  const tail = cargo?.['#root'];
  const boxed = old.run.trail ? (inherit(old.box, { value }, source !== undefined) as Boxed) : { value };
  // For a new value, zeros at the end are spare room in a buffer.
  const merged = cargoOf(isContainer(boxed.value) ? boxed.value : boxed);
  if (!source && isUnread(tail) && merged?.['#root'] === tail && tail.runs.every(({ bytes }) => isZero(bytes))) {
    delete merged['#root'];
    underlay.keepsSize = tail.runs.length > 0;
  }
  return boxed;
}
