import type { Site } from '../site.js';

// Bit fields of up to 32 bits whose place in the byte is known when the code is made.

/** One byte's share of a field: `count` bits, `shift` from the byte's low end, that are worth 2^`weight`. */
interface Share {
  at: string;
  isNew: boolean;
  count: number;
  shift: number;
  weight: number;
}

function* sharesOf(bits: number, { code, bitOrder, window }: Site): Generator<Share> {
  for (let done = 0; done < bits;) {
    const isNew = code.spare === 0;
    const at = isNew ? code.take(1, code.isWriting ? 'room' : window.end) : `${code.pos} - 1`;
    const spare = code.spare || 8;
    const count = Math.min(bits - done, spare);
    code.spare = spare - count;
    const isMsb = bitOrder === 'msb';
    yield { at, isNew, count, shift: isMsb ? spare - count : 8 - spare, weight: isMsb ? bits - done - count : done };
    done += count;
  }
}

/** The code of the next field's value, unsigned. */
export function loadBits(bits: number, site: Site): string {
  const terms = [...sharesOf(bits, site)].map(({ at, count, shift, weight }) => {
    const share = count === 8 ? `bytes[${at}]` : `(bytes[${at}] >> ${shift} & ${2 ** count - 1})`;
    return weight ? `${share} << ${weight}` : share;
  });
  return bits === 32 ? `(${terms.join(' | ')}) >>> 0` : terms.join(' | ');
}

/** Up to four neighbouring bytes, which are stored together where the last field in them is written. */
interface Word {
  at: string;
  /** Where the cursor is while another field may join. */
  next: string;
  /** The terms of each byte. */
  bytes: string[][];
  lastField: object;
}

/** Writes a value that is known to fit. */
export function storeBits(value: string, bits: number, isSigned: boolean, site: Site): void {
  const { code } = site;
  const field = {};
  const words = new Set<Word>();
  let word = (code.word as Word | undefined)?.next === code.pos ? (code.word as Word) : undefined;
  for (const { at, isNew, count, shift, weight } of sharesOf(bits, site)) {
    const mask = isSigned || weight + count < bits ? ` & ${2 ** count - 1}` : '';
    const term = `(${value} >>> ${weight}${mask}) << ${shift}`;
    if (!isNew && !word) {
      code.line(`bytes[${at}] |= ${term};`);
      continue;
    }
    if (!word || (isNew && word.bytes.length === 4)) word = { at, next: '', bytes: [], lastField: field };
    if (isNew) word.bytes.push([]);
    word.bytes.at(-1)!.push(term);
    words.add(Object.assign(word, { next: code.pos, lastField: field }));
  }
  code.word = word;
  for (const each of words) code.line(() => each.lastField === field && storeOf(each));
}

function storeOf({ at, bytes }: Word): string {
  const joined = (from: number, size: number) =>
    bytes
      .slice(from, from + size)
      .flatMap((terms, i) => terms.map((term) => `${term} << ${8 * (size - 1 - i)}`))
      .join(' | ');
  const sizes = bytes.length === 3 ? [2, 1] : [bytes.length];
  return sizes.map((size, i) => `data.setInt${8 * size}(${at} + ${2 * i}, ${joined(2 * i, size)});`).join(' ');
}
