// Text and numbers as they are shown. Whatever comes from a file passes through `printable` first.

/** What a terminal would obey: control characters, line separators, and marks that reorder text. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const UNSAFE_BUT_NEWLINE = /[^\P{Cc}\n]|[\p{Bidi_Control}\u2028\u2029]/gu;

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export const printable = (text: string): string => text.replace(UNSAFE, escape);

/** For JSON and TypeScript, where these escapes mean the characters that they replace. */
export const printableCode = (code: string): string => code.replace(UNSAFE_BUT_NEWLINE, escape);

export const quote = (text: string): string => printable(JSON.stringify(text));

export { grouped, plural } from '../../editing/words.js';

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export const hexOf = (bytes: Uint8Array): string => Array.from(bytes, (byte) => HEX[byte]).join(' ');

export const isVisible = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

export const asciiOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => (isVisible(byte) ? String.fromCharCode(byte) : '.')).join('');

/** How many hex digits the offsets in data of this size are given. */
export const offsetDigits = (size: number): number => Math.max(4, size.toString(16).length);

/** An offset in hex. One that is inside a byte has the bit after a dot. */
export function offsetOf(bitOffset: number, digits: number): string {
  const byte = Math.floor(bitOffset / 8).toString(16);
  return byte.padStart(digits, '0') + (bitOffset % 8 ? `.${bitOffset % 8}` : '');
}
