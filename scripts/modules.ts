// The package's modules, three ways:
//   dist/esm/*.js    ES modules, for bundlers and the command line
//   dist/cjs/*.js    the same chunks as CommonJS
//   dist/cjs/*.mjs   what Node imports: faces of the CommonJS files, so `import` and `require` share their classes
import { build, transform, type Plugin } from 'esbuild';
import { basename, resolve } from 'node:path';
import { BROWSER_FIELD, big5Modules, separateBig5Table } from './big5-table.js';
import { ENTRIES, FORMATS, requiresAsDefault } from './entries.js';
import type { OutputFile } from './output.js';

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

export async function buildModules(): Promise<OutputFile[]> {
  const { outputFiles, metafile } = await build({
    entryPoints: { ...LIBRARY, cli: './src/cli/main.ts' },
    outdir: 'dist/esm',
    format: 'esm',
    platform: 'neutral',
    target: 'node20',
    bundle: true,
    splitting: true,
    packages: 'external',
    plugins: [typesetModules, separateBig5Table],
    metafile: true,
    write: false,
  });
  const { outputs } = metafile;
  const textOf = (path: string) => outputFiles.find((file) => file.path === resolve(path))!.text;
  const files: OutputFile[] = Object.keys(outputs).map((path) =>
    path === CLI
      ? { path, contents: textOf(path).replace(/^(?!#!)/, '#!/usr/bin/env node\n'), executable: true }
      : { path, contents: textOf(path) },
  );

  const reached = new Set(Object.keys(LIBRARY).map((name) => `dist/esm/${name}.js`));
  for (const source of reached) {
    const name = source.slice('dist/esm/'.length, -'.js'.length);
    const { imports, exports } = outputs[source];
    for (const chunk of imports) if (!chunk.external) reached.add(chunk.path);
    files.push({ path: `dist/cjs/${name}.js`, contents: await toCommonJs(name, textOf(source)) });
    if (name in LIBRARY) files.push({ path: `dist/cjs/${name}.mjs`, contents: moduleFace(name, exports) });
  }
  const manifest = (folder: string, type: string): OutputFile => ({
    path: `dist/${folder}/package.json`,
    contents: JSON.stringify({ type, browser: BROWSER_FIELD }),
  });
  return [...files, ...big5Modules(), manifest('esm', 'module'), manifest('cjs', 'commonjs')];
}

/** esbuild exports through two layers of getters, which calls between chunks would pay for every time. */
const PLAIN_EXPORTS = `module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });`;

const DEFAULT_AS_EXPORTS = `for (const [name, value] of Object.entries(module.exports)) {
  if (!Object.hasOwn(module.exports.default, name)) Object.defineProperty(module.exports.default, name, { value });
}
module.exports = module.exports.default;`;

async function toCommonJs(name: string, text: string): Promise<string> {
  const footer = requiresAsDefault(name) ? DEFAULT_AS_EXPORTS : PLAIN_EXPORTS;
  return (await transform(text, { format: 'cjs', banner: "'use strict';", footer })).code;
}

function moduleFace(name: string, exports: string[]): string {
  const named = exports.filter((exported) => exported !== 'default');
  return [
    `import entry from './${basename(name)}.js';\n`,
    named.length > 0 ? `export const { ${named.join(', ')} } = entry;\n` : '',
    exports.includes('default') ? 'export default entry.default;\n' : '',
  ].join('');
}
