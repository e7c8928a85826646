// Finds the fields that a size, count or offset names, which are filled in on write. It mirrors src/types/filled.ts.
import { CONDITIONS, LISTS, MEASURED, WRAPPERS } from '../types/kinds.js';
import { isRecord, isTypeset, withoutDoc } from '../typeset/descriptor.js';
import { IMPORTS } from '../typeset/imports.js';
import { type Entries, Evaluated, isOneOf, lookUp, parametersOf } from './model.js';

const POSITIONS = { ...WRAPPERS, ...LISTS, object: 1, lazy: 1, convert: 1, optional: 1, stored: 1, view: 1 };

const bare = (name: string): string => name.replace(/^\./, '');

/** The field that a size can be worked back to: its only one, the one that others are taken from, or either of a choice. */
function subject(expression: unknown): string[] {
  if (typeof expression !== 'string') return [];
  const choice = /^(.*?)(?:\?\?|\|\|)(.*)/s.exec(expression) ?? /^[^?]*\?([^:]*):(.*)/s.exec(expression);
  if (choice) return choice.slice(1).flatMap(subject);
  if (/[&|%=^~!]/.test(expression)) return [];
  const unindexed = expression.replace(/\[[^\]]*\]/g, '');
  return [expression, ...sole(unindexed), ...sole(unindexed.split('-')[0])];
}

function sole(expression: string): string[] {
  const paths = expression.split(/[-+*/<>(), ]/).filter((word) => !/^(\d|$|max$|min$)/.test(word));
  return paths.length === 1 ? [paths[0].slice(Math.max(0, paths[0].lastIndexOf('.')))] : [];
}

/** The field that a computed field is computed from. */
function source(descriptor: unknown): string[] {
  const plain = withoutDoc(descriptor);
  return Array.isArray(plain) && plain[0] === 'value' ? subject(plain[1]) : [];
}

/** The types inside a built-in one. */
export function typesIn(call: unknown[]): unknown[] {
  const position = lookUp(POSITIONS, call[0]);
  if (position) return [call[position]];
  if (isOneOf(CONDITIONS, call[0])) return call.slice(2);
  if (call[0] === 'switch') return [...Object.values(call[2] ?? {}), call[3]];
  return isOneOf(['oneOf', 'ifLegacy', 'extend', 'pieces'], call[0])
    ? call.slice(1, call[0] === 'pieces' ? 3 : undefined)
    : [];
}

export class FilledFields {
  private readonly byStruct = new Map<Entries, Set<string>>();
  private readonly byDefine = new Map<string, string[]>();
  /** Names that an entry does not have itself belong to a struct around it, and that could be any. */
  private readonly unclaimed: Set<string>;

  constructor(private readonly typeset: Entries) {
    this.unclaimed = new Set(this.needs(Object.values({ ...typeset, [IMPORTS]: null })).map(bare));
  }

  has(struct: Entries, name: string): boolean {
    if (!this.byStruct.has(struct)) {
      const wanted = new Set([...this.needs(Object.values(struct)), ...this.unclaimed]);
      for (const field of wanted) for (const next of source(lookUp(struct, field))) wanted.add(next);
      this.byStruct.set(struct, new Set([...wanted].map(bare)));
    }
    return this.byStruct.get(struct)!.has(name);
  }

  /** What the sizes in these descriptors name outside them: `length` for a name, `.length` for `header.length`. */
  private needs(descriptors: unknown[], aliases: string[] = []): string[] {
    return descriptors.flatMap((descriptor) => {
      if (Array.isArray(descriptor)) return this.needsOfCall(descriptor, aliases);
      if (!isRecord(descriptor) || descriptor instanceof Evaluated || isTypeset(descriptor)) return [];
      return this.needs(Object.values(descriptor))
        .flatMap((name) => (Object.hasOwn(descriptor, name) ? source(descriptor[name]) : name))
        .filter((name) => !Object.hasOwn(descriptor, name));
    });
  }

  private needsOfCall(call: unknown[], aliases: string[]): string[] {
    const [name, ...args] = call as [string, ...unknown[]];
    const entry = withoutDoc(lookUp(this.typeset, name));
    if (entry === undefined) {
      if (name === 'define') return this.needs([call[2]]).filter((field) => !isOneOf(parametersOf(call) ?? [], field));
      const position = lookUp(MEASURED, name);
      return [...(position ? subject(call[position]) : []), ...this.needs(typesIn(call))];
    }
    if (typeof entry === 'string')
      return aliases.includes(name) ? [] : this.needs([[entry, ...args]], [...aliases, name]);

    const parameters = parametersOf(entry);
    if (!parameters) return [];
    if (!this.byDefine.has(name)) {
      this.byDefine.set(name, []);
      this.byDefine.set(name, this.needs([(entry as unknown[])[2]]));
    }
    const wanted = this.byDefine.get(name)!;
    return parameters.flatMap((parameter, i) =>
      isOneOf(wanted, parameter) ? subject(args[i]) : this.needs([args[i]]),
    );
  }
}
