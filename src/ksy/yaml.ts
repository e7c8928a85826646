import { isAlias, isMap, isNode, isScalar, isSeq, type LineCounter } from 'yaml';
import { describe, printable, suggest, type TextPosition, TypesetError } from '../errors.js';
import { readYaml } from './yaml-syntax.js';

const MAX_DEPTH = 200;
/** Aliases may repeat parts of a spec, but not blow it up. */
const MAX_ALIASED_NODES = 100_000;

interface Source {
  lines: LineCounter;
  /** The path of an imported spec. The first spec has none. */
  importPath?: string;
}

/** A piece of a spec that knows its place. Scalars stay text, so no integer passes through a float. */
export class YamlNode {
  content: string | YamlNode[] | Map<string, YamlNode> | null = null;

  constructor(
    private readonly source: Source,
    private readonly offset: number,
    private readonly parent?: YamlNode,
    private readonly step?: string | number,
  ) {}

  fail(reason: string): never {
    const { lines, importPath } = this.source;
    const { line, col: column } = lines.linePos(this.offset);
    const position: TextPosition = { line, column };
    throw new TypesetError(importPath ? `in ${describe(importPath)}: ${reason}` : reason, this.steps(), position);
  }

  private steps(): (string | number)[] {
    return this.parent ? [...this.parent.steps(), this.step!] : [];
  }

  private lacking(what: string): never {
    const { content } = this;
    const found = content instanceof Map ? 'a map' : Array.isArray(content) ? 'a list' : describe(content ?? undefined);
    return this.fail(`expected ${what}, found ${found}`);
  }

  get isMap(): boolean {
    return this.content instanceof Map;
  }

  get isList(): boolean {
    return Array.isArray(this.content);
  }

  text(): string {
    return typeof this.content === 'string' ? this.content : this.lacking('text');
  }

  oneOf<Choice extends string>(...choices: Choice[]): Choice {
    return choices.find((choice) => choice === this.content) ?? this.lacking(choices.join(' or '));
  }

  flag(): boolean {
    const text = typeof this.content === 'string' ? this.content : '';
    return /^(true|yes|on)$/i.test(text) || (!/^(false|no|off)$/i.test(text) && this.lacking('true or false'));
  }

  byte(): number {
    const value = typeof this.content === 'string' ? parseInteger(this.content) : undefined;
    return value !== undefined && value >= -128 && value <= 255 ? Number(value) & 0xff : this.lacking('a byte');
  }

  items(): YamlNode[] {
    return Array.isArray(this.content) ? this.content : this.content === null ? [] : this.lacking('a list');
  }

  oneOrMore(): YamlNode[] {
    return typeof this.content === 'string' ? [this] : this.items();
  }

  entries(): Map<string, YamlNode> {
    return this.content instanceof Map ? this.content : this.content === null ? new Map() : this.lacking('a map');
  }

  get(key: string): YamlNode | undefined {
    return this.entries().get(key);
  }

  require(key: string): YamlNode {
    return this.get(key) ?? this.fail(`"${key}" is missing`);
  }

  /** Refuses other keys, but for those that start with `-`, which Kaitai leaves to other tools. */
  allowOnly(keys: readonly string[]): this {
    for (const [key, node] of this.entries()) {
      if (key[0] !== '-' && !keys.includes(key)) node.fail(`${describe(key)} is not allowed here${suggest(key, keys)}`);
    }
    return this;
  }
}

/** An integer as YAML 1.1 and Kaitai's expressions write them. */
export function parseInteger(text: string): bigint | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f_]+|0o?[0-7_]+|0b[01_]+|0|[1-9][\d_]*)$/i.exec(text) ?? [];
  const bare = digits?.replaceAll('_', '').replace(/^0(?=\d)/, '0o');
  if (!bare || bare.length > 200 || /^0[box]$/i.test(bare)) return undefined;
  return sign === '-' ? -BigInt(bare) : BigInt(bare);
}

export function parseYaml(text: string, importPath?: string): YamlNode {
  const { contents, lines, error } = readYaml(text);
  const source: Source = { lines, importPath };
  if (error) new YamlNode(source, error.pos[0]).fail(printable(error.message));

  const anchors = new Map<string, YamlNode>();
  let aliasedNodes = 0;

  /** An alias is copied, so that each use has a path of its own. */
  function copy(from: YamlNode, to: YamlNode, offset: number, depth: number): YamlNode {
    if (++aliasedNodes > MAX_ALIASED_NODES || depth > MAX_DEPTH) to.fail('aliases repeat too much of the spec');
    const child = (node: YamlNode, step: string | number) =>
      copy(node, new YamlNode(source, offset, to, step), offset, depth + 1);
    if (from.isMap) to.content = new Map([...from.entries()].map(([key, node]) => [key, child(node, key)]));
    else to.content = from.isList ? from.items().map(child) : from.content;
    return to;
  }

  function convert(yaml: unknown, offset: number, depth: number, parent?: YamlNode, step?: string | number): YamlNode {
    const node = new YamlNode(source, offset, parent, step);
    const offsetOf = (child: unknown) => (isNode(child) ? child.range?.[0] : undefined) ?? offset;
    if (depth > MAX_DEPTH) node.fail(`more than ${MAX_DEPTH} levels deep`);
    if (isAlias(yaml)) {
      return copy(anchors.get(yaml.source) ?? node.fail(`no anchor ${describe(yaml.source)}`), node, offset, depth);
    }
    if (isScalar(yaml)) node.content = yaml.value === '' && yaml.type === 'PLAIN' ? null : String(yaml.value);
    if (isSeq(yaml)) node.content = yaml.items.map((item, i) => convert(item, offsetOf(item), depth + 1, node, i));
    if (isMap(yaml)) {
      const entries = (node.content = new Map<string, YamlNode>());
      for (const pair of yaml.items) {
        const key = isScalar(pair.key) ? String(pair.key.value) : node.fail('a key must be text; put it in quotes');
        const child = convert(pair.value, offsetOf(pair.key), depth + 1, node, key);
        if (entries.has(key)) child.fail(`${describe(key)} is given twice`);
        entries.set(key, child);
      }
      merge(entries);
    }
    if (isNode(yaml) && yaml.anchor) anchors.set(yaml.anchor, node);
    return node;
  }

  return convert(contents, 0, 0);
}

/** YAML's `<<` key lends the entries of other maps. */
function merge(entries: Map<string, YamlNode>): void {
  const lenders = entries.get('<<');
  entries.delete('<<');
  for (const lender of lenders?.isList ? lenders.items() : lenders ? [lenders] : []) {
    for (const [key, node] of lender.entries()) if (!entries.has(key)) entries.set(key, node);
  }
}
