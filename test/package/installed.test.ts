import { expect } from 'chai';
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { findExamples } from '../docs/examples.js';
import { requireTool, skipOrFail } from '../support/tools.js';

const GIF = resolve('test/fixtures/gif/animation.gif');
const MINUTES = 60_000;
const tool = (name: string) => resolve('node_modules/.bin', name);

function run(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${error ?? stdout + stderr}`).to.equal(0);
  return stdout;
}

/** Makes `folder` a project that depends on the package. */
function install(folder: string, source: string): void {
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  copyFileSync('test/package/consumer/use.mjs', join(folder, 'use.mjs'));
  for (const name of ['typed.ts', 'typed.mts', 'typed.cts'])
    copyFileSync('test/package/consumer/typed.ts', join(folder, name));
}

function itWorksIn(folder: () => string): void {
  it('works through import and require, with shared classes', () => {
    expect(run(folder(), process.execPath, 'use.mjs', GIF)).to.equal('used\n');
  });

  it('has types for ES modules and CommonJS', () => {
    expect(run(folder(), tool('tsc'), '--noEmit', '--strict', '--module', 'node16', 'typed.mts', 'typed.cts')).to.equal(
      '',
    );
  });

  it('has a command, and the pages that it serves', () => {
    const gif = JSON.parse(run(folder(), 'node_modules/.bin/bytewright', 'dump', '--json', GIF));
    expect(gif.version).to.equal('89a');
    expect(readdirSync(join(folder(), 'node_modules/bytewright/dist/inspector'))).to.include.members([
      'index.html',
      'main.js',
    ]);
  });
}

describe('the packed tarball', function () {
  this.timeout(5 * MINUTES);
  let folder, tarball;

  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'bytewright-'));
    run('.', 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
    tarball = join(folder, readdirSync(folder)[0]);
    install(folder, tarball);
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  itWorksIn(() => folder);

  it('has types for bundlers', () => {
    const options = ['--noEmit', '--strict', '--module', 'preserve', '--target', 'es2022'];
    expect(run(folder, tool('tsc'), ...options, 'typed.ts')).to.equal('');
  });

  it("has types that need only Node's, without the DOM's", () => {
    const options = ['--noEmit', '--strict', '--module', 'node16', '--lib', 'es2022', '--types', 'node'];
    expect(run(folder, tool('tsc'), ...options, '--typeRoots', resolve('node_modules/@types'), 'typed.mts')).to.equal(
      '',
    );
  });

  it('compiles the examples of docs/typescript.md', () => {
    const files = findExamples(readFileSync('docs/typescript.md', 'utf8'), 'ts').map(({ line, code }) => {
      writeFileSync(join(folder, `line-${line}.mts`), code);
      return `line-${line}.mts`;
    });
    expect(run(folder, tool('tsc'), '--noEmit', '--strict', '--module', 'node16', ...files)).to.equal('');
  });

  it('satisfies publint', () => {
    expect(run(folder, tool('publint'), 'run', '--strict', tarball)).to.contain('All good');
  });

  it('satisfies Are the Types Wrong', () => {
    expect(run(folder, tool('attw'), tarball, '--include-entrypoints', 'typesets/gif')).to.contain('No problems found');
  });

  async function bundle(contents: string, resolveDir = folder) {
    const { outputFiles, warnings } = await build({
      stdin: { contents, resolveDir },
      bundle: true,
      write: false,
    });
    expect(warnings).to.deep.equal([]);
    const { text } = outputFiles[0];
    const page = { TextDecoder, TextEncoder, result: undefined };
    runInNewContext(text, page);
    return { text, result: page.result };
  }

  it('bundles Binary for a browser without YAML, the command line or formats', async () => {
    const { text, result } = await bundle(
      `import { Binary } from 'bytewright'; result = new Binary([1, 2]).read('uint16');`,
    );
    expect(result).to.equal(258);
    expect(text).not.to.match(/yaml\.js|node_modules\/commander|typesets\/\w+\.js|src\/(cli|ksy|jbinary)\//);
  });

  it("has Big5's Hong Kong table in Node, and leaves it out of a bundle for browsers", async () => {
    const read = `console.log(new View([0x9d, 0xef]).getString(2, 0, 'big5'))`;
    for (const [type, load] of Object.entries({
      module: `import { View } from 'bytewright'`,
      commonjs: `const { View } = require('bytewright')`,
    })) {
      expect(run(folder, process.execPath, `--input-type=${type}`, '-e', `${load}; ${read}`).trim()).to.equal('嘅');
      const { text } = await bundle(`${load}; result = View;`);
      expect(text)
        .to.contain('big5-supplement.browser.js')
        .and.not.to.match(/\\u5605|嘅/i);
    }
  });

  for (const [names, most] of Object.entries({ View: 12_000, 'BinaryError, TypesetError': 2_000 })) {
    it(`bundles ${names} alone to at most ${most / 1000} kB gzipped`, async () => {
      const stdin = { contents: `export { ${names} } from 'bytewright';`, resolveDir: folder };
      const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false });
      expect(gzipSync(outputFiles[0].contents).length).to.be.at.most(most);
    });
  }

  it('keeps all of View when the rest is shaken out', async () => {
    const { result } = await bundle(`import { View } from 'bytewright';
      const view = new View([0, 1, 0xd6]);
      result = view.getUint16() + view.getString(1, 2, 'koi8-r');`);
    expect(result).to.equal('1ж');
  });

  it('keeps a script tag that is imported for its global', async () => {
    const { result } = await bundle(`import 'bytewright/dist/bytewright.min.js'; result = typeof Binary;`);
    expect(result).to.equal('function');
  });

  it('bundles every entry into an ES module for Node', async () => {
    const outfile = join(folder, 'bundled.mjs');
    const contents = `import { Binary } from 'bytewright'; import { fromKsy } from 'bytewright/ksy';
      import 'bytewright/jbinary'; import 'bytewright/typesets';
      console.log(new Binary([7], fromKsy('meta: { id: a }\\nseq: [{ id: n, type: u1 }]')).readAll().n + '');`;
    await build({ stdin: { contents, resolveDir: folder }, bundle: true, platform: 'node', format: 'esm', outfile });
    expect(run(folder, process.execPath, outfile)).to.equal('7\n');
  });

  it("works in a sandbox like that of Jest's jsdom", () => {
    copyFileSync('test/package/consumer/sandbox.mjs', join(folder, 'sandbox.mjs'));
    expect(run(folder, process.execPath, 'sandbox.mjs')).to.equal('used\n');
  });

  it("takes the place of a dependency's jbinary through overrides", async () => {
    const [app, reader] = [join(folder, 'app'), join(folder, 'reader')];
    const put = (into, files) => {
      mkdirSync(into);
      for (const [name, text] of Object.entries(files)) writeFileSync(join(into, name), text);
    };
    const use = `const binary = new jBinary([1, 2], { Word: jBinary.Template({ baseType: 'uint16' }) });
      const found = [binary.read('Word'), binary instanceof jBinary, typeof jBinary.load, binary.read('uint16le', 0)];`;
    put(reader, {
      'package.json': JSON.stringify({ name: 'reader', version: '1.0.0', dependencies: { jbinary: '^2.1.3' } }),
      'index.js': `const jBinary = require('jbinary'); ${use} module.exports = found.join();`,
      'index.mjs': `import jBinary from 'jbinary'; ${use} export default found.join();`,
    });
    run(reader, 'npm', 'pack');
    const dependencies = { reader: `file:${reader}/reader-1.0.0.tgz` };
    put(app, { 'package.json': JSON.stringify({ dependencies, overrides: { jbinary: `file:${tarball}` } }) });
    run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund');

    // jBinary itself has no `uint16le`.
    const expected = '258,true,function,513';
    for (const file of ['index.js', 'index.mjs']) {
      const load = `import found from 'reader/${file}';`;
      const printed = run(app, process.execPath, '--input-type=module', '-e', `${load} console.log(found);`);
      expect(printed.trim()).to.equal(expected);
      expect((await bundle(`${load} result = found;`, app)).result).to.equal(expected);
    }
  });

  const everyEntry = `
    const failure = (action) => { try { action(); } catch (error) { return error; } };
    result = [
      failure(() => new jBinary([1]).read('uint16')).cause instanceof main.BinaryError,
      failure(() => ksy.fromKsy('seq: 1')) instanceof main.TypesetError,
      formats.gif === gif,
    ].join();`;

  it('bundles every entry from ES modules, with shared classes', async () => {
    const { result } = await bundle(`
      import * as main from 'bytewright'; import * as ksy from 'bytewright/ksy'; import * as formats from 'bytewright/typesets';
      import jBinary from 'bytewright/jbinary'; import gif from 'bytewright/typesets/gif'; ${everyEntry}`);
    expect(result).to.equal('true,true,true');
  });

  it('bundles every entry from CommonJS, with shared classes', async () => {
    const { result } = await bundle(`
      const main = require('bytewright'), ksy = require('bytewright/ksy'), formats = require('bytewright/typesets');
      const jBinary = require('bytewright/jbinary'), gif = require('bytewright/typesets/gif'); ${everyEntry}`);
    expect(result).to.equal('true,true,true');
  });
});

describe('the last commit, installed by its git URL', function () {
  this.timeout(10 * MINUTES);
  let folder;

  before(function () {
    requireTool(this, 'git');
    if (!existsSync('.git')) skipOrFail(this, 'this is not a git checkout');
    folder = mkdtempSync(join(tmpdir(), 'bytewright-'));
    install(folder, `git+${pathToFileURL('.')}`);
  });
  after(() => folder && rmSync(folder, { recursive: true, force: true }));

  itWorksIn(() => folder);
});
