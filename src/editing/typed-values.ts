// What the text that a user types means for a field.
import { BinaryError, fromJson } from '../index.js';
import { held, sameBytes } from '../view/bytes.js';
import { isBytes, isScalar, isStruct } from './entries.js';
import { Refusal } from './refusal.js';

/** A new value: text to be read as its field's type says, JSON, the content of a file, or the value itself. */
export type Given = { text: string } | { json: string } | { content: Uint8Array } | { value: unknown };

/** What is known of the field. Its type only matters while it has no value to go by. */
export interface Target {
  current: unknown;
  mayBeText?: boolean;
  mayBeBytes?: boolean;
}

/** What is given can mean, the likeliest first: an enum takes both labels and numbers. */
export function meaningsOf(given: Given, { current, mayBeText, mayBeBytes }: Target): unknown[] {
  if ('value' in given) return [given.value];
  if ('json' in given) return [parseJson(given.json)];
  const isText = typeof current === 'string' || (current === undefined && mayBeText);
  if ('content' in given) return [isText ? parseText(given.content) : given.content];

  const { text } = given;
  const bare = text.trim();
  const number = parseNumber(bare);
  const isJson = /^[[{]/.test(bare);
  if (typeof current === 'string') return number === undefined ? [text] : [text, number];
  if (isBytes(current)) return [parseBytes(bare) ?? refuse('Give bytes as pairs of hex digits: 0A FF.')];
  if (isJson && !isText) return [parseJson(bare)];
  if (isFlags(current) && number === undefined) return [parseFlags(bare)];
  const scalar = number ?? (bare === 'true' || bare === 'false' ? bare === 'true' : bare);
  if (current !== undefined) return [scalar];

  const other = isJson ? attempt(() => parseJson(bare)) : scalar;
  const bytes = mayBeBytes ? parseBytes(bare) : undefined;
  const meanings = isJson ? [other, text] : isText ? [text, other, bytes] : [bytes, other];
  return [...new Set(meanings)].filter((meaning) => meaning !== undefined);
}

function refuse(reason: string): never {
  throw new Refusal(reason);
}

function attempt(parse: () => unknown): unknown {
  try {
    return parse();
  } catch {
    return undefined;
  }
}

function parseNumber(text: string): number | bigint | undefined {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/i.exec(text) ?? [];
  if (digits === undefined || text === '-0') {
    return text === 'NaN' || (text && !Number.isNaN(Number(text))) ? Number(text) : undefined;
  }
  const integer = sign === '-' ? -BigInt(digits) : BigInt(digits);
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
}

function parseBytes(text: string): Uint8Array | undefined {
  const digits = text.replace(/^0x|\s+/gi, '');
  if (digits.length % 2 || /[^\da-f]/i.test(digits)) return undefined;
  return Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

function parseText(content: Uint8Array): unknown {
  const decode = () => new TextDecoder('utf-8', { fatal: true }).decode(held(content));
  return attempt(decode) ?? refuse('This field holds text, and the file is not UTF-8.');
}

export function parseJson(text: string): unknown {
  try {
    return fromJson(text);
  } catch (error) {
    throw error instanceof BinaryError ? new Refusal(`The JSON has a fault: ${error.reason}`) : error;
  }
}

/** Booleans by name. */
export function isFlags(value: unknown): value is Record<string, unknown> {
  const names = isStruct(value) ? Object.keys(value) : [];
  const isFlag = (name: string) => typeof Object.getOwnPropertyDescriptor(value, name)!.value === 'boolean';
  return names.length > 0 && names.every((name) => name === '_rest' || isFlag(name));
}

/** The flags that are set, as in `read | write | 0x80`. */
function parseFlags(text: string): unknown {
  const names = text.split(/[\s|,]+/).filter(Boolean);
  return Object.fromEntries(
    names.map((name) => (/^\d/.test(name) ? ['_rest', parseNumber(name) ?? name] : [name, true])),
  );
}

/** For values that are not structs or lists. A `bigint` is the same as the number that equals it. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (isBytes(a) && isBytes(b)) return sameBytes(a, b);
  const mixesIntegers = (x: unknown, y: unknown) => typeof x === 'bigint' && Number.isInteger(y) && x == y;
  return Object.is(a, b) || mixesIntegers(a, b) || mixesIntegers(b, a);
}

/** Whether a value has no parts that a path could name, bytes aside. */
export const isWhole = (value: unknown): boolean => isScalar(value) || isBytes(value);
