import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as api from '../../src/index.js';
import { launchBrowser, serve } from '../support/browser.js';

/** A little above the present size, so that growth is a decision and not an accident. */
const MAX_GZIPPED_BYTES = 140_000;

const GIF = '/test/fixtures/gif/animation.gif';
const PNG = '/test/fixtures/png/text.png';
const MAIN = '/dist/bytewright.min.js';
const KSY = '/dist/bytewright.ksy.min.js';
const JBINARY = '/dist/bytewright.jbinary.min.js';

const file = (url: string) => readFileSync(`.${url}`);
const typesetOf = (name: string) => JSON.parse(readFileSync(`typesets/${name}.json`, 'utf8'));

/** Stands before the bundle, and counts the functions that are made from text and the attempts that are refused. */
const SPY = `
  var made = { allowed: 0, refused: 0 };
  const count = (make) => { try { const result = make(); made.allowed++; return result; } catch (error) { made.refused++; throw error; } };
  Function = new Proxy(Function, { construct: (F, args) => count(() => new F(...args)), apply: (F, _, args) => count(() => F(...args)) });`;

describe('bytewright.min.js', () => {
  it(`has not grown past ${MAX_GZIPPED_BYTES / 1000} kB gzipped`, () => {
    expect(gzipSync(file(MAIN)).length).to.be.at.most(MAX_GZIPPED_BYTES);
  });
});

for (const evalIsAllowed of [false, true]) {
  describe(`the script tags in Chromium, with eval ${evalIsAllowed ? 'allowed' : 'forbidden'}`, () => {
    const routes = { '/spy.js': SPY };
    let browser, server;

    before(async function () {
      browser = await launchBrowser(this);
      server = await serve({ routes, csp: `script-src 'self'${evalIsAllowed ? " 'unsafe-eval'" : ''}` });
    });
    after(() => Promise.all([browser?.close(), server?.close()]));

    /**
     * Runs the body of an async function in a new page. It is served as a script, because code that the test driver
     * evaluates is exempt from the page's policy.
     */
    async function inPage(body: string, scripts = [MAIN]) {
      routes['/test.js'] = `var result = (async () => { ${body} })();`;
      routes['/'] = ['/spy.js', ...scripts, '/test.js'].map((src) => `<script src="${src}"></script>`).join('');
      const page = await browser.newPage();
      const errors = [];
      page.on('pageerror', (error) => errors.push(error));
      await page.goto(server.url);
      const result = await page.evaluate('result');
      await page.close();
      if (errors.length > 0) throw errors[0];
      return result;
    }

    it('adds one global, with the main entry as its statics', async () => {
      const globals = 'return Object.keys(window);';
      expect(await inPage(globals)).to.have.members([...(await inPage(globals, [])), 'Binary']);
      expect(await inPage('return Object.keys(Binary);')).to.include.members(Object.keys(api));
    });

    it('reads a GIF from a URL as Node does, and writes it back', async () => {
      const { json, written } = await inPage(`
        const binary = await Binary.load('${GIF}', '/typesets/gif.json');
        const gif = binary.readAll();
        return { json: Binary.toJson(gif), written: [...Binary.encode(gif, binary.typeSet)] };`);
      expect(json).to.equal(api.toJson(new api.Binary(file(GIF), typesetOf('gif')).readAll()));
      expect(written).to.deep.equal([...file(GIF)]);
    });

    it('edits a PNG from a Blob, with compression and checksums', async () => {
      const written = await inPage(`
        const binary = await Binary.load(await (await fetch('${PNG}')).blob(), '/typesets/png.json');
        const png = binary.readAll();
        png.chunks.splice(1, 0, { type: 'zTXt', data: { keyword: 'Title', text: { value: 'From a browser' } } });
        binary.writeAll(png);
        return [...new Uint8Array(await (await fetch(binary.toURI())).arrayBuffer())];`);
      const png = new api.Binary(written, typesetOf('png')).readAll();
      expect(png.chunks[1].data.text.value).to.equal('From a browser');
    });

    it('reads and writes legacy encodings', async () => {
      const samples = [
        ['shift_jis', 'あ', [0x82, 0xa0]],
        ['euc-kr', '가', [0xb0, 0xa1]],
        ['gbk', '中', [0xd6, 0xd0]],
        ['koi8-r', 'ж', [0xd6]],
        ['windows-1252', '€', [0x80]],
        ['latin1', '\u0080', [0x80]],
        ['cp437', '░', [0xb0]],
        ['utf-8', '\ufeffA', [0xef, 0xbb, 0xbf, 0x41]],
      ];
      const results = await inPage(`
        return ${JSON.stringify(samples)}.map(([encoding, text, bytes]) => {
          const typeset = { 'jBinary.all': ['string', null, encoding] };
          return [encoding, new Binary(bytes, typeset).readAll(), [...Binary.encode(text, typeset)]];
        });`);
      expect(results).to.deep.equal(samples);
    });

    const readPoints = (compile: string) => `
      const read = () => new Binary([1, 2, 3, 4], { 'jBinary.all': ['array', { x: 'uint8', y: 'uint8' }] }, { compile: '${compile}' }).readAll();
      return { points: [read(), read()][1], ...made };`;

    it(evalIsAllowed ? 'generates code' : 'tries to generate code once, and carries on', async () => {
      const { points, allowed, refused } = await inPage(readPoints('always'));
      expect(points).to.deep.equal([
        { x: 1, y: 2 },
        { x: 3, y: 4 },
      ]);
      expect([allowed > 0, refused]).to.deep.equal(evalIsAllowed ? [true, 0] : [false, 1]);
    });

    it("does not try with compile: 'never'", async () => {
      expect(await inPage(readPoints('never'))).to.include({ allowed: 0, refused: 0 });
    });

    it('reads with a Kaitai spec, and throws the errors of the main script', async () => {
      const result = await inPage(
        `const thrown = (action) => { try { action(); } catch (error) { return error; } };
        const spec = (type) => 'meta: { id: pair, endian: le }\\nseq: [{ id: n, type: ' + type + ' }]';
        const typeset = Binary.fromKsy(spec('u2'));
        return [
          new Binary([1, 2], typeset).readAll().n,
          thrown(() => new Binary([1], typeset).readAll()) instanceof Binary.BinaryError,
          thrown(() => Binary.fromKsy(spec('u3'))) instanceof Binary.TypesetError,
        ];`,
        [MAIN, KSY],
      );
      expect(result).to.deep.equal([0x201, true, true]);
    });

    it('gives the global jBinary from a script of its own', async () => {
      const globals = 'return Object.keys(window);';
      expect(await inPage(globals, [JBINARY])).to.have.members([...(await inPage(globals, [])), 'jBinary']);
      const body = `return (await jBinary.load('${GIF}', { 'jBinary.all': ['string', 3] })).readAll();`;
      expect(await inPage(body, [JBINARY])).to.equal('GIF');
    });

    it('gives jBinary to an AMD loader', async () => {
      routes['/amd.js'] = 'var given, define = Object.assign((factory) => (given = factory()), { amd: {} });';
      expect(await inPage("return new given([1, 2]).read('uint16');", ['/amd.js', JBINARY])).to.equal(258);
    });

    it('says so when the Kaitai script comes without the main one', async () => {
      const error = await inPage('', [KSY]).catch((error) => error);
      expect(error.message).to.contain('Load bytewright.min.js before');
    });
  });
}
