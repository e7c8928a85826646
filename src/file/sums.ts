// A checksum over unread content is judged when that content is read, and is written again as the file states it.
import type { Algorithm } from '../codecs/checksums.js';
import { algorithmFor } from '../kinds/checksum-method.js';
import { addBytes, type Checksum } from '../kinds/checksum.js';
import type { Scope } from '../typeset/scope.js';
import { isPaged, sameBytes } from '../view/bytes.js';
import { isInteger, type Integer } from '../view/numbers.js';
import type { View } from '../view/view.js';
import { unreadOf, type Unread } from './unread.js';

export interface Sum {
  node: Checksum;
  algorithm: Algorithm;
  parts: Uint8Array[];
  stated: Integer;
  /** Throws if it is not the stated sum. */
  judge(sum: Integer): void;
}

/** The last sum that a write has worked out over unread content, since its next pass needs the same. */
const madeSums = new WeakMap<Unread, Omit<Sum, 'judge'>[]>();

/** The first field that a sum covers and that is still unread. */
function unreadUnder(node: Checksum, scope: Scope): Unread | undefined {
  for (const { field, expression } of node.parts) {
    const name = field ?? (expression.syntax?.kind === 'name' ? expression.syntax.name : undefined);
    const holder =
      name === undefined ? undefined : scope.closest(({ values }) => values && Object.hasOwn(values, name));
    const unread = unreadOf(holder?.values![name!]);
    if (unread && !unread.isLoaded) return unread;
  }
  return undefined;
}

function partsOf(node: Checksum, view: View, scope: Scope): Uint8Array[] {
  const parts: Uint8Array[] = [];
  node.eachPart(view, scope, (bytes, from, to) => {
    if (!isPaged(bytes)) parts.push(new Uint8Array(bytes.subarray(from, to)));
    else parts.push(to === undefined ? bytes : bytes.subarray(from, to));
  });
  return parts;
}

export function putOffSum(node: Checksum, view: View, scope: Scope, stated: unknown, judge: Sum['judge']): boolean {
  // Where a wrong sum would change the value, it has to be known now.
  const unread = !scope.run.speculating && !node.method.lenient && unreadUnder(node, scope);
  if (!unread || !isInteger(stated)) return false;
  const algorithm = algorithmFor(node.method, view, scope);
  (unread.sums ??= []).push({ node, algorithm, parts: partsOf(node, view, scope), stated, judge });
  return true;
}

export function statedSum(node: Checksum, out: View, scope: Scope): Integer | undefined {
  const unread = unreadUnder(node, scope);
  if (!unread) return undefined;
  const parts = partsOf(node, out, scope);
  const isSame = (part: Uint8Array, i: number) => part === parts[i] || sameBytes(part, parts[i]);
  const known: Omit<Sum, 'judge'>[] = [...(unread.sums ?? []), ...(madeSums.get(unread) ?? [])];
  let sum = known.find(
    (other) => other.node === node && other.parts.length === parts.length && other.parts.every(isSame),
  );
  if (!sum) {
    // A new sum must not vouch for damaged content.
    if (!madeSums.has(unread)) Array.from(checked(unread, [unread.standIn as Uint8Array]));
    const algorithm = algorithmFor(node.method, out, scope);
    sum = { node, algorithm, parts, stated: algorithm.finish(addAll({ algorithm }, parts)) };
    madeSums.set(unread, [sum]);
  }
  return node.cut(sum.stated);
}

const addAll = ({ algorithm }: Pick<Sum, 'algorithm'>, parts: Uint8Array[], state = algorithm.initial) =>
  parts.reduce((sum, part) => addBytes(algorithm, sum, part), state);

/** Passes on the bytes of unread content, and at their end judges the sums that cover it. */
export function* checked({ sums = [], standIn }: Unread, chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  const running = sums.map((sum) => {
    // A sum of stored bytes has no part that is the content itself.
    const index = sum.parts.indexOf(standIn as Uint8Array);
    return { sum, index, state: addAll(sum, sum.parts.slice(0, Math.max(index, 0))) };
  });
  for (const chunk of chunks) {
    for (const each of running) if (each.index >= 0) each.state = addAll(each.sum, [chunk], each.state);
    yield chunk;
  }
  for (const { sum, index, state } of running)
    sum.judge(sum.node.cut(sum.algorithm.finish(addAll(sum, sum.parts.slice(index + 1), state))));
}
