import { expect } from 'chai';
import { createReadStream, writeFileSync } from 'node:fs';
import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { Binary } from '../../src/index.js';
import { loadData, loadTypeset } from '../../src/io/load.js';
import { serve } from '../support/browser.js';
import { rejection, useFolder } from './support.js';

const BYTES = Uint8Array.of(1, 2, 255);

describe('loadData', () => {
  const path = useFolder();
  let server;
  before(async () => (server = await serve({ routes: { '/data': BYTES, '/typeset': '{"a": 1, /* b */}' } })));
  after(() => server.close());
  beforeEach(() => writeFileSync(path('a #1.bin'), BYTES));

  for (const [name, source] of Object.entries({
    'a path': () => path('a #1.bin'),
    'a file URL': () => pathToFileURL(path('a #1.bin')),
    'a file URL as text': () => pathToFileURL(path('a #1.bin')).href,
    'an HTTP URL': () => `${server.url}/data`,
    'a data URL': () => new URL('data:;base64,AQL/'),
    'a Blob': () => new Blob([BYTES]),
    'a Response': () => new Response(BYTES),
    'a Web stream': () => new Blob([BYTES]).stream(),
    'a Node stream': () => createReadStream(path('a #1.bin'), { highWaterMark: 1 }),
    'an ArrayBuffer': () => BYTES.buffer,
    'a view': () => new DataView(Uint8Array.of(9, ...BYTES, 9).buffer, 1, 3),
    numbers: () => [...BYTES],
    'a generator that reuses its buffer': async function* () {
      const chunk = Buffer.alloc(1);
      for (const byte of BYTES) yield chunk.fill(byte);
    },
  })) {
    it(`reads ${name}`, async () => {
      expect(await loadData(source())).to.deep.equal(BYTES);
    });
  }

  it('reads a typeset from a URL', async () => {
    expect(await loadTypeset(`${server.url}/typeset`)).to.deep.equal({ a: 1 });
  });

  it('says why it cannot load', async () => {
    for (const [source, message] of [
      [path('missing'), 'ENOENT'],
      [`${server.url}/missing`, '/missing: HTTP status 404'],
      [Readable.from(['text']), 'expected a stream of bytes'],
      [[1, 256], 'found 256'],
      [{}, 'expected a path'],
      [null, 'expected a path'],
    ]) {
      expect((await rejection(loadData(source))).message).to.include(message);
    }
  });
});

describe('Binary.load with the path of a typeset', () => {
  const path = useFolder();
  beforeEach(() => writeFileSync(path('t.json'), '{ "jBinary.all": "blob" }'));

  it('keeps the data of a stream that drains itself, as the output of a child process does', async () => {
    const stream = new PassThrough().end(BYTES);
    setImmediate(() => stream.resume());
    expect((await Binary.load(stream, path('t.json'))).readAll()).to.deep.equal(BYTES);
  });

  it('rejects with the error of a stream', async () => {
    expect((await rejection(Binary.load(createReadStream(path('missing')), path('t.json')))).code).to.equal('ENOENT');
  });

  it('lets go of an endless stream if the typeset cannot be had', async () => {
    const stream = new PassThrough();
    const closed = once(stream, 'close');
    expect((await rejection(Binary.load(stream, path('missing')))).code).to.equal('ENOENT');
    await closed;
    expect(stream.destroyed).to.equal(true);
  });
});
