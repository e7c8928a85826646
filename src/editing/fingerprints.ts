// Hashes of values, without the fields that only follow from others: an item that moves is still the same item.
import { held } from '../view/bytes.js';
import { isBytes, isList, isScalar, isStruct, keysOf, memberOf, peek } from './entries.js';
import type { Shape } from './shape.js';

const HASHED_BYTES = 2 ** 16;

/** Two runs of FNV-1a with different primes, as 53 bits. A clash only makes a diff longer: pairs are compared in full. */
class Hash {
  #low = 0x811c9dc5;
  #high = 0x9e3779b9;

  add(word: number): void {
    this.#low = Math.imul(this.#low ^ word, 0x01000193);
    this.#high = Math.imul(this.#high ^ word, 0x5bd1e995);
    this.#high ^= this.#high >>> 15;
  }

  addPrint(print: number): void {
    this.add(print >>> 0);
    this.add(Math.floor(print / 2 ** 32));
  }

  /** A long blob goes by its size and its start. */
  addBytes(bytes: Uint8Array): void {
    this.addPrint(bytes.length);
    const start = held(bytes.subarray(0, HASHED_BYTES));
    for (let i = 0; i < start.length; i++) this.add(start[i]);
  }

  addText(text: string): void {
    for (let i = 0; i < text.length; i++) this.add(text.charCodeAt(i));
  }

  get value(): number {
    return (this.#high >>> 11) * 2 ** 32 + (this.#low >>> 0);
  }
}

/** Structs with the same fields and no value in common are still a better pair than none. */
const SAME_FIELDS = 0.01;

export class Fingerprints {
  readonly #known = new WeakMap<object, number>();
  readonly #parts = new WeakMap<object, Map<string, number>>();

  of(value: unknown, shape: Shape): number {
    const known = isScalar(value) ? undefined : this.#known.get(value as object);
    if (known !== undefined) return known;
    const hash = new Hash();
    if (isBytes(value)) hash.addBytes(value);
    else if (isList(value)) for (let i = 0; i < value.length; i++) hash.addPrint(this.of(peek(value, i), shape));
    else if (!isStruct(value)) hash.addText(typeof value === 'string' ? `"${value}` : `${value}`);
    else {
      for (const [name, member, inner] of ownMembers(value, shape)) {
        hash.addText(name);
        hash.addPrint(this.of(member, inner));
      }
    }
    if (!isScalar(value)) this.#known.set(value as object, hash.value);
    return hash.value;
  }

  /** From 0 for items that have nothing to do with each other, up to 1. */
  likeness(a: unknown, b: unknown, shape: Shape): number {
    if (!isStruct(a) || !isStruct(b)) return isStruct(a) === isStruct(b) ? SAME_FIELDS : 0;
    const [first, second] = [this.#partsOf(a, shape), this.#partsOf(b, shape)];
    let [named, equal] = [0, 0];
    for (const [path, print] of first) {
      if (second.has(path)) named++;
      if (second.get(path) === print) equal++;
    }
    const count = Math.max(first.size, second.size, 1);
    return equal / count || (named === count ? SAME_FIELDS : 0);
  }

  /** The prints of a struct's fields, and of those of the structs in it. */
  #partsOf(struct: object, shape: Shape): Map<string, number> {
    if (!this.#parts.has(struct)) {
      const parts = ownMembers(struct, shape).flatMap(([name, member, inner]): [string, number][] =>
        isStruct(member)
          ? Array.from(this.#partsOf(member, inner), ([path, print]) => [`${name}.${path}`, print])
          : [[name, this.of(member, inner)]],
      );
      this.#parts.set(struct, new Map(parts));
    }
    return this.#parts.get(struct)!;
  }
}

function ownMembers(value: object, shape: Shape): [name: string, value: unknown, shape: Shape][] {
  return keysOf(value).flatMap((name) => {
    const inner = shape.at(name, value);
    return inner.follows ? [] : [[name, memberOf({ name, value }, name)?.value, inner]];
  });
}
