import { expect } from 'chai';
import fc from 'fast-check';
import { Binary, BinaryError, TypesetError } from '../../src/index.js';
import { fromKsy } from '../../src/ksy/index.js';
import { groups } from './cases/index.js';
import { read, specText, typesetOf } from './support.js';

function faultOf(test) {
  try {
    typesetOf(test);
  } catch (error) {
    expect(error).to.be.instanceOf(TypesetError);
    return error;
  }
  return expect.fail('the spec was accepted');
}

const valueOf = (expression) => ({
  spec: `seq: [{id: count, type: u1}]\ninstances: {v: {value: ${JSON.stringify(expression)}}}\nenums: {e: {1: one}}`,
});

describe('faulty Kaitai specs', () => {
  it('names the line, the column and the path', () => {
    const fault = faultOf({ spec: 'types:\n  header:\n    seq:\n      - id: a\n        type: heder' });
    expect(fault).to.include({ code: 'INVALID_TYPESET', line: 6, column: 9, path: 'types.header.seq[0].type' });
    expect(fault.reason).to.equal('unknown type "heder". Did you mean "header"?');
  });

  it('names the import that is at fault', () => {
    const imports = { part: 'meta: {id: part}\nseq:\n  - {id: a, type: u2}' };
    const fault = faultOf({ meta: 'imports: [part]', spec: 'seq: [{id: a, type: part}]', imports });
    expect(fault.line).to.equal(3);
    expect(fault.reason).to.match(/^in "part": "u2" needs a byte order/);
  });

  it('refuses what is no spec', () => {
    expect(() => fromKsy('')).to.throw(TypesetError, '"meta" is missing');
    expect(() => fromKsy('hello')).to.throw(TypesetError, 'expected a map');
    expect(() => fromKsy(new Uint8Array(1))).to.throw(TypesetError, 'expected the text');
    expect(() => fromKsy('meta: {id: a, imports: [b]}')).to.throw(TypesetError, 'cannot import "b" without readImport');
  });

  for (const [spec, reason] of [
    ['seq: [', 'Flow sequence'],
    ['seq: []\nseq: []', '"seq" is given twice'],
    ['seq: {}', 'expected a list, found a map'],
    ['seq: [{id: a, szie: 1}]', '"szie" is not allowed here. Did you mean "size"?'],
    ['seq: [{id: Big, size: 1}]', '"Big" is no id'],
    ['seq: [{id: a, size: 1}]\ninstances: {a: {value: 1}}', 'the id "a" is used twice'],
    ['seq: [{id: a}]', 'must say where these bytes end'],
    ['seq: [{id: a, size: 1, size-eos: true}]', '"size" does not go with "size-eos"'],
    ['seq: [{id: a, type: u1, size: 1}]', '"size" does not go with a number'],
    ['seq: [{id: a, type: strz}]', 'needs an "encoding"'],
    ['seq: [{id: a, terminator: 256}]', 'expected a byte'],
    ['seq: [{id: a, size: 1, repeat: expr}]', '"repeat-expr" is missing'],
    ['seq: [{id: a, size: 1, repeat-until: true}]', 'needs "repeat: until"'],
    ['seq: [{id: a, size: 1, if: 1}]', 'expected a boolean, found an integer'],
    ['seq: [{id: a, type: u1, enum: e}]', 'unknown enum "e"'],
    ['seq: [{id: a, type: u1, valid: {in-enum: true}}]', 'needs an "enum"'],
    ['seq: [{id: a, type: t(1)}]\ntypes: {t: {}}', '"t" takes 0 arguments, not 1'],
    [`seq: [{id: a, type: {switch-on: 1, cases: {'"x"': u1}}}]`, 'cannot take an integer and a string'],
    ['enums: {e: {1: a, 2: a}}', 'the label "a" is used twice'],
    ['enums: {e: {one: a}}', 'expected an integer as the key'],
    ['seq: [{id: a, type: sample}]\ninstances: {v: {value: _sizeof}}', 'has no fixed size'],
  ]) {
    it(reason, () => expect(faultOf({ spec }).reason).to.include(reason));
  }

  for (const [expression, reason] of [
    ['count +', 'expected a value, found the end'],
    ['"abc', 'unclosed string'],
    ['cuont', 'has no member "cuont". Did you mean "count"?'],
    ['count.to_z', 'an integer has no method "to_z"'],
    ['"a".substring(1)', 'does not take 1 arguments'],
    ['count + "a"', '"+" cannot take an integer and a string'],
    ['count[0]', 'an integer has no items'],
    ['e::one == 1', 'cannot take the enum "e" and an integer'],
    ['e::on', 'has no label "on". Did you mean "one"?'],
    ['count.as<nope>', 'unknown type "nope"'],
  ]) {
    it(expression, () => {
      const fault = faultOf(valueOf(expression));
      expect(fault).to.include({ line: 3, path: 'instances.v.value' });
      expect(fault.reason).to.include(reason);
    });
  }

  for (const [instance, message] of [
    ['{pos: 0, size: -1}', 'found -1'],
    ['{pos: -1, size: 1}', 'found -1'],
    ['{pos: 0, type: b65}', 'more than 64 bits'],
    ['{pos: 0, size: 1, process: xor}', 'xor with 0 arguments'],
    ['{value: _index}', '_index outside an attribute that repeats'],
  ]) {
    it(`reports the instance ${instance} only when it is used`, () => {
      const spec = `seq: [{id: n, type: u1}]\ninstances: {broken: ${instance}}`;
      const value = new Binary([7], typesetOf({ spec })).readAll();
      expect(value.n).to.equal(7);
      expect(() => value.broken).to.throw(BinaryError, message);
    });
  }

  it('reports an opaque type or an unknown encoding only when it is read', () => {
    const opaque = { meta: 'ks-opaque-types: true', spec: 'seq: [{id: a, type: secret}]' };
    expect(() => read(opaque, '00')).to.throw(BinaryError, 'opaque type secret');
    const text = { spec: 'seq: [{id: n, type: u1}, {id: a, type: str, size: n, encoding: klingon, if: n > 0}]' };
    expect(read(text, '00')).to.deep.equal({ n: 0 });
    expect(() => read(text, '0161')).to.throw(BinaryError, 'klingon');
  });
});

