import { Repeat } from '../kinds/repeat.js';
import { Struct } from '../kinds/struct.js';
import { reach, type Node } from '../typeset/node.js';
import type { Settings } from '../typeset/options.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import type { WriteEntry } from './entries.js';
import { onPad } from './runtime/pad.js';
import { MISFIT, STOP } from './runtime/signals.js';
import { Writing } from './runtime/writing.js';
import { noteDefect } from './tally.js';

/** Whether a size outside it may name one of its fields, as `header.size` does. Only the interpreter could fill that in. */
export const isFilledFromOutside = (node: Node): boolean =>
  [...reach(node, (inner) => !(inner instanceof Repeat))].some(
    (inner) => inner instanceof Struct && inner.fields.some(({ use }) => use.tabled || (use.linked && use.member)),
  );

/** About as many fields as one generated function writes. */
const STEPS_PER_CALL = 16;

function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    return noteDefect(error);
  }
}

/** Whether what was written can stand, as far as that shows before its window is complete. */
const isSound = ({ pos, ended, unended, spare, isBlank }: Writing): boolean =>
  (ended < 0 || ended === pos) && unended < pos && (spare === 0 || isBlank);

/** Puts pointed data where it says that it is, and gives up if that is taken by other bytes. */
function placePieces(state: Writing): void {
  const { bytes, pos, holes, pieces } = state;
  const size = pieces.reduce((most, piece) => Math.max(most, piece.offset + piece.bytes.length), pos);
  if (size > pos && (state.ended >= 0 || state.tailTo === pos)) throw STOP;
  if (size > state.room) state.outgrow(size);
  const taken = new Uint8Array(size).fill(1, 0, pos);
  for (let i = 0; i < holes.length; i += 2) taken.fill(0, holes[i], holes[i + 1]);
  bytes.fill(0, pos, size);
  for (const { offset, bytes: own } of pieces) {
    for (let i = 0, at = offset; i < own.length; taken[at++] = 1, i++) {
      if (taken[at] && bytes[at] !== own[i]) throw STOP;
      bytes[at] = own[i];
    }
  }
  state.pos = size;
}

/** Writes a value that is the whole of new data, and is expected to take `size` bytes. */
export function encodeWhole(entry: WriteEntry, value: unknown, settings: Settings, size = -1): Uint8Array | undefined {
  const result = onPad(
    (pad) => new Writing(pad, settings),
    (state) =>
      quietly(() => {
        if (entry(state, size, 0, 0, value) === MISFIT || !isSound(state)) return undefined;
        if (state.pieces.length > 0) placePieces(state);
        if (state.guess !== undefined) return state.pos;
        if (state.readBacks.length > 0) state.readBack(0, state.pos);
        return state.bytes.slice(0, state.pos);
      }),
  );
  return typeof result === 'number' ? encodeWhole(entry, value, settings, result) : result;
}

/** Writes a value at the interpreter's cursor, and gives its draft. */
export function writePart(entry: WriteEntry, out: Output, scope: Scope, value: unknown): unknown {
  const { writer, frame } = out;
  if (out.spareBits !== 0 || out.isBitExact || out.pos !== out.end || out.passing) return undefined;
  return onPad(
    (pad) => new Writing(pad, writer.settings, scope, out),
    (state) => {
      state.isBlank = frame.out.sheet.base.length === 0;
      state.leavesZeros = state.isBlank || writer.memory.underlay.isCarried;
      const draft = quietly(() =>
        entry(state, (out === frame.out ? out.expectedRest : undefined) ?? -1, 0, out.start - out.pos, value),
      );
      if (draft === undefined || draft === MISFIT || !isSound(state) || state.spare !== 0) return undefined;
      const isDecided = state.readBacks.length === 0 || quietly(() => state.readBackEarly(0, state.pos));
      // Pointed data is read back in its window, where generated code would not find it.
      if (out !== frame.out && (!isDecided || state.ended >= 0)) return undefined;
      if (entry.isPositional) out.tell();
      if (state.pieces.length > 0) addPieces(state, out, scope);
      if (!isDecided) frame.readBack(out, scope, (view) => readBackLater(state, view));
      if (state.hasLookedAround && state.around.isRelied) writer.expose();
      writer.serial += state.slots;
      writer.memory.hasGenerated = true;
      const { holes } = state;
      for (let i = 0; i < holes.length; i += 2) out.mark(out.pos + holes[i], out.pos + holes[i + 1], true);
      out.copyIn(state.bytes, state.pos);
      writer.spend(state.calls * STEPS_PER_CALL);
      if (state.tailTo === state.pos) frame.mayDropTail(out, state.tailTo - state.tailFrom);
      if (state.ended >= 0) endHere(out, scope);
      return draft;
    },
  );
}

/** If a piece does not fit in the end, only the interpreter can say which field it is. */
function addPieces({ pieces }: Writing, out: Output, scope: Scope): void {
  const { frame, writer } = out;
  const place = scope.child();
  for (const { offset, bytes } of pieces) {
    const target = out.pointing(frame, offset);
    target.copyIn(bytes, bytes.length);
    frame.layout.add({ out: target, scope: place, offset });
  }
  if (watched.has(frame)) return;
  watched.add(frame);
  writer.onUndo(() => watched.delete(frame));
  frame.atLast(() => (writer.isUnsure ||= writer.doubts.length > 0 && writer.repeats.length === 0));
}

const watched = new WeakSet<object>();

/** If anything follows, only the interpreter can say which field would take it in. */
function endHere(out: Output, scope: Scope): void {
  const { frame, writer } = out;
  const { length } = frame;
  frame.endHere(out, scope);
  frame.atLast(() => (writer.isUnsure ||= frame.length !== length));
}

/** The fault is not shown: the interpreter starts over to find its own. */
function readBackLater(state: Writing, view: View): string | undefined {
  const bytes = view.bytes.subarray(view.pos, view.end);
  const reading = state.readerOn(bytes, new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  if (quietly(() => state.readBacks.every((readBack) => state.holds(readBack, reading, bytes.length))))
    return undefined;
  state.out!.writer.isUnsure = true;
  return 'would not read back';
}
