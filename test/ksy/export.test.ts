// Each spec is compiled by Kaitai's own compiler, and its parser has to find the values that the typeset finds.
import { expect } from 'chai';
import { createRequire } from 'node:module';
import { parse } from 'yaml';
import { typesets } from '../../src/formats/index.js';
import { Binary, TypesetError } from '../../src/index.js';
import { toKsy } from '../../src/ksy/index.js';
import { run } from '../cli/support.js';

const require = createRequire(import.meta.url);
const { KaitaiStream } = require('kaitai-struct');

async function parserOf(typeset) {
  const spec = parse(toKsy(typeset, { id: 'sample' }));
  const files = await require('kaitai-struct-compiler')
    .compile('javascript', spec, {}, false)
    .catch((error) => expect.fail(`${error}`));
  const exports = {};
  new Function('exports', 'require', files['Sample.js'])(exports, require);
  const labels = Object.values(spec.enums ?? {}).flatMap(Object.entries);
  return { labels, read: (bytes) => new exports.Sample(new KaitaiStream(Uint8Array.from(bytes).buffer)) };
}

const plain = (name) => name.replace(/[^a-z\d]/gi, '').toLowerCase();

function property(object, name) {
  const names = [...Object.keys(object), ...Object.getOwnPropertyNames(Object.getPrototypeOf(object))];
  const key = names.find((own) => !own.startsWith('_') && plain(own) === plain(name));
  if (key) return object[key];
  const parts = names.filter((own) => /^part/.test(own) && object[own]).map((own) => object[own].value ?? object[own]);
  return parts.map((part) => property(part, name)).find((found) => found !== undefined);
}

/** Kaitai's value in the shape of ours. It has boxes, numbers for labels, and flags beside their field. */
function reshaped(theirs, ours, labels, flagOf?) {
  const isStruct = (value) => value?.constructor === Object;
  if (theirs?._io && 'value' in theirs && !(isStruct(ours) && 'value' in ours))
    return reshaped(theirs.value, ours, labels, (flag) => property(theirs, `value${flag}`));
  if (typeof theirs === 'number' && typeof ours === 'string')
    return labels.some(([raw, label]) => Number(raw) === theirs && plain(label).includes(plain(ours))) ? ours : theirs;
  if (typeof ours === 'bigint') return BigInt(theirs);
  if (theirs instanceof Uint8Array) return Uint8Array.from(theirs);
  if (Array.isArray(theirs)) return theirs.map((item, i) => reshaped(item, ours?.[i], labels));
  if (!isStruct(ours) || theirs === undefined) return theirs;
  const fieldOf = (name) => {
    if (name.startsWith('_')) return ours[name];
    if (typeof theirs === 'number') return flagOf(name);
    return reshaped(property(theirs, name), ours[name], labels, (flag) => property(theirs, name + flag));
  };
  return Object.fromEntries(Object.keys(ours).map((name) => [name, fieldOf(name)]));
}

async function agree(typeset, ...files) {
  const { read, labels } = await parserOf(typeset);
  for (const bytes of files) {
    const ours = new Binary(bytes, typeset).readAll();
    expect(reshaped(read(bytes), ours, labels)).to.deep.equal(ours);
  }
}

