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
    throw run.locate(error, scope, view, startOf(node, pos, spareBits));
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
  const reads = (run.deferred = [() => read(node, view, run)]);
  run.onDeferred = onDeferred;
  const { pos } = view;
  let error: BinaryError | undefined;
  for (const next of reads) {
    try {
      next();
    } catch (thrown) {
      if (!(thrown instanceof BinaryError)) throw thrown;
      error ??= thrown;
      if (thrown.code === 'LIMIT') break;
    }
  }
  coverage.add(view, pos, view.pos);
  return { undescribed: coverage.undescribed(view), error };
}
