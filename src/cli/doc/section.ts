// One type of a format's page.
import { TypesetError, type Typeset } from '../../index.js';
import { isRecord, ROOT, withoutDoc } from '../../typeset/descriptor.js';
import type { Node } from '../../typeset/node.js';
import { plural } from '../terminal/text.js';
import { layOut, type Row } from './layout.js';
import { code, prose, table, text } from './markdown.js';
import type { Home, Page } from './page.js';
import { formula, PHRASES, type Words } from './phrases.js';

type Call = [name: string, ...args: unknown[]];

/** An enum with no more labels than this is given where it is used. */
const SHORT_ENUM = 4;

const docOf = (descriptor: unknown): string =>
  Array.isArray(descriptor) && descriptor[0] === 'doc' ? prose(String(descriptor[1])) : '';

const sentence = (phrase: string): string =>
  `${phrase.replace(/^(a|the|at|always|bytes|text|computed|padding|unsigned|signed) /, (word) => word[0].toUpperCase() + word.slice(1))}.`;

const entriesOf = (record: unknown): [string, unknown][] => Object.entries(Object(record));

export class Section {
  /** Whether it has fields or cases. The graph leaves out the rest, which are plain values under a name. */
  isInGraph = false;
  readonly #uses = new Set<Section>();
  readonly #parameters: string[];

  constructor(
    readonly page: Page,
    readonly home: Home,
    readonly title: string,
    readonly anchor: string,
    readonly descriptor: unknown,
    /** For a type with no name, the section that it stands in. */
    outer?: Section,
  ) {
    const bare = withoutDoc(descriptor);
    const isDefinition = Array.isArray(bare) && bare[0] === 'define' && Array.isArray(bare[1]);
    this.#parameters = isDefinition ? bare[1].map(String) : outer ? outer.#parameters : [];
  }

  get link(): string {
    return `[${text(this.title)}](#${this.anchor})`;
  }

