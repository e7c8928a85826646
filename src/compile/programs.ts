import { Binary } from '../binary.js';
import { generateReader, generateWriter } from '../generate/entries.js';
import { keyOf, type Workshop } from '../generate/workshop.js';
import { Composite } from '../kinds/composite.js';
import { Repeat } from '../kinds/repeat.js';
import { ROOT, type Typeset } from '../typeset/descriptor.js';
import { reach, type Node } from '../typeset/node.js';

export interface Listing {
  key: string;
  purpose: string;
  source: string;
}

/** A longer program would weigh more than the library, so it is left to the interpreter. */
const MOST_LINES = 30_000;

/** The structs that are items of the outermost arrays. Their code is used when that for the whole data gives up. */
function itemsOf(root: Node): Set<Node> {
  const arrays = [...reach(root, (node) => !(node instanceof Repeat))].filter((node) => node instanceof Repeat);
  const parts = arrays.flatMap(({ item }) => [...reach(item, (node) => !(node instanceof Composite))]);
  return new Set(parts.filter((node) => node instanceof Composite));
}

/** The source of the functions that a run would make first. */
export function programsOf(typeset: Typeset): Listing[] {
  const { resolver, view } = new Binary(0, typeset);
  const root = resolver.resolve(ROOT);
  const listings = new Map<string, Listing>();

  function list(purpose: string, generate: (workshop: Workshop) => unknown): string {
    let source = '';
    generate({ names: resolver.names, credit: MOST_LINES, load: (made) => void (source = made) });
    if (source) listings.set(source, { key: keyOf(source), purpose, source });
    return source;
  }

  for (const node of new Set([root, ...itemsOf(root)])) {
    const what = node === root ? 'the whole data' : 'an item';
    const reader = list(`Reads ${what}.`, (workshop) => generateReader(node, view, workshop, false));
    if (/wantScopes|s\.peeked/.test(reader))
      list(`Reads ${what}, with the interpreter's help.`, (workshop) => generateReader(node, view, workshop, true));
    list(`Writes ${what}.`, (workshop) => generateWriter(node, view, workshop, node === root));
  }
  return [...listings.values()];
}
