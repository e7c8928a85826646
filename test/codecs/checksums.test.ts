import { expect } from 'chai';
import { deflateSync, gzipSync } from 'node:zlib';
import { checksumNames, findChecksum, sumOf } from '../../src/codecs/checksums.js';
import { crc } from '../../src/codecs/crc.js';
import { both, read, readFails } from '../kinds/support.js';

/** The sum of "123456789", as catalogues of CRCs give it. */
const CHECKS = {
  crc32: 0xcbf43926,
  crc32c: 0xe3069283,
  'crc32-bzip2': 0xfc891918,
  'crc32-mpeg2': 0x0376e6e7,
  crc16: 0xbb3d,
  'crc16-arc': 0xbb3d,
  'crc16-modbus': 0x4b37,
  'crc16-usb': 0xb4c8,
  'crc16-kermit': 0x2189,
  'crc16-x25': 0x906e,
  'crc16-ccitt-false': 0x29b1,
  'crc16-xmodem': 0x31c3,
  'crc16-cms': 0xaee7,
  crc8: 0xf4,
  adler32: 0x091e01de,
  sum: 477,
  xor: 0x31,
  internet: 0xf62a,
  sum32: 0x31323334 + 0x35363738 + 0x39000000,
  pe: 0x3231 + 0x3433 + 0x3635 + 0x3837 + 0x39 + 9,
};

/** Width, poly, init, reflect and xorOut, and then the check value. */
const CATALOGUE = {
  'CRC-3/GSM': [3, 3, 0, false, 7, 4],
  'CRC-5/USB': [5, 5, 0x1f, true, 0x1f, 0x19],
  'CRC-7/MMC': [7, 9, 0, false, 0, 0x75],
  'CRC-15/CAN': [15, 0x4599, 0, false, 0, 0x059e],
  'CRC-16/RIELLO': [16, 0x1021, 0xb2aa, true, 0, 0x63d0],
  'CRC-24/BLE': [24, 0x65b, 0x555555, true, 0, 0xc25a56],
  'CRC-40/GSM': [40, 0x4820009, 0, false, 0xffffffffff, 0xd4164fc646n],
  'CRC-64/ECMA-182': [64, 0x42f0e1eba9ea3693n, 0, false, 0, 0x6c40df5f0b497347n],
  'CRC-64/XZ': [64, 0x42f0e1eba9ea3693n, 2n ** 64n - 1n, true, 2n ** 64n - 1n, 0x995dc9bbdf1939fan],
};

const DIGITS = Buffer.from('123456789');

function givesHoweverSplit({ initial, add, finish }, check) {
  for (let cut = 0; cut <= DIGITS.length; cut++) {
    expect(finish(add(add(initial, DIGITS, 0, cut), DIGITS, cut, DIGITS.length))).to.equal(check);
  }
}

describe('checksums', () => {
  for (const name of checksumNames) {
    it(`${name} gives its check value`, () => givesHoweverSplit(findChecksum(name), CHECKS[name]));
  }

  for (const [name, [width, poly, init, reflect, xorOut, check]] of Object.entries(CATALOGUE)) {
    it(`${name} comes from its parameters`, () =>
      givesHoweverSplit(crc({ width, poly, init, reflect, xorOut }), check));
  }

  it('agrees with zlib on a long run of high bytes', () => {
    const bytes = Buffer.alloc(1_000_003, 0xff);
    expect(sumOf(findChecksum('adler32'), bytes)).to.equal(deflateSync(bytes).subarray(-4).readUInt32BE());
    expect(sumOf(findChecksum('crc32'), bytes)).to.equal(gzipSync(bytes).subarray(-8).readUInt32LE());
    expect(sumOf(findChecksum('internet'), bytes)).to.equal(0x00ff);
  });

  it('folds the carries of the Internet checksum', () => {
    const internet = (hex) => sumOf(findChecksum('internet'), Buffer.from(hex, 'hex'));
    expect(['0001f203f4f5f6f7', '', 'ffff', 'ffff0001'].map(internet)).to.deep.equal([0x220d, 0xffff, 0, 0xfffe]);
  });

  it('takes wide parameters as text, which JSON can hold', () => {
    const type = { a: ['string', 9], sum: ['checksum', 'uint64', { width: 64, poly: '0x42f0e1eba9ea3693' }, 'a'] };
    both(type, '313233343536373839 6c40df5f0b497347', { a: '123456789', sum: 0x6c40df5f0b497347n });
  });

  it('covers nested fields', () => {
    const type = { head: { a: 'uint8', b: 'uint8' }, c: 'uint8', sum: ['checksum', 'uint8', 'sum', 'head.b', 'c'] };
    both(type, '01 02 04 06', { head: { a: 1, b: 2 }, c: 4, sum: 6 });
  });

  it("gives one's own algorithm all the bytes at once, and cuts its result", () => {
    const type = { a: 'uint8', b: 'uint8', c: 'uint8', sum: ['checksum', 'uint8', 'lrc', 'a', 'c'] };
    const checksums = { lrc: (bytes) => -bytes.reduce((sum, byte) => sum + byte) };
    both(type, '01 07 02 fd', { a: 1, b: 7, c: 2, sum: 0xfd }, { checksums });
    readFails(type, '01 07 02 fd', { path: 'sum', message: /an integer/ }, { checksums: { lrc: () => 'x' } });
    expect(() => read(type, '01 07 02 fd')).to.throw('options.checksums');
  });
});
