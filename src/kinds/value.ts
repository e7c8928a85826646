import type { Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { NO_SIZE } from '../typeset/size.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';

/** A computed field. On write it is worked out again, and the caller's value for it is not looked at. */
export class Value extends Node {
  constructor(readonly formula: Expression) {
    super();
    this.size = NO_SIZE;
    this.computed = true;
    this.expressions = [formula];
  }

  read(view: View, scope: Scope): unknown {
    return this.formula.evaluate(scope, view);
  }

  write(out: Output, scope: Scope): unknown {
    return this.read(out, scope);
  }
}

/** Writes a node, or works it out if it is computed. It may not work out while sizes are still to be filled in. */
export function writeOrCompute(node: Node, out: Output, scope: Scope, value: unknown): unknown {
  if (!node.computed) return node.write(out, scope, value);
  return out.writer.orDoubt(out, scope, undefined, () => node.read(out, scope));
}

export const value: Kind = (args) => new Value(args.expression());
