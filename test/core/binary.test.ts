import { deflateSync } from 'node:zlib';
import { expect } from 'chai';
import { Binary, View } from '../../src/index.js';
import { bytes, deepFreeze, errorOf, hexOf, open } from '../kinds/support.js';

function rewrite(type, hex, edit) {
  const binary = open(type, hex);
  const value = binary.readAll();
  binary.writeAll(edit(value) ?? value);
  return hexOf(binary.toBytes());
}

describe('Binary', () => {
  it('moves its cursor only without an offset', () => {
    const binary = new Binary([1, 2, 3], { 'jBinary.all': 'uint8' });
    expect([binary.read('uint8'), binary.read('uint8', 2), binary.readAll(), binary.tell()]).to.deep.equal([
      1, 3, 1, 1,
    ]);
    expect([binary.write('uint16', 0x0809), binary.write('uint8', 7, 4), binary.tell()]).to.deep.equal([2, 1, 3]);
    expect(binary.seek(1, () => binary.read('uint8'))).to.equal(8);
    expect([binary.skip(-1), hexOf(binary.toBytes())]).to.deep.equal([2, '0108090007']);
  });

  it('writes bits one call at a time', () => {
    const binary = new Binary(bytes('00ff'));
    [5, 1, 0].forEach((value) => binary.write(3, value));
    expect(hexOf(binary.toBytes())).to.equal('a47f');
  });

  it('writes one value into the middle, pointers included', () => {
    const binary = new Binary(bytes('aabbccdd'));
    binary.write('string', 'a', 1);
    binary.write({ at: 'uint8', v: ['at', 'at', 'uint8'] }, { v: 7 }, 2);
    binary.write(['at', 0, 'uint8'], 1, 3);
    expect(hexOf(binary.toBytes())).to.equal('016104dd07');
  });

  it('shares a View and its cursor', () => {
    const view = new View(bytes('0102'));
    new Binary(view).read('uint8');
    expect(view.getUint8()).to.equal(2);
  });

  it('slices, and changes typesets', () => {
    const binary = new Binary(bytes('010203'), { 'jBinary.all': 'uint16', 'jBinary.mimeType': 'a/b' });
    const little = { 'jBinary.all': 'uint16', 'jBinary.littleEndian': true };
    expect([binary.slice(1).readAll(), binary.as(little).readAll(), binary.readAll()]).to.deep.equal([
      0x203, 0x201, 0x102,
    ]);
    expect(binary.as({}).view).to.equal(binary.view);
    expect(binary.toURI()).to.equal('data:a/b;base64,AQID');
    expect(binary.as(little, true)).to.equal(binary);
    expect(binary.readAll()).to.equal(0x201);
  });

  it('reads and writes inside a context', () => {
    const binary = new Binary(bytes('010203'));
    binary.inContext({ n: 2 }, () => {
      expect(binary.read(['array', 'uint8', 'n'], 0)).to.deep.equal([1, 2]);
      expect([binary.toValue('n'), binary.toValue((context) => context.n + 1)]).to.deep.equal([2, 3]);
      expect(errorOf(() => binary.write(['blob', 'n'], [1])).code).to.equal('INVALID_VALUE');
    });
    expect(binary.getContext()).to.equal(undefined);
  });

  it('knows fixed sizes', () => {
    const binary = new Binary(0, { Mixed: { a: 3, b: 'uint16', c: 7 } });
    const types = [
      'uint24',
      'Mixed',
      ['array', 'Mixed', 3],
      ['array', 3, 3],
      ['if', 1, 'uint8', 'int8'],
      ['at', 0, 'blob'],
      'string0',
      ['if', 1, 'uint8'],
    ];
    expect(types.map((type) => binary.sizeOf(type))).to.deep.equal([3, 4, 12, 2, 1, 0, undefined, undefined]);
  });

  it('encodes another root', () => {
    expect(hexOf(Binary.encode(1, { Word: 'uint16' }, { type: 'Word' }))).to.equal('0001');
  });

  it('resolves a frozen typeset once, and only what is reached', () => {
    let looks = 0;
    const typeset = Object.freeze({
      'jBinary.all': deepFreeze({ a: 'A' }),
      Unused: ['nonsense'],
      get A() {
        return (looks++, 'uint8');
      },
    });
    for (let i = 0; i < 3; i++) expect(new Binary([i], typeset).readAll()).to.deep.equal({ a: i });
    expect(looks).to.equal(1);
  });

  it('lets a typeset hide a built-in, and build on it', () => {
    const typeset = { 'jBinary.all': { a: 'byte', b: 'string0' }, byte: 'uint16', string0: ['string0', null, 'utf8'] };
    expect(open(typeset, '0001 c3a900').readAll()).to.deep.equal({ a: 1, b: 'é' });
  });

  it('refuses options that it does not know', () => {
    expect(() => new Binary(0, {}, { limits: { dept: 1 } })).to.throw(TypeError, /Did you mean "depth"/);
    expect(() => new Binary(0, {}, { compile: true })).to.throw(TypeError);
  });
});

