// Values as text: to show them, and to edit them.
import type { Given } from '../../editing/typed-values.js';
import { plural } from '../../editing/words.js';

const SHOWN_CHARACTERS = 120;
const SHOWN_BYTES = 24;

/** Control characters, and marks that are invisible or reorder text. */
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

const escape = (text: string) => text.replace(/[^]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
const quote = (text: string) => printable(JSON.stringify(text));

export const printable = (text: string): string => text.replace(UNPRINTABLE, escape);

export const hex = (value: number | bigint, digits = 2): string =>
  value.toString(16).toUpperCase().padStart(digits, '0');

const hexOfBytes = (bytes: Uint8Array) => Array.from(bytes, (byte) => hex(byte)).join(' ');

export { plural as countOf };

export function showSize(bits: number): string {
  if (bits % 8 === 0) return plural(bits / 8, 'byte');
  return bits < 64 ? plural(bits, 'bit') : `${plural(Math.floor(bits / 8), 'byte')} ${plural(bits % 8, 'bit')}`;
}

/** One short line. `scale` makes it that many times as long. */
export function showValue(value: unknown, scale = 1): string {
  const cut = (length: number, shown: number) => (length > shown * scale ? ' …' : '');
  if (typeof value === 'string') {
    return quote(value.slice(0, SHOWN_CHARACTERS * scale)) + cut(value.length, SHOWN_CHARACTERS);
  }
  if (value instanceof Uint8Array) {
    return hexOfBytes(value.subarray(0, SHOWN_BYTES * scale)) + cut(value.length, SHOWN_BYTES);
  }
  return value === undefined ? '' : Object.is(value, -0) ? '-0' : String(value);
}

function unquote(text: string): string | undefined {
  try {
    return /^".*"$/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** All of a value, as `givenBy` takes it back. Text is bare unless one line cannot hold it as it is. */
export function editableText(value: unknown): string {
  if (value instanceof Uint8Array) return hexOfBytes(value);
  // In plain digits, a large float would be taken for an exact integer.
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  if (typeof value !== 'string') return showValue(value);
  return printable(value) === value && unquote(value) === undefined ? value : quote(value);
}

/** A line that was typed over `current`. Text may be a JSON string, for its escapes. */
export function givenBy(line: string, current: unknown): Given {
  const value = typeof current === 'string' ? unquote(line) : undefined;
  return value === undefined ? { text: line } : { value };
}
