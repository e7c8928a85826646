import SUPPLEMENT from './big5-supplement.js';
import { legacy, pairs, platformTable, range, unlessPrivate } from './legacy.js';

const platform = platformTable('big5', { 0xa3e0: 0x2421, 0xf9fe: 0xffed });

const isSupplement = (code: number): boolean => code < 0xa140 || (code > 0xc67e && code < 0xc940) || code > 0xf9fe;

let rows: Map<number, string[]> | undefined;

/** Node lacks the Hong Kong supplement. Browsers have it, so their builds come with an empty table. */
function supplementPoint(code: number): number {
  rows ??= new Map(Object.entries(SUPPLEMENT).map(([lead, row]) => [Number(lead), [...row]]));
  if (!rows.size) return unlessPrivate(platform(code));
  const character = rows.get(code >> 8)?.[(code & 0xff) - 0x40] ?? ' ';
  return character === ' ' ? 0 : character.codePointAt(0)!;
}

export const BIG5 = legacy('big5', {
  pointOf(code) {
    if (isSupplement(code)) return supplementPoint(code);
    return code >= 0xa3c0 && code < 0xa3e0 ? code - 0xa3c0 + 0x2400 : platform(code);
  },
  sizeOf: () => 2,
  codes() {
    const all = pairs(range(0x87, 0xfe), 0x40).reverse();
    // Plain Big5 wins over the supplement. The last six have two codes, of which the standard writes these.
    const plain = all.filter((code) => !isSupplement(code));
    return [...all.filter(isSupplement), ...plain, 0xa451, 0xa4ca, 0xf9e9, 0xf9ea, 0xf9eb, 0xf9f9];
  },
  combined: new Map([
    [0x8862, '\xca\u0304'],
    [0x8864, '\xca\u030c'],
    [0x88a3, '\xea\u0304'],
    [0x88a5, '\xea\u030c'],
  ]),
});
