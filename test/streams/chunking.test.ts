import { expect } from 'chai';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { readdirSync, readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { Binary, toPlain, Type } from '../../src/index.js';
import { chunked, drain } from './support.js';

const Twice = Type({
  read() {
    return [this.binary.read('uint8', this.binary.tell()), this.binary.read('uint16')];
  },
});

/** Types that take at least one bit, many of which look for the end of the data. */
const LEAVES = [
  'uint8',
  'uint16le',
  'varint',
  3,
  'string0',
  ['string0', null, 'utf16le'],
  'blob',
  ['prefixed', 'uint8', 'string'],
  ['counted', 'uint8', 'uint16'],
  ['terminated', 'blob', { by: [1, 2], required: false }],
  ['terminated', 'blob', { by: 0 }],
  ['check', 'uint8', '_ < 3'],
  { sign: ['magic', [1, 0]] },
  { n: 'uint8', isLast: ['value', '_io.eof'], at: ['value', '_io.pos'], index: ['value', '_index'] },
  { n: 'uint8', gap: ['align', 4], rest: ['optional', 'uint8'] },
  { n: 'uint8', pad: ['padding', 2], before: ['value', '_previous.n'] },
  { n: 'uint8', next: ['peek', 'uint8'], later: ['deferred', ['at', '_io.pos + n', 'uint8']] },
  { n: 'uint8', sum: ['checksum', 'uint8', { name: 'xor', lenient: true }, 'first', 'n'] },
  ['if', 'first & 1', 'uint8', ['typedArray', 'uint16', 2]],
  { n: 'uint8', ends: ['value', '[items[0].n, items[items.length - 1].n, items.length]'] },
  Twice,
];

const { item } = fc.letrec((tie) => ({
  item: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...LEAVES),
    fc.tuple(tie('item'), tie('item')).map(([a, b]) => ({ a, b })),
    fc.tuple(tie('item'), tie('item')).map((options) => ['oneOf', ...options]),
    tie('item').map((inner) => ({ tag: 'uint8', more: ['many', inner] })),
  ),
}));

const ARRAYS = [
  (type) => ['array', type],
  (type) => ['array', type, 'first'],
  (type) => ['counted', 'uint8', type],
  (type) => ['many', type],
  (type) => ['until', type, '_io.eof || _index == 4'],
  (type) => ['while', type, '!_io.eof && _index < 5'],
  (type) => ['endian', 'first == 1', ['bitOrder', 'lsb', ['array', type]]],
  (type) => ['sized', 9, ['many', type]],
];

const sizes = fc.oneof(fc.constant([1]), fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }));
const isSame = (a, b) => deepStrictEqual(toPlain(a), toPlain(b));

function outcome(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

describe('any chunking of a stream', () => {
  it('gives what readAll gives, for random typesets and bytes', async () => {
    const data = fc.uint8Array({ max: 3, minLength: 10, maxLength: 40 });
    const seen = { items: 0, errors: 0 };
    const agrees = async (type, array, bytes, chunkSizes) => {
      const typeset = { 'jBinary.all': { first: 'uint8', items: array(type) } };
      const whole = outcome(() => toPlain(new Binary(bytes, typeset).readAll()).items);
      const { items, error } = await drain(chunked(bytes, chunkSizes), typeset, 'items');
      const streamed = error ? { error } : outcome(() => toPlain(items));
      const place = ({ error }) => error && [error.code, error.path, error.offset];
      deepStrictEqual([streamed.value, place(streamed)], [whole.value, place(whole)]);
      seen[whole.error ? 'errors' : 'items']++;
    };
    await fc.assert(fc.asyncProperty(item, fc.constantFrom(...ARRAYS), data, sizes, agrees), {
      seed: 6,
      numRuns: 1000,
    });
    expect(Math.min(seen.items, seen.errors)).to.be.above(100);
  });

  for (const [format, path, pattern] of [
    ['pcap', 'packets', /\.pcap$/],
    ['someip', 'messages', /\.bin$/],
    ['png', 'chunks', /\.png$/],
    ['gif', 'blocks', /\.gif$/],
    ['tar', 'entries', /\.tar$/],
    ['gzip', 'members', /\.gz$/],
    ['midi', 'tracks', /\.mid$/],
    ['res', 'resources', /\.res$/],
  ]) {
    it(`gives the ${path} of ${format} files`, async () => {
      const typeset = JSON.parse(readFileSync(`typesets/${format}.json`, 'utf8'));
      const files = readdirSync(`test/fixtures/${format}`).filter((name) => pattern.test(name));
      expect(files.length).to.be.above(0);
      for (const file of files) {
        const bytes = new Uint8Array(readFileSync(`test/fixtures/${format}/${file}`));
        const wanted = new Binary(bytes, typeset).readAll()[path];
        // The sizes in an icon group follow other resources, which a stream does not hold, so they get no note.
        for (const { kind, data } of wanted)
          if (/Group$/.test(kind)) for (const entry of data.entries) delete entry._follows;
        for (const chunkSizes of [[bytes.length < 4000 ? 1 : 61], [7, 300], [bytes.length]]) {
          const { items, error } = await drain(chunked(bytes, chunkSizes), typeset, path);
          expect(error, file).to.equal(undefined);
          isSame(items, wanted);
        }
      }
    });
  }

  it('keeps offsets, indexes and earlier blobs right as memory is let go', async () => {
    const record = { at: ['value', '_io.pos'], i: ['value', '_index'], data: ['prefixed', 'uint8', 'blob'] };
    const sum = ['checksum', 'uint8', { name: 'sum', lenient: true }, 'key'];
    const typeset = { 'jBinary.all': { key: 'uint16', items: ['many', { ...record, sum }] } };
    const bytes = new Uint8Array(400_000).map((_, i) => (i * i) % 251);
    const { items } = await drain(chunked(bytes, [1000, 77]), typeset, 'items');
    isSame(items, new Binary(bytes, typeset).readAll().items);
  });

  it('finds the end of compressed items, and limits what each expands to', async () => {
    const typeset = { 'jBinary.all': ['array', ['codec', 'zlib', 'string']] };
    const texts = ['one', 'two', 'three'].map((word) => word.repeat(10));
    const bytes = Buffer.concat(texts.map((text) => deflateSync(text)));
    for (const size of [1, bytes.length]) {
      const options = { limits: { decodedBytes: 50 } };
      expect(await drain(chunked(bytes, [size]), typeset, '', options)).to.deep.equal({ items: texts });
    }
  });
});
