import { invalidValue } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import { isAbsent } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import type { Node } from '../typeset/node.js';
import { NOTHING } from '../typeset/nothing.js';
import type { Scope } from '../typeset/scope.js';
import { subjectOf } from '../typeset/subject.js';
import type { Output } from '../typeset/writing/output.js';
import { Slot } from '../typeset/writing/slot.js';
import { isList } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { writeOrCompute } from './value.js';

import { Branch, linkedIn } from './branch.js';

export class If extends Branch {
  constructor(
    condition: Expression,
    readonly then: Node,
    readonly otherwise: Node,
  ) {
    super(condition, [then, otherwise]);
  }

  pick(view: View, scope: Scope): Node {
    return this.selector.test(scope, view) ? this.then : this.otherwise;
  }

  protected override writeBranch(branch: Node, out: Output, scope: Scope, value: unknown): unknown {
    if (branch !== NOTHING) return writeOrCompute(branch, out, scope, value);
    const other = this.then === NOTHING ? this.otherwise : this.then;
    const sizes = this.selector.freeNames.filter((name) => linkedIn(other).has(name));
    const isEmpty = value === '' || (isList(value) && value.length === 0);
    if (isAbsent(value) || (isEmpty && sizes.length > 0)) {
      // In `['if', 'n', ['blob', 'n']]`, no data means that `n` is the 0 that stands in for it.
      for (const name of sizes) {
        const slot = out.writer.sourceOf(scope.find(name)?.values, name);
        if (slot instanceof Slot) slot.claim();
      }
      return undefined;
    }
    out.doubt(invalidValue(`has a value, but would not be read because of ${subjectOf(this.selector)}`), scope);
    // Writing it all the same fills in its sizes, which may turn the condition round.
    return writeOrCompute(other, out, scope, value);
  }
}

function ifOf(args: Arguments, isNegated: boolean): If {
  const condition = args.expression('a condition');
  const then = args.type('branch');
  const otherwise = args.given() ? args.type('branch') : NOTHING;
  return isNegated ? new If(condition, otherwise, then) : new If(condition, then, otherwise);
}

export const ifKind: Kind = (args) => ifOf(args, false);
export const ifNot: Kind = (args) => ifOf(args, true);
