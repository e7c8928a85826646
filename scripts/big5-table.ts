// Browsers have Big5's Hong Kong supplement and Node does not, so builds for browsers leave our table of it out.
import { type Plugin, transformSync } from 'esbuild';
import table from '../src/view/text/big5-supplement.js';
import type { OutputFile } from './output.js';

/** Empties the table. */
export const withoutBig5Table: Plugin = {
  name: 'without-big5-table',
  setup: (plugin) => plugin.onLoad({ filter: /big5-supplement\.ts$/ }, () => ({ contents: 'export default {};' })),
};

/** Keeps the table in a module of its own, which `BROWSER_FIELD` tells users' bundlers to swap for an empty one. */
export const separateBig5Table: Plugin = {
  name: 'separate-big5-table',
  setup(plugin) {
    plugin.onResolve({ filter: /^\.\/big5-supplement\.js$/ }, ({ path }) => ({ path, external: true }));
  },
};

export const BROWSER_FIELD = { './big5-supplement.js': './big5-supplement.browser.js' };

export const big5Modules = (): OutputFile[] =>
  Object.entries({ 'big5-supplement': table, 'big5-supplement.browser': {} }).flatMap(([name, rows]) => {
    // Escaped, so that a bundle which keeps the table works in a page of any encoding.
    const { code } = transformSync(`(${JSON.stringify(rows)})`, { charset: 'ascii' });
    return [
      { path: `dist/esm/${name}.js`, contents: `export default ${code}` },
      { path: `dist/cjs/${name}.js`, contents: `module.exports = ${code}` },
    ];
  });
