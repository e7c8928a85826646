import { BinaryError } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import type { Fields } from '../typeset/descriptor.js';
import { addPending, defineLazily, isPending, lastPending, valueForWrite } from '../typeset/lazy-property.js';
import { startOf, Wrapper } from '../typeset/node.js';
import { NotYet } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import { takesNoRoom } from '../typeset/size.js';
import { load } from '../typeset/unread/cargo.js';
import { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { isLost, writeLost } from './lost.js';
import { Peek } from './peek.js';
import { Postponed, scopeFor } from './postponed.js';
import { refuseEdit } from './slips.js';
import type { Field } from './struct.js';
import { writeOrCompute } from './value.js';

export { DEFERRED_READ_STEPS } from './postponed.js';

/** Marks a field as one that its struct reads on first use. Anywhere else it is read at once. */
export class Deferred extends Wrapper {
  override get isLate(): boolean {
    return true;
  }
}

/** Makes `field` a property of the struct that is worked out when first asked for, from where `cursor` is now. */
export function defer(field: Field, struct: Scope, cursor: View): void {
  const { name } = field;
  const { run } = struct;
  const values = struct.values!;
  if (Object.hasOwn(values, name)) return;
  if (cursor instanceof Output) return deferWriting(field, struct, cursor.fork());
  const scope = run.onDeferred && scopeFor(struct, name);
  const last = lastPending(values);
  const pending = last instanceof Postponed && last.isAt(struct, cursor) ? last : new Postponed(struct, cursor, scope);
  pending.add(field);
  addPending(values, name, pending);
  run.deferred?.push(() => values[name]);
  run.onDeferred?.(scope!);
}

function deferWriting({ name, node, isInherited }: Field, struct: Scope, out: Output): void {
  const { writer } = out;
  const [values, given] = [struct.values!, struct.given!];
  const scope = scopeFor(struct, name);
  const serial = writer.serial++;
  let asker: Scope | undefined;

  function write(): unknown {
    if (node.computed) return writeOrCompute(node, out, scope, undefined);
    const value = isInherited && !Object.hasOwn(given, name) ? undefined : readable(given, values, name, out);
    return isLost(values, name, value) ? void writeLost(node, out, scope) : writeOrCompute(node, out, scope, value);
  }

  /** A deferred field inside this one may look at all of it, as it could on read. It has to wait. */
  function onCycle(): void {
    if (writer.late !== asker && !node.computed) throw new NotYet(struct);
  }

  function evaluate(): unknown {
    asker = writer.late;
    const { pos, spareBits } = out;
    try {
      scope.start = out.absolute(startOf(node, pos, spareBits));
      // A struct that began inside the attempt is a draft, and has to keep what it holds.
      writer.onUndo((since) => serial < since && defineLazily(values, name, evaluate, onCycle));
      return write();
    } catch (error) {
      throw writer.locate(error, scope, out, startOf(node, pos, spareBits));
    }
  }

  defineLazily(values, name, evaluate, onCycle);
  if (!node.computed) writer.after(struct, scope, () => void values[name]);
  else if (writer.settings.strict) writer.after(struct, scope, () => refuseEdit(out, scope, name, () => values[name]));
}

/** The given value of a field. If that was never used and cannot be read, it is lost, and its bytes stay unread. */
function readable(given: Fields, draft: Fields, name: string, { writer }: Output): unknown {
  try {
    return valueForWrite(given, name, writer.memory);
  } catch (error) {
    if (!(error instanceof BinaryError) || !isPending(given, name)) throw error;
    return void load(draft, { [`${name}#lost`]: true });
  }
}

export const deferred: Kind = (args) => {
  const inner = args.type();
  return new Deferred(takesNoRoom(inner.size) ? inner : new Peek(inner));
};
