import { Binary } from '../binary.js';
import { describe, suggest, TypesetError } from '../errors.js';
import { Repeat } from '../kinds/repeat.js';
import { Struct } from '../kinds/struct.js';
import { ROOT, type Typeset } from '../typeset/descriptor.js';
import { reach, type Node } from '../typeset/node.js';
import type { Options } from '../typeset/options.js';
import type { Host } from '../typeset/run.js';

export type StreamHost = Binary & Host;

/** A binary with no data of its own, to run a stream for. It checks that `path` can lead to an array. */
export function hostFor(typeset: Typeset, path: string, options: Options): StreamHost {
  const host = new Binary(0, typeset, options);
  const root = host.resolver.resolve(ROOT);
  if (!host.resolver.names.hasCustomTypes) checkPath(root, path);
  return host;
}

/** Otherwise a misspelt path would only show when the whole stream has been read in search of it. */
function checkPath(root: Node, path: string): void {
  const isWrapper = (node: Node) => !(node instanceof Struct || node instanceof Repeat);
  const inside = (nodes: Node[]) => nodes.flatMap((node) => [...reach(node, isWrapper)]);
  const fieldsOf = (nodes: Node[]) => nodes.flatMap((node) => (node instanceof Struct ? node.fields : []));
  const itemsOf = (nodes: Node[]) => nodes.flatMap((node) => (node instanceof Repeat ? node.item : []));

  let nodes = inside([root]);
  let hint = '';
  for (const step of path.match(/\[\d+]|[^.[]+/g) ?? []) {
    const fields = fieldsOf(nodes);
    const named = fields.filter(({ name }) => name === step).map(({ node }) => node);
    const names = fields.map(({ name }) => name);
    if (!named.length) hint ||= suggest(step, names);
    nodes = inside(step[0] === '[' ? itemsOf(nodes) : named);
  }
  if (itemsOf(nodes).length) return;
  const array = fieldsOf(nodes).find(({ node }) => itemsOf(inside([node])).length);
  if (array) hint = `. Did you mean ${describe(path ? `${path}.${array.name}` : array.name)}?`;
  throw new TypesetError(`there is no array to stream at ${path ? describe(path) : 'the root'}${hint}`);
}

/** Offers `divert` every array that `action` meets. Its run must have no generated code, which would not ask. */
export function diverting<Result>(host: StreamHost, divert: Host['divert'], action: () => Result): Result {
  host.divert = divert;
  try {
    return action();
  } finally {
    host.divert = undefined;
  }
}