  /** The types among `drawn` that it holds, directly or through others. */
  holds(drawn: ReadonlyMap<Section, unknown>): Section[] {
    const reached = new Set(this.#uses);
    for (const section of reached) if (!drawn.has(section)) section.#uses.forEach((next) => reached.add(next));
    return [...reached].filter((section) => drawn.has(section));
  }

  write(): string {
    let body = withoutDoc(this.descriptor);
    const blocks = [`## ${text(this.title)}`, docOf(this.descriptor)];
    if (Array.isArray(body) && body[0] === 'define') {
      blocks.push(`Its parameters are ${this.#parameters.map(code).join(', ')}.`, docOf(body[2]));
      body = withoutDoc(body[2]);
    }
    const tabled = this.#tabulate(this.#callOf(body));
    return [...blocks, ...(tabled ?? [sentence(this.#phrase(body, 'content'))])].filter(Boolean).join('\n\n');
  }

  #callOf(descriptor: unknown): Call {
    if (descriptor === null || descriptor === undefined) return ['nothing'];
    if (typeof descriptor === 'number') return ['bitfield', descriptor];
    if (isRecord(descriptor)) return ROOT in descriptor ? ['import', descriptor] : ['object', descriptor];
    return (Array.isArray(descriptor) ? descriptor : [descriptor]) as Call;
  }

  /** In `string0: ['string0', null, 'utf8']` the second one is the built-in. */
  #isEntry(descriptor: unknown): boolean {
    const { typeset } = this.home;
    const [name] = this.#callOf(descriptor);
    return !isRecord(descriptor) && Object.hasOwn(typeset, name) && withoutDoc(typeset[name]) !== descriptor;
  }

  /** `place` names a part of it that gets a section of its own. */
  #phrase(descriptor: unknown, place: string): string {
    const call = this.#callOf(descriptor);
    const [name, ...args] = call;
    if (this.#parameters.includes(name)) return code(name);
    if (this.#isEntry(descriptor)) {
      const entry = withoutDoc(this.home.typeset[name]);
      const parameters: unknown[] = Array.isArray(entry) && entry[0] === 'define' ? entry[1] : [];
      const given = args.map((arg, i) =>
        /^\p{Lu}/u.test(`${parameters[i]}`) ? this.#phrase(arg, place) : formula(arg),
      );
      return this.#refer(this.page.entry(this.home, name)) + (args.length > 0 ? ` (${given.join(', ')})` : '');
    }
    if (name === 'import') return this.#imported(args[0], args[1], place);
    const labels = name === 'enum' ? entriesOf(args[1]).filter(([, label]) => label !== null) : undefined;
    if (labels && labels.length <= SHORT_ENUM)
      return `${this.#phrase(args[0], place)} (${labels.map(([key, label]) => `${text(key)}: ${text(`${label}`)}`).join(', ')})`;
    if (['object', 'cStruct', 'extend', 'switch', 'enum', 'flags', 'signals'].includes(name))
      return this.#refer(this.page.section(this.home, descriptor, `${this.title}.${place}`, descriptor, this));

    const words: Words = {
      has: (index) => call[index] !== undefined && call[index] !== null,
      raw: (index) => call[index],
      type: (index) => this.#phrase(call[index], place),
      from: (index) => [...call.keys()].slice(index),
    };
    if (/^(u?int|float)\d+$/.test(name) && typeof args[0] === 'boolean') return name + (args[0] ? 'le' : 'be');
    return (
      PHRASES.get(name)?.(words) ?? text(`${name}`) + (args.length > 0 ? ` (${args.map(formula).join(', ')})` : '')
    );
  }

  #imported(source: unknown, entry: unknown, place: string): string {
    const typeset = isRecord(source) ? source : Object(this.home.typeset['jBinary.imports'])[`${source}`];
    if (!isRecord(typeset)) return `the format ${formula(source)}`;
    const home = this.page.homeOf(typeset as Typeset, isRecord(source) ? `${this.title}.${place}` : `${source}`);
    return this.#refer(this.page.entry(home, `${entry ?? ROOT}`));
  }

  #refer(section: Section): string {
    this.#uses.add(section);
    return section.link;
  }

  /** The blocks of a type that is given as a table. */
  #tabulate(call: Call): string[] | undefined {
    const [name, first, second, third] = call;
    if (name !== 'object' && this.#isEntry(call)) return undefined;
    const cells = (pairs: [string, unknown][], show: (value: unknown, key: string) => string[]) =>
      pairs.map(([key, value]) => [code(key), ...show(value, key)]);
    if (name === 'enum') {
      const rows = cells(
        entriesOf(second).filter(([, label]) => label !== null),
        (label) => [text(`${label}`)],
      );
      return [sentence(this.#phrase(first, 'number')), table(['Value', 'Meaning'], rows)];
    }
    if (name === 'flags') {
      const rows = cells(entriesOf(second), (mask) => [
        code(typeof mask === 'string' ? mask : `0x${(mask as number).toString(16)}`),
      ]);
      return [`Flags in ${this.#phrase(first, 'number')}.`, table(['Flag', 'Mask'], rows)];
    }
    if (name === 'signals') {
      const rows = cells(entriesOf(second), (signal, key) => {
        const { start, type, bigEndian } = Object(signal);
        return [formula(start), `${bigEndian ? 'big' : 'little'}-endian`, this.#phrase(type, key), docOf(type)];
      });
      const headings = ['Signal', 'Start bit', 'Order', 'Type', 'Description'];
      return [`Signals in ${plural(Number(first), 'byte')}.`, table(headings, rows)];
    }
    if (!['switch', 'object', 'cStruct', 'extend'].includes(name)) return undefined;
    this.isInGraph = true;
    if (name !== 'switch') return layOut(this.#rowsOf(call));
    const rows = cells(entriesOf(second), (type, key) => [this.#phrase(type, key), docOf(type)]);
    if (third !== undefined) rows.push(['any other', this.#phrase(third, 'other'), docOf(third)]);
    return [`The type depends on ${formula(first)}.`, table(['Case', 'Type', 'Description'], rows)];
  }

  /** The fields of a struct, and those of the parts of an `extend` that stand in it. */
  #rowsOf([name, ...args]: Call): Row[] {
    if (name !== 'extend') {
      const nodes = name === 'cStruct' ? this.#nodeOf([name, ...args]) : undefined;
      return entriesOf(args[0]).map(([field, type]) => ({
        name: field,
        type: this.#phrase(type, field),
        doc: docOf(type),
        node: Object(nodes).byName?.get(field)?.node ?? this.#nodeOf(type),
      }));
    }
    return args.flatMap((part, index) => {
      const bare = withoutDoc(part);
      if (isRecord(bare) && !(ROOT in bare)) return this.#rowsOf(['object', bare]);
      const type = `the fields of ${this.#phrase(part, `part${index + 1}`)}`;
      return [
        { label: this.#isEntry(bare) ? this.#callOf(bare)[0] : '…', type, doc: docOf(part), node: this.#nodeOf(part) },
      ];
    });
  }

  /** A type that takes a type parameter has no node by itself. */
  #nodeOf(descriptor: unknown): Node | undefined {
    const isOpen = (part: unknown): boolean =>
      typeof part === 'object'
        ? Object.values(part ?? {}).some(isOpen)
        : /^\p{Lu}/u.test(`${part}`) && this.#parameters.includes(`${part}`);
    try {
      return isOpen(descriptor) ? undefined : this.home.binary.resolver.resolve(descriptor);
    } catch (error) {
      if (error instanceof TypesetError) return undefined;
      throw error;
    }
  }
}
