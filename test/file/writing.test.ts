import { expect } from 'chai';
import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { Binary } from '../../src/index.js';
import { errorOf, isLoaded, LARGE, scratch, uint32, withSizes } from './support.js';

const NAMED = { name: 'string0', size: 'uint32', body: ['blob', 'size'] };
const named = (name: string, bytes: Uint8Array = LARGE) =>
  Buffer.concat([Buffer.from(`${name}\0`), uint32(bytes.length), bytes]);

describe('writing an opened file', () => {
  const folder = scratch();

  /** Edits a file and saves it over itself. */
  async function edit(type, bytes: Uint8Array, change: (value, file) => unknown, options?) {
    const path = folder.put('in', bytes);
    const file = await folder.open(path, type, options);
    const value = file.readAll();
    await change(value, file);
    file.writeAll(value);
    await file.saveAs(path);
    return { file, value, saved: readFileSync(path) };
  }
  const rename = (value) => (value.name = 'longer');

  it('copies a blob without loading it, onto its own path, and stays usable', async () => {
    const { file, value, saved } = await edit(NAMED, named('a'), rename);
    expect([saved.equals(named('longer')), isLoaded(value, 'body')]).to.deep.equal([true, false]);
    expect(readdirSync(folder.path)).to.deep.equal(['in']);
    expect(file.readAll().name).to.equal('longer');
    file.writeAll(Object.assign(value, { name: 'the longest' }));
    expect([Buffer.compare(file.toBytes(), named('the longest')), Buffer.compare(value.body, LARGE)]).to.deep.equal([
      0, 0,
    ]);
  });

  it('writes a blob that was edited in place', async () => {
    const { saved } = await edit(NAMED, named('a'), (value) => value.body.fill(9));
    expect(saved.equals(named('a', Buffer.alloc(LARGE.length, 9)))).to.equal(true);
  });

  it('plans a file beyond 4 GiB', async () => {
    const path = folder.put('in', 'a\0');
    truncateSync(path, 2 ** 33);
    const file = await folder.open(path, { name: 'string0', body: ['blob', '_io.size - _io.pos - 1'], last: 'uint8' });
    expect(file.writeAll(Object.assign(file.readAll(), { name: 'abc', last: 7 }))).to.equal(2 ** 33 + 2);
    expect([...file.bytesAt().read(0, 4), ...file.bytesAt().read(-2)]).to.deep.equal([97, 98, 99, 0, 0, 7]);
  });

  it('plans a new file with pointed data beyond 4 GiB', async () => {
    const path = folder.put('in', 'a');
    truncateSync(path, 2 ** 33);
    const part = { offset: 'uint64', size: 'uint64', body: ['at', 'offset', ['blob', 'size']] };
    const file = await folder.open([], ['array', part, 2]);
    file.writeAll([{ body: await file.attach(path) }, { body: Buffer.of(7) }]);
    const [first, second] = file.readAll();
    expect([first.size, second.offset, ...second.body]).to.deep.equal([2n ** 33n, 2n ** 33n + 32n, 7]);
  });

  it('moves the bytes that the typeset does not describe', async () => {
    expect((await edit({ name: 'string0' }, named('a'), rename)).saved.equals(named('longer'))).to.equal(true);
  });

  it('patches single values, and grows', async () => {
    const file = await folder.open(folder.put('in', LARGE), 'blob');
    file.write('uint16', 0x0102, 70_000);
    file.write('uint8', 3, LARGE.length + 1);
    const expected = Buffer.concat([
      LARGE.subarray(0, 70_000),
      Buffer.of(1, 2),
      LARGE.subarray(70_002),
      Buffer.of(0, 3),
    ]);
    expect(Buffer.compare(file.toBytes(), expected)).to.equal(0);
  });

  it('changes nothing when the value is refused', async () => {
    const file = await folder.open(folder.put('in', named('a')), NAMED);
    expect(() => file.writeAll(Object.assign(file.readAll(), { name: 5 }))).to.throw('INVALID_VALUE at name');
    expect(Buffer.compare(file.toBytes(), named('a'))).to.equal(0);
  });

  describe('with an unread window', () => {
    const items = ['sized', null, ['array', ['if', 'isWide', 'uint16', 'uint8']]];
    const type = { name: 'string0', isWide: 'uint8', items };
    const bytes = Buffer.concat([Buffer.from('a\0\0'), LARGE.subarray(0, 5000)]);

    it('copies it', async () => {
      const { value, saved } = await edit(type, bytes, rename);
      expect([saved.subarray(8).equals(bytes.subarray(3)), isLoaded(value, 'items')]).to.deep.equal([true, false]);
    });

    it('writes it anew if a field that it depends on has changed', async () => {
      const { saved } = await edit(type, bytes, (value) => (value.isWide = 1));
      expect([saved.length, saved.readUInt16BE(5)]).to.deep.equal([10_003, LARGE[1]]);
    });

    it('writes it anew in another byte order', async () => {
      const ordered = { isLittle: 'uint8', items: ['endian', 'isLittle', ['sized', null, ['array', 'uint16']]] };
      const { saved } = await edit(ordered, bytes.subarray(2), (value) => (value.isLittle = 1));
      expect(saved.subarray(1).swap16().equals(bytes.subarray(3))).to.equal(true);
    });

    it('keeps the unread bytes in it for a copy of its content', async () => {
      const change = (value) => (value.head = { ...value.head, name: 'longer' });
      const { saved } = await edit({ head: ['sized', null, { name: 'string0' }] }, named('a'), change);
      expect(saved.equals(named('longer'))).to.equal(true);
    });

    it('fills in a size that lies in it', async () => {
      const sized = { head: ['sized', 5000, { size: 'uint8', rest: 'blob' }], text: ['string', 'head.size'] };
      const { saved } = await edit(sized, Buffer.alloc(5000), (value) => (value.text = 'abc'));
      expect([saved[0], saved.toString('latin1', 5000)]).to.deep.equal([3, 'abc']);
    });

    it('copies a part of an extend, and writes an edit of one', async () => {
      const merged = ['extend', { name: 'string0' }, ['sized', '_io.size - _io.pos', { items: ['array', 'uint8'] }]];
      const data = Buffer.concat([Buffer.from('a\0'), LARGE.subarray(0, 9000)]);
      const { value, saved } = await edit(merged, data, rename);
      expect([saved.subarray(7).equals(data.subarray(2)), isLoaded(value, 'items')]).to.deep.equal([true, false]);
      expect([...(await edit(merged, data, (value) => (value.items = [5]))).saved]).to.deep.equal([97, 0, 5]);
    });
  });

  describe('with compressed content under a checksum', () => {
    const type = {
      name: 'string0',
      sum: ['checksum', 'uint32', { name: 'crc32', of: 'values' }, 'content'],
      length: ['derived', 'uint32', 'content.length'],
      content: ['codec', 'zlib', 'blob', { size: '_io.size - _io.pos', decodedSize: 'length' }],
    };
    const entry = (name, packed) =>
      Buffer.concat([Buffer.from(name), uint32(crc32(LARGE)), uint32(LARGE.length), packed]);

    it('copies it without decoding it', async () => {
      // It could not be decoded.
      const { saved } = await edit(type, entry('a\0', Buffer.alloc(50)), rename);
      expect(saved.equals(entry('longer\0', Buffer.alloc(50)))).to.equal(true);
    });

    it('keeps its bytes if it was only looked at', async () => {
      const bytes = entry('a\0', deflateSync(LARGE, { level: 1 }));
      expect((await edit(type, bytes, (value) => value.content)).saved.equals(bytes)).to.equal(true);
    });

    it('compresses and sums what is attached, a part at a time', () =>
      withSizes({ page: 512, large: 100, chunk: 1000 }, async () => {
        const other = Buffer.from(LARGE).reverse();
        for (const source of [folder.put('other', other), Readable.from([other])]) {
          const attach = async (value, file) => (value.content = await file.attach(source));
          const { saved } = await edit(type, entry('a\0', deflateSync(LARGE)), attach);
          expect([saved.readUInt32BE(2), inflateSync(saved.subarray(10)).equals(other)]).to.deep.equal([
            crc32(other),
            true,
          ]);
        }
      }));
  });

  it('does not put a new checksum on damaged content', async () => {
    const type = {
      name: 'string0',
      body: ['blob', LARGE.length],
      sum: ['checksum', 'uint32', 'crc32', 'name', 'body'],
    };
    const error = await errorOf(edit(type, Buffer.concat([Buffer.from('a\0'), LARGE, uint32(1)]), rename));
    expect(error.message).to.match(/INVALID_DATA at sum.*expected the crc32/);
  });

  it('saves to a stream, and tells its progress', async () => {
    const file = await folder.open(folder.put('in', named('a')), NAMED);
    const [stream, reports] = [new PassThrough(), []];
    const [saved] = await Promise.all([
      buffer(stream),
      file.saveAs(stream, undefined, (...report) => reports.push(report)),
    ]);
    expect([saved.equals(named('a')), reports.at(-1)]).to.deep.equal([true, [saved.length, saved.length]]);
    expect(reports.length).to.be.above(1);
  });

  it('takes unread content from another file, and gives it to a write in memory', async () => {
    const [from, to] = await Promise.all(
      [named('a'), named('b', Buffer.of(1))].map((bytes, i) => folder.open(folder.put(`${i}`, bytes), NAMED)),
    );
    to.writeAll(from.readAll());
    expect(Buffer.compare(to.toBytes(), named('a'))).to.equal(0);
    expect(Buffer.compare(Binary.encode(from.readAll(), { 'jBinary.all': NAMED }), named('a'))).to.equal(0);
  });
});
