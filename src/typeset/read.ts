import { BinaryError } from '../errors.js';
import type { View } from '../view/view.js';
import { Coverage, type Undescribed } from './coverage.js';
import { startOf, type Node } from './node.js';
import type { Run } from './run.js';
import { Scope } from './scope.js';

/** Reads one value as the first of a run. `context` holds the fields that expressions see around it. */
export function read(node: Node, view: View, run: Run, context?: Scope): unknown {
  const scope = new Scope(run, context, view);
  const { pos, spareBits } = view;
  try {
    return node.read(view, scope);
  } catch (error) {
    const fault = run.locate(error, scope, view, startOf(node, pos, spareBits));
    if (!run.damage?.covers(fault)) throw fault;
    return run.damage.giveUp(fault, view, pos);
  }
}

/** What a read of everything, deferred fields included, has found. */
export interface Survey {
  undescribed: Undescribed;
  /** The first fault. A deferred field that fails does not stop the others. */
  error?: BinaryError;
}

/** Reads all that `node` describes. `onDeferred` is told of each deferred field when its struct meets it. */
export function survey(node: Node, view: View, run: Run, onDeferred?: (scope: Scope) => void): Survey {
  const coverage = (run.coverage = new Coverage());
  run.deferred = [() => read(node, view, run)];
  run.onDeferred = onDeferred;
  const { pos } = view;
  const error = readDeferred(run);
  coverage.add(view, pos, view.pos);
  return { undescribed: coverage.undescribed(view), error };
}

/** Reads the deferred fields of a run, and those that they bring. Gives the first fault. */
export function readDeferred(run: Run): BinaryError | undefined {
  let error: BinaryError | undefined;
  for (const next of run.deferred!) {
    try {
      next();
    } catch (thrown) {
      if (!(thrown instanceof BinaryError)) throw thrown;
      error ??= thrown;
      if (thrown.code === 'LIMIT') break;
    }
  }
  return error;
}
