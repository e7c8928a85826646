import type { Keys } from './model.js';

/** Kaitai's names are in lower case, with underscores, and start with a letter. */
export function idOf(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])/g, '$1_$2').replace(/([A-Z])([A-Z][a-z])/g, '$1_$2');
  const id = words
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/^_|_$/g, '');
  return /^[a-z]/.test(id) ? id : `x${id}`;
}

/** Words that mean something else in an expression or as a type. */
const RESERVED = /^(and|or|not|true|false|as|sizeof|bitsizeof|strz?|[usfb]\d+([lb]e)?)$/;

export function freeId(name: string, taken: Set<string>): string {
  const wanted = idOf(name).replace(RESERVED, '$&_field');
  let id = wanted;
  for (let n = 2; taken.has(id); n++) id = `${wanted}_v${n}`;
  taken.add(id);
  return id;
}

/** The types and enums of a spec. Both become classes in most languages, so they share their names. */
export class Spec {
  readonly types = new Map<string, Keys>();
  readonly enums = new Map<string, Map<bigint, string>>();
  readonly names: Set<string>;
  readonly #byContent = new Map<string, string>();

  constructor(readonly id: string) {
    this.names = new Set([id]);
  }

  /** One that looks outward is never shared, since Kaitai has to know the type of its `_parent`. */
  addType(hint: string, body: Keys, isShared: boolean): string {
    return this.#add(this.types, hint, body, isShared && `${hint} ${JSON.stringify(body)}`);
  }

  addEnum(hint: string, labels: Map<bigint, string>): string {
    return this.#add(this.enums, hint, labels, `${[...labels]}`);
  }

  /** Gives a function that forgets all that is added from now on. */
  mark(): () => void {
    const sizes = [this.types, this.enums, this.names, this.#byContent].map((table) => [table, table.size] as const);
    return () => sizes.forEach(([table, size]) => [...table.keys()].slice(size).forEach((key) => table.delete(key)));
  }

  #add<Body>(table: Map<string, Body>, hint: string, body: Body, content: string | false): string {
    const known = content && this.#byContent.get(content);
    if (known) return known;
    const name = freeId(hint, this.names);
    table.set(name, body);
    if (content) this.#byContent.set(content, name);
    return name;
  }
}
