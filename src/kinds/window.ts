// What all windows share: the bytes that their content leaves unread, and content that is damaged.
import type { Damage } from '../typeset/damage.js';
import type { Node } from '../typeset/node.js';
import { onDemand } from '../typeset/on-demand.js';
import type { Scope } from '../typeset/scope.js';
import { cargoOf, isContainer, load } from '../typeset/unread/cargo.js';
import { Slack, stow, trailOf } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { writeWithTail } from '../typeset/writing/tail.js';
import { sliceOf } from '../view/bytes.js';
import { isList } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { writeOrCompute } from './value.js';

/** More zeros than this are noted without a look, so that no byte is looked at for free again and again. */
export const MOST_SCANNED = 256;

export function isBlank({ bytes }: View, from: number, to: number): boolean {
  if (to - from > MOST_SCANNED) return false;
  // Cutting out the range would cost more than this look.
  for (let i = from; i < to; i++) if (bytes[i]) return false;
  return true;
}

/**
 * What a window pads by itself, so that zeros after it need no note. A constant size pads all. A size in a field stays
 * too, which will do for text and numbers; but the zeros after a struct may be more of its fields.
 */
export type Pads = 'nothing' | 'text' | 'all';

const levels = new WeakMap<Node, number>();

/** How many windows end on the same value inside `node`. */
function levelOf(node: Node): number {
  let level = levels.get(node);
  if (level === undefined) {
    levels.set(node, 0);
    const inside = 'fields' in node || 'item' in node ? [] : node.children;
    levels.set(node, (level = inside.reduce((most, child) => Math.max(most, levelOf(child)), 0) + +node.isWindow));
  }
  return level;
}

/** The struct that a window is only a part of, if it stands in an `extend`. */
const wholeOf = ({ struct }: Scope, value?: unknown): object | undefined =>
  struct && (struct.notes?.isMerging || struct.values === value) ? struct.values : undefined;

const keyOf = (inner: Node, isPart: unknown): string => `#${levelOf(inner) + 1}${isPart ? ` ${inner.keys?.[0]}` : ''}`;

/** To be called when `inner` has given `value` and left some of its window unread. */
export function noteSlack(inner: Node, window: View, scope: Scope, value: unknown, pads: Pads): void {
  const { run } = scope;
  const { pos, end } = window;
  const isPadding = pads === 'all' || (pads === 'text' && !isContainer(value));
  if (run.isWriting || run.damage?.broken.has(window) || (isPadding && isBlank(window, pos, end))) return;
  const whole = wholeOf(scope, value);
  const slack = new Slack(trailOf(run), window, pos, end);
  stow(scope, whole ?? (inner.computed ? undefined : value), keyOf(inner, whole), slack);
}

function readContent(inner: Node, window: View, scope: Scope, pads: Pads): unknown {
  const value = inner.read(window, scope);
  scope.run.coverage?.leave(window);
  if (window.pos < window.end) noteSlack(inner, window, scope, value, pads);
  return value;
}

export function readWindow(inner: Node, window: View, scope: Scope, pads: Pads = 'nothing'): unknown {
  const read = scope.run.damage ? readOrKeep : readContent;
  return onDemand.current
    ? onDemand.current.readWindow(inner, window, scope, (...args) => read(...args, pads))
    : read(inner, window, scope, pads);
}

/** A window whose content is faulty is kept as bytes. A part of an `extend` has no value that could hold them. */
function readOrKeep(inner: Node, window: View, scope: Scope, pads: Pads): unknown {
  const damage = scope.run.damage!;
  const isPart = wholeOf(scope);
  const forget = trailOf(scope.run).mark();
  damage.windows++;
  try {
    return readContent(inner, window, scope, pads);
  } catch (error) {
    if (isPart || !damage.covers(error)) throw error;
    forget();
    damage.report(scope.run.locate(error, scope, window, window.start) as typeof error);
    return load(sliceOf(window.bytes, window.start, window.end), { [`${keyOf(inner, false)} raw`]: true });
  } finally {
    damage.windows--;
  }
}

/** Moves past a window of `size` bytes, or of all that are left, and reads its content. */
export function readSized(inner: Node, view: View, scope: Scope, size: number | undefined, pads: Pads): unknown {
  const { run } = scope;
  const { damage } = run;
  if (!damage || damage.windows > 0 || run.speculating) {
    return readWindow(inner, view.window(size ?? view.bytesLeft), scope, pads);
  }
  if (size === undefined) return readOpenEnded(inner, view.window(view.bytesLeft), scope, damage);
  let window: View;
  try {
    window = view.window(size);
  } catch (thrown) {
    if (!damage.covers(thrown)) throw thrown;
    const { pos } = view;
    const error = run.locate(thrown, scope, view, pos) as typeof thrown;
    const { arraysAtEnd } = damage;
    damage.report(error, true);
    const value = readOpenEnded(inner, view.window(view.bytesLeft), scope, damage);
    // An item that is cut short is only of use if the cut falls among the items of an array.
    const endsInArray = damage.arraysAtEnd > arraysAtEnd || (isList(value) && !(value instanceof Uint8Array));
    if (damage.arrays > 0 && !endsInArray) throw error;
    damage.giveUp(error, view, pos);
    return value;
  }
  return readWindow(inner, window, scope, pads);
}

/** A window that ends with the data may be cut short, so the arrays in it end with what is whole. */
function readOpenEnded(inner: Node, window: View, scope: Scope, damage: Damage): unknown {
  const { nearArrays } = damage;
  damage.nearArrays = 0;
  try {
    return readContent(inner, window, scope, 'nothing');
  } finally {
    damage.nearArrays = nearArrays;
  }
}

/** Writes the content of a window, and then what was unread in it. */
export const writeWindow = (inner: Node, window: Output, scope: Scope, value: unknown): unknown =>
  onDemand.current
    ? onDemand.current.writeWindow(inner, window, scope, value, (given) => writeContent(inner, window, scope, given))
    : writeContent(inner, window, scope, value);

function writeContent(inner: Node, window: Output, scope: Scope, value: unknown): unknown {
  const cargo = cargoOf(value);
  if (!cargo && !window.writer.hasCargo) return writeOrCompute(inner, window, scope, value);
  const whole = wholeOf(scope);
  const key = keyOf(inner, whole);
  if (cargo?.[`${key} raw`]) {
    window.writeBytes(value as Uint8Array);
    window.frame.endHere(window, scope);
    return value;
  }
  return writeWithTail(window, scope, whole ?? value, key, () => writeOrCompute(inner, window, scope, value));
}
