// What an opened file leaves unread, and how that is copied when it is written.
import { Blob, Numbers } from '../kinds/blob.js';
import { Branch } from '../kinds/branch.js';
import { Check } from '../kinds/check.js';
import { Encoded, faultOfStream, type UsableCodec } from '../kinds/codec.js';
import { Composite } from '../kinds/composite.js';
import { Ordered } from '../kinds/order.js';
import { Adopted } from '../kinds/relatives.js';
import { Repeat } from '../kinds/repeat.js';
import { Sized } from '../kinds/sized.js';
import { BinaryError } from '../errors.js';
import { toCount, type Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { OnDemand, ReadContent } from '../typeset/on-demand.js';
import type { Scope } from '../typeset/scope.js';
import { trailOf } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { held, isPaged } from '../view/bytes.js';
import { paged, PagedBytes, sizes, type Paged } from '../view/paged.js';
import { View } from '../view/view.js';
import { compresses, holdsBytes, holdsCompression } from './holdings.js';
import { readMerged, writeMerged } from './merged.js';
import { readNear } from './near.js';
import { Replayed } from './stores.js';
import { putOffSum, statedSum } from './sums.js';
import { agree, asTheyWere, surroundingsOf } from './surroundings.js';
import { forUser, loaded, outside, resuming, Unread, unreadBytes, unreadOf, writing } from './unread.js';

/** Passing over a stream costs a step for this many decoded bytes, so a file's budget pays for two of its densest. */
const SKIMMED_PER_STEP = 32;

const bytesOf = ({ bytes, start, end }: View): Paged => (bytes as Paged).range(start, end);

/** The same window in memory, where the interpreter is quicker and generated code can run. */
function inMemory(window: View): View {
  const copy = new View(bytesOf(window).slice()).orderedAs(window);
  copy.origin = window.origin + window.start;
  copy.anchor = window.anchor;
  return copy;
}

/** Whether a window can be read in memory without loading more than `most` bytes that could have stayed unread. */
const fitsMemory = (inner: Node, { start, end }: View, most: number): boolean =>
  !holdsCompression(inner) && end - start < (holdsBytes(inner) ? most : 64 * sizes.chunk);

/** Whether a node yields what its inner one does. A tracer's nodes say what they are `about`. */
const isSeeThrough = (node: Node): node is Wrapper =>
  node instanceof Wrapper &&
  (node.read === Wrapper.prototype.read ||
    'about' in node ||
    [Check, Ordered, Adopted, Sized, Encoded].some((kind) => node instanceof kind));

/** Whether an expression gives the same here as inside the nodes `above` it, and may be worked out twice. */
const isKnown = ({ source }: Expression, above: Node[]): boolean =>
  typeof source !== 'function' &&
  !above.some((node) => node instanceof Adopted || (opensWindow(node) && String(source).includes('_io')));

const opensWindow = (node: Node): boolean => node instanceof Sized || node instanceof Encoded;

/** The nodes from `node` down to the one that makes its value, by the branches that are taken here. */
function wayDown(node: Node, view: View, scope: Scope): Node[] {
  const way = [node];
  for (const step of way) {
    if (step instanceof Branch && isKnown(step.selector, way)) way.push(step.pick(view, scope));
    else if (isSeeThrough(step)) way.push(step.inner);
  }
  return way;
}

const placing = (view: View, scope: Scope) => (error: unknown) => scope.run.locate(error, scope, view, view.start);

/** The chunks that a codec makes of a window. */
function* decoding(node: Encoded, codec: UsableCodec, args: unknown[], view: View, scope: Scope) {
  const { decodedBytes } = scope.run.limits;
  try {
    if (codec.decodeChunks) return yield* codec.decodeChunks(bytesOf(view).chunks(true));
    const { bytes, consumed } = codec.decode(held(bytesOf(view)), args, Math.max(decodedBytes, view.end - view.start));
    yield bytes;
    return consumed;
  } catch (error) {
    throw placing(view, scope)(faultOfStream(error, node.name, codec, view, decodedBytes));
  }
}

function hinted(hint: Expression | undefined, view: View, scope: Scope): number | undefined {
  try {
    return toCount(hint?.evaluate(scope, view));
  } catch (error) {
    if (error instanceof BinaryError) return undefined;
    throw error;
  }
}

/** Something to stand in for what the last node of `way` yields from a window, if it is bytes, a list or a struct. */
function shapeOf(way: Node[], view: View, scope: Scope, decodedSize?: number): object | undefined {
  const last = way.at(-1);
  if (!(last instanceof Blob))
    return last instanceof Repeat || last instanceof Numbers ? [] : last instanceof Composite ? {} : undefined;
  // A plain blob is a stand-in by itself.
  const [node, other] = way.filter(opensWindow);
  if (!(node instanceof Encoded) || other) return undefined;
  const [codec, args] = [node.codecAt(view, scope), node.argsAt(view, scope)];
  const replay = () => decoding(node, codec, args, view, scope);
  const locate = placing(view, scope);
  if (last.length) {
    const size = isKnown(last.length, way) ? hinted(last.length, view, scope) : undefined;
    return size === undefined ? size : paged(new Replayed(() => upTo(size, replay()), size, locate), 0, size);
  }
  const size = codec.keepsLength ? view.end - view.start : (decodedSize ?? hinted(node.hints.decodedSize, view, scope));
  return paged(new Replayed(replay, size, locate));
}

function* upTo(size: number, chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  for (const chunk of chunks) {
    yield chunk.subarray(0, size);
    if ((size -= chunk.length) <= 0) return;
  }
}

/** A stand-in for the content of `view`, if that can wait. With `read` it is a window, and without it just one node. */
function postpone(way: Node[], view: View, outer: Scope, read?: ReadContent, decodedSize?: number): object | undefined {
  const [node] = way;
  const scope = outer.child();
  const surroundings = surroundingsOf(way, scope);
  const shape = surroundings && shapeOf(way, view, scope, decodedSize);
  if (!shape) return undefined;
  // As with a deferred field, unread bytes may yet be found, so the value has to remember its source.
  if (read) trailOf(scope.run).window ??= view.fork();
  function load() {
    const isHeld = !read || way.some((step) => step instanceof Encoded) || fitsMemory(way.at(-1)!, view, sizes.chunk);
    try {
      const window = isHeld ? inMemory(view) : view.fork();
      return asTheyWere(surroundings!, () => (read ? read(node, window, scope) : node.read(window, scope)));
    } catch (error) {
      throw placing(view, scope)(error);
    }
  }
  return new Unread(shape, load, { way, view, isWindow: !!read, surroundings }).standIn;
}

function readWindow(inner: Node, window: View, scope: Scope, read: ReadContent): unknown {
  if (!isPaged(window.bytes)) return read(inner, window, scope);
  const isLarge = window.end - window.start >= sizes.large;
  // Under an attempt, a fault inside decides what is read next.
  if ((isLarge || holdsCompression(inner)) && !scope.run.speculating) {
    const way = wayDown(inner, window, scope);
    if (scope.notes?.isMerging) return readMerged(way, window, scope, read);
    // Bytes and numbers wait by themselves.
    const isWorthIt = way.some(compresses) || (isLarge && !(way.at(-1) instanceof Numbers));
    const standIn = isWorthIt && postpone(way, window, scope, read);
    if (standIn) return standIn;
  }
  return read(inner, fitsMemory(inner, window, sizes.large) ? inMemory(window) : window, scope);
}

function readEncoded(node: Encoded, view: View, scope: Scope): unknown {
  const { run } = scope;
  // Under `onDamage`, a fault of the stream changes the value around it.
  if (
    !isPaged(view.bytes) ||
    run.damage ||
    scope.notes?.isMerging ||
    (!compresses(node) && view.bytesLeft < sizes.large)
  )
    return undefined;
  const way = wayDown(node, view, scope);
  const codec = node.codecAt(view, scope);
  const isSkimmed = codec.findsItsEnd && codec.decodeChunks;
  if (run.speculating && !(isSkimmed && node.inner instanceof Blob)) return undefined;
  let size = !codec.findsItsEnd ? view.bytesLeft : run.speculating ? undefined : hinted(node.hints.size, view, scope);
  let decodedSize: number | undefined;
  if (size === undefined || size > view.bytesLeft) {
    if (!isSkimmed) return undefined;
    // Only the stream itself can say where it ends.
    const chunks = decoding(node, codec, [], view.between(view.pos, view.end), scope);
    let next;
    for (decodedSize = 0; !(next = chunks.next()).done; decodedSize += next.value.length)
      run.spend(next.value.length / SKIMMED_PER_STEP);
    size = next.value;
  }
  const standIn = postpone(way, view.between(view.pos, view.pos + size), scope, undefined, decodedSize);
  if (standIn) view.take(size);
  return standIn;
}

function readNumbers(node: Node, size: number, view: View, scope: Scope): unknown {
  const isLarge = isPaged(view.bytes) && size >= sizes.large && size <= view.bytesLeft;
  const standIn = isLarge && postpone([node], view.between(view.pos, view.pos + size), scope);
  if (standIn) view.take(size);
  return standIn;
}

function storedFor(node: Node, out: Output, scope: Scope, value: unknown, isWindow = false): Uint8Array | undefined {
  const unread = unreadOf(value);
  if (unread?.origin?.way[0] !== node || unread.origin.isWindow !== isWindow || unread.isLoaded) return undefined;
  const { way, view, surroundings, keys } = unread.origin;
  const isOrderKept = view.littleEndian === out.littleEndian && view.bitOrder === out.bitOrder;
  if (!isOrderKept || !agree(surroundings, surroundingsOf(way, scope, keys))) return undefined;
  // A size that is filled in later may be one of them.
  if (surroundings.length > 0) out.writer.expose();
  writing.current?.copied.add(unread);
  return bytesOf(view).subarray();
}

function writeWindow(inner: Node, out: Output, scope: Scope, value: unknown, write: (value: unknown) => unknown) {
  function copy(standIn: unknown): boolean {
    const stored = storedFor(inner, out, scope, standIn, true);
    if (!stored) return false;
    out.writeBytes(stored);
    out.frame.endHere(out, scope);
    return true;
  }
  if (scope.notes?.isMerging && writeMerged(inner, out, scope, value, copy)) return scope.values;
  if (copy(value)) return value;
  // Bytes can be written from where they are, and a codec inside may yet copy what it has read.
  const isInside = value instanceof PagedBytes || !unreadOf(value)?.origin?.isWindow;
  return write(isInside ? value : loaded(value));
}

export const hooks: OnDemand = {
  readWindow,
  readNear,
  readEncoded,
  readNumbers,
  readBytes(bytes, view, scope) {
    const [path, offset] = [scope.path(), view.absolute(view.pos - bytes.length)];
    unreadBytes(bytes, (error) => error.locate(path, offset));
    return bytes;
  },
  storedFor,
  writeWindow,
  encode({ encodeChunks }, plain, args) {
    if (!encodeChunks || !isPaged(plain) || plain.length < 16 * sizes.chunk) return undefined;
    // What is all in memory anyway is compressed just once.
    if (![...plain.parts()].some(isPaged)) return undefined;
    return paged(new Replayed(() => encodeChunks(plain.chunks(true), plain.length, args)));
  },
  putOffSum,
  statedSum,
  isStandIn: (value) => !(value instanceof PagedBytes) && unreadOf(value) !== undefined,
  loaded,
  forUser,
  outside,
  resuming,
};
