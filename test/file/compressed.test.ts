import { expect } from 'chai';
import { deflateSync, gzipSync, inflateSync } from 'node:zlib';
import { Binary } from '../../src/index.js';

const TEXT = Array.from({ length: 3000 }, (_, i) => i * i).join(' ');
/** At a level that the typesets below do not ask for, so that compressing again would show. */
const PACKED = deflateSync(TEXT, { level: 1 });

const typesetOf = (content) => ({ 'jBinary.all': { name: 'string0', content } });
const read = (typeset, packed = PACKED, options?) =>
  new Binary(Buffer.concat([Buffer.from('a\0'), packed]), typeset, options).readAll();
const contentOf = (value, typeset, options?) =>
  Buffer.from(Binary.encode(value, typeset, options)).subarray(value.name.length + 1);

describe('compressed content in memory', () => {
  const contents = {
    bytes: ['codec', 'zlib', 'blob'],
    text: ['codec', 'zlib', 'string'],
    'a struct': ['codec', 'zlib', { first: 'uint8', rest: 'blob' }],
    'converted bytes': ['convert', ['codec', 'zlib', 'blob'], 'decode(_)', 'encode(_)'],
  };
  for (const [name, content] of Object.entries(contents)) {
    it(`keeps the compressed bytes of ${name} when another field changes`, () => {
      const typeset = typesetOf(content);
      expect(contentOf(Object.assign(read(typeset), { name: 'longer' }), typeset).equals(PACKED)).to.equal(true);
    });
  }

  it('keeps those of each item of an array', () => {
    const typeset = typesetOf(['array', contents.text]);
    const packed = Buffer.concat([PACKED, deflateSync('other text', { level: 0 })]);
    expect(contentOf(read(typeset, packed), typeset).equals(packed)).to.equal(true);
  });

  it('keeps them in a copy of the struct', () => {
    const typeset = typesetOf(contents.bytes);
    expect(contentOf({ ...read(typeset), name: 'b' }, typeset).equals(PACKED)).to.equal(true);
  });

  it("keeps those of a user's codec", () => {
    const options = { codecs: { own: { decode: inflateSync, encode: deflateSync } } };
    const typeset = typesetOf(['codec', 'own', 'blob']);
    expect(contentOf(read(typeset, PACKED, options), typeset, options).equals(PACKED)).to.equal(true);
  });

  it('compresses content that was edited in place', () => {
    const typeset = typesetOf(contents.bytes);
    const value = read(typeset);
    value.content[0] = 0x39;
    expect(inflateSync(contentOf(value, typeset)).toString()).to.equal(`9${TEXT.slice(1)}`);
  });

  it('compresses again when the data that it was read from has changed', () => {
    const typeset = { 'jBinary.all': contents.bytes };
    const data = Buffer.from(PACKED);
    const value = new Binary(data, typeset).readAll();
    data.set(deflateSync('something else'));
    expect(inflateSync(Binary.encode(value, typeset)).toString()).to.equal(TEXT);
  });

  it('compresses again when the level changes', () => {
    const typeset = typesetOf(['codec', ['zlib', "name == 'a' ? 1 : 0"], 'blob']);
    expect(contentOf(Object.assign(read(typeset), { name: 'b' }), typeset).length).to.be.above(TEXT.length);
  });
});

describe('the limits on compressed content', () => {
  it('name the limit that was set, and not what was left of it', () => {
    const typeset = typesetOf(['array', ['codec', 'zlib', 'blob']]);
    const limits = { decodedBytes: TEXT.length + 10 };
    expect(() => read(typeset, Buffer.concat([PACKED, PACKED]), { limits })).to.throw(
      `content[1] (offset ${PACKED.length + 2}): the data decodes to more than ${limits.decodedBytes} bytes`,
    );
  });

  it('let all that may be decoded be held and summed', () => {
    const content = ['codec', 'gzip', 'blob'];
    const sum = ['checksum', 'uint8', { name: 'xor', of: 'values' }, 'content'];
    const data = Buffer.concat([gzipSync(Buffer.alloc(4e6)), Buffer.alloc(1)]);
    const binary = new Binary(data, { 'jBinary.all': { content, sum } }, { limits: { workPerByte: 2 } });
    expect(binary.readAll().content.length).to.equal(4e6);
  });

  it('do not let a small bomb lift the limit on fields', () => {
    const typeset = { 'jBinary.all': ['codec', 'gzip', ['array', { a: 'uint8' }]] };
    const binary = new Binary(gzipSync(Buffer.alloc(1e6)), typeset, { limits: { workPerByte: 2 } });
    expect(() => binary.readAll()).to.throw('more than 2 steps of work for each byte of data');
  });
});
