import { expect } from 'chai';
import { Binary } from '../../src/index.js';
import { both, bytes, hexOf, isFaulty, readFails, reads, writeFails, writes } from './support.js';

describe('strings', () => {
  it('use the encoding of the typeset unless they name one', () => {
    const typeset = {
      'jBinary.all': { a: ['string', 2], b: ['string', 1, 'latin1'], c: 'char' },
      'jBinary.encoding': 'utf8',
    };
    both(typeset, 'c3a9 e9 e9', { a: 'é', b: 'é', c: 'é' });
    isFaulty(['string', 1, 'utf9'], { path: 'jBinary.all[2]', message: /unknown encoding/ });
  });

  it('pad a fixed size, and correct any other', () => {
    writes({ s: ['string', 3] }, { s: 'a' }, '610000');
    writes({ n: 'uint8', s: ['string', 'n'] }, { n: 3, s: 'a' }, '01 61');
    writeFails({ a: 'uint8', b: 'uint8', s: ['string', 'a * b'] }, { a: 2, b: 2, s: 'a' }, { path: 's', offset: 2 });
  });

  it('keep a size that a NUL makes harmless', () => {
    const type = { n: 'uint8', s: ['string0', 'n'] };
    writes(type, { n: 3, s: 'a' }, '03 610000');
    writes(type, { n: 1, s: 'abc' }, '04 61626300');
    writes(type, { s: 'ab' }, '03 616200');
    both(type, '02 6162', { n: 2, s: 'ab' });
    writes({ words: 'uint8', s: ['string0', 'words * 4'] }, { s: 'abcde' }, '02 6162636465000000');
  });

  it('end at a NUL or with the data', () => {
    both({ a: 'string0', b: 'string0' }, '6100 00', { a: 'a', b: '' });
    reads({ s: 'string0' }, '6162', { s: 'ab' });
    both(['sized', 2, { s: 'string0' }], '6162', { s: 'ab' });
    both({ s: ['string0', null, 'utf16be'] }, '0100 0041 0000', { s: 'ĀA' });
    writeFails({ s: 'string0' }, { s: 'a\0b' }, { path: 's' });
  });

  it('that read to the end have to be last', () => {
    writeFails({ s: 'string', n: 'uint8' }, { s: 'a', n: 1 }, { path: 's', message: /reads to the end/ });
  });
});

describe('blobs and typed arrays', () => {
  it('are plain views of the source', () => {
    const source = Buffer.from([1, 2, 3, 4]);
    const { b } = new Binary(source, { 'jBinary.all': { n: 'uint8', b: ['blob', 2] } }).readAll();
    source[1] = 9;
    expect(Object.getPrototypeOf(b)).to.equal(Uint8Array.prototype);
    expect([...b]).to.deep.equal([9, 3]);
  });

  it('are written from any bytes, and never padded', () => {
    for (const b of [[1, 2], bytes('0102'), bytes('0102').buffer]) writes({ b: ['blob', 2] }, { b }, '0102');
    for (const b of [[1], [1, 256], 'ab', 2]) writeFails({ b: ['blob', 2] }, { b }, { path: 'b' });
  });

  it('are mapped where they can be, and never swapped in place', () => {
    const source = bytes('0100 0200');
    const binary = new Binary(source);
    expect(binary.read(['typedArray', 'uint16le'], 0).buffer).to.equal(source.buffer);
    expect(binary.read(['typedArray', 'uint16be'], 0)).to.deep.equal(Uint16Array.of(256, 512));
    expect(hexOf(source)).to.equal('01000200');
  });

  it('exist for every number type', () => {
    both(['typedArray', 'int24'], 'fffffe 000001', Int32Array.of(-2, 1));
    both(['typedArray', 'float16', 1], 'c100', Float32Array.of(-2.5));
    both(['typedArray', 'float32', 1], '3fc00000', Float32Array.of(1.5));
    both(['typedArray', 'uint64'], '0102030405060708', BigUint64Array.of(0x0102030405060708n));
    both(['typedArray', 'uint16'], '000100020003', Uint16Array.of(1, 2, 3));
    writeFails(['typedArray', 'uint8'], Uint16Array.of(256));
    readFails(['typedArray', 'uint16'], '000102', { code: 'END_OF_DATA' });
    isFaulty(['typedArray', 'string']);
  });
});
