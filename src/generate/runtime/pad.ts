import type { Writing } from './writing.js';

/** The buffer that generated code writes on. */
export interface Pad {
  bytes: Uint8Array;
  data: DataView;
}

/** Memory that is never written to costs next to nothing. */
const USUAL_SIZE = 2 ** 20;
const MOST_SIZE = 2 ** 30;

let usual: Pad | undefined;
/** A larger pad is kept only until the garbage collector wants it. */
let large: WeakRef<Pad> | undefined;
let isBusy = false;

function newPad(size: number): Pad {
  const bytes = new Uint8Array(size);
  return { bytes, data: new DataView(bytes.buffer) };
}

function largePad(needed: number): Pad {
  const spare = large?.deref();
  if (spare && spare.bytes.length >= needed) return spare;
  const pad = newPad(Math.min(needed * 8, MOST_SIZE));
  large = new WeakRef(pad);
  return pad;
}

/** Code that runs out of room starts again on a larger pad, which keeps growth out of its loops. */
export function onPad<Result>(
  begin: (pad: Pad) => Writing,
  write: (state: Writing) => Result | undefined,
): Result | undefined {
  // A getter of the value may itself be writing.
  if (isBusy) return undefined;
  isBusy = true;
  try {
    for (let state = begin((usual ??= newPad(USUAL_SIZE))); ; state = begin(largePad(state.missed))) {
      const result = write(state);
      if (result !== undefined || state.missed === 0 || state.missed > MOST_SIZE) return result;
    }
  } finally {
    isBusy = false;
  }
}
