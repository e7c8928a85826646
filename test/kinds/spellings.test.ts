import { expect } from 'chai';
import { fromJson, toJson } from '../../src/index.js';
import { both, hexOf, isFaulty, open, read, readFails, reads, writeFails, writes } from './support.js';

const text = (digits) => hexOf(Buffer.from(digits, 'latin1'));

describe('varints', () => {
  it('may be signed', () => {
    both(['array', 'signedVarint'], '00 3f c000 40 bf7f 7f', [0, 63, 64, -64, -65, -1]);
    both('signedVarint', '808080808080808080 7f', -(2n ** 63n));
    both('signedVarint', '81808080808080 70', -(2 ** 53) + 1);
    writeFails('signedVarint', 2n ** 132n);
  });

  it('may have a least width', () => {
    both(['varint', 3], '818000', 1);
    both(['vlq', 2], '8001', 1);
    both(['signedVarint', 3], 'feff7f', -2);
    both(['varint', 2], '808001', 2 ** 14);
    isFaulty(['varint', 20]);
  });

  it('may keep their padding, through JSON and an edit', () => {
    const type = {
      id: ['signedVarint', true],
      list: ['prefixed', ['varint', 'size'], ['counted', ['varint', 'count'], ['varint', true]]],
    };
    both(type, '7f 02 01 05', { id: -1, list: [5] });
    const value = fromJson(toJson(read(type, 'ff7f 858000 8200 05 8600')));
    expect(value).to.deep.equal({
      id: -1,
      list: [5, 6],
      _widths: { id: 2, 'list.size': 3, 'list.count': 2, 'list[1]': 2 },
    });
    value.list.push(7);
    writes(type, value, 'ff7f 868000 8300 05 8600 07');
  });

  it('keep their padding as a size that is filled in', () => {
    const type = { n: ['varint', true], s: ['string', 'n'] };
    writes(type, { ...read(type, '818000 61'), s: 'ab' }, '828000 6162');
  });
});

describe('digits', () => {
  it('fill a fixed size with zeros, and fill in any other', () => {
    both(['digits', 4], text('0042'), 42);
    both(['digits', 4], text('-042'), -42);
    both(['digits', 2, { radix: 16 }], text('0f'), 15);
    both('digits', text('18446744073709551615'), 2n ** 64n - 1n);
    writes({ n: 'uint8', v: ['digits', 'n'] }, { v: 123 }, `03 ${text('123')}`);
    writeFails(['digits', 2], 100);
    writeFails(['digits', 2], 1.5);
    writeFails(['digits', 2], '12');
  });

  it('are read past spaces and NULs', () => {
    reads(['digits', 8, { radix: 8 }], text('   644 \0'), 420);
    reads(['digits', 2], '0000', 0);
    readFails(['digits', 2, { radix: 8 }], text('18'), { code: 'INVALID_DATA' });
    readFails('digits', text('1 2'), { code: 'INVALID_DATA' });
  });

  it('are written in a pattern', () => {
    const like = (pattern) => ['digits', 6, { pattern: JSON.stringify(pattern) }];
    both(like('0000 \0'), text('0042 \0'), 42);
    both(like('    0\0'), text('   42\0'), 42);
    both(like('0     '), text('42    '), 42);
    both(like('\0\0\0\0\0\0'), '000000000000', 0);
    writeFails(like('0000 \0'), 12345);
  });
});

describe('bcd', () => {
  it('has a digit in every four bits', () => {
    both({ a: ['bcd', 'uint16le'], b: ['bcd', 4], c: ['bcd', 12] }, '3412 5678', { a: 1234, b: 5, c: 678 });
    both(['bcd', 'uint64'], '9999999999999999', 9999999999999999n);
    readFails(['bcd', 'uint8'], '1a', { code: 'INVALID_DATA' });
    for (const value of [100, -1, 0.5]) writeFails(['bcd', 'uint8'], value);
    isFaulty(['bcd', 'string']);
  });
});

describe('addresses', () => {
  it('are text, in network order', () => {
    const type = ['endian', true, { a: 'ipv4', b: 'mac' }];
    both(type, 'c0000201 02005e1000ff', { a: '192.0.2.1', b: '02:00:5e:10:00:ff' });
    writes('mac', '02-00-5E-10-00-FF', '02005e1000ff');
    expect(open(type, '').sizeOf()).to.equal(10);
  });

  it('of IPv6 leave out the first longest run of zeros', () => {
    both('ipv6', '2001 0db8 0000 0000 0001 0000 0000 0001', '2001:db8::1:0:0:1');
    both('ipv6', '2001 0db8 0000 0001 0001 0001 0001 0001', '2001:db8:0:1:1:1:1:1');
    both('ipv6', '00'.repeat(16), '::');
    both(['ipv6', true], `${'00'.repeat(15)}01`, '0:0:0:0:0:0:0:1');
    writes(['ipv6', true], '::ffff:192.0.2.1', `${'00'.repeat(10)}ffffc0000201`);
  });

  it('refuse other text', () => {
    for (const value of ['1.2.3', '1.2.3.256', '1.2.3.010', 5]) writeFails('ipv4', value);
    for (const value of ['', '1::2::3', ':::', '1:2:3:4::5:6:7:8', '12345::', '::1.2.3']) writeFails('ipv6', value);
    writeFails('mac', '02:00:5e:10:00');
  });
});

describe('scale', () => {
  it('gives the decimal that is meant', () => {
    both(['scale', 'uint8', 0.1], '03', 0.3);
    both(['scale', 'uint16', 0.01, -273.15], '7283', 20);
    both(['scale', 'uint8', 1e-7], '0d', 1.3e-6);
    both(['scale', 'uint8', 1 / 3], '03', 1);
  });

  it('rounds if it may, within its range', () => {
    writes(['scale', 'uint8', 0.5, 0, true], 1.3, '03');
    writeFails(['scale', 'uint8', 0.5], 1.3);
    writeFails(['scale', 'uint8', 0.5, 0, true], 128);
  });
});
