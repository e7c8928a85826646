// The package's modules, three ways:
//   dist/esm/*.js    ES modules for bundlers, over one module for each source file; and the command line
//   dist/cjs/*.js    CommonJS in a few chunks, which Node loads faster
//   dist/cjs/*.mjs   what Node imports: faces of the CommonJS files, so `import` and `require` share their classes
import { build, transform, type Metafile, type Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { BROWSER_FIELD, big5Modules, separateBig5Table } from './big5-table.js';
import { ENTRIES, FORMATS, requiresAsDefault } from './entries.js';
import type { OutputFile } from './output.js';
import { buildSourceModules, MODULE_OPTIONS } from './source-modules.js';

const CLI = 'dist/esm/cli.js';

/** Gives each typeset a module whose only export is the default one. */
const typesetModules: Plugin = {
  name: 'typeset-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^typeset:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'typeset' }));
    plugin.onLoad({ filter: /./, namespace: 'typeset' }, ({ path }) => ({
      contents: `export { default } from './${path}.json' with { type: 'json' };`,
      resolveDir: 'typesets',
    }));
  },
};

const LIBRARY = Object.fromEntries([
  ...Object.entries(ENTRIES).map(([name, source]) => [name, `./src/${source}.ts`]),
  ...FORMATS.map((name) => [`typesets/${name}`, `typeset:${name}`]),
]);

const buildInChunks = (entryPoints: Record<string, string>) =>
  build({
    ...MODULE_OPTIONS,
    entryPoints,
    splitting: true,
    external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies).concat('node:*'),
    plugins: [typesetModules, separateBig5Table],
    metafile: true,
    write: false,
  });

/** It is built apart, since a chunk that it loads late must not be one of the library's entries. */
async function buildCli(): Promise<OutputFile[]> {
  const { outputFiles } = await buildInChunks({ cli: './src/cli/main.ts' });
  return outputFiles.map(({ path, text }) =>
    path === resolve(CLI)
      ? { path, contents: text.replace(/^(?!#!)/, '#!/usr/bin/env node\n'), executable: true }
      : { path, contents: text },
  );
}

export async function buildModules(): Promise<OutputFile[]> {
  const [{ outputFiles, metafile }, files] = await Promise.all([buildInChunks(LIBRARY), buildCli()]);
  const { inputs, outputs } = metafile;
  const textOf = (path: string) => outputFiles.find((file) => file.path === resolve(path))!.text;

  const entries = Object.keys(LIBRARY).map((name) => `dist/esm/${name}.js`);
  for (const path of reach(entries, outputs)) {
    const name = path.slice('dist/esm/'.length, -'.js'.length);
    const { exports } = outputs[path];
    files.push({ path: `dist/cjs/${name}.js`, contents: await toCommonJs(name, textOf(path)) });
    if (name in LIBRARY) files.push({ path: `dist/cjs/${name}.mjs`, contents: moduleFace(name, exports) });
    if (name in ENTRIES) files.push({ path, contents: entryModule(name, exports) });
  }
  const sources = reach(
    Object.values(ENTRIES).map((source) => `src/${source}.ts`),
    inputs,
  );
  const manifest = (folder: string, fields: object): OutputFile => ({
    path: `dist/${folder}/package.json`,
    contents: JSON.stringify({ ...fields, browser: BROWSER_FIELD }),
  });
  return [
    ...files,
    ...(await buildSourceModules([...sources])),
    ...big5Modules(),
    manifest('esm', { type: 'module', sideEffects: ['./cli.js'] }),
    manifest('cjs', { type: 'commonjs' }),
  ];
}

/** These files and all that they import. */
function reach(starts: string[], graph: Metafile['inputs'] | Metafile['outputs']): Set<string> {
  const reached = new Set(starts);
  for (const path of reached)
    for (const next of graph[path].imports) if (next.path in graph && !next.external) reached.add(next.path);
  return reached;
}

// npm's `overrides` can put this package in the place of `jbinary`, but only whole. So the main entry stands in for the
// drop-in: that is its default export, and what `require` gives can be called as it. The declarations leave this out.
const isMain = (name: string): boolean => name === 'index';

const CALLABLE_EXPORTS = `const dropIn = require('./jbinary.js');
function jBinary(data, typeSet) {
  return dropIn.call(this, data, typeSet);
}
module.exports = Object.defineProperties(Object.assign(jBinary, module.exports, { prototype: dropIn.prototype }), {
  __esModule: { value: true },
  default: { value: jBinary },
  load: { value: dropIn.load, writable: true },
  loadData: { value: dropIn.loadData, writable: true },
});`;

function entryModule(name: string, exports: string[]): string {
  const source = `./src/${ENTRIES[name]}.js`;
  const ofDefault = isMain(name) ? './jbinary.js' : exports.includes('default') && source;
  return `export * from '${source}';\n${ofDefault ? `export { default } from '${ofDefault}';\n` : ''}`;
}

/** esbuild exports through two layers of getters, which calls between chunks would pay for every time. */
const PLAIN_EXPORTS = `module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });`;

const DEFAULT_AS_EXPORTS = `for (const [name, value] of Object.entries(module.exports)) {
  if (!Object.hasOwn(module.exports.default, name)) Object.defineProperty(module.exports.default, name, { value });
}
module.exports = module.exports.default;`;

async function toCommonJs(name: string, text: string): Promise<string> {
  const footer = isMain(name) ? CALLABLE_EXPORTS : requiresAsDefault(name) ? DEFAULT_AS_EXPORTS : PLAIN_EXPORTS;
  return (await transform(text, { format: 'cjs', banner: "'use strict';", footer })).code;
}

function moduleFace(name: string, exports: string[]): string {
  const named = exports.filter((exported) => exported !== 'default');
  return [
    `import entry from './${basename(name)}.js';\n`,
    named.length > 0 ? `export const { ${named.join(', ')} } = entry;\n` : '',
    isMain(name) || exports.includes('default') ? 'export default entry.default;\n' : '',
  ].join('');
}
