import { At } from '../kinds/at.js';
import { Encoded } from '../kinds/codec.js';
import { Peek } from '../kinds/peek.js';
import { Varint } from '../kinds/varint.js';
import { Bits, VariableBits } from '../kinds/bits.js';
import { BitSized } from '../kinds/bit-sized.js';
import { Const, Excused } from '../kinds/check.js';
import { Composite } from '../kinds/composite.js';
import { Lazy, SubBinary } from '../kinds/lazy.js';
import { Adopted } from '../kinds/relatives.js';
import { Repeat } from '../kinds/repeat.js';
import { Struct, type Field } from '../kinds/struct.js';
import { Custom } from '../typeset/custom.js';
import { ANY_NAME, type Names } from '../typeset/names.js';
import { reach, type Node } from '../typeset/node.js';
import { Application, Recursion } from '../typeset/references.js';

// What the generator needs to know of a type before it starts on it.

/** Remembers a fact about each node. */
function memoized<Result>(find: (node: Node) => Result): (node: Node) => Result {
  const known = new WeakMap<Node, Result>();
  return (node) => (known.has(node) ? known : known.set(node, find(node))).get(node)!;
}

const anywhere = (test: (node: Node) => boolean) => memoized((node) => [...reach(node)].some(test));

/** A user's code must run once, so it cannot be part of code that may give up. */
export const hasUserCode = anywhere(
  (node) =>
    node instanceof Custom ||
    (node instanceof Const && typeof node.strict === 'function') ||
    node.expressions.some(({ source }) => typeof source === 'function'),
);

export const hasBits = anywhere(
  (node) => node instanceof Bits || node instanceof VariableBits || node instanceof BitSized,
);

/** How many nodes it would be if all were inlined. */
export const weightOf: (node: Node) => number = memoized((node) =>
  node instanceof Recursion ? Infinity : node.children.reduce((sum, child) => sum + weightOf(child), 1),
);

/** The nodes that stand for one value: those around and in a choice, but none inside a struct. */
export const shellOf = (node: Node): Node[] => [...reach(node, (inner) => !(inner instanceof Composite))];

/** Whether its code is the same whichever field it is, so that it can be a function of its own. */
export const isDetachable = memoized(
  (node) =>
    !node.computed &&
    shellOf(node).every(
      (inner) =>
        !inner.isLate && ![At, Peek, Encoded, Repeat, Recursion, Varint, Excused].some((type) => inner instanceof type),
    ),
);

/** Whether it may fill in a field beside it, which a function of its own could not reach. */
export const fillsIn = memoized((node) =>
  shellOf(node).some(({ expressions }) => expressions.some(({ plan }) => plan && plan.references.length > 0)),
);

/** Whether the scope of any struct may be asked for. If no expression names a holder, it is a `parent` that does. */
export const mayHoldAny = (names: Names): boolean =>
  names.holders.size === 0 ||
  [...names.holders].some((name) => name === ANY_NAME || names.use(name).formulas.length > 0);

/** Facts about all the nodes that one program covers. */
export class Survey {
  readonly fields: Field[];
  readonly deferredNames: ReadonlySet<string>;
  readonly arrayNames: ReadonlySet<string>;
  /** Whether a value may hold functions or sub-binaries, which expressions must not see. */
  readonly hasHandles: boolean;
  readonly #hasAdoptions: boolean;
  #held: ReadonlySet<Node> | undefined;
  readonly #parents = new Map<Node, Node[]>();

  constructor(root: Node) {
    const nodes = [...reach(root)];
    for (const node of nodes) this.#parents.set(node, []);
    for (const node of nodes) for (const child of node.children) this.#parents.get(child)!.push(node);
    this.fields = nodes.flatMap((node) => (node instanceof Struct ? node.fields : []));
    const namesOf = (test: (field: Field) => boolean) => new Set(this.fields.filter(test).map(({ name }) => name));
    this.deferredNames = namesOf(({ isDeferred }) => isDeferred);
    this.arrayNames = namesOf(({ node }) => shellOf(node).some((inner) => inner instanceof Repeat));
    this.#hasAdoptions = nodes.some((node) => node instanceof Adopted && node.parent);
    this.hasHandles = nodes.some((node) => node instanceof Lazy || node instanceof SubBinary);
  }

  /** The structs whose scopes have to be found from their values. */
  held(names: Names): ReadonlySet<Node> {
    const holders = this.fields.filter(({ name }) => names.holders.has(name));
    const isAny = mayHoldAny(names) || this.#hasAdoptions;
    return (this.#held ??= new Set(isAny ? this.#parents.keys() : holders.flatMap(({ node }) => shellOf(node))));
  }

  /** Whether anything around `node` has a field or parameter of that name. */
  mayProvide(node: Node, name: string): boolean {
    const around = new Set(this.#parents.get(node));
    for (const outer of around) {
      if (outer instanceof Composite ? outer.declares(name) : outer instanceof Application && outer.args.has(name))
        return true;
      for (const parent of this.#parents.get(outer)!) around.add(parent);
    }
    return false;
  }
}
