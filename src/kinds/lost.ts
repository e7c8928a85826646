// A lost field is one that could not be read. It has no value, and that is no error on write.
import type { Node } from '../typeset/node.js';
import { Misfit } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import { byteSize, takesNoRoom } from '../typeset/size.js';
import { cargoOf, load } from '../typeset/unread/cargo.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';

/** What a lost field is written with. An `at` keeps its offset for it, and a type that needs no value mends itself. */
export const LOST = Symbol('lost');

export const isLost = (struct: object, name: string, value: unknown): boolean =>
  value === undefined && cargoOf(struct)?.[`${name}#lost`] === true;

/** Says whether the field could be written. */
export function writeLost(node: Node, out: Output, scope: Scope): boolean {
  return node.computed || !(out.writer.attemptWrite(out, () => node.write(out, scope, LOST)) instanceof Misfit);
}

/** Throws the fault of the field in hand, which starts at `pos`, unless `onDamage` lets its struct go on without it. */
export function loseField(error: unknown, node: Node, view: View, struct: Scope, pos: number): void {
  const { damage } = struct.run;
  if (!damage?.covers(error) || !damage.sparesStruct(view)) throw error;
  // A struct of which nothing is left is lost as a whole.
  if (damage.broken.has(view) && struct.parent?.struct && Object.keys(struct.values!).length === 0) throw error;
  const size = node.size?.lead === 0 && node.size.tail !== undefined ? byteSize(node.size)! : Infinity;
  if (pos + size <= view.end && !damage.broken.has(view)) {
    // The fields after it are still in their places. Unless it needs no value, it has to be given one to be written.
    damage.report(error);
    view.bitPos = (pos + size) * 8;
    return;
  }
  if (!takesNoRoom(node.size) && !node.computed) damage.giveUp(error, view, pos);
  else if (!damage.broken.has(view)) damage.report(error, true);
  load(struct.values!, { [`${struct.key}#lost`]: true });
}
