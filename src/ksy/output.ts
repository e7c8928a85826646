import { parse } from '../expression/parser.js';
import { TypesetError } from '../errors.js';
import { orZero } from './expression/absence.js';
import { argument, type Code, literal } from './expression/code.js';
import type { Scope } from './expression/scope.js';
import { Translator } from './expression/translator.js';
import { ANY, describeType, INTEGER, type ValueType } from './expression/types.js';
import type { Library } from './library.js';
import type { Enum, UserType } from './spec.js';
import type { YamlNode } from './yaml.js';

/** A descriptor, or an argument of one. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** A switch with no cases fails when it is read, and its message shows the key. */
export const failingWhenRead = (what: string): Json => ['switch', literal(what).text, {}];

/** The typeset as it is being made. Its names are capitalised, which keeps them apart from the built-in types. */
export class Output {
  /** An entry for each enum, and each integer type that it is read from. */
  readonly enums = new Map<string, Json>();
  /** Every type that has been given a name, and so needs an entry. It grows as the entries are made. */
  readonly typeNames = new Map<UserType, string>();
  readonly translator: Translator;
  private readonly nameCounts = new Map<string, number>();
  private readonly enumNames = new Map<Enum, Map<string, string>>();
  private readonly enumLabels = new Map<Enum, Json>();

  constructor(readonly library: Library) {
    this.translator = new Translator(library);
  }

  /** `block::sub_block` becomes `Block.SubBlock`, after the name of its spec if that is imported. */
  private newName(type: UserType, ...ids: string[]): string {
    const path = [
      ...type
        .outwards()
        .reverse()
        .map(({ name }) => name),
      ...ids,
    ];
    if (type.top === this.library.first && path.length > 1) path.shift();
    const name = path.map((id) => id.replace(/(?:^|_+)(.|$)/g, (_, letter: string) => letter.toUpperCase())).join('.');
    const count = (this.nameCounts.get(name) ?? 0) + 1;
    this.nameCounts.set(name, count);
    return count > 1 ? `${name}_${count}` : name;
  }

  nameOf(type: UserType): string {
    return remember(this.typeNames, type, () => this.newName(type));
  }

  labelsOf(of: Enum): Json {
    return remember(this.enumLabels, of, () => Object.fromEntries([...of.values].map(([label, n]) => [`${n}`, label])));
  }

  /** The name of an entry that reads `base` as an enum. */
  enumOver(base: Json, of: Enum): string {
    const names = remember(this.enumNames, of, () => new Map<string, string>());
    return remember(names, JSON.stringify(base), () => {
      const name = this.newName(of.owner, of.name);
      this.enums.set(name, ['enum', base, this.labelsOf(of)]);
      return name;
    });
  }

  /** The argument that stands for some code. What the typeset's parser would refuse is refused at its place in the spec. */
  emit(code: Code, place: YamlNode): Json {
    try {
      parse(code.text);
    } catch (error) {
      if (error instanceof TypesetError) place.fail(error.reason);
      throw error;
    }
    return argument(code);
  }

  typed(node: YamlNode, scope: Scope, wanted: ValueType): Code {
    const code = this.translator.translate(node, scope);
    if (code.type === ANY || code.type.kind === wanted.kind) return code;
    return node.fail(`expected ${describeType(wanted)}, found ${describeType(code.type)}`);
  }

  /** A size, count or position. */
  extent(node: YamlNode, scope: Scope): Code {
    const code = orZero(this.typed(node, scope, INTEGER));
    // As a number in a descriptor, a negative one would be refused even if it is never used.
    return Number(code.constant) < 0 ? { ...code, constant: undefined } : code;
  }

  expression(node: YamlNode, scope: Scope, wanted: ValueType): Json {
    return this.emit(this.typed(node, scope, wanted), node);
  }
}

function remember<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
