// dist/esm/src: one module for each source file. Since the package declares that they have no side effects, a bundler
// drops every file that a program does not reach, whatever the file does at its top level.
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';
import { posix, relative } from 'node:path';
import { licenceOf } from './bundle.js';
import { FORMATS } from './entries.js';
import type { OutputFile } from './output.js';

const { compilerOptions } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));

const SANDBOXED = ['TextDecoder', 'TextEncoder', 'structuredClone', 'fetch'];

export const MODULE_OPTIONS: BuildOptions = {
  outdir: 'dist/esm',
  format: 'esm',
  platform: 'neutral',
  target: 'node20',
  bundle: true,
  inject: ['scripts/sandbox-globals.js'],
  define: Object.fromEntries(SANDBOXED.map((name) => [name, `sandboxGlobals.${name}`])),
  logOverride: { 'ignored-bare-import': 'error' },
};

/** The modules that are not built from a source file of their own, by how source files name them. */
const ELSEWHERE: Record<string, string> = { yaml: 'yaml.js', './big5-supplement.js': 'big5-supplement.js' };

const keepImports: Plugin = {
  name: 'keep-imports',
  setup(plugin) {
    plugin.onResolve({ filter: /./ }, ({ path, kind, resolveDir, importer }) => {
      if (kind === 'entry-point' || !importer) return undefined;
      const toTop = relative(resolveDir, '.').replaceAll('\\', '/');
      const moved = path in ELSEWHERE ? posix.join(toTop, ELSEWHERE[path]) : path.replace(/\.json$/, '.js');
      return { path: moved, external: true };
    });
  },
};

/**
 * The `yaml` package is built in, from its portable build. Left to choose, bundlers take one for Node that calls
 * `require`, and Jest's jsdom one that it cannot load.
 */
async function yamlModule(): Promise<OutputFile[]> {
  const { outputFiles } = await build({
    ...MODULE_OPTIONS,
    entryPoints: { yaml: 'yaml' },
    write: false,
  });
  return [...outputFiles, { path: 'dist/LICENSES.txt', contents: licenceOf('node_modules/yaml') }];
}

const typesetModule = (name: string): OutputFile => ({
  path: `dist/esm/typesets/${name}.js`,
  contents: `export default ${readFileSync(`typesets/${name}.json`, 'utf8')}`,
});

export async function buildSourceModules(paths: string[]): Promise<OutputFile[]> {
  const { outputFiles } = await build({
    ...MODULE_OPTIONS,
    entryPoints: paths.filter((path) => path.startsWith('src/')),
    outbase: '.',
    // Otherwise an import of types alone would stay as a bare import, which bundlers warn of.
    tsconfigRaw: { compilerOptions: { ...compilerOptions, verbatimModuleSyntax: false } },
    supported: { 'import-attributes': false, 'import-assertions': false },
    plugins: [keepImports],
    write: false,
  });
  return [...outputFiles, ...(await yamlModule()), ...FORMATS.map(typesetModule)];
}
