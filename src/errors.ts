import { isBytes } from './view/realm.js';

/** Why data could not be read or written. */
export type ErrorCode = 'END_OF_DATA' | 'INVALID_DATA' | 'INVALID_VALUE' | 'LIMIT';

/** While an attempt runs, most faults are never shown, and their stack traces would be most of what they cost. */
export const attempts = { running: 0 };

/**
 * Data that does not match its typeset, a value that cannot be written, or a limit that was passed.
 *
 * @example
 * ```js
 * import { Binary, BinaryError } from 'bytewright';
 *
 * try {
 *   new Binary([1, 2]).read({ a: 'uint8', b: 'uint16' });
 * } catch (error) {
 *   if (!(error instanceof BinaryError)) throw error;
 *   [error.code, error.path, error.offset]; // → ['END_OF_DATA', 'b', 1]
 * }
 * ```
 */
export class BinaryError extends Error {
  override name = 'BinaryError';
  readonly code: ErrorCode;
  /** What was expected and what was found, without the place. */
  readonly reason: string;
  /** The field at fault, such as `chunks[3].data.width`. It is empty for the root. */
  path = '';
  /** Where that field starts in the outermost data. */
  offset = 0;
  #located = false;

  constructor(code: ErrorCode, reason: string, options?: { cause?: unknown }) {
    const { stackTraceLimit } = Error;
    const isBrief = attempts.running > 0 && Reflect.set(Error, 'stackTraceLimit', 0);
    super(`${code}: ${reason}`, options);
    if (isBrief) Error.stackTraceLimit = stackTraceLimit;
    this.code = code;
    this.reason = reason;
  }

  /** @internal */
  get isLocated(): boolean {
    return this.#located;
  }

  /** @internal Code that finds a fault rarely knows where it is, so the nearest field fills that in. */
  locate(path: string, offset: number): this {
    const unlocated = this.message;
    this.#located = true;
    this.path = path;
    this.offset = offset;
    this.message = `${this.code} at ${printable(shorten(path)) || 'the root'} (offset ${offset}): ${this.reason}`;
    this.stack = this.stack?.replace(unlocated, () => this.message);
    return this;
  }
}

/** A line and a column in a text, both counted from 1. */
export interface TextPosition {
  line: number;
  column: number;
}

/**
 * A fault in a typeset, or in the Kaitai spec that it is made from.
 *
 * @example
 * ```js
 * import { Binary, TypesetError } from 'bytewright';
 *
 * try {
 *   new Binary(0, { Header: { width: 'unit8' } }).getType('Header');
 * } catch (error) {
 *   if (!(error instanceof TypesetError)) throw error;
 *   error.path; // → 'Header.width'
 * }
 * ```
 */
export class TypesetError extends Error {
  override name = 'TypesetError';
  readonly code = 'INVALID_TYPESET';
  /** What is wrong, without the place. */
  readonly reason: string;
  /** The keys that lead from the top of the typeset to the fault. */
  readonly steps: readonly (string | number)[];
  /** The same place as text, such as `Header.width[1]`. */
  readonly path: string;
  /** Known when the fault was found in text. */
  readonly line?: number;
  readonly column?: number;

  constructor(reason: string, steps: readonly (string | number)[] = [], position?: TextPosition) {
    const path = formatPath(steps);
    const place = [printable(path), position && `line ${position.line}, column ${position.column}`].filter(Boolean);
    super(`INVALID_TYPESET${place.length ? ` at ${place.join(', ')}` : ''}: ${reason}`);
    this.reason = reason;
    this.steps = steps;
    this.path = path;
    this.line = position?.line;
    this.column = position?.column;
  }
}

/**
 * @internal An expression has asked for what a stream does not hold. It passes for a limit, so that it gains a path and no
 * `oneOf` takes it for a misfit.
 */
export class Unstreamable extends BinaryError {
  constructor(reason: string) {
    super('LIMIT', reason);
  }
}

/** Thrown to unwind the interpreter without a fault. Nothing wraps or swallows it on the way to its catcher. */
export class Interruption {}

export const invalidData = (reason: string): BinaryError => new BinaryError('INVALID_DATA', reason);
export const invalidValue = (reason: string): BinaryError => new BinaryError('INVALID_VALUE', reason);
export const expected = (what: string, found: unknown): string => `expected ${what}, found ${describe(found)}`;
export const pastLimit = (what: string, option: string): BinaryError =>
  new BinaryError('LIMIT', `${what}; if the data is sound, raise limits.${option}`);

const shorten = (path: string): string => (path.length > 200 ? `${path.slice(0, 100)}…${path.slice(-100)}` : path);

export function formatPath(steps: readonly (string | number)[]): string {
  return steps.map((step, i) => (typeof step === 'number' ? `[${step}]` : i ? `.${step}` : step)).join('');
}

/** Escapes what a terminal would obey: control characters and marks that reorder text. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const SHOWN_CHARACTERS = 60;
const SHOWN_BYTES = 16;

/** A short, safe rendering of any value, for messages. */
export function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') {
    return printable(JSON.stringify(value.slice(0, SHOWN_CHARACTERS))) + (value.length > SHOWN_CHARACTERS ? '…' : '');
  }
  if (isBytes(value)) {
    const hex = Array.from(value.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, '0'));
    return `bytes [${hex.join(' ')}${value.length > SHOWN_BYTES ? ' …' : ''}]`;
  }
  if (Array.isArray(value)) return `an array of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** A sentence that offers the candidate nearest to a misspelt name, or nothing if none is near. */
export function suggest(name: string, candidates: Iterable<string>): string {
  let best = '';
  let bestDistance = Math.max(2, name.length / 3) + 0.5;
  for (const candidate of name.length > SHOWN_CHARACTERS ? [] : candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best && `. Did you mean ${describe(best)}?`;
}

/** Swapped neighbours count as less than one edit: `unit8` is nearer to `uint8` than to `int8`. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? rows[i - 2][j - 2] + 0.9 : Infinity;
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + +(a[i - 1] !== b[j - 1]), swap);
    }
  }
  return rows[a.length][b.length];
}
