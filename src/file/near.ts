// Generated code needs real bytes. It is given those after the cursor, and gives up if a record goes beyond them.
import { Interruption } from '../errors.js';
import { hasUserCode } from '../generate/survey.js';
import { At } from '../kinds/at.js';
import { Deferred } from '../kinds/deferred.js';
import { Gaps } from '../kinds/gaps.js';
import { Lazy, SubBinary } from '../kinds/lazy.js';
import { LookBack } from '../kinds/look-back.js';
import { Skip } from '../kinds/skip.js';
import type { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { NO_BYTES } from '../view/bytes.js';
import { sizes } from '../view/paged.js';
import { View } from '../view/view.js';
import { holds, holdsCompression } from './holdings.js';

/** These look elsewhere in their window, keep it for later, or leave bytes in it for pointers. */
const roams = holds((node) =>
  [At, Deferred, Gaps, Lazy, SubBinary, LookBack, Skip].some((kind) => node instanceof kind),
);

/** A cursor whose `end` is not that of its window. */
class Near extends View {
  override get byteLength(): number {
    return this.overrun();
  }

  override get bytesLeft(): number {
    return this.overrun();
  }

  override get isEof(): boolean {
    return this.bitsLeft <= 0 && this.overrun();
  }

  override overrun(): never {
    throw new Interruption();
  }

  override fork(): View {
    return Object.assign(new Near(), this);
  }
}

let block = { of: NO_BYTES, from: 0, bytes: NO_BYTES };

/** A write may change the bytes that the block is a copy of. */
export const forgetBlock = (): void => void (block = { of: NO_BYTES, from: 0, bytes: NO_BYTES });

export function readNear(node: Node, view: View, scope: Scope, read: (near: View) => unknown): unknown {
  const { bytes, pos } = view;
  if (view.spareBits || scope.run.scopes || roams(node) || hasUserCode(node) || holdsCompression(node))
    return undefined;
  // Anything longer may have to stay unread.
  const end = Math.min(pos + sizes.large, view.end);
  const blockEnd = block.from + block.bytes.length;
  const isNext = block.of === bytes && pos >= block.from && pos <= blockEnd;
  if (!isNext || end > blockEnd) {
    // Small blobs keep their block alive, so it only grows while little of it is passed over.
    const size = Math.max(isNext ? Math.min(block.bytes.length * 2, sizes.chunk) : 0, sizes.large);
    block = { of: bytes, from: pos, bytes: bytes.slice(pos, pos + size) };
  }
  const { from } = block;
  const near = new (end < view.end ? Near : View)(block.bytes).orderedAs(view);
  near.start = view.start - from;
  near.pos = pos - from;
  near.end = end - from;
  near.origin = view.origin + from;
  near.anchor = view.anchor;
  const value = read(near);
  if (value !== undefined) view.bitPos = near.bitPos + from * 8;
  return value;
}
