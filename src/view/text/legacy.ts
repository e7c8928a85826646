import { type Encoding, MalformedText, unencodable } from './encoding.js';
import { StringBuilder } from './strings.js';

/**
 * A character set that extends ASCII. A character's *code* is its bytes as one big-endian number. Platforms have no
 * encoders for these sets, so writing inverts `pointOf`.
 */
export interface Charset {
  /** The code point of a code above 0x7f, or 0 if there is none. */
  pointOf(code: number): number;
  /** How many bytes a character takes, from its first two. The default is one. */
  sizeOf?(lead: number, next: number): number;
  /** The codes to write with. Of two for one character, the later wins. The default is all single bytes. */
  codes?(): number[];
  /** The code of a character that `codes` leaves out. */
  codeOf?(point: number): number | undefined;
  /** The codes that stand for a letter and a combining mark together. `pointOf` has none of them. */
  combined?: Map<number, string>;
}

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

export const pairs = (leads: number[], firstTrail: number): number[] =>
  leads.flatMap((lead) => range(lead * 256 + firstTrail, lead * 256 + 0xfe));

export function appendCode(bytes: number[], code: number): number[] {
  if (code > 0xff) appendCode(bytes, code >>> 8);
  bytes.push(code & 0xff);
  return bytes;
}

export function legacy(name: string, charset: Charset): Encoding {
  const { pointOf, sizeOf, codes = () => range(0x80, 0xff), codeOf, combined } = charset;
  const combinedCodes = combined && new Map([...combined].map(([code, both]) => [both, code]));
  const points = new Map<number, number>();
  let inverse: Map<number, number> | undefined;
  return {
    name,
    unit: 1,
    asciiCompatible: true,
    decode(bytes, start, end) {
      const text = new StringBuilder();
      for (let i = start; i < end;) {
        const first = i;
        let code = bytes[i++];
        if (code < 0x80) {
          text.add(code);
          continue;
        }
        const next = first + (sizeOf?.(code, bytes[i]) ?? 1);
        while (i < next && i < end) code = code * 256 + bytes[i++];
        let point = i < next ? 0 : points.get(code);
        if (point === undefined && (point = pointOf(code)) && point <= 0xffff) points.set(code, point);
        if (point) text.add(point);
        else if (combined?.has(code)) for (const part of combined.get(code)!) text.add(part.charCodeAt(0));
        else throw new MalformedText(name, bytes.subarray(first, i), first - start);
      }
      return text.build();
    },
    encode(text) {
      const bytes: number[] = [];
      for (let i = 0; i < text.length; i++) {
        const point = text.codePointAt(i)!;
        if (point < 0x80) {
          bytes.push(point);
          continue;
        }
        inverse ??= new Map(codes().map((each) => [pointOf(each), each]));
        const ofBoth = combinedCodes?.get(text.slice(i, i + 2));
        const code = ofBoth ?? inverse.get(point) ?? codeOf?.(point);
        if (code === undefined) throw unencodable(name, text, i);
        appendCode(bytes, code);
        if (point > 0xffff || ofBoth) i++;
      }
      return new Uint8Array(bytes);
    },
  };
}

/** Looks characters up in the platform's tables, which would take 100 kB to ship. `fixes` overrule them. */
export function platformTable(label: string, fixes: Record<number, number> = {}): Charset['pointOf'] {
  let decoder: TextDecoder | undefined;
  return (code) => {
    if (code in fixes) return fixes[code];
    const [character, extra] = (decoder ??= new TextDecoder(label)).decode(new Uint8Array(appendCode([], code)));
    if (character && character !== '\ufffd' && !extra) return character.codePointAt(0)!;
    // Chromium's EUC-JP decoder carries state over from a malformed three-byte character.
    if (code > 0xffff) decoder = undefined;
    return 0;
  };
}

/** ICU, which Node uses, gives private-use characters for codes that the Encoding Standard leaves unassigned. */
export const unlessPrivate = (point: number): number => (point >= 0xe000 && point <= 0xf8ff ? 0 : point);
