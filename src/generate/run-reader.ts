import { Struct, type Field } from '../kinds/struct.js';
import { Budget } from '../typeset/budget.js';
import type { Fields } from '../typeset/descriptor.js';
import { reach, type Node } from '../typeset/node.js';
import type { Settings } from '../typeset/options.js';
import type { Run } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import { View } from '../view/view.js';
import { generateFieldsReader, generateReader, type ReadEntry } from './entries.js';
import { Reading } from './runtime/reading.js';
import { MISFIT, WANTS_SCOPES } from './runtime/signals.js';
import { noteDefect } from './tally.js';
import { afford, type Workshop } from './workshop.js';
import { hasUserCode } from './survey.js';

/** Gives the value; or `undefined` if it gave up, and then nothing has changed. */
export interface Reader {
  (view: View, scope: Scope): unknown;
  entry?: ReadEntry;
}

export const SMALL_DATA = 128;
const smallBytes = new Uint8Array(SMALL_DATA);
const smallData = new DataView(smallBytes.buffer);

function dataOf(bytes: Uint8Array, run: Run): DataView {
  if (run.data?.bytes !== bytes) run.data = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) };
  return run.data.view;
}

function enter(entry: ReadEntry, state: Reading, view: View): unknown {
  const { budget } = state;
  // Only a plain view knows that its end is that of the data.
  if (view.constructor !== View) state.openEnd = view.end;
  const value = entry(state, view.end, view.pos, view.start);
  if (value === MISFIT || !state.isWithinLimits) return undefined;
  if (state.peeked > state.pos) state.wantScopes();
  budget.workLeft -= state.work;
  budget.itemsLeft -= state.items;
  view.pos = state.pos;
  view.spareBits = state.spare;
  return value;
}

export function runReader(entry: ReadEntry, view: View, scope: Scope): unknown {
  const { run, key } = scope;
  const { bytes, pos, littleEndian, bitOrder } = view;
  if (view.spareBits !== 0 || view.extraBits !== 0) return undefined;
  const state = new Reading(bytes, dataOf(bytes, run), scope, run, view);
  const { workLeft, itemsLeft, decodedBytes, bulkLeft } = run;
  const covered = run.coverage?.mark;
  const deferred = run.deferred?.length;
  const trail = state.markTrail();
  state.verifies = run.settings.verifyChecksums;
  let value, reason;
  try {
    value = enter(entry, state, view);
  } catch (error) {
    noteDefect(error);
    if (error instanceof RangeError) run.specializer = undefined;
    reason = error;
  }
  view.littleEndian = littleEndian;
  view.bitOrder = bitOrder;
  if (value !== undefined) return value;
  // Near a limit, each level would try in vain before the interpreter finds it.
  if (!state.isWithinLimits || state.depth > state.mostDepth) run.specializer = undefined;
  Object.assign(run, { workLeft, itemsLeft, decodedBytes, bulkLeft });
  Object.assign(view, { pos, spareBits: 0 });
  scope.key = key;
  state.rewindTrail(trail);
  run.coverage?.rewind(covered!);
  run.deferred?.splice(deferred!);
  return reason === WANTS_SCOPES ? reason : undefined;
}

/** Reads a short message with no run. Copying it takes a fraction of the time that making a DataView on it does. */
export function runAlone(entry: ReadEntry, view: View, settings: Settings): unknown {
  if (!entry.standsAlone || view.spareBits !== 0 || view.extraBits !== 0) return undefined;
  smallBytes.set(view.bytes);
  const state = new Reading(view.bytes, smallData, undefined, new Budget(settings.limits, view.end - view.start));
  state.verifies = settings.verifyChecksums;
  try {
    return enter(entry, state, view);
  } catch (error) {
    return noteDefect(error);
  }
}

const MOST_WANTS = 4;

export function makeReader(node: Node, order: View, workshop: Workshop): Reader | undefined {
  if (hasUserCode(node)) return node instanceof Struct ? mixedReader(node, order, workshop) : undefined;
  let withScopes: ReadEntry | null | undefined;
  const scoped = { price: 0 };
  /** How many more reads have wanted scopes than have not. One odd item must not slow all the others. */
  let wants = 0;
  const reader: Reader = (view, scope) => {
    if (wants < MOST_WANTS) {
      const value = runReader(reader.entry!, view, scope);
      if (value !== WANTS_SCOPES) return ((wants = Math.max(wants - 1, -MOST_WANTS)), value);
      wants++;
    }
    if (withScopes === undefined)
      withScopes = afford(workshop, scoped, () => generateReader(node, view, workshop, true));
    return withScopes ? runReader(withScopes, view, scope) : undefined;
  };
  reader.entry = generateReader(node, order, workshop, false);
  return reader.entry && reader;
}

const isGenerable = ({ node, use, isInherited }: Field): boolean =>
  !use.measured && !isInherited && !hasUserCode(node) && ![...reach(node)].some(({ isLate }) => isLate);

/** For a struct with a user's code in it: the interpreter gets those fields, and the runs between them are generated. */
function mixedReader(struct: Struct, order: View, workshop: Workshop): Reader | undefined {
  const { littleEndian, bitOrder } = order;
  const runs: Field[][] = [];
  for (const field of struct.fields) {
    const last = runs.at(-1);
    if (last && isGenerable(field) === isGenerable(last[0])) last.push(field);
    else runs.push([field]);
  }
  const steps = runs.map((fields) => ({
    fields,
    entry: isGenerable(fields[0]) && generateFieldsReader(struct, fields, order, workshop),
  }));
  if (struct.proto || struct.byName.size < struct.fields.length || !steps.some(({ entry }) => entry)) return undefined;
  return (view, outer): Fields => {
    const scope = struct.open(view, outer);
    struct.beginReading(view, scope);
    for (const { fields, entry } of steps) {
      // A user's code may have changed the order.
      const isSameOrder = view.littleEndian === littleEndian && view.bitOrder === bitOrder;
      if (entry && isSameOrder && runReader(entry, view, scope)) continue;
      if (entry) for (const { name } of fields) delete scope.values![name];
      for (const field of fields) struct.readField(field, view, scope);
    }
    return struct.close(scope);
  };
}
