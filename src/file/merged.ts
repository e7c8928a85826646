// A window that is a part of an `extend` has no value of its own to stand in for: its fields join those around it.
import { BinaryError } from '../errors.js';
import { Composite } from '../kinds/composite.js';
import { isRecord, setOwn, type Fields } from '../typeset/descriptor.js';
import type { Node } from '../typeset/node.js';
import { onDemand, type ReadContent } from '../typeset/on-demand.js';
import type { Notes, Scope } from '../typeset/scope.js';
import { trailOf } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { sizes } from '../view/paged.js';
import type { View } from '../view/view.js';
import { defineUnread } from './getters.js';
import { asTheyWere, surroundingsOf, type Surroundings } from './surroundings.js';
import { sealLater, Unread, unreadOf, writing } from './unread.js';

/**
 * Until such a window is read, there is no telling which of its fields are absent, so all are listed. It is therefore
 * only left unread if it proves to hold many items.
 */
export function readMerged(way: Node[], window: View, scope: Scope, read: ReadContent): unknown {
  const { run, values, notes } = scope as Scope & { values: Fields; notes: Notes };
  const [inner] = way;
  const { keys } = inner;
  const { part, tasks } = notes;
  const isApart = keys && way.at(-1) instanceof Composite && !keys.some((key) => Object.hasOwn(values, key));
  // A tracer wants all fields, and under `onDamage` a fault changes the value around them.
  const surroundings = isApart && !run.onDeferred && !run.damage && surroundingsOf(way, scope, keys);
  if (!surroundings || run.itemsLeft <= sizes.large) return read(inner, window, scope);

  function forgetFields() {
    for (const key of keys!) {
      delete values[key];
      notes.spans?.delete(key);
    }
  }

  const [spare, { length }, covered] = [run.itemsLeft - sizes.large, tasks, run.coverage?.mark];
  const [{ specializer }, forgetTrail] = [run, trailOf(run).mark()];
  run.itemsLeft -= spare;
  try {
    return read(inner, window.fork(), scope);
  } catch (error) {
    if (!(error instanceof BinaryError) || run.itemsLeft >= 0) throw error;
  } finally {
    run.itemsLeft += spare;
    // Generated code stands down near a limit.
    run.specializer = specializer;
  }
  forgetFields();
  forgetTrail();
  trailOf(run).window ??= window.fork();
  tasks.length = length;
  run.coverage?.rewind(covered!);

  function load(): Fields {
    const before = Object.getOwnPropertyDescriptors(values);
    const { isOpen, key } = scope;
    const state = { part: notes.part, isMerging: notes.isMerging };
    const pending = tasks.length;
    let fields = before;
    forgetFields();
    Object.assign(scope, { isOpen: true, key: undefined });
    Object.assign(notes, { part, isMerging: true });
    try {
      asTheyWere(surroundings as Surroundings, () => {
        read(inner, window.fork(), scope);
        scope.isOpen = isOpen;
        if (!isOpen) for (let i = pending; i < tasks.length; i++) tasks[i]();
      });
      fields = Object.getOwnPropertyDescriptors(values);
      return values;
    } catch (error) {
      scope.key = undefined;
      throw run.locate(error, scope, window, window.start);
    } finally {
      Object.assign(scope, { isOpen, key });
      Object.assign(notes, state);
      // The new fields take the place of the listed ones. One that the user has deleted stays so.
      const added = Object.keys(fields).filter((name) => keys!.includes(name) && Object.hasOwn(before, name));
      for (const key of keys!) delete values[key];
      for (const name of new Set(Object.keys(before).flatMap((name) => (keys!.includes(name) ? added : name)))) {
        delete values[name];
        Object.defineProperty(values, name, fields[name]);
        sealLater(values, name);
      }
    }
  }
  const unread = new Unread({}, load, { way, view: window, isWindow: true, surroundings, keys });
  // A write reads the old data too.
  const { current } = writing;
  listFields(values, unread, () => writing.current !== current);
  return values;
}

/** To the writer, each field of a value gives the stand-in for the whole window. Expressions need the fields. */
function listFields(holder: Fields, unread: Unread, isDone: () => boolean): void {
  function set(...assignment: Parameters<typeof setOwn>) {
    unread.load();
    setOwn(...assignment);
  }
  const isGiven = () => onDemand.current && writing.current && !writing.loads && isDone();
  for (const key of unread.origin!.keys!) {
    const get = () => (isGiven() && !unread.isLoaded ? unread.standIn : (unread.load() as Fields)[key]);
    defineUnread(holder, key, set, get);
  }
}

/** Copies such a window if all its fields are unread. If not, it loads them. */
export function writeMerged(
  inner: Node,
  out: Output,
  scope: Scope,
  given: unknown,
  copy: (standIn: unknown) => boolean,
) {
  const unreads = isRecord(given)
    ? (inner.keys ?? []).map((key) => Object.hasOwn(given, key) && unreadOf(given[key]))
    : [];
  const unread = unreads.find((other) => other && other.origin?.keys);
  if (!unread) return false;
  if (!unreads.every((other) => other === unread) || !copy(unread.standIn)) return !unread.load();
  const { frame } = scope.closest((top) => !top.parent)!.view as Output;
  listFields(scope.values!, unread, () => frame?.isClosed);
  return true;
}
