import { both, bytes, readFails, reads, writeFails, writes } from './support.js';

describe('arrays', () => {
  it('have a count, a prefix, or run to the end', () => {
    both({ a: ['array', 'uint8', 1], b: ['counted', 'varint', 'uint8'], c: ['array', 'uint16'] }, '01 020203 0004', {
      a: [1],
      b: [2, 3],
      c: [4],
    });
    readFails({ c: ['array', 'uint16'] }, '000100', { code: 'END_OF_DATA', path: 'c[1]', offset: 2 });
    readFails({ n: 'int8', c: ['array', 'uint8', 'n'] }, 'ff', { code: 'INVALID_DATA', path: 'c', offset: 1 });
    writeFails({ a: ['counted', 2, 'uint8'] }, { a: [1, 2, 3, 4] }, { path: 'a' });
  });

  it('refuse a prefix that would read back as another number', () => {
    const record = ['prefixed', ['peek', 'uint8'], { size: 'uint8', d: 'blob' }];
    both(record, '02 07', { size: 2, d: bytes('07') });
    writeFails(record, { size: 2, d: [7, 8] }, { message: /expected a prefix of 3, found 2/ });
    writeFails(['counted', ['derived', 'uint8', 2], 'uint8'], [1]);
    writeFails(['counted', ['value', 2], 'uint8'], [1]);
  });

  it('show their items the index, the item before, and the items so far', () => {
    const item = {
      step: 'uint8',
      at: ['value', '_index'],
      sum: ['value', '(_previous.sum ?? 0) + step'],
      first: ['value', 'rows[0].step ?? 0'],
    };
    both({ rows: ['array', item] }, '0506', {
      rows: [
        { step: 5, at: 0, sum: 5, first: 0 },
        { step: 6, at: 1, sum: 11, first: 5 },
      ],
    });
  });

  it('until: only the last item may meet the condition', () => {
    const type = { v: ['until', 'uint8', '_ == 0'] };
    both(type, '0100', { v: [1, 0] });
    writeFails(type, { v: [0, 1, 0] }, { path: 'v[0]', offset: 0 });
    writeFails(type, { v: [1, 2] }, { path: 'v[1]' });
    writeFails(type, { v: [] }, { path: 'v' });
    both(['until', 'uint8', (_, item) => item > 1], '0102', [1, 2]);
  });

  it('while: the condition holds before each item and not after the last', () => {
    const type = { v: ['while', 'uint8', '_index < 2'] };
    writeFails(type, { v: [1] }, { path: 'v' });
    writeFails(type, { v: [1, 2, 3] }, { path: 'v[2]' });
    writes({ n: 'uint8', v: ['sized', 'n', ['while', 'uint8', '!_io.eof']] }, { n: 9, v: [1, 2] }, '02 0102');
  });

  it('many: what follows must not pass for an item', () => {
    const type = { v: ['many', ['check', 'uint8', '_ < 9']], rest: 'blob' };
    writeFails(type, { v: [1], rest: bytes('02') }, { path: 'v' });
    const sized = (item) => ({ n: 'uint8', v: ['sized', 'n', ['many', item]] });
    writes(sized(['check', 'uint8', '_ > 0']), { n: 3, v: [1] }, '03 010000');
    writes(sized('uint8'), { n: 3, v: [1] }, '01 01');
  });

  it('many with a start reports a damaged item', () => {
    const item = { mark: ['magic', [1]], n: 'uint16' };
    reads({ v: ['many', item], rest: 'blob' }, '010002 0100', { v: [{ n: 2 }], rest: bytes('0100') });
    readFails({ v: ['many', item, ['magic', [1]]], rest: 'blob' }, '010002 0100', {
      code: 'END_OF_DATA',
      path: 'v[1].n',
    });
  });
});
