import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { Binary, toJson } from '../../src/index.js';
import { tally } from '../../src/generate/index.js';
import { bytes, both, errorOf, read, write } from '../kinds/support.js';

/** How many reads and writes generated code did during `action`. */
function generated(action) {
  const before = { ...tally };
  action();
  return { reads: tally.reads - before.reads, writes: tally.writes - before.writes };
}

const always = { compile: 'always' };
const never = { compile: 'never' };

describe('generated code', () => {
  const cases = {
    numbers: [
      { a: 'uint8', b: 'int24le', c: 'float32', d: 'uint64' },
      '01 feffff 3fc00000 0000000000000002',
      { a: 1, b: -2, c: 1.5, d: 2n },
    ],
    bits: [{ a: 3, on: 'bit', b: ['signedBits', 12] }, 'bffe', { a: 5, on: true, b: -2 }],
    strings: [{ a: ['prefixed', 'uint8', ['string', null, 'utf8']], b: 'string0' }, '02c3a9 6100', { a: 'é', b: 'a' }],
    arrays: [{ n: 'varint', v: ['array', ['counted', 'uint8', 'uint8'], 'n'] }, '02 0107 00', { n: 2, v: [[7], []] }],
    branches: [
      ['array', { t: 'uint8', v: ['switch', 't & 1', { 0: null, 1: 'uint8' }] }],
      '02 0307',
      [{ t: 2 }, { t: 3, v: 7 }],
    ],
    windows: [
      { n: 'uint8', w: ['sized', 'n', { m: ['magic', 'a'], d: 'blob' }] },
      '02 6107',
      { n: 2, w: { d: bytes('07') } },
    ],
  };
  Object.assign(cases, {
    'defaults and checks': [{ a: ['default', 'uint8', 1], b: ['check', 'uint8', '_ > a'] }, '0102', { a: 1, b: 2 }],
    'a later alternative': [
      ['array', ['oneOf', { m: ['magic', [9]], a: 'uint8' }, { b: 'uint8' }]],
      '0901 02',
      [{ a: 1 }, { b: 2 }],
    ],
    'a checksum before its fields': [
      { sum: ['checksum', 'uint8', 'sum', 'a', 'b'], a: 'uint8', b: 'uint8' },
      '030102',
      { sum: 3, a: 1, b: 2 },
    ],
    'the size of the whole': [{ a: ['blob', '_io.size - 1'], b: 'uint8' }, '010203', { a: bytes('0102'), b: 3 }],
    recursion: [
      { 'jBinary.all': 'Link', Link: { more: 'uint8', next: ['if', 'more', 'Link'] } },
      '010100',
      { more: 1, next: { more: 1, next: { more: 0 } } },
    ],
    'an extend with a choice': [
      ['extend', { on: 'uint8' }, ['if', 'on', { a: 'uint8' }, { b: 'uint8' }], { c: ['value', 'a ?? b'] }],
      '0007',
      { on: 0, b: 7, c: 7 },
    ],
    'bits that straddle items': [['array', 3, 8], '053977', [0, 1, 2, 3, 4, 5, 6, 7]],
  });
  for (const [name, [type, hex, value]] of Object.entries(cases)) {
    it(`reads and writes ${name} in one function`, () => {
      expect(generated(() => both(type, hex, value, always))).to.deep.equal({ reads: 1, writes: 2 });
      expect(generated(() => both(type, hex, value, never))).to.deep.equal({ reads: 0, writes: 0 });
    });
  }

  for (const order of ['msb', 'lsb']) {
    it(`agrees with the interpreter on ${order} bit fields that cross words`, () => {
      const all = bytes('f1e2d3c4b5a69788796a5b');
      for (const kind of ['bitfield', 'signedBits']) {
        for (let lead = 1; lead <= 32; lead++) {
          for (const bits of [1, 9, 24, 31, 32]) {
            const rest = 8 - ((lead + bits) % 8);
            const data = all.slice(0, (lead + bits + rest) / 8);
            const typeset = { 'jBinary.bitOrder': order, 'jBinary.all': { a: lead, b: [kind, bits], c: rest } };
            const value = new Binary(data, typeset, never).readAll();
            const counts = generated(() => {
              expect(new Binary(data, typeset, always).readAll()).to.deep.equal(value);
              expect(Binary.encode(value, typeset, always)).to.deep.equal(data);
            });
            expect(counts).to.deep.equal({ reads: 1, writes: 1 });
          }
        }
      }
    });
  }

  it('refuses what is no struct or does not fit its bits', () => {
    const type = ['array', { a: 4, b: 4 }];
    for (const a of [16, -1, 1.5, 2 ** 32, '1', undefined]) {
      expect(errorOf(() => write(type, [{ a, b: 0 }], always))).to.include({ code: 'INVALID_VALUE', path: '[0].a' });
    }
    for (const item of [7, 'ab', Object.assign([], { a: 1, b: 2 })]) {
      expect(errorOf(() => write(type, [item], always))).to.include({ code: 'INVALID_VALUE', path: '[0]' });
    }
    expect(errorOf(() => write(type, [null], always))).to.include({ code: 'INVALID_VALUE', path: '[0].a' });
  });

  it('fills in counts itself', () => {
    const type = ['array', { n: 'uint8', v: ['array', 'uint8', 'n'] }];
    const counts = generated(() => expect(write(type, [{ v: [7] }, { n: 9, v: [] }], always)).to.equal('010700'));
    expect(counts.writes).to.equal(1);
  });

  it('calls the interpreter for the rest, and a function once, even when reading fails', () => {
    let calls = 0;
    const type = ['array', { a: 'uint8', f: () => ++calls, b: ['blob', 'f'] }];
    let error;
    expect(generated(() => (error = errorOf(() => read(type, '01aa 02bb', always)))).reads).to.equal(1);
    expect(error).to.include({ code: 'END_OF_DATA', path: '[1].b', offset: 3 });
    expect(calls).to.equal(2);
  });

  it('trims a long array whose length it has guessed', () => {
    const data = Uint8Array.from({ length: 9000 }, (_, i) => (i === 5000 ? 0 : 1));
    for (const [type, length] of [
      [['until', 'uint8', '_ == 0'], 5001],
      [['many', ['check', 'uint8', '_ > 0']], 5000],
      [['array', 'uint8'], 9000],
    ]) {
      expect(new Binary(data, { 'jBinary.all': type }, always).readAll()).to.deep.equal([...data.subarray(0, length)]);
    }
  });

  it('notices a misspelt field among values that had none', () => {
    const type = ['array', { baud: ['default', 'uint8', 9] }];
    expect(errorOf(() => write(type, [{ baud: 1 }, { buad: 2 }], always))).to.include({ path: '[1]' });
  });

  it('takes names and constants only as text', () => {
    const hostile = '"]; throw 1; // \u2028 */ ${`';
    const type = {
      [hostile]: ['enum', 'uint8', [hostile]],
      v: ['switch', hostile, { [hostile]: ['value', JSON.stringify(hostile)] }],
    };
    expect(generated(() => both(type, '00', { [hostile]: hostile, v: hostile }, always)).reads).to.equal(1);
  });

  it('writes values larger than its buffer', () => {
    const values = Array.from({ length: 400_000 }, (_, i) => i);
    const typeset = { 'jBinary.all': ['array', 'uint32le'] };
    expect(
      Buffer.from(Binary.encode(values, typeset, always)).equals(Buffer.from(Uint32Array.from(values).buffer)),
    ).to.equal(true);
  });

  it('gives one short message after another its own value and errors', () => {
    const typeset = { 'jBinary.all': { n: 'uint8', v: ['array', 'uint8', 'n'] } };
    const readAll = (...data) => new Binary(data, typeset, always).readAll();
    const counts = generated(() =>
      expect([readAll(1, 5), readAll(0)]).to.deep.equal([
        { n: 1, v: [5] },
        { n: 0, v: [] },
      ]),
    );
    expect(counts.reads).to.equal(2);
    expect(errorOf(() => readAll(2, 5))).to.include({ code: 'END_OF_DATA', path: 'v[1]', offset: 2 });
  });

  it('reads a deferred number at once, but leaves one that is not there for its first use', () => {
    const typeset = { 'jBinary.all': { to: 'uint8', n: ['deferred', ['at', 'to', 'uint8']] } };
    expect(Object.getOwnPropertyDescriptor(new Binary([1, 7], typeset, always).readAll(), 'n').value).to.equal(7);
    const lacking = new Binary([9, 7], typeset, always).readAll();
    expect(errorOf(() => lacking.n)).to.include({ code: 'END_OF_DATA', path: 'n' });
  });

  it('notes no unread bytes for a look at the next item', () => {
    const typeset = { 'jBinary.all': ['many', { a: 'uint16' }, ['skip', 2]] };
    for (const options of [always, never])
      expect(toJson(new Binary([1, 2, 3, 4], typeset, options).readAll())).to.equal(toJson([{ a: 258 }, { a: 772 }]));
  });

  it('waits under auto until a typeset has had some use', () => {
    const typeset = { 'jBinary.all': ['array', { a: 'uint16' }] };
    const readAll = (size) => () => new Binary(new Uint8Array(size), typeset, { compile: 'auto' }).readAll();
    expect(generated(readAll(200)).reads).to.equal(0);
    // The items of a long array get code while the array itself still waits.
    expect(generated(readAll(4000)).reads).to.be.within(1800, 2000);
    expect(generated(readAll(100_000)).reads).to.equal(1);
  });

  it('makes no long program for one read of little but a blob', () => {
    const wide = Object.fromEntries(Array.from({ length: 8000 }, (_, i) => [`f${i}`, ['check', 'uint8', '_ == 0']]));
    const typeset = { 'jBinary.all': { ...wide, rest: 'blob' } };
    const readAll = () => new Binary(new Uint8Array(10_000_000), typeset, { compile: 'auto' }).readAll();
    expect(generated(readAll).reads).to.equal(0);
    expect(generated(() => new Binary(new Uint8Array(9000), typeset, always).readAll()).reads).to.equal(1);
  });

  it('asks once where it is forbidden, and not at all under never', () => {
    const script = `
      import { Binary } from './src/index.ts';
      let tries = 0;
      globalThis.Function = new Proxy(Function, { construct: (target, args) => (tries++, new target(...args)) });
      const read = (compile) => new Binary([1], { 'jBinary.all': { a: { b: 'uint8' } } }, { compile }).readAll().a.b;
      console.log(read('never'), tries, read('always'), read('always'), tries);`;
    const flags = ['--disallow-code-generation-from-strings', '--import=tsx', '--input-type=module'];
    expect(execFileSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8' })).to.equal('1 0 1 1 1\n');
  });
});
