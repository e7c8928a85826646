import { expect } from 'chai';
import {
  appendFileSync,
  closeSync,
  openSync,
  readFileSync,
  truncateSync,
  utimesSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { Readable } from 'node:stream';
import { crc32, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { Binary, streamItems, toPlain, Type } from '../../src/index.js';
import { fromKsy } from '../../src/ksy/index.js';
import { errorOf, isLoaded, LARGE, scratch, uint32 } from './support.js';

const BODY = { size: 'uint32', body: ['blob', 'size'], tail: 'uint8' };
const body = () => [uint32(LARGE.length), LARGE, [7]];

describe('an opened file', () => {
  const folder = scratch();
  const open = (type, parts, options?) => folder.open(folder.put('in', ...parts), type, options);

  it('loads a large blob on first use, as real bytes', async () => {
    const value = (await open(BODY, body())).readAll();
    expect([Object.keys(value), value.tail, isLoaded(value, 'body')]).to.deep.equal([Object.keys(BODY), 7, false]);
    expect(Buffer.compare(value.body, LARGE)).to.equal(0);
    expect(isLoaded(value, 'body')).to.equal(true);
  });

  it('reads beyond 4 GiB, and refuses to hold what it cannot', async () => {
    const path = folder.put('in');
    const file = openSync(path, 'w');
    writeSync(file, 'end', 2 ** 33);
    closeSync(file);
    const opened = await folder.open(path, { body: ['blob', 2 ** 33], at: ['value', '_io.pos'], text: 'string' });
    const value = opened.readAll();
    expect([value.at, value.text, opened.bytesAt(value, 'body').length]).to.deep.equal([2 ** 33, 'end', 2 ** 33]);
    // Later versions of Node have no such bound on an array.
    if (parseInt(process.versions.node) < 22)
      expect(() => value.body).to.throw(/LIMIT at body \(offset 0\): 8589934592 bytes are too many.*bytesAt/);
  });

  it('answers expressions about a blob without loading it', async () => {
    const type = { body: 'blob', facts: ['value', '[body.length, body[300], hex(slice(body, -2))]'] };
    const value = (await open(type, [LARGE])).readAll();
    expect(value.facts).to.deep.equal([LARGE.length, LARGE[300], LARGE.subarray(-2).toString('hex')]);
    expect(isLoaded(value, 'body')).to.equal(false);
  });

  it('reads a large window on first use, and throws its fault then', async () => {
    const type = { table: ['sized', LARGE.length, ['array', ['check', 'uint8', '_index < 9000']]], tail: 'uint8' };
    const value = (await open(type, [LARGE, [7]])).readAll();
    expect(value.tail).to.equal(7);
    expect(() => value.table).to.throw('INVALID_DATA at table[9000] (offset 9000)');
  });

  it('reads a window at once where its fault picks another alternative', async () => {
    const table = ['sized', null, ['array', ['check', 'uint8', '_index < 9000']]];
    expect((await open(['oneOf', { table }, { other: 'uint8' }], [LARGE])).readAll()).to.have.keys('other');
  });

  it('reads a window with the fields around it as they were', async () => {
    const items = ['array', ['if', 'header.isWide', 'uint16', 'uint8']];
    const value = (await open({ header: { isWide: 'uint8' }, items: ['sized', null, items] }, [[0], LARGE])).readAll();
    value.header.isWide = 1;
    expect([value.items.length, value.header.isWide]).to.deep.equal([LARGE.length, 1]);
  });

  it('leaves a long part of an extend unread, and keeps the order of its fields', async () => {
    const part = { items: ['array', 'uint8'], absent: ['optional', 'uint8'] };
    const type = ['extend', { head: 'uint8' }, ['sized', LARGE.length, part], { tail: 'uint8' }];
    const value = (await open(type, [[1], LARGE, [7]])).readAll();
    expect([value.tail, isLoaded(value, 'items')]).to.deep.equal([7, false]);
    expect(value.items).to.deep.equal([...LARGE]);
    expect(Object.keys(value)).to.deep.equal(['head', 'items', 'tail']);
  });

  it('loads a large typed array on first use', async () => {
    const value = (await open({ samples: ['typedArray', 'uint16le'] }, [LARGE])).readAll();
    expect(isLoaded(value, 'samples')).to.equal(false);
    expect(value.samples).to.be.instanceOf(Uint16Array).with.property('1', LARGE.readUInt16LE(2));
  });

  it("gives a user's functions and types real bytes", async () => {
    const sum = (bytes) => crc32(bytes);
    const type = {
      body: ['blob', 50_000],
      byFunction: ['value', (struct) => sum(struct.body)],
      converted: ['convert', { inner: ['blob', 20_000] }, (_, item) => sum(item.inner), 'null'],
      own: Type({
        read() {
          return sum(this.binary.read('blob'));
        },
      }),
    };
    expect((await open(type, [LARGE])).readAll()).to.deep.equal(new Binary(LARGE, { 'jBinary.all': type }).readAll());
  });

  it('leaves the blobs of a Kaitai instance unread', async () => {
    const spec = fromKsy(`{ meta: { id: a }, instances: { part: { pos: 0, type: part } },
      types: { part: { seq: [{ id: head, type: u1 }, { id: body, size-eos: true }] } } }`);
    const { part } = (await open(spec, [[5], LARGE])).readAll();
    expect([part.head, isLoaded(part, 'body'), Buffer.compare(part.body, LARGE)]).to.deep.equal([5, false, 0]);
  });

  it('judges a checksum when the content under it is loaded or streamed', async () => {
    const type = { body: ['blob', LARGE.length], sum: ['checksum', 'uint32', 'crc32', 'body'] };
    const file = await open(type, [LARGE, uint32(1)]);
    const value = file.readAll();
    const fault = `INVALID_DATA at sum (offset ${LARGE.length}): expected the crc32`;
    expect(() => [...file.bytesAt(value, 'body')]).to.throw(fault);
    expect(() => value.body).to.throw(fault);
  });

  it('reports damage when it loads, and writes the damaged window back', async () => {
    const [faults, table] = [[], ['sized', LARGE.length, ['array', ['check', 'uint8', '_index < 9000']]]];
    const file = await open({ name: 'string0', table }, ['a\0', LARGE], {
      onDamage: (error) => faults.push(error.path),
    });
    const value = file.readAll();
    expect(faults).to.deep.equal([]);
    expect([Buffer.compare(value.table, LARGE), faults]).to.deep.equal([0, ['table[9000]']]);
    file.writeAll(Object.assign(value, { name: 'bc' }));
    expect(Buffer.compare(file.toBytes().subarray(3), LARGE)).to.equal(0);
  });

  it('takes a Blob, a stream and bytes too', async () => {
    const bytes = Buffer.concat(body().map((part) => Buffer.from(part)));
    for (const source of [new Blob([bytes]), Readable.from([bytes]), bytes])
      expect(Buffer.compare((await folder.open(source, BODY)).readAll().body, LARGE)).to.equal(0);
  });

  describe('with compressed content', () => {
    const limits = { decodedBytes: 1000 };
    const packed = deflateRawSync(LARGE);
    const contents = {
      'in a window': [['prefixed', 'uint32', ['codec', 'deflate', 'blob']], uint32(packed.length)],
      'with no size': [['codec', 'deflate', 'blob'], []],
      'of a stated length': [['codec', 'deflate', ['blob', LARGE.length]], []],
      'with hints': [['codec', 'deflate', 'blob', { size: packed.length, decodedSize: LARGE.length }], []],
    };
    for (const [name, [content, prefix]] of Object.entries(contents)) {
      it(`${name} loads it within the limit, and streams it beyond`, async () => {
        const file = await open({ content, tail: 'uint8' }, [prefix, packed, [7]], { limits });
        const value = file.readAll();
        expect(value.tail).to.equal(7);
        expect(() => value.content).to.throw(/LIMIT at content.*more than 1000 bytes/);
        const bytes = file.bytesAt(value, 'content');
        expect(Buffer.concat([...bytes]).equals(LARGE)).to.equal(true);
        expect([bytes.length, ...bytes.read(-2), ...bytes.read(1, 2)]).to.deep.equal([
          LARGE.length,
          ...LARGE.subarray(-2),
          LARGE[1],
        ]);
      });
    }

    it('does not look at a stream whose size is known', async () => {
      const type = { content: ['sized', 20, ['codec', 'zlib', { a: 'uint8' }]], tail: 'uint8' };
      const value = (await open(type, [Buffer.alloc(20), [7]])).readAll();
      expect(value.tail).to.equal(7);
      expect(() => value.content).to.throw('INVALID_DATA at content (offset 0): expected zlib data');
    });

    it('refuses to read a range by a hint that is wrong', async () => {
      const file = await open({ content: ['codec', 'zlib', 'blob', { size: 11, decodedSize: 9 }] }, [
        deflateSync('abc'),
      ]);
      expect(() => file.bytesAt(file.readAll(), 'content').read()).to.throw('expected 9 bytes of content, found 3');
    });

    it('opens it as a file of its own, or as a stream of items', async () => {
      const inner = Buffer.concat(body().map((part) => Buffer.from(part)));
      const file = await open({ content: ['codec', 'gzip', 'blob'] }, [gzipSync(inner)], { limits });
      const bytes = file.bytesAt(file.readAll(), 'content');
      expect(toPlain((await folder.open(bytes, BODY)).readAll())).to.deep.include({
        tail: 7,
        body: new Uint8Array(LARGE),
      });
      const tails = [];
      for await (const item of streamItems(bytes, { 'jBinary.all': ['array', BODY] }, '')) tails.push(item.tail);
      expect(tails).to.deep.equal([7]);
    });
  });

  describe('that is closed or has changed', () => {
    it('keeps what was loaded, and refuses the rest', async () => {
      const file = await open({ a: ['blob', 50_000], b: 'blob' }, [LARGE]);
      const value = file.readAll();
      expect(value.a.length).to.equal(50_000);
      await file.close();
      expect(value.a[1]).to.equal(LARGE[1]);
      for (const use of [() => value.b, () => file.readAll(), () => file.writeAll(value), () => file.view.getUint8(0)])
        expect(use).to.throw(/in is closed/);
      expect(await errorOf(file.saveAs(`${folder.path}/out`))).to.include({ code: 'FILE_CLOSED' });
    });

    const changes = {
      'shrank from 100005 to 10 bytes': (path) => truncateSync(path, 10),
      'grew from 100005 to 100006 bytes': (path) => appendFileSync(path, 'x'),
      'was written to': (path) => utimesSync(path, 5, 5),
    };
    for (const [words, change] of Object.entries(changes)) {
      it(`says that it ${words}`, async () => {
        const file = await open(BODY, body());
        const value = file.readAll();
        change(`${folder.path}/in`);
        expect(() => value.body).to.throw(`has changed since it was opened (it ${words})`);
        const out = folder.put('out', 'old');
        expect(await errorOf(file.saveAs(out))).to.include({ code: 'FILE_CHANGED' });
        expect(readFileSync(out, 'utf8')).to.equal('old');
      });
    }

    it('says so though the pages are at hand', async () => {
      const value = (await open({ content: ['codec', 'zlib', 'blob'] }, [deflateSync(LARGE)])).readAll();
      writeFileSync(`${folder.path}/in`, 'x', { flag: 'r+' });
      expect(() => value.content).to.throw('has changed');
    });

    it('is closed by `await using`', async () => {
      const file = await open(BODY, body());
      await file[Symbol.asyncDispose]();
      expect(() => file.readAll()).to.throw('is closed');
    });
  });
});
