// The condition of a path such as `chunks[?type == "tEXt"]`, in the expression language.
import { suggest } from '../errors.js';
import { isTruthy } from '../expression/operators.js';
import { parse } from '../expression/parser.js';
import { operandsOf, type Syntax } from '../expression/syntax.js';
import { Binary, BinaryError, TypesetError } from '../index.js';
import { isSpecialName } from '../typeset/evaluate.js';
import { isStruct, keysOf } from './entries.js';
import { PathError } from './paths.js';

const ITEM = '$item';

const namesIn = (syntax: Syntax): string[] =>
  syntax.kind === 'name' ? [syntax.name] : operandsOf(syntax).flatMap(namesIn);

/** It sees an item's fields by name, the item as `_`, and `_index`. */
export class Condition {
  readonly #binary = new Binary(0, {}, { compile: 'never', limits: { workPerByte: Infinity } });
  readonly #type: readonly unknown[];
  readonly #names: string[];
  /** The fields of the items so far, and whether the condition could be worked out for any. */
  readonly #seen = new Set<string>();
  #hasWorked = false;
  #fault?: string;

  constructor(readonly source: string) {
    this.#type = ['convert', ['value', `_this["${ITEM}"]`], source, '_'];
    try {
      this.#names = namesIn(parse(source)).filter((name) => !isSpecialName(name));
      this.#binary.getType(this.#type);
    } catch (error) {
      throw error instanceof TypesetError ? new PathError(`[?${source}]: ${error.reason}`) : error;
    }
  }

  /** Items differ, so one for which it cannot be worked out is no error. It does not meet it. */
  test(item: unknown, index: number): boolean {
    const binary = this.#binary;
    const struct = isStruct(item) ? item : {};
    if (this.#unknownName() !== undefined) for (const name of keysOf(struct)) this.#seen.add(name);
    const fields = this.#names.map((name) => [name, Object.hasOwn(struct, name) ? (struct[name] ?? null) : null]);
    try {
      const result = binary.inContext(Object.fromEntries([...fields, [ITEM, item]]), () => {
        binary.scope!.index = index;
        return binary.read(this.#type, 0);
      });
      this.#hasWorked = true;
      return isTruthy(result);
    } catch (error) {
      if (!(error instanceof BinaryError)) throw error;
      this.#fault ??= error.reason;
      return false;
    }
  }

  /** What is likely to be wrong with it, if no item has met it. */
  get doubt(): string | undefined {
    const name = this.#unknownName();
    if (name !== undefined && (this.#hasWorked || this.#fault))
      return `no item has a field "${name}"${suggest(name, this.#seen)}`;
    return this.#hasWorked ? undefined : this.#fault;
  }

  #unknownName(): string | undefined {
    return this.#names.find((name) => !this.#seen.has(name));
  }
}
