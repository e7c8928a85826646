// What a typeset says of a place in a value, whichever of its choices the data has taken there.
import { isMeasure, operandsOf, type Syntax } from '../expression/syntax.js';
import { Binary, type Typeset } from '../index.js';
import { Blob } from '../kinds/blob.js';
import { Composite } from '../kinds/composite.js';
import { Following } from '../kinds/derived.js';
import { Follows } from '../kinds/follows.js';
import { Mapped } from '../kinds/mapped.js';
import { Repeat } from '../kinds/repeat.js';
import { Stored } from '../kinds/stored.js';
import { Struct, type Field } from '../kinds/struct.js';
import { ROOT } from '../typeset/descriptor.js';
import { lastName } from '../typeset/evaluate.js';
import { reach, type Node } from '../typeset/node.js';
import { keysOf } from './entries.js';
import type { Step } from './paths.js';

const MOST_BLANK_DEPTH = 4;

/** All that a node is made of, up to its structs. */
const outerNodes = (node: Node): Node[] => [...reach(node, (inner) => !(inner instanceof Composite))];

const measures = (syntax: Syntax): boolean =>
  isMeasure(syntax) || lastName(syntax) === 'length' || operandsOf(syntax).some(measures);

/** A `follows` takes edits, so it only counts if it is a size. Other dependents, such as a time, say something. */
function isWorkedOut(node: Node): boolean {
  const isRule = (inner: Node) =>
    inner instanceof Follows ? inner.formula.syntax && measures(inner.formula.syntax) : inner instanceof Following;
  const outer = outerNodes(node);
  return node.computed || (outer.some(isRule) && !outer.some((inner) => inner instanceof Composite || inner.isText));
}

/** Whether a size, count or offset names the field. Another field of the same name does not count. */
function isFilledIn({ name, use }: Field, owner: Node): boolean {
  if (!use.linked || use.member) return use.linked || use.tabled;
  return [...reach(owner)].some(({ expressions }) =>
    expressions.some(({ plan }) => plan?.references.some((reference) => lastName(reference) === name)),
  );
}

export class Shape {
  /** It has no bytes of its own. */
  readonly isComputed: boolean;
  readonly #outer: Node[];
  /** The structs that may stand here, each with its fields. */
  readonly #structs: Map<Node, Field[]>;
  readonly #members = new Map<string, Shape>();
  readonly #narrowed = new Map<string, Shape>();

  private constructor(
    readonly nodes: readonly Node[],
    /** Writing works it out from other fields, as it does a size, an offset or a checksum. */
    readonly follows: boolean,
  ) {
    this.isComputed = nodes.length > 0 && nodes.every((node) => node.computed);
    this.#outer = nodes.flatMap(outerNodes);
    const fieldsOf = (struct: Node) =>
      [...reach(struct, (part) => !(part instanceof Struct))].flatMap((part) =>
        part instanceof Struct ? part.fields : [],
      );
    this.#structs = new Map(
      this.#outer.filter((node) => node instanceof Composite).map((node) => [node, fieldsOf(node)]),
    );
  }

  static of(typeset: Typeset): Shape {
    return new Shape([new Binary(0, typeset).resolver.resolve(ROOT)], false);
  }

  get mayBeText(): boolean {
    return this.#outer.some((node) => node.isText);
  }

  get mayBeBytes(): boolean {
    return this.#outer.some((node) => node instanceof Blob);
  }

  /** A value to fill in: the fields of its first struct, each with the plainest value of its kind. */
  blank(depth = 0): unknown {
    const [first] = this.#outer.filter(
      (node) => node instanceof Composite || (node instanceof Repeat && depth > 0) || node instanceof Mapped,
    );
    if (first instanceof Repeat || depth > MOST_BLANK_DEPTH) return [];
    if (first instanceof Mapped) return first.mapping.flags ? {} : (first.mapping.labels?.values().next().value ?? 0);
    if (!first) return this.mayBeText ? '' : this.mayBeBytes ? new Uint8Array() : 0;
    const members = this.#structs.get(first)!.map(({ name }) => [name, this.#member(name)] as const);
    return Object.fromEntries(
      members.filter(([, { follows }]) => !follows).map(([name, shape]) => [name, shape.blank(depth + 1)]),
    );
  }

  /** Whether `holder`, which stands here, may have a field of this name. */
  allows(name: string, holder: object): boolean {
    return this.at(name, holder).nodes.length > 0;
  }

  /** The shape of a part of `holder`, which stands here. The items of a list share the list's. */
  at(step: Step, holder: object): Shape {
    if (typeof step === 'number') return this;
    if (
      (step === 'value' || step === 'bytes') &&
      'bytes' in holder &&
      this.#outer.some((node) => node instanceof Stored)
    )
      return step === 'value' ? this : new Shape([], true);
    const shape = this.#structs.size > 1 ? this.#narrow(keysOf(holder)) : this;
    if (!shape.#members.has(step)) shape.#members.set(step, shape.#member(step));
    return shape.#members.get(step)!;
  }

  #narrow(keys: string[]): Shape {
    const id = keys.join();
    if (!this.#narrowed.has(id)) {
      const fitting = [...this.#structs.keys()].filter((struct) =>
        keys.every((key) => struct.keys?.includes(key) ?? true),
      );
      this.#narrowed.set(id, fitting.length > 0 ? new Shape(fitting, this.follows) : this);
    }
    return this.#narrowed.get(id)!;
  }

  #member(name: string): Shape {
    const found = [...this.#structs].flatMap(([owner, fields]) =>
      fields.filter((field) => field.name === name).map((field) => ({ field, owner })),
    );
    const follows =
      found.length > 0 && found.every(({ field, owner }) => isWorkedOut(field.node) || isFilledIn(field, owner));
    return new Shape([...new Set(found.map(({ field }) => field.node))], this.follows || follows);
  }
}
