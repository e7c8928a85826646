import { deflateSync, gzipSync, inflateSync } from 'node:zlib';
import { expect } from 'chai';
import { both, bytes, hexOf, isFaulty, open, read, readFails, reads, write, writeFails, writes } from './support.js';

describe('windows', () => {
  it('sized keeps a size that padding suits, and corrects one that it does not', () => {
    writes({ n: 'uint8', w: ['sized', 'n', { a: 'uint8' }] }, { n: 3, w: { a: 1 } }, '03 010000');
    writes({ n: 'uint8', w: ['sized', 'n', ['array', 'uint8']] }, { n: 3, w: [1] }, '01 01');
    writeFails({ w: ['sized', 3, 'blob'] }, { w: [1] }, { path: 'w' });
    writeFails({ w: ['sized', 1, 'uint16'] }, { w: 1 }, { path: 'w' });
  });

  it('sized without a size takes the rest', () => {
    both({ a: 'uint8', w: ['sized', null, { b: 'uint8', at: ['value', '_io.pos'] }] }, '0102', {
      a: 1,
      w: { b: 2, at: 1 },
    });
  });

  it('know their size while they are written', () => {
    const body = { data: ['blob', '_io.size - 1'], last: 'uint8' };
    const value = { data: bytes('aabb'), last: 7 };
    both(body, 'aabb07', value);
    both(['prefixed', 'uint8', body], '03 aabb07', value);
    for (const n of [undefined, 1, 9]) writes({ n: 'uint8', w: ['sized', 'n', body] }, { n, w: value }, '03 aabb07');
  });

  it('align counts from the start of the window', () => {
    both({ a: 'uint8', w: ['prefixed', 'uint8', { b: 'uint8', _: ['align', 2], c: 'uint8' }] }, '01 03 020003', {
      a: 1,
      w: { b: 2, c: 3 },
    });
  });

  it('terminated obeys its options', () => {
    const type = (options) => ({ s: ['terminated', 'string', { by: '|', ...options }], rest: 'string' });
    both(type({}), '617c62', { s: 'a', rest: 'b' });
    both(type({ include: true }), '617c62', { s: 'a|', rest: 'b' });
    both(type({ consume: false }), '617c62', { s: 'a', rest: '|b' });
    both(type({ required: false, consume: false }), '61', { s: 'a', rest: '' });
    both(['terminated', 'blob', { by: [0, 0], step: 2 }], '4100 0041 0000', bytes('41000041'));
    readFails(type({}), '61', { code: 'END_OF_DATA', path: 's' });
    writeFails(type({}), { s: 'a|b', rest: '' }, { path: 's' });
    writeFails(type({ include: true }), { s: 'a', rest: '' }, { path: 's' });
    writeFails(type({ consume: false }), { s: 'a', rest: 'b' }, { path: 's' });
    writeFails(['terminated', 'string', { by: 'aa' }], 'xa');
    isFaulty(type({ inclde: true }), { message: /Did you mean "include"/ });
  });

  it('padded strips and restores one byte', () => {
    both(['sized', 4, ['padded', 'string', 32]], '61202020', 'a');
    writeFails(['sized', 4, ['padded', 'string', 32]], 'a ');
  });

  it('padding yields only what zeros would not restore', () => {
    const type = ['array', { n: 'uint8', pad: ['padding', 1] }];
    both(type, '0100 02ff 03', [{ n: 1 }, { n: 2, pad: bytes('ff') }, { n: 3, pad: bytes('') }]);
    writes(type, [{ n: 3, pad: bytes('') }, { n: 4 }], '0300 0400');
  });

  it('optional is absent at the end', () => {
    const type = { a: 'uint8', b: ['optional', 'uint8'], c: ['optional', 'uint8'] };
    both(type, '0102', { a: 1, b: 2 });
    writeFails(type, { a: 1, c: 3 }, { path: 'b' });
  });
});

