import type { Plugin } from 'esbuild';
import { resolve } from 'node:path';
import { minify } from 'terser';
import { SHARED_ERRORS } from '../src/browser/shared.js';
import { bundle } from './bundle.js';
import type { OutputFile } from './output.js';

/** Takes src/errors.ts from the main bundle, so that a page has one `BinaryError` and one `TypesetError`. */
const errorsFromGlobal: Plugin = {
  name: 'errors-from-global',
  setup(plugin) {
    const contents = `
      module.exports = globalThis.Binary?.[Symbol.for(${JSON.stringify(SHARED_ERRORS.description)})];
      if (!module.exports) throw new Error('Load bytewright.min.js before bytewright.ksy.min.js.');`;
    plugin.onResolve({ filter: /\/errors\.js$/ }, ({ path, resolveDir }) =>
      resolve(resolveDir, path) === resolve('src/errors.js') ? { path: 'errors', namespace: 'global' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'global' }, () => ({ contents }));
  },
};

/** Terser finds another 5% that esbuild leaves. */
async function squeezed({ path, contents }: OutputFile): Promise<OutputFile> {
  if (!path.endsWith('.js')) return { path, contents };
  const { code } = await minify(Buffer.from(contents).toString(), { ecma: 2020, format: { ascii_only: true } });
  return { path, contents: code! };
}

export async function buildScriptTags(): Promise<OutputFile[]> {
  const main = await bundle({ entryPoints: { 'bytewright.min': 'src/browser/main.ts' }, outdir: 'dist' });
  const ksy = await bundle({
    entryPoints: { 'bytewright.ksy.min': 'src/browser/ksy.ts' },
    outdir: 'dist',
    plugins: [errorsFromGlobal],
  });
  const jBinary = await bundle({ entryPoints: { 'bytewright.jbinary.min': 'src/browser/jbinary.ts' }, outdir: 'dist' });
  return Promise.all([...main, ...ksy, ...jBinary].map(squeezed));
}
