import { deflateSync, inflateSync } from 'node:zlib';
import { expect } from 'chai';
import { Binary, BinaryError, toPlain } from '../../src/index.js';
import { bytes, read, toHex, typesetOf } from './support.js';

const write = (test, value, options?) => toHex(Binary.encode(value, typesetOf(test), options));

describe('the typeset for a Kaitai spec', () => {
  it('is what one would write by hand', () => {
    const spec = `
      seq:
        - {id: len_name, type: u2, doc: "In bytes,\\nnot characters.\\n\\nMore."}
        - {id: name, type: str, size: len_name}
        - {id: rows, type: table_row, repeat: eos}
      types:
        table_row:
          seq: [{id: kind, type: u1, enum: kind}]
          instances: {half: {value: _parent.len_name / 2}}
      enums: {kind: {1: text}}`;
    expect(typesetOf({ meta: 'endian: le, encoding: UTF-8, xref: {mime: [a/b]}', spec })).to.deep.equal({
      'jBinary.all': 'Sample',
      'jBinary.mimeType': 'a/b',
      Sample: {
        len_name: ['doc', 'In bytes, not characters.', 'uint16le'],
        name: ['string', 'len_name', 'UTF-8'],
        rows: ['array', 'TableRow'],
      },
      TableRow: { kind: 'Kind', half: ['deferred', ['value', '_parent.len_name // 2']] },
      Kind: ['enum', 'uint8', { 1: 'text' }],
    });
  });

  it('reads an instance only when it is used', () => {
    const typeset = typesetOf({ spec: 'seq: [{id: n, type: u1}]\ninstances: {far: {pos: 9, type: u1}}' });
    const value = new Binary([1], typeset).readAll();
    expect(value.n).to.equal(1);
    expect(() => value.far).to.throw(BinaryError, 'END_OF_DATA');
  });

  it('works out at once only the value instances that cannot fail', () => {
    const spec = `
      seq: [{id: n, type: u1}, {id: tag, size: 2}, {id: maybe, type: u1, if: n > 9}]
      instances:
        width: {value: 2 << (n & 7)}
        half: {value: width / 2}
        upper: {value: 'tag[1] & 0x20 == 0'}
        name: {value: tag.to_s("ASCII")}
        ratio: {value: 1 / n}
        shifted: {value: 1 << n - 1}
        beyond: {value: 'tag[2] + 1'}
        text: {value: tag.to_s("UTF-8")}
        next: {value: maybe + 1}`;
    const value = new Binary([0, 0xff, 0x41], typesetOf({ spec })).readAll();
    expect(Object.keys(value).slice(0, 6)).to.deep.equal(['n', 'width', 'half', 'tag', 'upper', 'name']);
    expect(value).to.include({ width: 2, half: 1, upper: true, name: 'ÿA', next: null });
    for (const id of ['ratio', 'shifted', 'beyond', 'text']) expect(() => value[id], id).to.throw(BinaryError);
  });

  it("takes a spec's parameters as arguments of its type", () => {
    const typeset = typesetOf({ spec: 'params: [{id: len, type: u1}]\nseq: [{id: data, size: len}]' });
    expect(new Binary([7, 8, 9], typeset).read(['Sample', 2])).to.deep.equal({ len: 2, data: bytes('0708') });
  });

  it('passes streams as arguments', () => {
    const spec = `
      seq: [{id: head, size: 2, type: head}, {id: body, type: body(head._io)}]
      types:
        head: {}
        body: {params: [{id: from, type: io}], instances: {last: {io: from, pos: from.size - 1, type: u1}}}`;
    expect(new Binary([1, 2, 3], typesetOf({ spec })).readAll().body.last).to.equal(2);
  });

  it('looks up a custom process in the codecs', () => {
    const test = { spec: `seq: [{id: a, size: 1, process: 'my.shift(2, [1])'}]` };
    const shift = (sign) => (data, by, more) => data.map((byte) => byte + sign * (by + more[0]));
    const codecs = { 'my.shift': { decode: shift(1), encode: shift(-1) } };
    expect(toPlain(new Binary([1], typesetOf(test), { codecs }).readAll())).to.deep.equal({ a: bytes('04') });
    expect(write(test, { a: bytes('04') }, { codecs })).to.equal('01');
  });
});

describe('writing with a Kaitai spec', () => {
  it('fills in contents, sizes and counts, through instances and parameters', () => {
    const spec = `
      seq:
        - {id: magic, contents: [0xfe]}
        - {id: total, type: u1}
        - {id: count, type: u1}
        - {id: body, type: body(count), size: len_body}
      instances: {len_body: {value: total - 3}}
      types: {body: {params: [{id: n, type: u1}], seq: [{id: items, type: u2be, repeat: expr, repeat-expr: n}]}}`;
    expect(write({ spec }, { body: { items: [1, 2] } })).to.equal('fe070200010002');
  });

  it('fills in a size that is an optional field of an inner type', () => {
    const spec = 'seq: [{id: t, type: t}]\ntypes: {t: {seq: [{id: len, type: u1, if: true}, {id: data, size: len}]}}';
    expect(write({ spec }, { t: { data: bytes('0a0b') } })).to.equal('020a0b');
  });

  it('places a positioned instance', () => {
    const spec = 'seq: [{id: ofs, type: u1}, {id: len, type: u1}]\ninstances: {data: {pos: ofs, size: len}}';
    expect(write({ spec }, { data: bytes('0a0b0c') })).to.equal('02030a0b0c');
  });

  it('lets a type that takes the rest of the stream grow', () => {
    const spec = 'seq: [{id: rest, size-eos: true, type: t}]\ntypes: {t: {seq: [{id: all, type: u1, repeat: eos}]}}';
    expect(write({ spec }, { rest: { all: [1, 2, 3] } })).to.equal('010203');
  });

  it('compresses what process: zlib inflates', () => {
    const test = { spec: 'seq: [{id: len, type: u1}, {id: data, size: len, process: zlib}]' };
    const packed = deflateSync('abc');
    expect(read(test, toHex([packed.length, ...packed])).data).to.deep.equal(bytes('616263'));
    const [length, ...stream] = bytes(write(test, { data: bytes('646566') }));
    expect(length).to.equal(stream.length);
    expect(inflateSync(Uint8Array.from(stream)).toString()).to.equal('def');
  });

  it('refuses a value that is not valid, or a count that cannot be worked out', () => {
    const valid = { spec: 'seq: [{id: n, type: u1, valid: {max: 5}}]' };
    expect(() => write(valid, { n: 6 })).to.throw(BinaryError, 'INVALID_VALUE at n');
    const square = { spec: 'seq: [{id: n, type: u1}, {id: cells, type: u1, repeat: expr, repeat-expr: n * n}]' };
    expect(write(square, { n: 1, cells: [9] })).to.equal('0109');
    expect(() => write(square, { n: 2, cells: [9] })).to.throw(BinaryError, 'INVALID_VALUE');
  });
});