describe('writeAll', () => {
  it('keeps the bytes that the typeset does not describe', () => {
    const type = {
      a: 4,
      _: ['skip', 1],
      w: ['sized', 2, 'uint8'],
      p: ['prefixed', 'varint', { _: ['skip', 1], b: 'uint8' }],
    };
    expect(rewrite(type, '1a bb 02cc 02dd03 ee', (value) => ({ ...value, a: 5, w: 6 }))).to.equal('5abb06cc02dd03ee');
  });

  it('keeps the bytes that a window leaves unread, however its end is marked', () => {
    const edit = (window, hex, v) => rewrite({ w: window, z: 'uint8' }, hex, (value) => ({ ...value, w: { v } }));
    expect(edit(['prefixed', 'uint8', { v: 'uint8' }], '03 01aa00 09', 2)).to.equal('0302aa0009');
    expect(edit(['prefixed', 'varint', { v: 'string0' }], '04 616200aa 09', 'a')).to.equal('036100aa09');
    expect(edit(['terminated', { v: 'uint8' }, { by: 0 }], '01aabb00 09', 2)).to.equal('02aabb0009');
    expect(edit(['lazy', { v: 'uint8' }, 2], '01aa 09', 2)).to.equal('02aa09');
    // With nothing unread, a window is as large as its content.
    expect(edit(['prefixed', 'uint8', { v: 'string0' }], '03 616200 09', 'a')).to.equal('02610009');
  });

  it('leaves nothing of a longer compressed stream, but keeps what follows one', () => {
    const type = ['codec', 'zlib', 'string'];
    const [long, empty] = [hexOf(deflateSync('some text')), hexOf(deflateSync(''))];
    expect(rewrite(type, long, () => '')).to.equal(empty);
    expect(rewrite(type, `${empty} 0000`, () => '')).to.equal(`${empty}0000`);
  });

  it('clears what is left of longer content', () => {
    expect(rewrite(['sized', 5, 'string0'], '61626300ff', () => 'a')).to.equal('6100ff0000');
  });

  it('writes in place while the data fits, and into a copy when it does not', () => {
    const data = bytes('016100');
    const binary = new Binary(data, { 'jBinary.all': ['prefixed', 'uint8', 'string'] });
    binary.writeAll('bc');
    binary.writeAll('defg');
    expect([hexOf(data), hexOf(binary.toBytes())]).to.deep.equal(['026263', '0464656667']);
  });

  it('ends where a type that reads to the end now ends', () => {
    expect(rewrite(['array', 'uint8'], '010203', () => [9])).to.equal('09');
  });

  it('copies blobs that are views of the bytes it replaces', () => {
    const type = { a: ['blob', 2], b: ['blob', 2] };
    expect(rewrite(type, '01020304', ({ a, b }) => ({ a: b, b: a }))).to.equal('03040102');
  });

  it('moves pointed data past undescribed bytes, and not over them', () => {
    const type = { at: 'uint8', s: ['at', 'at', 'string0'] };
    expect(rewrite(type, '01 6100 eeff', () => ({ at: 1, s: 'abc' }))).to.equal('050000eeff61626300');
    expect(rewrite(type, '01 6100 0000', () => ({ at: 1, s: 'abc' }))).to.equal('0161626300');
  });

  it('changes nothing when it fails, and the binary stays usable', () => {
    const binary = open({ a: 'uint8', b: 'uint8' }, '0102');
    binary.seek(1);
    expect(errorOf(() => binary.writeAll({ a: 9, b: 300 }))).to.include({
      code: 'INVALID_VALUE',
      path: 'b',
      offset: 1,
    });
    expect(errorOf(() => binary.read({ a: 'uint8', b: 'uint8' })).code).to.equal('END_OF_DATA');
    expect([binary.tell(), binary.readAll()]).to.deep.equal([1, { a: 1, b: 2 }]);
  });
});
