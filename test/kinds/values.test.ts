import { both, bytes, isFaulty, readFails, reads, writeFails, writes } from './support.js';

describe('labels and conversions', () => {
  it('enum maps numbers and text', () => {
    both(['array', ['enum', 'int8', { '-1': 'none', '0x10': 'big' }]], 'ff 10 02', ['none', 'big', 2]);
    both(['array', ['enum', 'char', { 0: 'file', D: 'folder' }]], '30 44 78', ['file', 'folder', 'x']);
    both(['enum', 'bit', ['no', 'yes']], '80', 'yes');
    both(['enum', 1, [false, true]], '00', false);
    writes({ e: ['enum', 'uint8', ['off', 'on']], v: ['if', 'e == "on"', 'uint8'] }, { e: 1, v: 2 }, '0102');
    writeFails(['enum', 'uint8', ['off', 'online']], 'onlin', { message: /Did you mean "online"/ });
  });

  it('flags keep every bit', () => {
    const type = ['flags', 'uint8', { a: 1, both: 6 }];
    both(type, '07', { a: true, both: true });
    both(type, '02', { a: false, both: false, _rest: 2 });
    both(['flags', 'uint32', { top: 0x80000000 }], '80000001', { top: true, _rest: 1 });
    both(['flags', 'uint64', { top: '0x8000000000000000' }], '8000000000000000', { top: true });
    writes(type, { a: true }, '01');
    writeFails(type, { b: true }, { message: /unknown flag/ });
    writeFails(type, { a: false, _rest: 1 });
  });

  it('flags take the sign of a signed integer for a bit like any other', () => {
    both(['flags', 'int32', { top: 0x80000000 }], '80000001', { top: true, _rest: 1 });
    both(['flags', ['signedBits', 8], { a: 1 }], '81', { a: true, _rest: 128 });
    writeFails(['flags', 'int8', { beyond: 256 }], { beyond: true });
  });

  it('scale refuses what lies between its steps', () => {
    writes(['scale', 'uint8', 0.1], 0.3, '03');
    writeFails(['scale', 'uint8', 0.5], 0.3);
    writeFails(['scale', 'uint8', 1e9], 100);
  });

  it('convert checks its way back, and takes sizes', () => {
    const decimal = ['convert', ['string', 2], 'parseInt(_, 10)', 'padStart(toString(_), 2, "0")'];
    writes({ n: decimal, s: ['string', 'n'] }, { s: 'abc' }, '3033 616263');
    writeFails(['convert', 'uint8', '_ * 2', '_ // 2'], 3);
  });

  it('const and default supply a value', () => {
    const type = { a: ['const', 'uint8', 1], b: ['const', 'uint8', 2, true], c: ['default', 'uint8', 'a + b'] };
    writes(type, {}, '010203');
    both(type, '050206', { a: 5, b: 2, c: 6 });
    readFails(type, '050506', { code: 'INVALID_DATA', path: 'b', offset: 1 });
    writeFails(type, { b: 3 }, { path: 'b' });
    writeFails(['const', ['string', 4], 'ab', true], undefined);
    writeFails(['const', 'float32', 0.1, true], undefined);
    reads(['const', 'uint8', 1, (found) => -found], '02', -2);
  });

  it('check holds both ways, for sizes too', () => {
    const type = { n: ['check', 'uint8', '_ > 0 && _ < 3'], d: ['blob', 'n'] };
    writes(type, { d: [1] }, '0101');
    readFails(type, '00', { code: 'INVALID_DATA', path: 'n' });
    writeFails(type, { n: 1, d: [1, 2, 3] }, { path: 'n' });
  });
});

describe('derived fields and checksums', () => {
  it('look ahead, out of their struct and at their own width', () => {
    const type = {
      head: { total: ['derived', 'varint', 'sizeof(head) + sizeof(body)'], at: ['derived', 'uint8', 'offsetof(body)'] },
      body: 'blob',
    };
    writes(type, { body: new Uint8Array(126) }, `8101 03 ${'00'.repeat(126)}`);
  });

  it('serve as sizes and conditions', () => {
    const type = {
      has: ['derived', 'bit', 'd != null'],
      n: ['derived', 7, 'd.length ?? 0'],
      d: ['if', 'has', ['blob', 'n']],
    };
    writes(type, { has: false, n: 9, d: [1, 2] }, '82 0102');
    writes(type, { has: true, n: 9 }, '00');
  });

  it('may be functions, which see the whole struct', () => {
    writes({ n: ['derived', 'uint8', (struct) => struct.s.length], s: 'string' }, { s: 'ab' }, '02 6162');
  });

  it('cover later fields, filled-in sizes and other checksums', () => {
    const inner = { sum: ['checksum', 'uint8', 'sum', 'n', 'd'], n: 'uint8', d: ['blob', 'n'] };
    const type = { all: ['checksum', 'uint8', 'xor', 'size', 'inner'], size: 'uint8', inner: ['sized', 'size', inner] };
    writes(type, { inner: { d: [0xff, 3] } }, 'fe 04 04 02ff03');
    readFails(type, 'fe 04 05 02ff03', { code: 'INVALID_DATA', path: 'inner.sum', offset: 2 });
    reads(type, '00 02 0900', { all: 0, size: 2, inner: { sum: 9, n: 0, d: bytes('') } }, { verifyChecksums: false });
  });

  it('may be stored as signed integers', () => {
    both({ v: 'uint8', c: ['checksum', 'int8', 'sum', 'v'] }, 'c8 c8', { v: 200, c: -56 });
    both({ c: ['checksum', 'int32', 'crc32', 'v'], v: 'uint8' }, 'a505df1b 01', { c: 0xa505df1b | 0, v: 1 });
  });

  it('count a byte that bit fields share once', () => {
    both({ a: 4, b: 4, sum: ['checksum', 'uint8', 'sum', 'a', 'b'] }, '1212', { a: 1, b: 2, sum: 18 });
  });

  it('have options for holes, prefixes, decoded content and wrong sums', () => {
    writes(
      { a: 'uint8', sum: ['checksum', 'uint8', { name: 'sum', blank: 32, prefix: '[a, a]' }, 'a', 'sum'] },
      { a: 1 },
      '01 23',
    );
    const coded = {
      crc: ['checksum', 'uint32', { name: 'crc32', of: 'values' }, 'd'],
      d: ['codec', ['xor', 1], 'blob'],
    };
    writes(coded, { d: Buffer.from('123456789') }, 'cbf43926 303332353437363938');
    both({ sum: ['checksum', 'uint8', { name: 'sum', lenient: true }, 'a'], a: 'uint8' }, '0901', {
      sum: { incorrect: 9 },
      a: 1,
    });
  });

  it('name what is misspelt', () => {
    isFaulty({ a: 'uint8', sum: ['checksum', 'uint8', 'crc23', 'a'] }, { message: /Did you mean "crc32"/ });
    isFaulty({ data: 'uint8', sum: ['checksum', 'uint8', 'sum', 'date'] }, { message: /Did you mean "data"/ });
  });
});

