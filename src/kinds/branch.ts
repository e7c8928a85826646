import { describe, invalidValue } from '../errors.js';
import { isAbsent, isRecord, setOwn } from '../typeset/descriptor.js';
import { lastName } from '../typeset/evaluate.js';
import type { Expression } from '../typeset/expression.js';
import { Node, reach } from '../typeset/node.js';
import { NOTHING } from '../typeset/nothing.js';
import type { Scope } from '../typeset/scope.js';
import { common } from '../typeset/size.js';
import { subjectOf } from '../typeset/subject.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { writeOrCompute } from './value.js';

/** The names that sizes, counts and offsets inside `node` fill in. */
export function linkedIn(node: Node): Set<string | undefined> {
  let names = linked.get(node);
  if (!names) {
    const plans = [...reach(node)].flatMap(({ expressions }) => expressions.map(({ plan }) => plan));
    linked.set(node, (names = new Set(plans.flatMap((plan) => plan?.references.map(lastName) ?? []))));
  }
  return names;
}

const linked = new WeakMap<Node, Set<string | undefined>>();

/** One of several types. It has the traits that they share. */
export abstract class Choice extends Node {
  constructor(branches: readonly Node[]) {
    super();
    const filled = branches.filter((branch) => branch !== NOTHING);
    this.children = branches;
    this.size = common(branches.map((branch) => branch.size));
    this.packed = filled.every((branch) => branch.packed);
    this.computed = filled.length > 0 && filled.every((branch) => branch.computed);
    this.settable = filled.some((branch) => branch.settable && !branch.computed);
    this.isText = filled.some((branch) => branch.isText);
    const [first] = filled;
    if (
      first &&
      filled.every(({ integerBits, isSigned }) => integerBits === first.integerBits && isSigned === first.isSigned)
    ) {
      this.integerBits = first.integerBits;
      this.isSigned = first.isSigned;
    }
    if (branches.every((branch) => branch.keys)) this.keys = [...new Set(branches.flatMap((branch) => branch.keys!))];
  }
}

/** A choice that an expression makes. */
export abstract class Branch extends Choice {
  readonly #strays = new Map<Node, string[]>();

  constructor(
    readonly selector: Expression,
    branches: readonly Node[],
  ) {
    super(branches);
    this.expressions = [selector];
  }

  abstract pick(view: View, scope: Scope): Node;

  read(view: View, scope: Scope): unknown {
    return this.pick(view, scope).read(view, scope);
  }

  /** The selector may name a size that is stale, so a value that does not suit the branch is only a doubt. */
  write(out: Output, scope: Scope, value: unknown): unknown {
    return out.writer.orDoubt(out, scope, value, () => {
      const branch = this.pick(out, scope);
      const isMerging = scope.notes?.isMerging;
      const draft = this.writeBranch(branch, out, scope, value);
      if (!isRecord(value) || !isRecord(draft)) return draft;
      const strays = this.straysOf(branch).filter((name) => Object.hasOwn(value, name) && !isAbsent(value[name]));
      if (strays.length === 0) return draft;

      const place = scope.child();
      const refuseStrays = () => {
        for (const name of strays.filter((stray) => !Object.hasOwn(draft, stray))) {
          // The draft keeps the field, or the next pass would find nothing wrong.
          setOwn(draft, name, value[name]);
          out.doubt(
            invalidValue(`has ${describe(name)}, which would not be read because of ${subjectOf(this.selector)}`),
            place,
          );
        }
      };
      // In an `extend`, a later part may have a field of that name.
      if (isMerging && draft === scope.values) out.writer.after(scope, place, refuseStrays);
      else refuseStrays();
      return draft;
    });
  }

  /** The fields that other branches have and `branch` has not, so that it would drop them. */
  straysOf(branch: Node): string[] {
    let strays = this.#strays.get(branch);
    if (!strays) {
      const others = branch.keys && branch !== NOTHING ? this.children : [];
      // A branch's own sizes and offsets are no loss: they go with it.
      const data = others.flatMap((other) => other.keys?.filter((name) => !linkedIn(other).has(name)) ?? []);
      strays = [...new Set(data)].filter((name) => !branch.keys!.includes(name));
      this.#strays.set(branch, strays);
    }
    return strays;
  }

  protected writeBranch(branch: Node, out: Output, scope: Scope, value: unknown): unknown {
    return writeOrCompute(branch, out, scope, value);
  }
}
