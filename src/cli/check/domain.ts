// The values that an expression can have, as far as the typeset alone tells.
import type { Syntax } from '../../expression/syntax.js';
import { Choice } from '../../kinds/branch.js';
import { Composite } from '../../kinds/composite.js';
import { Convert } from '../../kinds/convert.js';
import { Mapped } from '../../kinds/mapped.js';
import { Repeat } from '../../kinds/repeat.js';
import { Text } from '../../kinds/string.js';
import { Struct } from '../../kinds/struct.js';
import { Value } from '../../kinds/value.js';
import { lastName } from '../../typeset/evaluate.js';
import { reach, Wrapper, type Node } from '../../typeset/node.js';
import { NOTHING } from '../../typeset/nothing.js';
import { Application, Recursion } from '../../typeset/references.js';
import { byteSize } from '../../typeset/size.js';

/** The nodes that may give a value. Nothing stands for a value that could be anything. */
export type Sources = Node[] | undefined;

/** How far computed fields are followed to the fields that they repeat. */
const MOST_ALIASES = 8;

const union = (all: Sources[]): Sources => (all.includes(undefined) ? undefined : (all.flat() as Node[]));

const fieldsNamed = (struct: Node, name: string): Node[] =>
  [...reach(struct, (part) => !(part instanceof Struct))].flatMap((part) =>
    part instanceof Struct ? part.fields.filter((field) => field.name === name).map(({ node }) => node) : [],
  );

/** Ties the names in expressions to the fields that they may mean. */
export class Bindings {
  readonly nodes: Set<Node>;
  readonly #parents = new Map<Node, Node[]>();

  constructor(root: Node) {
    this.nodes = reach(root);
    for (const node of this.nodes) this.#parents.set(node, []);
    for (const node of this.nodes) for (const child of node.children) this.#parents.get(child)!.push(node);
  }

  /** `user` is the node that the expression belongs to. */
  sourcesOf(syntax: Syntax, user: Node, depth = 0): Sources {
    const cores = (nodes: Sources) => nodes && union(nodes.map((node) => this.coresOf(node, depth)));
    const name = lastName(syntax);
    if (syntax.kind === 'name' && name === '_') {
      const [inner] = user.children;
      return user instanceof Convert || user instanceof Value || !inner ? undefined : cores([inner]);
    }
    if (syntax.kind === 'name') return cores(this.#declared(syntax.name, user));
    if (syntax.kind !== 'member') return undefined;
    const holders = this.sourcesOf(syntax.object, user, depth);
    if (name === undefined)
      return cores(union((holders ?? [NOTHING]).map((list) => (list instanceof Repeat ? [list.item] : undefined))));
    const fields =
      holders?.every((holder) => holder instanceof Composite) && holders.flatMap((holder) => fieldsNamed(holder, name));
    return fields && fields.length > 0 ? cores(fields) : undefined;
  }

  /** What is left of a node without its choices, and the wrappers that only pass its value on. */
  coresOf(node: Node, depth = 0): Sources {
    if (depth > MOST_ALIASES || node instanceof Convert) return undefined;
    if (node === NOTHING) return [];
    if (node instanceof Value) return node.formula.syntax && this.sourcesOf(node.formula.syntax, node, depth + 1);
    if (node instanceof Choice || node instanceof Recursion)
      return union(node.children.map((child) => this.coresOf(child, depth + +(node instanceof Recursion))));
    if (!(node instanceof Wrapper) || node instanceof Mapped) return [node];
    const passesOn = (['keys', 'isText', 'integerBits'] as const).every((trait) => node[trait] === node.inner[trait]);
    return passesOn ? this.coresOf(node.inner, depth) : undefined;
  }

  /** The fields of that name in all structs around `user`, since an inner one may be absent or come later. */
  #declared(name: string, user: Node): Sources {
    const around = new Set([user]);
    for (const node of around) for (const parent of this.#parents.get(node)!) around.add(parent);
    if ([...around].some((node) => node instanceof Application && node.args.has(name))) return undefined;
    const fields = [...around].flatMap((node) => (node instanceof Composite ? fieldsNamed(node, name) : []));
    return fields.length > 0 ? fields : undefined;
  }
}

export function fits(
  value: number | bigint,
  { integerBits, isSigned }: Pick<Node, 'integerBits' | 'isSigned'>,
): boolean {
  if (integerBits === undefined) return true;
  const size = 2n ** BigInt(integerBits);
  return isSigned ? value >= -size / 2n && value < size / 2n : value >= 0 && value < size;
}

export const labelsOf = (node: Node): unknown[] =>
  node instanceof Mapped ? [...(node.mapping.labels?.values() ?? [])] : [];

/** Whether a node can give this text or integer. A `switch` also takes the number that a label stands for. */
export function canGive(node: Node, value: string | number | bigint, takesRaw: boolean): boolean {
  if (node instanceof Mapped) {
    const { labels } = node.mapping;
    if (!labels || labelsOf(node).includes(value)) return true;
    const isLabelled = labels.has(value) && (typeof value !== 'string' || node.inner.isText);
    return isLabelled ? takesRaw : canGive(node.inner, value, takesRaw);
  }
  if (node.integerBits !== undefined) return typeof value !== 'string' && fits(value, node);
  return !(node instanceof Text) || `${value}`.length <= (byteSize(node.size) ?? Infinity);
}
