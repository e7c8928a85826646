import { Arguments, type Kind } from '../typeset/arguments.js';
import type { Node } from '../typeset/node.js';
import { byteSize } from '../typeset/size.js';
import { Numbers } from './blob.js';
import { NumberNode } from './number.js';
import { object, Struct } from './struct.js';

const alignments = new WeakMap<Node, number>();

/** A number's is its size, and a plain struct is packed. Anything else has that of what is in it. */
function alignmentOf(node: Node, seen = new Set<Node>()): number {
  if (node instanceof NumberNode) return node.format.size & -node.format.size;
  if (node instanceof Numbers) return alignmentOf(node.item);
  if (node instanceof Struct || seen.has(node) || byteSize(node.size) === 0) return alignments.get(node) ?? 1;
  return Math.max(1, ...node.children.map((child) => alignmentOf(child, seen.add(node))));
}

/** A struct with the padding that a C compiler gives it. */
export const cStruct: Kind = (args) => {
  const members = Object.entries(args.record('an object of fields')).map(([name, type], i, all) => {
    const node = args.resolve(type, [name]);
    const { size } = node;
    if (size ? (size.lead + (size.tail ?? 0)) % 8 : i < all.length - 1)
      args.fail('only the last field of a "cStruct" may vary in size, and each takes whole bytes', name);
    return { name, type, node };
  });
  const isPack = (value: unknown) => [1, 2, 4, 8, 16].includes(value as number);
  const pack = args.given() ? args.take<number>('an alignment of 1, 2, 4, 8 or 16', isPack) : Infinity;
  const fields: [string, unknown][] = [];
  let [offset, widest] = [0, 1];
  const alignTo = (alignment: number) => {
    const gap = -offset & (alignment - 1);
    if (gap) fields.push([`(padding at ${offset})`, ['skip', gap]]);
    offset += gap;
  };
  for (const { name, type, node } of members) {
    const alignment = Math.min(alignmentOf(node), pack);
    widest = Math.max(widest, alignment);
    alignTo(alignment);
    fields.push([name, type]);
    // Nothing is added after a field whose size varies.
    offset += byteSize(node.size) ?? -offset;
  }
  alignTo(widest);
  const struct = object(new Arguments(args.resolver, args.name, [Object.fromEntries(fields)], args.place));
  alignments.set(struct, widest);
  return struct;
};
