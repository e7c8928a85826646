import { expect } from 'chai';
import { fromJson, toJson } from '../../src/index.js';
import { both, bytes, isFaulty, open, read, writeFails, writes } from './support.js';

describe('cStruct', () => {
  const inner = ['cStruct', { a: 'uint8', b: 'uint32', c: 'uint16' }];
  const sizeOf = (type) => open(type, '').sizeOf();

  it('pads before fields and at its end', () => {
    both(inner, '01000000 00000002 00030000', { a: 1, b: 2, c: 3 });
    expect(sizeOf(inner)).to.equal(12);
  });

  it('aligns arrays, structs and enums as what is in them', () => {
    expect(sizeOf(['cStruct', { a: 'char', b: ['array', inner, 2], c: ['string', 5] }])).to.equal(36);
    expect(sizeOf(['cStruct', { a: 'char', b: ['enum', 'uint16', []], c: 'double' }])).to.equal(16);
    expect(sizeOf(['cStruct', { a: 'char', b: ['typedArray', 'float32', 2] }])).to.equal(12);
    expect(sizeOf(['cStruct', { a: 'char', packed: { b: 'uint32' } }])).to.equal(5);
  });

  it('takes a largest alignment', () => {
    expect(sizeOf(['cStruct', { a: 'char', b: 'double' }, 4])).to.equal(12);
  });

  it('lets only its last field vary', () => {
    writes(['cStruct', { n: 'uint8', items: ['array', 'uint16', 'n'] }], { items: [7] }, '0100 0007');
    isFaulty(['cStruct', { s: 'string0', n: 'uint8' }], { path: 'jBinary.all[1].s' });
  });
});

describe('signals', () => {
  const frame = [
    'signals',
    4,
    {
      on: { start: 0, type: 'bit' },
      speed: { start: 4, type: ['scale', 10, 0.1] },
      torque: { start: 19, type: ['signedBits', 12], bigEndian: true },
      gear: { start: 14, type: ['enum', 2, ['park', 'drive']] },
    },
  ];
  const value = { on: true, speed: 29.1, torque: -2, gear: 'drive' };

  it('lie in one frame in both byte orders', () => {
    both(frame, '31 52 0f fe', value);
  });

  it('keep the bits that have no name', () => {
    both(frame, '33 52 8f fe', { ...value, _rest: bytes('02 00 80 00') });
  });

  it('name the one that does not fit', () => {
    writeFails(frame, { ...value, torque: 4000 }, { message: /"torque"/ });
    writeFails(frame, { ...value, speed: undefined }, { message: /"speed"/ });
  });

  it('neither overlap nor leave the frame', () => {
    isFaulty(['signals', 2, { a: { start: 0, type: 4 }, b: { start: 7, type: 5, bigEndian: true } }], {
      message: /overlaps/,
    });
    isFaulty(['signals', 1, { a: { start: 0, type: 2, bigEndian: true } }], { message: /within/ });
  });
});

describe('view', () => {
  const content = { n: 'uint8', name: ['string', 'n'] };
  const type = ['extend', { size: 'uint8' }, ['sized', 'size', ['view', content, 'tag', 'data']]];
  const fresh = () => fromJson(toJson(read(type, '02 0161')));

  it('gives a value beside its bytes', () => {
    expect(fresh()).to.deep.include({ tag: { n: 1, name: 'a' }, data: bytes('0161') });
    writes(type, fresh(), '02 0161');
  });

  it('writes whichever was edited or given', () => {
    writes(type, { ...fresh(), tag: { n: 1, name: 'bc' } }, '03 026263');
    writes(type, { ...fresh(), data: bytes('00') }, '01 00');
    writes(type, { tag: { name: 'b' } }, '02 0162');
    writes(type, { data: bytes('ff') }, '01 ff');
  });

  it('may put the fields of its value beside the bytes, and let them follow', () => {
    const count = ['follows', 'uint8', 'items.length'];
    const flat = ['extend', ['sized', 1, ['view', { count }, null, 'data', true]], { items: ['array', 'uint8'] }];
    const value = read(flat, '01 07');
    expect(value).to.deep.include({ data: bytes('01'), count: 1 });
    writes(flat, { ...value, items: [7, 8] }, '02 0708');
    writes(flat, { ...value, data: bytes('05') }, '05 07');
    writes(flat, { data: bytes('05'), items: [] }, '05');
  });

  it('takes an edit that needs another pass, as an alternative in an extend', () => {
    const sized = { n: 'varint', s: ['string', 'n'] };
    const choice = ['extend', { a: 'uint8' }, ['oneOf', ['view', sized, null, 'raw'], { raw: 'blob' }]];
    writes(choice, { ...read(choice, '09 0161'), s: 'b'.repeat(128) }, `09 8001 ${'62'.repeat(128)}`);
  });

  it('has a place for its bytes, for sizes and sums', () => {
    const summed = [...type, { sum: ['checksum', 'uint8', 'sum', 'data'] }];
    const value = read(summed, '02 0161 62');
    writes(summed, value, '02 0161 62');
    writes(summed, { ...value, tag: { name: '\x01\x02' } }, '03 020102 05');
  });

  it('refuses two edits that differ', () => {
    writeFails(type, { ...fresh(), tag: { name: 'b' }, data: bytes('00') }, { message: /leave one out/ });
    writes(type, { ...fresh(), tag: { n: 1, name: 'b' }, data: bytes('0162') }, '02 0162');
  });
});
