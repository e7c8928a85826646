import { expect } from 'chai';
import fs from 'node:fs';
import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { Binary, streamItems, writeItems } from '../../src/index.js';
import jBinary from '../../src/jbinary/index.js';
import { stalling } from '../streams/support.js';
import { rejection, useFolder } from './support.js';

const BYTES = { 'jBinary.all': ['array', 'uint8'] };

describe('a source that fails or is spent', () => {
  const path = useFolder();

  it('keeps its error until it is read', async () => {
    const source = fs.createReadStream(path('none'));
    const items = streamItems(source, BYTES);
    await new Promise((resolve) => source.on('close', resolve));
    expect((await rejection(items.next())).code).to.equal('ENOENT');
  });

  it('rejects writeItems when it fails while the file is being opened', async () => {
    const items = new Readable({ objectMode: true, read() {} });
    const writing = writeItems(path('out'), items, BYTES);
    items.destroy(new Error('gone'));
    expect((await rejection(writing)).message).to.equal('gone');
    expect(fs.readdirSync(path())).to.deep.equal([]);
  });

  for (const [name, make] of Object.entries({
    'a Response': () => new Response('abc'),
    'a Web stream': () => new Blob(['abc']).stream(),
    'a Node stream': () => Readable.from([Buffer.from('abc')]),
    'a generator': function* () {
      yield Buffer.from('abc');
    },
  })) {
    it(`is not loaded twice: ${name}`, async () => {
      const source = make();
      expect(await Binary.loadData(source)).to.have.length(3);
      expect((await rejection(Binary.loadData(source))).message).to.contain('already been read');
    });
  }

  it('is reported by its status, and released, if it is a response with a Node body', async () => {
    const body = new PassThrough();
    expect((await rejection(Binary.loadData({ ok: false, status: 404, body }))).message).to.contain('404');
    expect(body.destroyed).to.equal(true);
  });
});

describe('a destination that fails', () => {
  const path = useFolder();

  for (const [name, write] of Object.entries({
    'cannot be opened': (items) => writeItems(path('none', 'out'), items, BYTES),
    'is no destination': (items) => writeItems(5, items, BYTES),
    'is given a faulty typeset': (items) => writeItems(path('out'), items, { 'jBinary.all': 'nope' }),
  })) {
    it(`releases the items if it ${name}`, async () => {
      let isCancelled = false;
      const [direct, behind] = [new PassThrough({ objectMode: true }), new PassThrough()];
      const web = new ReadableStream({ cancel: () => void (isCancelled = true) });
      for (const items of [direct, streamItems(behind, BYTES), web]) await rejection(write(items));
      await turn();
      expect([direct.destroyed, behind.destroyed, isCancelled]).to.deep.equal([true, true, true]);
    });
  }

  it('rejects while the items are idle: a Node stream', async () => {
    const [items, sink] = [new PassThrough({ objectMode: true }), new PassThrough()];
    const writing = writeItems(sink, items, BYTES);
    items.write(1);
    await once(sink, 'data');
    sink.destroy(new Error('gone'));
    expect((await rejection(writing)).message).to.equal('gone');
    expect(items.destroyed).to.equal(true);
  });

  it('rejects while the items are idle: a Web stream', async () => {
    const write = (part, controller) => void (part.length && setImmediate(() => controller.error(new Error('gone'))));
    expect((await rejection(writeItems(new WritableStream({ write }), stalling(1), BYTES))).message).to.equal('gone');
  });
});

describe('a stream whose write and end take no callbacks', () => {
  function wrapped() {
    const got = [];
    const sink = new Writable({
      highWaterMark: 4,
      write: (chunk, _, done) => setImmediate(() => done(void got.push(...chunk))),
    });
    const { write, end } = sink;
    return { got, sink: Object.assign(sink, { write: (chunk) => write.call(sink, chunk), end: () => end.call(sink) }) };
  }

  for (const size of [2, 100]) {
    it(`takes ${size} bytes from saveAs`, async () => {
      const { got, sink } = wrapped();
      await new Binary(size).saveAs(sink);
      expect([got.length, sink.writableFinished]).to.deep.equal([size, true]);
    });

    it(`takes ${size} bytes from the drop-in, and stays open`, async () => {
      const { got, sink } = wrapped();
      await new jBinary(size).saveAs(sink);
      await turn();
      expect([got.length, sink.writableEnded]).to.deep.equal([size, false]);
    });
  }

  it('is an error if it has closed already', async () => {
    const { sink } = wrapped();
    await once(sink.destroy(), 'close');
    expect((await rejection(new Binary(1).saveAs(sink))).message).to.contain('closed early');
  });
});

describe('saving over a file', () => {
  const path = useFolder();
  beforeEach(() => fs.writeFileSync(path('a'), 'old'));

  it('keeps its group for a member who does not own it', async function () {
    if (process.getuid?.() !== 0) this.skip();
    const [owner, member, group, groups] = [1, 65534, 100, process.getgroups()];
    fs.chmodSync(path(), 0o777);
    fs.chownSync(path('a'), owner, group);
    fs.chmodSync(path('a'), 0o660);
    process.setgroups([group]);
    process.setegid(member);
    process.seteuid(member);
    try {
      await new Binary([65]).saveAs(path('a'));
    } finally {
      process.seteuid(0);
      process.setegid(0);
      process.setgroups(groups);
    }
    expect(fs.statSync(path('a'))).to.include({ gid: group, mode: 0o100660, size: 1 });
  });

  it('leaves the old content under its other hard links', async () => {
    fs.linkSync(path('a'), path('b'));
    await new Binary([65]).saveAs(path('a'));
    expect(['a', 'b'].map((name) => fs.readFileSync(path(name), 'utf8'))).to.deep.equal(['A', 'old']);
  });
});
