import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { launchBrowser, serve } from '../support/browser.js';

const PROGRAM = `import { Binary } from './index.js';
  let taken = 0;
  const { slice } = Blob.prototype;
  Blob.prototype.slice = function (from, to) {
    taken += to - from;
    return slice.call(this, from, to);
  };
  globalThis.job = async () => {
    const source = new File(['a\\0', new Uint8Array(5e6).fill(1), 'z'], 'in');
    const typeset = { 'jBinary.all': { name: 'string0', body: ['blob', 5e6], last: 'char' } };
    const file = await Binary.open(source, typeset);
    const value = file.readAll();
    file.writeAll(Object.assign(value, { name: 'abc' }));
    const share = taken / source.size;
    const { readable, writable } = new TransformStream();
    const [saved] = await Promise.all([new Response(readable).text(), file.saveAs(writable)]);
    return { share, isRight: saved === 'abc\\0' + '\\x01'.repeat(5e6) + value.last };
  };
  if (!globalThis.document) job().then(postMessage, (error) => postMessage(String(error)));`;

describe('opening a File in Chromium', () => {
  let browser, server, page;

  before(async function () {
    browser = await launchBrowser(this);
    const [bundle] = buildSync({
      stdin: { contents: PROGRAM, resolveDir: 'src' },
      bundle: true,
      write: false,
    }).outputFiles;
    server = await serve({ routes: { '/': '<script src="job.js"></script>', '/job.js': bundle.text } });
    page = await browser.newPage();
    await page.goto(server.url);
  });

  after(() => Promise.all([browser?.close(), server?.close()]));

  it('reads only a few pages in a worker', async () => {
    const result = await page.evaluate(
      `new Promise((done) => (new Worker('job.js').onmessage = ({ data }) => done(data)))`,
    );
    expect(result).to.include({ isRight: true });
    expect(result.share).to.be.within(0.001, 0.1);
  });

  it('works on a page too', async () => {
    expect(await page.evaluate('job()')).to.include({ isRight: true });
  });
});
