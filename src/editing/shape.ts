// What a typeset says of a place in a value, whichever of its choices the data has taken there.
import { isMeasure, operandsOf, type Syntax } from '../expression/syntax.js';
import { Binary, type Typeset } from '../index.js';
import { Blob } from '../kinds/blob.js';
import { Composite } from '../kinds/composite.js';
import { Convert } from '../kinds/convert.js';
import { Derived, Following } from '../kinds/derived.js';
import { Follows } from '../kinds/follows.js';
import { Gaps } from '../kinds/gaps.js';
import { Magic } from '../kinds/magic.js';
import { Mapped } from '../kinds/mapped.js';
import { Anchor, Pointer } from '../kinds/pointer.js';
import { Repeat } from '../kinds/repeat.js';
import { Align, Skip } from '../kinds/skip.js';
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

const mentions = (syntax: Syntax, test: (part: Syntax) => boolean): boolean =>
  test(syntax) || operandsOf(syntax).some((part) => mentions(part, test));

const isSizeOrSum = (part: Syntax): boolean =>
  isMeasure(part) || lastName(part) === 'length' || (part.kind === 'call' && part.name === 'sum');

/** Whether the user's own value can come out of a formula, and does not just decide a condition in it. */
const passesGiven = (syntax: Syntax): boolean =>
  lastName(syntax) === '_given' ||
  operandsOf(syntax)
    .slice(syntax.kind === 'conditional' ? 1 : 0)
    .some(passesGiven);

/** A rule that leaves room for an edit only counts if it is about sizes or sums. A time or a label tells something. */
function isRule(node: Node, hasLabels: boolean): boolean {
  const syntax = node instanceof Follows || node instanceof Derived ? node.formula.syntax : undefined;
  if (syntax && (node instanceof Follows || passesGiven(syntax))) return !hasLabels && mentions(syntax, isSizeOrSum);
  return node instanceof Following || node instanceof Anchor || node instanceof Pointer;
}

/** Whether a size, count or offset names the field. Another field of the same name does not count. */
function isFilledIn({ name, use }: Field, owner: Node): boolean {
  if (!use.linked || use.member) return use.linked || use.tabled;
  return [...reach(owner)].some(({ expressions }) =>
    expressions.some(({ plan }) => plan?.references.some((reference) => lastName(reference) === name)),
  );
}

function isWorkedOut(field: Field, owner: Node): boolean {
  const parts = [...reach(field.node, (node) => !(node instanceof Composite || node instanceof Convert))];
  const isContent = parts.some((node) => node instanceof Composite || node instanceof Blob);
  const isText = field.node.isText && !field.use.linked;
  const hasLabels = parts.some((node) => node instanceof Mapped && node.mapping.labels);
  const isRuled = outerNodes(field.node).some((node) => isRule(node, hasLabels));
  return field.node.computed || (!isContent && !isText && (isRuled || isFilledIn(field, owner)));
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

  /** The fields that `holder`, which stands here, lacks and that a user could give it. */
  absentFrom(holder: object): string[] {
    const names = [...this.#narrow(keysOf(holder)).#structs.values()].flat().map(({ name }) => name);
    const isEmpty = (node: Node) => node instanceof Magic || node instanceof Skip || node instanceof Align;
    return [...new Set(names)].filter((name) => {
      const { follows, nodes } = this.at(name, holder);
      return !Object.hasOwn(holder, name) && !follows && !nodes.flatMap(outerNodes).some(isEmpty);
    });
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
    if (step === 'offset' && this.#outer.some((node) => node instanceof Gaps)) return new Shape([], true);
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
    const follows = found.length > 0 && found.every(({ field, owner }) => isWorkedOut(field, owner));
    return new Shape([...new Set(found.map(({ field }) => field.node))], this.follows || follows);
  }
}
