// Chinese, Japanese and Korean sets as the WHATWG Encoding Standard has them. Node's tables are ICU's, which assign
// more codes in some places and fewer in others, so each set states which of the platform's answers count.
import { BIG5 } from './big5.js';
import { type Charset, legacy, pairs, platformTable, range, unlessPrivate } from './legacy.js';

const shiftJis: Charset = {
  pointOf: platformTable('shift_jis', { 0x80: 0x80 }),
  sizeOf: (lead) => (lead === 0x80 || (lead >= 0xa0 && lead < 0xe0) ? 1 : 2),
  // Rows 0xed and 0xee repeat the characters from 0xfa on, and Windows writes the latter.
  codes: () =>
    [0x80, ...range(0xa1, 0xdf)]
      .concat(pairs([...range(0x81, 0x9f), ...range(0xe0, 0xec), ...range(0xf0, 0xfc), 0xed, 0xee], 0x40))
      .reverse(),
};

const jis = platformTable('euc-jp');
const eucJp: Charset = {
  pointOf: (code) => ((code > 0x8edf && code < 0xa1a1) || code >= 0x8ff300 || code < 0x8ea1 ? 0 : jis(code)),
  sizeOf: (lead) => (lead === 0x8f ? 3 : 2),
  codes: () => pairs([0x8e, ...range(0xa1, 0xfe), ...range(0x8fa1, 0x8fed)], 0xa1).reverse(),
};

const ksX1001 = platformTable('euc-kr', { 0xa2e6: 0x20ac, 0xa2e7: 0xae });
let extraHangul: Map<number, number> | undefined;

/** Windows gives the syllables that KS X 1001 lacks, in order, to the free codes. */
function assignExtraHangul(): Map<number, number> {
  const present = new Set(pairs(range(0xb0, 0xc8), 0xa1).map(ksX1001));
  const free = pairs(range(0x81, 0xc6), 0x41).filter((code) => {
    const trail = code & 0xff;
    return trail > 0x80 ? code < 0xa100 || trail < 0xa1 : /[a-z]/i.test(String.fromCharCode(trail));
  });
  const missing = range(0xac00, 0xd7a3).filter((point) => !present.has(point));
  return new Map(missing.map((point, i) => [free[i], point]));
}

const eucKr: Charset = {
  pointOf: (code) =>
    code > 0xa100 && (code & 0xff) > 0xa0
      ? unlessPrivate(ksX1001(code))
      : ((extraHangul ??= assignExtraHangul()).get(code) ?? 0),
  sizeOf: () => 2,
  codes: () => pairs(range(0x81, 0xfd), 0x41),
};

/** GB 18030 counts its four-byte codes in alternating bases of 126 and 10. */
const fourBytes = (n: number): number =>
  0x81308130 + ((n / 12600) << 24) + (((n / 1260) % 10) << 16) + (((n / 10) % 126) << 8) + (n % 10);

/** The 2022 edition gives real characters to these private-use codes. Early versions of Node 20 predate it. */
const GB_2022 = [
  ...[0xa6d9, 0xa6db, 0xa6da, ...range(0xa6dc, 0xa6df), 0xa6ec, 0xa6ed, 0xa6f3].map((code, i) => [code, 0xfe10 + i]),
  ...[0xfe59, 0xfe61, 0xfe66, 0xfe67, 0xfe6d, 0xfe7e, 0xfe90, 0xfea0].map((code, i) => [code, 0x9fb4 + i]),
];

const gbk: Charset = {
  pointOf: platformTable('gb18030', {
    ...Object.fromEntries(GB_2022),
    0x80: 0x20ac,
    0xa3a0: 0x3000,
    0x8431a437: 0xfffd,
  }),
  sizeOf: (lead, next) => (lead === 0x80 ? 1 : next >= 0x30 && next <= 0x39 ? 4 : 2),
  codes: () => [0x80, ...pairs(range(0x81, 0xfe), 0x40)].reverse(),
};

const gb18030: Charset = {
  ...gbk,
  codes: () => pairs(range(0x81, 0xfe), 0x40).concat(range(0, 39419).map(fourBytes)).reverse(),
  codeOf: (point) => (point > 0xffff ? fourBytes(point - 0x10000 + 189000) : undefined),
};

export const EUC_JP = legacy('euc-jp', eucJp);

export const MULTI_BYTE = [
  EUC_JP,
  legacy('shift_jis', shiftJis),
  legacy('euc-kr', eucKr),
  BIG5,
  legacy('gbk', gbk),
  legacy('gb18030', gb18030),
];
