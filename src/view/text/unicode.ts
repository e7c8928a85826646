import { type Encoding, MalformedText, unencodable } from './encoding.js';
import { toBytes } from './latin1.js';
import { fromFewBytes, SHORT } from './short-strings.js';
import { isAscii, StringBuilder } from './strings.js';

const isScalar = (point: number): boolean => point < 0xd800 || (point > 0xdfff && point <= 0x10ffff);

function rejectLoneSurrogates(name: string, text: string): void {
  const index = text.search(/\p{Cs}/u);
  if (index >= 0) throw unencodable(name, text, index);
}

/** The lowest code point that needs 1, 2 and 3 continuation bytes. */
const LOWEST = [0, 0x80, 0x800, 0x10000];

function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const text = new StringBuilder();
  for (let i = start; i < end;) {
    const first = i;
    let point = bytes[i++];
    if (point >= 0x80) {
      const more = Math.clz32(~point << 24) - 1;
      point &= 0x3f >> more;
      while (i <= first + more && i < end && bytes[i] >> 6 === 2) point = (point << 6) | (bytes[i++] & 0x3f);
      if (!more || more > 3 || i <= first + more || point < LOWEST[more] || !isScalar(point)) {
        throw new MalformedText('utf-8', bytes.subarray(first, i), first - start);
      }
    }
    text.add(point);
  }
  return text.build();
}

const scratch = new Uint8Array(192);
let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

export const UTF8: Encoding = {
  name: 'utf-8',
  unit: 1,
  asciiCompatible: true,
  decode(bytes, start, end) {
    if (end - start <= SHORT) {
      return isAscii(bytes, start, end) ? fromFewBytes(bytes, start, end - start) : decodeUtf8(bytes, start, end);
    }
    try {
      return (decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })).decode(
        bytes.subarray(start, end),
      );
    } catch {
      // TextDecoder does not say where the fault is, and in browsers it refuses shared memory.
      return decodeUtf8(bytes, start, end);
    }
  },
  encode(text) {
    const isShort = text.length * 3 <= scratch.length;
    const ascii = isShort && toBytes(text, 0x7f);
    if (ascii) return ascii;
    rejectLoneSurrogates('utf-8', text);
    encoder ??= new TextEncoder();
    return isShort ? scratch.slice(0, encoder.encodeInto(text, scratch).written) : encoder.encode(text);
  },
};

/** Whether all units of UTF-16 are below 256. Their low bytes are left in `scratch`. */
function isNarrow(bytes: Uint8Array, start: number, end: number, low: number): boolean {
  let high = (end - start) & 1;
  for (let at = start, i = 0; at + 1 < end; at += 2) {
    scratch[i++] = bytes[at + low];
    high |= bytes[at + 1 - low];
  }
  return high === 0;
}

/** UTF-16 or UTF-32. */
function wide(unit: 2 | 4, order: 'le' | 'be'): Encoding {
  const name = `utf-${unit * 8}${order}`;
  // XOR with this turns a byte's rank in its unit, least significant first, into its place.
  const flip = order === 'le' ? 0 : unit - 1;
  const unitAt = (bytes: Uint8Array, at: number): number => {
    let value = 0;
    for (let rank = unit; rank--;) value = value * 256 + bytes[at + (rank ^ flip)];
    return value;
  };
  return {
    name,
    unit,
    asciiCompatible: false,
    decode(bytes, start, end) {
      if (unit === 2 && end - start <= 2 * SHORT && isNarrow(bytes, start, end, flip))
        return fromFewBytes(scratch, 0, (end - start) / 2);
      const text = new StringBuilder();
      for (let i = start; i < end;) {
        const first = i;
        let point = unitAt(bytes, i);
        i += unit;
        if (unit === 2 && point >> 10 === 0x36 && i < end && unitAt(bytes, i) >> 10 === 0x37) {
          point = ((point - 0xd7c0) << 10) | (unitAt(bytes, i) & 0x3ff);
          i += 2;
        }
        if (i > end || !isScalar(point))
          throw new MalformedText(name, bytes.subarray(first, Math.min(i, end)), first - start);
        text.add(point);
      }
      return text.build();
    },
    encode(text) {
      const bytes = new Uint8Array(text.length * unit);
      let size = 0;
      let isChecked = false;
      for (let i = 0; i < text.length; i++, size += unit) {
        const value = unit === 2 ? text.charCodeAt(i) : text.codePointAt(i)!;
        if (value > 0xffff) i++;
        else if (value >> 11 === 0x1b && !isChecked) isChecked = (rejectLoneSurrogates(name, text), true);
        for (let rank = 0; rank < unit; rank++) bytes[size + (rank ^ flip)] = value >> (8 * rank);
      }
      return size < bytes.length ? bytes.slice(0, size) : bytes;
    },
  };
}

export const WIDE = [wide(2, 'le'), wide(2, 'be'), wide(4, 'le'), wide(4, 'be')];
