import { expected, invalidValue } from '../../errors.js';
import { sameBytes } from '../bytes.js';
import { type Encoding, MalformedText } from './encoding.js';

/** The byte n reads as the code unit ESCAPE + n. Alone, that is half of a surrogate pair, which no sound text has. */
const ESCAPE = 0xdc00;
/** Each fault costs an exception, so after this many the rest is taken for no text at all. */
const MOST_FAULTS = 64;

/** An encoding that reads any bytes, and writes the same ones back. */
export function lenient(strict: Encoding): Encoding {
  const escape = (bytes: Uint8Array, from: number, to: number): string =>
    Array.from(bytes.subarray(from, to), (byte) =>
      String.fromCharCode(byte < 0x80 && strict.asciiCompatible ? byte : ESCAPE + byte),
    ).join('');

  function piecewise(bytes: Uint8Array, start: number, end: number, faults = 0): string {
    try {
      return faults < MOST_FAULTS ? strict.decode(bytes, start, end) : escape(bytes, start, end);
    } catch (error) {
      if (!(error instanceof MalformedText)) throw error;
      const at = start + error.index;
      const next = Math.min(at + strict.unit, end);
      return strict.decode(bytes, start, at) + escape(bytes, at, next) + piecewise(bytes, next, end, faults + 1);
    }
  }

  function toBytes(text: string): Uint8Array {
    const parts = text.split(/([\udc00-\udcff])/u);
    if (parts.length === 1) return strict.encode(text);
    return Uint8Array.from(
      parts.flatMap((part, i) => (i % 2 ? part.charCodeAt(0) - ESCAPE : [...strict.encode(part)])),
    );
  }

  function decode(bytes: Uint8Array, start: number, end: number): string {
    const text = piecewise(bytes, start, end);
    // Some legacy sets have two codes for one character, and write only one of them.
    const isExact = strict.name.startsWith('utf') || sameBytes(toBytes(text), bytes.subarray(start, end));
    return isExact ? text : escape(bytes, start, end);
  }

  return {
    ...strict,
    decode,
    encode(text) {
      const bytes = toBytes(text);
      if (decode(bytes, 0, bytes.length) === text) return bytes;
      throw invalidValue(expected(`text whose stray bytes do not join into ${strict.name}`, text));
    },
  };
}
