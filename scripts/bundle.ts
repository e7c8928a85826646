import { build, type BuildOptions } from 'esbuild';
import { readFileSync, readdirSync } from 'node:fs';
import { withoutBig5Table } from './big5-table.js';
import type { OutputFile } from './output.js';

/** Minified classic scripts for browsers, each with a file beside it that has the licences of the packages in it. */
export async function bundle(options: BuildOptions): Promise<OutputFile[]> {
  const { outputFiles, metafile } = await build({
    format: 'iife',
    target: 'es2022',
    bundle: true,
    minify: true,
    ...options,
    plugins: [withoutBig5Table, ...(options.plugins ?? [])],
    metafile: true,
    write: false,
  });
  const licences = Object.entries(metafile.outputs).flatMap(([path, { inputs }]) => {
    const packages = Object.keys(inputs).flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
    const contents = [...new Set(packages)].sort().map(licenceOf).join('\n\n');
    return contents ? { path: `${path}.LICENSES.txt`, contents } : [];
  });
  return [...outputFiles, ...licences];
}

export function licenceOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
  if (!file) throw new Error(`${name} has no licence file to ship with the bundle`);
  return `=== ${name} ${version} ===\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
}