const cases = {
  numbers: [
    { a: 'uint16le', b: 'int8', c: 'int24', d: 'float32', e: 'varint', f: 'vlq', g: 'zigzag', h: 'uint64' },
    { a: 258, b: -2, c: -70000, d: 1.5, e: 300, f: 2 ** 35, g: -5, h: 9n },
  ],
  bits: [
    {
      a: 'bit',
      b: 1,
      c: ['signedBits', 6],
      d: ['bitOrder', 'lsb', { e: 3, f: ['scale', 5, 2, 1] }],
      g: ['flags', 8, { on: 2 }],
    },
    { a: true, b: 1, c: -3, d: { e: 5, f: 7 }, g: { on: true } },
  ],
  text: [
    {
      m: ['magic', 'AB'],
      a: ['string0', 4],
      b: ['prefixed', 'uint8', ['string', null, 'utf8']],
      c: ['terminated', 'string', { by: 10 }],
      d: ['sized', 4, ['padded', 'string', 32]],
      e: 'string0',
    },
    { a: 'x', b: 'é', c: 'line', d: 'ab', e: 'end' },
  ],
  'tagged records': [
    {
      records: [
        'until',
        {
          kind: ['enum', 'uint8', { 0: 'end', 1: 'airLevel', 2: 'note' }],
          size: 'uint8',
          body: ['sized', 'size', ['switch', 'kind', { airLevel: 'int16', note: { text: 'string' } }, 'blob']],
          sum: ['checksum', 'uint8', 'sum', 'kind', 'size', 'body'],
        },
        "_.kind == 'end'",
      ],
    },
    {
      records: [
        { kind: 'airLevel', body: -4 },
        { kind: 'note', body: { text: 'hi' } },
        { kind: 9, body: [1] },
        { kind: 'end', body: [] },
      ],
    },
  ],
  'names from further out': [
    {
      width: 'uint8',
      rows: ['counted', 'uint8', ['array', { cell: ['blob', 'max(width // 2, 1)'] }, 'width']],
      half: ['value', 'rows.length / 2'],
    },
    { width: 2, rows: [[{ cell: [1] }, { cell: [2] }]] },
  ],
  conditions: [
    [
      'extend',
      { f: ['flags', 'uint8', { wide: 1, more: 2 }], n: ['if', 'f.wide', 'uint16', 'uint8'] },
      ['if', 'f.more && n', { m: 'uint8' }],
      { s: ['blob', 'm'], last: ['optional', 'uint8'] },
    ],
    { f: { wide: true, more: true }, n: 500, m: 1, s: [7] },
  ],
  'positions and padding': [
    {
      to: 'uint8',
      far: ['at', 'to', { n: 'uint8' }],
      _: ['align', 4],
      size: 'uint8',
      z: ['sized', 'size', ['codec', 'zlib', ['array', 'uint16']]],
    },
    { far: { n: 3 }, z: [1, 2] },
  ],
  'a byte order from the data': [
    { mark: 'char', body: ['endian', "mark == 'I'", { a: 'uint16', inner: { b: 'uint32' } }] },
    { mark: 'I', body: { a: 1, inner: { b: 2 } } },
  ],
  'parameters and recursion': [
    { n: 'uint8', table: ['Table', 'uint16', 'n + 1'], tree: 'Tree' },
    { table: [1, 2], tree: { id: 1, children: [{ id: 2, children: [] }] } },
  ],
  'a root that is no struct': [
    ['array', 'int16'],
    [1, -1],
  ],
};

const SHARED = {
  Table: ['define', ['Row', 'count'], ['array', 'Row', 'count']],
  Tree: { id: 'uint8', children: ['counted', 'uint8', 'Tree'] },
};

describe('toKsy', () => {
  for (const [name, [root, value]] of Object.entries(cases)) {
    it(`exports ${name}`, () => {
      const typeset = { 'jBinary.all': root, ...SHARED };
      return agree(typeset, Binary.encode(value, typeset));
    });
  }

  it('keeps the checks that Kaitai can state', async () => {
    const { read } = await parserOf({
      'jBinary.all': { a: ['check', 'uint8', '_ < 5'], b: ['const', 'uint8', 7, true] },
    });
    expect(read([4, 7]).a).to.equal(4);
    for (const bytes of [
      [5, 7],
      [4, 8],
    ])
      expect(() => read(bytes)).to.throw(/not matching/);
  });

  it('names the place of what a spec cannot say', () => {
    const exporting = (Item) => () => toKsy({ 'jBinary.all': ['array', 'Item'], Item });
    expect(exporting({ a: ['oneOf', 'uint8', null] })).to.throw(TypesetError, /at Item\.a: .*"oneOf"/);
    expect(exporting({ a: ['blob', 'sizeof(a)'] })).to.throw(TypesetError, /at Item\.a\[1\]: .*sizeof/);
    expect(exporting({ a: () => 1 })).to.throw(TypesetError, /at Item\.a: .*function/);
    expect(exporting({ a: 4 })).to.throw(TypesetError, /at Item: .*inside a byte/);
  });

  it('refuses each shipped format, as the manual says', () => {
    for (const typeset of Object.values(typesets)) expect(() => toKsy(typeset)).to.throw(TypesetError, /cannot say/);
  });

  it('is what convert --to ksy prints', () => {
    const typeset = { 'jBinary.all': { a: 'uint8' } };
    const { stdout } = run(['convert', '-', '--to', 'ksy', '--id', 'one'], JSON.stringify(typeset));
    expect(stdout).to.equal(toKsy(typeset, { id: 'one' }));
  });
});
