import type { Names } from '../typeset/names.js';

/** Takes the constants of a program and the signals, and gives its entry function. */
export type Factory = (constants: unknown[], signals: object) => unknown;

/** Turns the source of a program into a function, if it can. */
export type Loader = (source: string) => Factory | undefined;

/** What all programs of one typeset share. */
export interface Workshop {
  readonly names: Names;
  readonly load: Loader;
  /** How many more lines may be emitted. */
  credit: number;
}

let isForbidden = false;
/** Engines share what they learn of equal sources, and then suit the code to none of its uses. So each gets a number. */
let serial = 0;

export const canEvaluate = (): boolean => !isForbidden;

/** Where making functions is forbidden, it finds out once and gives nothing from then on. */
export const evaluate: Loader = (source) => {
  try {
    return isForbidden ? undefined : (new Function('constants', 'signals', `${source}\n// ${serial++}`) as Factory);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof RangeError) throw error;
    isForbidden = true;
    return undefined;
  }
};

/** The typesets that bring their functions with them, as a compiled module does. */
export const loaders = new WeakMap<object, Loader>();

/** A name for the source of a program: its length, and two hashes of 32 bits. */
export function keyOf(source: string): string {
  let [a, b] = [0x811c9dc5, 0];
  for (let i = 0; i < source.length; i++) {
    a = Math.imul(a ^ source.charCodeAt(i), 0x1000193);
    b = Math.imul(b + source.charCodeAt(i), 0x5bd1e995);
    b ^= b >>> 15;
  }
  return `code_${[source.length, a, b].map((part) => (part >>> 0).toString(36)).join('_')}`;
}

/** Something that waits for credit. */
export interface Order {
  /** The credit that the next try waits for. */
  price: number;
}

/** What `make` gives, with `null` for nothing; or `undefined` if the credit does not cover that yet. */
export function afford<Made>(workshop: Workshop, order: Order, make: () => Made | undefined): Made | null | undefined {
  const { credit } = workshop;
  if (credit < order.price) return undefined;
  const made = make();
  if (workshop.credit >= 0) return made ?? null;
  order.price = 2 * credit + 1;
  workshop.credit = 0;
  return undefined;
}
