import { expect } from 'chai';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { build, transformSync } from 'esbuild';
import { compile } from '../../src/compile/index.js';
import { typesets } from '../../src/formats/index.js';
import { tally } from '../../src/generate/index.js';
import { Binary, parseTypeset, toJson, Type, TypesetError } from '../../src/index.js';
import * as runtime from '../../src/runtime/index.js';
import { run, scratch } from '../cli/support.js';
import { launchBrowser, serve } from '../support/browser.js';

const always = { compile: 'always' };
const never = { compile: 'never' };

const LOG = {
  'jBinary.all': { signature: ['magic', 'LOG'], records: ['array', 'Record'] },
  Record: { size: 'uint8', text: ['string', 'size'], sum: ['checksum', 'uint8', 'sum', 'size', 'text'] },
};

function outcomeOf(action) {
  try {
    return toJson(action());
  } catch ({ code, path, offset, message }) {
    return { code, path, offset, message };
  }
}

/** Loads a compiled module on the library's source, so that `tally` sees what it does. */
function load(typeset) {
  const module = { exports: {} };
  new Function('module', 'require', transformSync(compile(typeset).code, { format: 'cjs' }).code)(
    module,
    () => runtime,
  );
  return module.exports;
}

describe('compiled modules', () => {
  const file = scratch();

  before(() => {
    mkdirSync(file('node_modules'));
    symlinkSync(process.cwd(), file('node_modules/bytewright'));
  });

  for (const [format, typeset] of Object.entries(typesets)) {
    it(`give the interpreter's values, bytes and errors for ${format}`, () => {
      const { read, write } = load(typeset);
      const names = readdirSync(`test/fixtures/${format}`).filter((name) => !name.startsWith('make'));
      expect(names).not.to.have.length(0);
      for (const name of names) {
        const bytes = new Uint8Array(readFileSync(`test/fixtures/${format}/${name}`));
        const flipped = bytes.map((byte, i) => (i === bytes.length >> 1 ? ~byte : byte));
        const interpret = (data) => new Binary(data, typeset, never).readAll();
        for (const data of [bytes, bytes.slice(0, -3), flipped])
          expect(outcomeOf(() => read(data, always))).to.deep.equal(outcomeOf(() => interpret(data)));
        expect(outcomeOf(() => write(read(bytes), always))).to.deep.equal(
          outcomeOf(() => Binary.encode(interpret(bytes), typeset, never)),
        );
      }
    });
  }

  it('do their work in their own functions', () => {
    const { read, write } = load(LOG);
    const before = { ...tally };
    const { Function } = globalThis;
    globalThis.Function = new Proxy(Function, { construct: () => expect.fail('made a function from text') });
    try {
      expect(read(write({ records: [{ text: 'hi' }] }, always), always).records[0].sum).to.equal(211);
    } finally {
      globalThis.Function = Function;
    }
    expect(tally).to.include({ reads: before.reads + 1, writes: before.writes + 1, failures: before.failures });
  });

  it('keep text from the typeset as text', () => {
    const name = '`${process.exit(1)}\\</script>\u2028';
    const typeset = parseTypeset(`{ "jBinary.all": { ${JSON.stringify(name)}: "uint8", "__proto__": "uint8" } }`);
    const { read } = load(typeset);
    expect(Object.entries(read([1, 2], always))).to.deep.equal([
      [name, 1],
      ['__proto__', 2],
    ]);
  });

  it('are refused for a typeset with functions, with the place of each', () => {
    const typeset = { 'jBinary.all': { a: ['blob', () => 1], b: 'Own' }, Own: Type({ read: () => 1 }) };
    expect(() => compile(typeset)).to.throw(TypesetError, /\.a\[1\].*more at Own/);
  });

  it('are written by the command, with declarations, and run where eval is forbidden', () => {
    expect(run(['compile', file('log.json', LOG), '--name', 'Log', '-o', file('log.mjs')]).status).to.equal(0);
    const use = `import { read, write } from './log.mjs';
      console.log(read(write({ records: [{ text: 'hi' }] }), { compile: 'always' }).records[0].sum.toFixed());`;
    const node = (...args) => spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout;
    expect(node('--disallow-code-generation-from-strings', file('use.mjs', use))).to.equal('211\n');
    const typed = file('use.mts', `${use}\n// @ts-expect-error\nwrite({ records: [{ text: 1 }] });`);
    expect(
      node(
        'node_modules/typescript/bin/tsc',
        '--noEmit',
        '--strict',
        '--skipLibCheck',
        '--module',
        'nodenext',
        '--types',
        'node',
        typed,
      ),
    ).to.equal('');
  });

  it("run in Chromium under script-src 'self'", async function () {
    file('page.mjs', compile(LOG).code);
    const contents = `import { read, write } from './page.mjs';
      const refused = [];
      addEventListener('securitypolicyviolation', ({ blockedURI }) => refused.push(blockedURI));
      const { records } = read(write({ records: Array(20000).fill({ text: 'hi' }) }));
      window.result = new Promise((done) => setTimeout(() => done([records.length, refused]), 100));`;
    const { outputFiles } = await build({ stdin: { contents, resolveDir: file('.') }, bundle: true, write: false });
    const routes = { '/': '<script src="/page.js"></script>', '/page.js': outputFiles[0].text };
    const browser = await launchBrowser(this);
    const server = await serve({ routes, csp: "script-src 'self'" });
    try {
      const page = await browser.newPage();
      await page.goto(server.url);
      expect(await page.evaluate('result')).to.deep.equal([20000, []]);
    } finally {
      await Promise.all([browser.close(), server.close()]);
    }
  });
});