describe('a fault that is found late in a write', () => {
  it('lies where its field starts', () => {
    const cases = [
      ['string', 'ab'],
      [
        ['while', 'uint8', '_index < 3'],
        [1, 2],
      ],
      [
        ['many', 'uint8'],
        [1, 2],
      ],
      [['prefixed', 'uint8', ['blob', 2]], [1]],
    ];
    for (const [type, v] of cases)
      writeFails({ a: 'uint8', v: type, z: 'uint8' }, { a: 1, v, z: 2 }, { path: 'v', offset: 1 });
  });

  it('lies in the byte that a bit field starts in', () => {
    writeFails({ a: 12, v: ['if', true, 2] }, { a: 1, v: 9 }, { path: 'v', offset: 1 });
    writeFails({ a: 12, v: ['until', 2, '_ == 0'] }, { a: 1, v: [1] }, { path: 'v[0]', offset: 1 });
  });
});

describe('filled-in sizes', () => {
  const forms = {
    'n - 2': '06',
    '2 + n': '02',
    'n * 2': '02',
    'n / 2': '08',
    'n << 1': '02',
    '(n - 1) * 4': '02',
    '10 - n': '06',
    'max(n, 0)': '04',
    '-n + 10': '06',
    '~n + 10': '05',
    '+n': '04',
    'n >>> 2': '10',
    '2 << n': '01',
    '2 ** (n - 1)': '03',
  };
  for (const [size, hex] of Object.entries(forms)) {
    it(`solve ${size}`, () => {
      for (const n of [undefined, 9, 999])
        writes({ n: 'uint8', d: ['blob', size] }, { n, d: [1, 2, 3, 4] }, `${hex} 01020304`);
    });
  }

  it('fill in one field less others, and the branch that is taken', () => {
    writes({ total: 'uint8', head: 'uint8', d: ['blob', 'total - head'] }, { head: 2, d: [9] }, '03 02 09');
    writes({ n: 'uint8', d: ['blob', 'n == 0 ? 2 : n'] }, { n: 0, d: [9] }, '01 09');
  });

  it('refuse a size between two powers, and leave alone a power that is only a default', () => {
    for (const d of [[], [1], [1, 2, 3]]) writeFails({ n: 'int8', d: ['blob', '2 << n'] }, { n: 1, d });
    writeFails({ n: 'uint8', d: ['blob', 'n < 8 ? 1 << n : 0'] }, { n: 1, d: [1] }, { path: 'd' });
  });

  it('let a whole header be left out', () => {
    writes({ h: { m: ['magic', 'A'], n: 'uint8' }, s: ['string', 'h.n'] }, { s: 'b' }, '41 01 62');
  });

  it('refuse what no value of the field can say', () => {
    writeFails({ n: 'uint8', d: ['blob', 'n * 2'] }, { d: [1] }, { path: 'd' });
    writeFails({ n: 'uint8', d: ['blob', 'n'] }, { d: new Uint8Array(256) }, { path: 'n', message: /has to be 256/ });
    writeFails({ n: ['const', 'uint8', 1, true], d: ['blob', 'n'] }, { d: [1, 2] }, { path: 'd' });
  });

  it('never write a zero for a field that nothing fills in', () => {
    writeFails({ a: { n: 'uint8' }, b: { n: 'uint8', d: ['blob', 'n'] } }, { a: {}, b: { d: [] } }, { path: 'a.n' });
  });

  it('find a size that suits two users of it', () => {
    writes({ n: 'uint8', a: ['string0', 'n'], b: ['string0', 'n'] }, { a: 'x', b: 'yz' }, '02 7800 797a');
  });
});
