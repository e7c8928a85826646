import { expect } from 'chai';
import { Binary, BinaryError, toPlain } from '../../src/index.js';
import { fromKsy } from '../../src/ksy/index.js';
import { bytes, read, specText, toHex, typesetOf } from './support.js';

describe('YAML that only SnakeYAML takes', () => {
  for (const [name, spec] of Object.entries({
    'a comment right after a brace': 'seq:\n  - {id: a, type: u1}#first\n  - {id: b, type: "u1"}#second',
    'a list in brackets that is not indented': 'seq: [\n{id: a, type: u1},\n{id: b, type: u1}\n]',
    'nested brackets that are not indented':
      'seq:\n  - id: a\n    type: u1\n  - {id: b,\ntype: u1, valid: {any-of: [\n1,\n2]}}',
    'quotes that are not indented': 'seq:\n  - id: a\n    type: u1\n    if: "1 ==\n  1"\n  - {id: b, type: u1}',
  })) {
    it(name, () => expect(read({ spec }, '01 02')).to.deep.equal({ a: 1, b: 2 }));
  }

  it('keeps the lines of later faults', () => {
    expect(() => typesetOf({ spec: 'seq: [\n{id: a, type: u1},\n{id: b, type: u9}\n]' })).to.throw('line 4');
  });
});

describe('fromKsy with lenient text', () => {
  const spec = specText({
    spec: `
      seq:
        - {id: len, type: u1}
        - {id: name, type: str, size: len, encoding: UTF-16BE}
        - {id: note, type: strz, encoding: UTF-8}
        - {id: raw, size: 1}
      instances: {text: {value: raw.to_s("UTF-8")}}`,
  });
  const hex = '050041d80042' + '61ff00' + 'fe';

  it('is off by default', () => {
    expect(() => new Binary(bytes(hex), fromKsy(spec)).readAll()).to.throw(BinaryError, 'utf-16be');
  });

  it('reads malformed text and writes the same bytes back', () => {
    const typeset = fromKsy(spec, { lenient: true });
    const value = toPlain(new Binary(bytes(hex), typeset).readAll());
    expect([value.name[0], value.note, value.text]).to.deep.equal(['A', 'a\udcff', '\udcfe']);
    expect(toHex(Binary.encode(value, typeset))).to.equal(hex);
  });
});

describe('writing where a Kaitai spec is loose', () => {
  const encode = (spec, value) => toHex(Binary.encode(value, typesetOf({ spec })));

  it('fills in a size that may be absent', () => {
    const spec = 'seq: [{id: kind, type: u1}, {id: len, type: u1, if: kind == 1}, {id: data, size: len - 1}]';
    expect(encode(spec, { kind: 1, data: [7, 8] })).to.equal('01030708');
    expect(encode(spec, { kind: 0, data: [] })).to.equal('00');
  });

  const table = `
    seq: [{id: count, type: u1}, {id: ofs, type: u1}]
    instances: {rows: {pos: ofs, type: u1, repeat: expr, repeat-expr: count}}`;

  it('fills in the position and count of an instance that may be empty', () => {
    expect(encode(table, { rows: [7, 8] })).to.equal('02020708');
    expect(encode(table, { ofs: 3, rows: [7] })).to.equal('01030007');
    expect(encode(table, { count: 0, ofs: 2, rows: [7] })).to.equal('010207');
  });

  it('keeps the stray position of an empty instance', () => {
    expect(encode(table, read({ spec: table }, '00 ff'))).to.equal('00ff');
  });

  it('places an instance that runs to the end', () => {
    const spec = 'seq: [{id: ofs, type: u1}]\ninstances: {rest: {pos: ofs, size-eos: true}}';
    expect(encode(spec, { rest: [7, 8] })).to.equal('010708');
    expect(encode(spec, { ofs: 3, rest: [7, 8] })).to.equal('0300000708');
  });
});