describe('untrusted Kaitai specs', () => {
  it('keeps text from the spec as text', () => {
    expect(read(valueOf(String.raw`'" + count + "\'`), '01').v).to.equal('" + count + "\\');
    const spec = `seq: [{id: s, type: strz, encoding: ASCII}, {id: v, type: {switch-on: s, cases: {'"__proto__"': u1}}}]`;
    expect(read({ spec }, '5f5f70726f746f5f5f00 07').v).to.equal(7);
    expect(read({ spec }, '76616c75654f6600 07')).to.deep.equal({ s: 'valueOf' });
  });

  it('refuses names that reach a prototype', () => {
    for (const spec of ['types: {__proto__: {}}', 'instances: {__proto__: {value: 1}}', 'enums: {e: {1: __proto__}}']) {
      expect(faultOf({ spec }).reason).to.include('is no id');
    }
    expect(faultOf(valueOf('_root.__proto__')).reason).to.include('has no member');
  });

  const times = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
  for (const [name, test] of Object.entries({
    'nested parentheses': valueOf('('.repeat(50_000)),
    'a long sum': valueOf(`count${' + count'.repeat(50_000)}`),
    'a sum that is just too long for a typeset': valueOf(`count${' + count'.repeat(200)}`),
    'an expression that doubles': valueOf(`${'('.repeat(40)}1${' == 1 ? e::one : e::one).to_i'.repeat(40)}`),
    'nested YAML': { spec: `doc: ${'['.repeat(20_000)}${']'.repeat(20_000)}` },
    'an alias of itself': { spec: 'types: &t {a: {types: *t}}' },
    'aliases that double': { spec: `-a0: &a0 [1]\n${times(40, (i) => `-a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}` },
    'a chain of instances': {
      spec: `instances:\n${times(3000, (i) => `  v${i}: {value: v${i + 1}}`)}\n  v3000: {value: 1}`,
    },
  })) {
    it(`stops at ${name}`, () => expect(faultOf(test).line).to.be.above(0));
  }

  it('stops at imports without end', () => {
    let count = 0;
    const readImport = () => `meta: {id: s${count++}, imports: [s${count}]}`;
    expect(() => fromKsy(readImport(), { readImport })).to.throw(TypesetError, 'specs are imported');
  });

  it('gives a typeset or a TypesetError for damaged specs', () => {
    const cases = groups.flatMap(([, each]) => each);
    const property = fc.property(fc.constantFrom(...cases), fc.nat(), fc.nat(), (test, to, from) => {
      const words = specText(test).split(/\b/);
      words[to % words.length] = words[from % words.length];
      try {
        const typeset = fromKsy(words.join(''), { readImport: (path) => test.imports?.[path] });
        return !!new Binary([], typeset).getType('jBinary.all');
      } catch (error) {
        if (error instanceof TypesetError) return true;
        throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });
});