describe('codecs', () => {
  const text = 'abcabcabcabc';

  it('find the end of a compressed stream', () => {
    const type = { a: ['codec', 'zlib', 'string'], b: ['codec', 'gzip', 'string'], n: 'uint8' };
    reads(type, `${hexOf(deflateSync(text))} ${hexOf(gzipSync(text))} 07`, { a: text, b: text, n: 7 });
    expect(inflateSync(bytes(write(['codec', 'zlib', 'string'], text))).toString()).to.equal(text);
  });

  it('have sizes filled in inside and outside', () => {
    const type = { plain: 'uint8', packed: 'uint8', z: ['sized', 'packed', ['codec', 'deflate', ['string', 'plain']]] };
    const hex = write(type, { z: text });
    reads(type, hex, { plain: 12, packed: hex.length / 2 - 2, z: text });
  });

  it('locate a fault inside at the start of the stream', () => {
    readFails({ n: 'uint8', z: ['codec', 'zlib', { a: 'uint8', b: 'uint32' }] }, `00 ${hexOf(deflateSync('ab'))}`, {
      code: 'END_OF_DATA',
      path: 'z.b',
      offset: 1,
    });
  });

  it('may be the user’s own', () => {
    const codecs = {
      add: { decode: (data, n) => data.map((b) => b + n), encode: (data, n) => data.map((b) => b - n) },
    };
    both({ k: 'uint8', s: ['codec', ['add', 'k'], 'string'] }, '01 6061', { k: 1, s: 'ab' }, { codecs });
    readFails(['codec', 'zlob', 'blob'], '00', { code: 'INVALID_TYPESET', message: /Did you mean "zlib"/ });
  });

  it('stored and peek tell -0 from 0', () => {
    writes(['stored', 'float16'], { value: -0, bytes: bytes('0000') }, '8000');
    writes(['stored', { a: ['array', 'float16'] }], { value: { a: [0] }, bytes: bytes('8000') }, '0000');
    writes(['stored', 'uint8'], { value: -0, bytes: bytes('00') }, '00');
    writes({ a: ['peek', 'float16'], _: ['skip', 2] }, { a: -0 }, '8000');
  });

  it('stored keeps the bytes until the value changes', () => {
    const type = ['stored', ['codec', 'zlib', 'string']];
    const hex = hexOf(deflateSync(text, { level: 0 }));
    both(type, hex, { value: text, bytes: bytes(hex) });
    expect(read(type, write(type, { value: 'new', bytes: bytes(hex) })).value).to.equal('new');
  });
});

describe('lazy and binary', () => {
  const type = { n: 'uint8', body: ['lazy', { s: 'string0' }, 'n'] };

  it('lazy reads when called, and is written with its changes', () => {
    const binary = open(type, '03 6100ff');
    const value = binary.readAll();
    binary.writeAll(value);
    expect(hexOf(binary.toBytes())).to.equal('036100ff');
    value.body().s = 'abcd';
    binary.writeAll(value);
    expect(hexOf(binary.toBytes())).to.equal('066162636400ff');
    expect(value.body({ s: 'x' })).to.deep.equal({ s: 'x' });
    expect(value.body.wasChanged).to.equal(true);
  });

  it('lazy reports a fault when called', () => {
    const { body } = open({ n: 'uint8', body: ['lazy', { v: 'uint16' }, 1] }, '0001').readAll();
    expect(body).to.throw(/END_OF_DATA at body\.v \(offset 1\)/);
  });

  it('binary gives a binary on the bytes', () => {
    const outer = { n: 'uint8', sub: ['binary', 'n', { 'jBinary.all': 'uint16' }] };
    const binary = open(outer, '02 0102');
    const value = binary.readAll();
    expect(value.sub.readAll()).to.equal(258);
    value.sub.write('uint8', 3, 2);
    binary.writeAll(value);
    expect(hexOf(binary.toBytes())).to.equal('03010203');
  });
});
