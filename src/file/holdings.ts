import { codecs } from '../codecs/index.js';
import { Blob, Numbers } from '../kinds/blob.js';
import { Encoded } from '../kinds/codec.js';
import { reach, type Node } from '../typeset/node.js';

/** Gives a function that tells whether a node, or any inside it, passes `test`. */
export function holds(test: (node: Node) => unknown): (node: Node) => boolean {
  const known = new WeakMap<Node, boolean>();
  return (node) => known.get(node) ?? known.set(node, [...reach(node)].some(test)).get(node)!;
}

/** Compressed content waits however small it is, since it may be large once decoded. A user's codec may compress. */
export const compresses = (node: Node): boolean =>
  node instanceof Encoded && codecs.get(node.name)?.findsItsEnd !== false;

export const holdsCompression = holds(compresses);
export const holdsBytes = holds((node) => node instanceof Blob || node instanceof Numbers);
