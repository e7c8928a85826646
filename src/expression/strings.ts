import { held, isByte } from '../view/bytes.js';
import { type Encoding, findEncoding } from '../view/text/index.js';
import { bounded, type Numeric, subtract, toBigInt, wrongKind } from './numbers.js';
import { bytes, integer, list, radix, text } from './operands.js';
import { checkLength, toText } from './operators.js';

/** The value of a few digits, which a `number` holds; or -1 for any other text. */
function shortInteger(digits: string, base: number): number {
  let n = digits.length > 0 && digits.length <= (base > 16 ? 10 : 13) ? 0 : -1;
  for (let i = 0; i < digits.length && n >= 0; i++) {
    const unit = digits.charCodeAt(i);
    const digit = unit < 65 ? (unit < 58 ? unit - 48 : -1) : (unit | 32) - 87;
    n = digit >= 0 && digit < base ? n * base + digit : -1;
  }
  return n;
}

/** Unlike JavaScript's, it is exact and refuses text that is not wholly a number. */
export function parseInteger(value: unknown, base?: unknown): Numeric {
  const from = radix(base);
  const quick = shortInteger(text(value), from);
  if (quick >= 0) return quick;
  const fail = () => wrongKind(`an integer in base ${from}`, value);
  const [, sign, digits] = /^([+-]?)([\da-z]+)$/i.exec(text(value)) ?? fail();
  let n: Numeric = 0;
  for (const character of digits) {
    const digit = parseInt(character, from);
    n = digit >= 0 ? bounded(BigInt(n) * BigInt(from) + BigInt(digit)) : fail();
  }
  return sign === '-' ? subtract(0, n) : n;
}

export const print = (value: unknown, base?: unknown): string =>
  base === undefined
    ? toText(value)
    : (Number.isSafeInteger(value) ? (value as number) : toBigInt(value)).toString(radix(base));

export const pad =
  (side: 'padStart' | 'padEnd') =>
  (value: unknown, length: unknown, fill: unknown = ' '): string => {
    checkLength(integer(length));
    return toText(value)[side](integer(length), toText(fill));
  };

export function trim(value: unknown, characters: unknown = ' \t\r\n\0'): string {
  const whole = text(value);
  const unwanted = text(characters).length > 16 ? new Set(text(characters)) : undefined;
  const isUnwanted = (one: string) => unwanted?.has(one) ?? (characters as string).includes(one);
  let start = 0;
  let end = whole.length;
  while (start < end && isUnwanted(whole[start])) start++;
  while (start < end && isUnwanted(whole[end - 1])) end--;
  return whole.slice(start, end);
}

/** The last table that was made. A typeset mostly translates in one way, over and over. */
let translation: { from: unknown; to: unknown; partners: Map<string, string> } | undefined;

/** As `tr` does. A character with no partner in `to` is dropped. */
export function translate(value: unknown, from: unknown, to: unknown): string {
  checkLength(text(value).length + text(from).length + text(to).length);
  if (!translation || translation.from !== from || translation.to !== to) {
    const replacements = [...text(to)];
    translation = { from, to, partners: new Map([...text(from)].map((one, i) => [one, replacements[i] ?? ''])) };
  }
  let result = '';
  for (const character of text(value)) result += translation.partners.get(character) ?? character;
  return result;
}

export function join(items: unknown, separator: unknown): string {
  const parts = Array.from(list(items), toText);
  checkLength(parts.reduce((length, part) => length + part.length + text(separator).length, 0));
  return parts.join(text(separator));
}

/** The inverse of `join`, so empty text has no parts. With no separator, it gives whole characters. */
export function split(value: unknown, separator: unknown): string[] {
  checkLength(text(value).length);
  return text(separator) && value ? text(value).split(text(separator)) : [...text(value)];
}

/** The digits of each byte, by radix and least width, as they are needed. */
const spellings: string[][] = [];

export function joinInts(numbers: unknown, separator: unknown, base: unknown = 10, minDigits: unknown = 1): string {
  const items = list(numbers);
  const spell = (n: unknown) => pad('padStart')(print(n, base), toBigInt(n) < 0 ? 0 : minDigits, '0');
  const isUsual = isByte(base) && (minDigits === 1 || minDigits === 2);
  const known = isUsual ? (spellings[(base as number) * 2 + minDigits] ??= new Array(256)) : undefined;
  let joined = '';
  for (let i = 0; i < items.length; i++) {
    const n = items[i];
    const digits = known && isByte(n) ? (known[n as number] ??= spell(n)) : spell(n);
    joined = i ? joined + text(separator) + digits : digits;
    checkLength(joined.length);
  }
  return joined;
}

export function splitInts(value: unknown, separator: unknown, base?: unknown): Numeric[] {
  return split(value, separator).map((part) => parseInteger(part, base));
}

export const encoding = (label: unknown = 'utf8'): Encoding =>
  findEncoding(text(label)) ?? wrongKind('an encoding', label);

export function decode(value: unknown, label?: unknown): string {
  const data = held(bytes(value));
  return encoding(label).decode(data, 0, data.length);
}

export function encode(value: unknown, label?: unknown): Uint8Array {
  checkLength(text(value).length);
  return encoding(label).encode(text(value));
}

export function canEncode(value: unknown, label: unknown): boolean {
  const [target, whole] = [encoding(label), text(value)];
  try {
    target.encode(whole);
    return true;
  } catch {
    return false;
  }
}
