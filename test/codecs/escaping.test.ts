import { both, bytes, hexOf, isFaulty, readFails, writes } from '../kinds/support.js';

const codes = (codec, plain, stored) => both(['codec', codec, 'blob'], stored, bytes(plain));
const run = (from, to) => hexOf(Array.from({ length: to - from + 1 }, (_, i) => from + i));

describe('cobs', () => {
  it('replaces each zero by a distance', () => {
    codes('cobs', '', '01');
    codes('cobs', '00', '0101');
    codes('cobs', '11000000', '0211010101');
    codes('cobs', run(1, 254), `ff ${run(1, 254)}`);
    codes('cobs', run(1, 255), `ff ${run(1, 254)} 02ff`);
    codes('cobs', `${run(2, 255)} 00`, `ff ${run(2, 255)} 0101`);
  });

  it('refuses a zero and a block that is cut short', () => {
    for (const stored of ['00', '0200', '0311']) readFails(['codec', 'cobs', 'blob'], stored, { code: 'INVALID_DATA' });
  });

  it('fills in the size of its window', () => {
    writes({ n: 'uint8', v: ['sized', 'n', ['codec', 'cobs', 'uint16']] }, { n: 3, v: 1 }, '03 010201');
  });
});

describe('escaping', () => {
  const stuffing = { mark: 255, codes: { 255: 0 } };

  it('stores a byte as a mark and its code', () => {
    codes('slip', 'c0 db dc', 'dbdc dbdd dc');
    codes(['escape', { mark: 0x7d, codes: { '0x7e': 0x5e, '0x7d': 0x5d } }], '7e 7d 5e', '7d5e 7d5d 5e');
    for (const stored of ['db01', 'db']) readFails(['codec', 'slip', 'blob'], stored, { code: 'INVALID_DATA' });
  });

  it('may leave a mark alone where it is harmless', () => {
    codes(['escape', { ...stuffing, before: 0xe0 }], 'ff01 ffe0 ff00 ff', 'ff01 ff00e0 ff0000 ff00');
  });

  it('serves data that ends at a mark with no code', () => {
    const type = {
      scan: ['terminated', ['codec', ['escape', stuffing], 'blob'], { by: 255, unless: 0, consume: false }],
      next: 'uint16',
    };
    both(type, '01 ff00 02 ffd9', { scan: bytes('01ff02'), next: 0xffd9 });
  });

  it('needs a code for the mark', () => {
    readFails(['codec', ['escape', { mark: 1, codes: { 2: 3 } }], 'blob'], '', { code: 'INVALID_TYPESET' });
    isFaulty(['codec', 'escape', 'blob']);
  });
});

describe('base64', () => {
  it('reads just what it writes', () => {
    both(['codec', 'base64', 'string'], hexOf(Buffer.from('YWI=')), 'ab');
    for (const text of ['YWI', 'YWJ=', 'Y W=', '===='])
      readFails(['codec', 'base64', 'blob'], hexOf(Buffer.from(text)), { code: 'INVALID_DATA' });
  });
});
