import { both, readFails, writeFails, writes } from './support.js';

describe('lookBack', () => {
  const pair = { high: 'uint8', low: 'uint8', both: ['lookBack', 0, 'uint16'] };

  it('sees earlier bytes as another type', () => {
    both(pair, '0102', { high: 1, low: 2, both: 0x102 });
  });

  it('is worked out again on write, and other fields may follow it', () => {
    writes({ ...pair, copy: ['derived', 'uint16le', 'both'] }, { high: 1, low: 2, both: 9 }, '0102 0201');
  });

  it('sees a size as it is once filled in', () => {
    const type = { size: 'uint8', seen: ['lookBack', 0, 'uint8'], copy: ['derived', 'uint8', 'seen'] };
    writes({ ...type, text: ['string', 'size'] }, { size: 7, text: 'a' }, '01 01 61');
  });

  it('sees an outer window up to the cursor', () => {
    const inner = { a: 'uint8', seen: ['lookBack', 0, 'uint16', '_root._io'], copy: ['derived', 'uint16', 'seen'] };
    both({ b: 'uint8', inner: ['sized', 3, inner] }, '01 02 0102', { b: 1, inner: { a: 2, seen: 258, copy: 258 } });
  });

  it('gives a checksum the bytes that it sees', () => {
    const type = { data: ['blob', 3], end: ['lookBack', 1, 'uint16'], sum: ['checksum', 'uint8', 'sum', 'end'] };
    writes(type, { data: [1, 2, 3] }, '010203 05');
  });

  it('fails beyond the data, and on write beyond the cursor', () => {
    readFails(pair, '01', { code: 'END_OF_DATA' });
    writeFails({ next: ['lookBack', 0, 'uint8'], a: 'uint8' }, { a: 1 }, { path: 'next' });
  });
});
