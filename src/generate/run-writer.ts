import { Repeat } from '../kinds/repeat.js';
import { Struct } from '../kinds/struct.js';
import { reach, type Node } from '../typeset/node.js';
import type { Settings } from '../typeset/options.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import type { WriteEntry } from './entries.js';
import { onPad } from './runtime/pad.js';
import { MISFIT } from './runtime/signals.js';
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

/** Writes a value that is the whole of new data, and is expected to take `size` bytes. */
export function encodeWhole(entry: WriteEntry, value: unknown, settings: Settings, size = -1): Uint8Array | undefined {
  const result = onPad(
    (pad) => new Writing(pad, settings),
    (state) =>
      quietly(() => {
        if (entry(state, size, 0, 0, value) === MISFIT || !isSound(state)) return undefined;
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
  if (out.spareBits !== 0 || out.isBitExact || out !== frame.out || out.pos !== out.end || out.passing)
    return undefined;
  return onPad(
    (pad) => new Writing(pad, writer.settings, scope, out),
    (state) => {
      state.isBlank = out.sheet.base.length <= out.pos;
      state.hasSlack = false;
      const draft = quietly(() => entry(state, out.expectedRest ?? -1, 0, out.start - out.pos, value));
      if (draft === undefined || draft === MISFIT || !isSound(state) || state.spare !== 0) return undefined;
      if (state.readBacks.length > 0) frame.readBack(out, scope, (view) => readBackLater(state, view));
      if (state.hasLookedAround && state.around.isRelied) writer.expose();
      writer.serial += state.slots;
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
