// The page of a format: a section for each named type, and for each unnamed one that needs a table.
import { Binary, type Typeset } from '../../index.js';
import { ROOT, withoutDoc } from '../../typeset/descriptor.js';
import { typeNamesOf } from '../check/faults.js';
import { typeGraph } from './diagrams.js';
import { anchors, code, prose, text } from './markdown.js';
import { Section } from './section.js';

const OVERVIEW = 'Overview';

/** A longer line of documentation is a sentence, and no title. */
const LONGEST_TITLE = 80;

const BIT_ORDERS: Record<string, string> = {
  msb: 'from the most significant bit of each byte',
  lsb: 'from the least significant bit of each byte',
  lsbReversed: 'from the least significant bit of each byte, and the first bit of a field is its most significant',
};

/** A typeset, which is the page's own or one that it imports. */
export interface Home {
  typeset: Typeset;
  binary: Binary;
  /** What its root is called, and what the titles of its types start with. */
  name: string;
  prefix: string;
}

export class Page {
  readonly sections: Section[] = [];
  readonly #homes = new Map<Typeset, Home>();
  readonly #known = new Map<Home, Map<unknown, Section>>();
  readonly #anchorOf = anchors();

  constructor(title: string) {
    for (const heading of [title, OVERVIEW]) this.#anchorOf(heading);
  }

  homeOf(typeset: Typeset, name: string): Home {
    const prefix = this.#homes.size > 0 ? `${name}: ` : '';
    if (!this.#homes.has(typeset)) this.#homes.set(typeset, { typeset, binary: new Binary(0, typeset), name, prefix });
    return this.#homes.get(typeset)!;
  }

  /** The section of an entry. A root that only names another type is that type. */
  entry(home: Home, name: string): Section {
    const { typeset, prefix } = home;
    const target = name === ROOT ? withoutDoc(typeset[name]) : undefined;
    if (typeof target === 'string' && target !== ROOT && Object.hasOwn(typeset, target))
      return this.entry(home, target);
    return this.section(home, name, name === ROOT ? home.name : prefix + name, typeset[name]);
  }

  /** `key` is an entry's name, or the descriptor itself. */
  section(home: Home, key: unknown, title: string, descriptor: unknown, outer?: Section): Section {
    const known = this.#known.get(home) ?? new Map<unknown, Section>();
    this.#known.set(home, known);
    if (!known.has(key)) {
      known.set(key, new Section(this, home, title, this.#anchorOf(title), descriptor, outer));
      this.sections.push(known.get(key)!);
    }
    return known.get(key)!;
  }
}

export function documentOf(typeset: Typeset, name: string, about = name): string {
  const title = about.length <= LONGEST_TITLE ? about : name;
  const page = new Page(title);
  const home = page.homeOf(typeset, name);
  // A misspelt type would be described without a word.
  if (ROOT in typeset) home.binary.getType(ROOT);
  const root = ROOT in typeset ? page.entry(home, ROOT) : undefined;

  // Writing a section adds those that it refers to. The types that the root does not reach come last.
  const bodies: string[] = [];
  const catchUp = () => {
    while (bodies.length < page.sections.length) bodies.push(page.sections[bodies.length].write());
  };
  catchUp();
  for (const entry of typeNamesOf(typeset)) page.entry(home, entry);
  catchUp();

  const drawn = page.sections.filter((section) => section.isInGraph || section === root);
  const indexes = new Map(drawn.map((section, index) => [section, index]));
  const edges = drawn.flatMap((section, from) =>
    section.holds(indexes).map((held): [number, number] => [from, indexes.get(held)!]),
  );
  const graph = typeGraph(
    drawn.map((section) => section.title),
    edges,
  );
  const blocks = [
    `# ${text(title)}`,
    title !== about && prose(about),
    `## ${OVERVIEW}`,
    [root && `The data is one ${root.link}.`, ...settingsOf(typeset)].filter(Boolean).join(' '),
    NOTATION,
    graph.diagram,
    graph.isCut && 'The graph shows only the types that are nearest to the root.',
    ...bodies,
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

const NOTATION =
  'An offset is in bytes from the start of its type, and is given where it is fixed; `4.3` is three bits into byte 4. ' +
  'In an expression, `_` is the value in hand, and `_index` the index of the item.';

function settingsOf(typeset: Typeset): string[] {
  const { 'jBinary.mimeType': mimeType, 'jBinary.encoding': encoding, 'jBinary.bitOrder': bitOrder = 'msb' } = typeset;
  return [
    `Numbers are ${typeset['jBinary.littleEndian'] ? 'little' : 'big'}-endian unless a type says otherwise.`,
    `Bit fields are counted ${BIT_ORDERS[bitOrder]}.`,
    `Text is ${encoding && encoding !== 'binary' ? text(encoding) : 'Latin-1'} unless a type names its encoding.`,
    ...(mimeType ? [`The media type is ${code(mimeType)}.`] : []),
  ];
}
