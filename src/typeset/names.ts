import { describe, suggest, TypesetError } from '../errors.js';
import type { Steps } from './descriptor.js';
import type { Expression } from './expression.js';
import { reach, type Node } from './node.js';

/**
 * What the expressions of a typeset do with one field name. A node is shared by all places that use it, so it cannot
 * know who refers to its fields; but it can skip the bookkeeping for names that nobody refers to.
 */
export class NameUse {
  /** A field or parameter has this name. */
  declared = false;
  /** It is a size, count or offset that writing fills in. */
  linked = false;
  /** It is an array whose items are, or hold, such sizes or offsets. */
  tabled = false;
  /** Something else depends on its value, so filling it in may change other bytes. */
  observed = false;
  /** A field of this name is written from a formula. */
  derived = false;
  /** Its bytes are needed, by `sizeof`, `offsetof` or a checksum. */
  measured = false;
  /** It is reached from outside its struct, as in `header.length`. */
  member = false;
  /** For each field of this name, the fields inside it, if they are known. */
  readonly shapes: (readonly string[] | undefined)[] = [];
  /** For each `enum` of this name, its labels by stored value. */
  readonly labels: ReadonlyMap<unknown, unknown>[] = [];
  /** The computed fields and arguments that give this name its value. */
  readonly formulas: Expression[] = [];
}

/** Stands among names for one that is only known when reading. */
export const ANY_NAME = '';

export class Names {
  /** The fields whose values are asked for their `_io`, their `_parent` or the place of a field. */
  readonly holders = new Set<string>();
  /** Whether `_this`, `_parent` or `_root` is used as a value, so that any value may be a struct that is still open. */
  passesStructs = false;
  /** Whether a size names a field inside another. */
  hasLinkedMembers = false;
  /** Whether `_io`, `_parent` or `sizeof` is asked of a struct's value, so that its scope must be remembered. */
  keepsScopes = false;
  /** Whether the bytes of any field are needed. */
  hasMeasures = false;
  /** Whether a `gaps` needs to know what `at` has read. */
  keepsCoverage = false;
  /** Whether a custom type may bring in names of its own. */
  hasCustomTypes = false;
  /** The checksums that are not built in, and where they are named. */
  readonly ownChecksums: { name: string; steps: Steps }[] = [];
  readonly #uses = new Map<string, NameUse>();

  use(name: string): NameUse {
    let use = this.#uses.get(name);
    if (!use) this.#uses.set(name, (use = new NameUse()));
    return use;
  }

  declare(name: string, keys?: readonly string[]): NameUse {
    const use = this.use(name);
    use.shapes.push(keys);
    use.declared = true;
    return use;
  }

  isDeclared(name: string): boolean {
    return this.#uses.get(name)?.declared ?? false;
  }

  /** Rises whenever something is learnt of any name, since nothing is ever unlearnt. */
  get revision(): number {
    const facts = [this, ...this.#uses.values()].flatMap((holder) => Object.values(holder));
    return facts.filter((fact) => fact === true).length + this.holders.size;
  }

  /** A size that names a computed field is filled into the field that this is computed from. */
  followFormulas(): void {
    const uses = new Set([...this.#uses.values()].filter((use) => use.linked));
    for (const use of uses) for (const formula of use.formulas) formula.link().forEach((next) => uses.add(next));
  }

  unknown(name: string, expression: Expression): TypesetError {
    const declared = [...this.#uses].filter(([, use]) => use.declared).map(([other]) => other);
    const reason = this.isDeclared(name)
      ? `the field ${describe(name)} is not in reach: it comes later, or belongs to another struct`
      : `unknown field ${describe(name)}${suggest(name, declared)}`;
    return new TypesetError(reason, expression.steps);
  }

  /** Throws for a name that no struct on any way from `root` to its use provides. */
  check(root: Node): void {
    if (this.hasCustomTypes) return;
    const nodes = reach(root);
    const parents = new Map([...nodes].map((node) => [node, [] as Node[]]));
    for (const node of nodes) for (const child of new Set(node.children)) parents.get(child)!.push(node);
    for (const node of nodes) {
      for (const expression of node.expressions) {
        const missing = expression.freeNames.find((name) => !isProvided(name, node, parents));
        if (missing !== undefined) throw this.unknown(missing, expression);
        for (const [holder, name] of expression.members) this.#checkMember(holder, name, expression);
      }
    }
  }

  /** Throws for `holder.name` if every field called `holder` is a struct, and none of them has that name. */
  #checkMember(holder: string, name: string, expression: Expression): void {
    const { shapes } = this.use(holder);
    if (!shapes.some((keys) => keys?.length) || shapes.some((keys) => !keys || keys.includes(name))) return;
    const hint = suggest(name, shapes.flat() as string[]);
    throw new TypesetError(`${describe(holder)} has no field ${describe(name)}${hint}`, expression.steps);
  }
}

function isProvided(name: string, user: Node, parents: Map<Node, Node[]>): boolean {
  const early = new Set<Node>();
  const late = new Set<Node>();
  (user.isLate ? late : early).add(user);
  for (const nodes of [early, late]) {
    for (const node of nodes) {
      for (const parent of parents.get(node)!) {
        if (parent.provides(name, node, nodes === late)) return true;
        (parent.isLate ? late : nodes).add(parent);
      }
    }
  }
  return false;
}
