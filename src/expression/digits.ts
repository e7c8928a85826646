// Numbers as text, as headers such as tar's have them.
import { type Numeric, wrongKind } from './numbers.js';
import { radix, text } from './operands.js';
import { parseInteger, print, trim } from './strings.js';

/** Spaces and NULs may stand around the digits, and no digits mean 0. */
export function parseDigits(digits: string, base: number): Numeric {
  let [from, to, n] = [0, digits.length, 0];
  while (from < to && !(digits.charCodeAt(from) & ~32)) from++;
  while (from < to && !(digits.charCodeAt(to - 1) & ~32)) to--;
  for (let digit; from < to && (digit = digits.charCodeAt(from) ^ 48) < 10 && digit < base; from++)
    n = n * base + digit;
  return from === to && Number.isSafeInteger(n) ? n : parseInteger(trim(digits, ' \0'), base);
}

/** Puts an integer in the place of a pattern's zeros. More digits take the spaces before, or those after a sole zero. */
export function formatDigits(value: unknown, base: unknown, pattern: unknown): string {
  if (typeof value !== 'bigint' && !Number.isSafeInteger(value)) wrongKind('an integer', value);
  if (!value) return text(pattern);
  const [, before, zeros, after] = /^([^0]*)(0*)(.*)/s.exec(text(pattern))!;
  const [, sign, digits] = /(-?)(.*)/.exec(print(value, radix(base)))!;
  const number = sign + digits.padStart(zeros.length - sign.length, '0');
  const { length } = text(pattern);
  if (/^0 +$/.test(text(pattern))) return number.padEnd(length);
  const kept = before.replace(/ +$/, '');
  return kept + (number + after).padStart(length - kept.length);
}
