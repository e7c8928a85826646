import type { Kind } from '../typeset/arguments.js';
import { defineLazily } from '../typeset/lazy-property.js';
import { startOf, Wrapper } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { takesNoRoom } from '../typeset/size.js';
import { Output } from '../typeset/writing/output.js';
import { requireMemory } from '../view/detached.js';
import type { View } from '../view/view.js';
import { Peek } from './peek.js';
import { givenFor, type Field } from './struct.js';
import { put } from './value.js';

/** Putting off a read costs far more time and memory than a plain field does. */
export const DEFERRED_READ_STEPS = 24;

/** Marks a field as one that its struct reads on first use. Anywhere else it is read at once. */
export class Deferred extends Wrapper {
  override get isLate(): boolean {
    return true;
  }
}

/** Makes `field` a property of the struct that is worked out when first asked for, from where `cursor` is now. */
export function defer(field: Field, struct: Scope, cursor: View): void {
  const { name, node } = field;
  const values = struct.values!;
  if (Object.hasOwn(values, name)) return;
  const { run, key } = struct;
  struct.key = name;
  const scope = struct.child();
  struct.key = key;
  const view = cursor.fork();
  const serial = view instanceof Output ? view.writer.serial++ : 0;

  function evaluate(): unknown {
    const { pos, spareBits } = view;
    try {
      if (!(view instanceof Output)) {
        requireMemory(view);
        if (!node.computed) run.spend(DEFERRED_READ_STEPS);
        return node.read(view, scope);
      }
      scope.start = view.absolute(startOf(node, pos, spareBits));
      // A struct that began inside the attempt is a draft, and has to keep what it holds.
      view.writer.onUndo((since) => serial < since && defineLazily(values, name, evaluate));
      return put(node, view, scope, node.computed ? undefined : givenFor(field, struct.given!));
    } catch (error) {
      throw run.locate(error, scope, view, startOf(node, pos, spareBits));
    }
  }

  defineLazily(values, name, evaluate);
  run.deferred?.push(() => values[name]);
  run.onDeferred?.(scope);
  if (view instanceof Output && !node.computed) run.after(struct, scope, () => void values[name]);
}

export const deferred: Kind = (args) => {
  const inner = args.type();
  return new Deferred(takesNoRoom(inner.size) ? inner : new Peek(inner));
};
