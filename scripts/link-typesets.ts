// A shipped typeset has to work by itself, so it ends with a copy of what it imports. Run this to refresh the copies.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { FORMATS } from './entries.js';
import { importsFor } from './imports.js';

const COPIES = /(,\n {2}"jBinary\.imports": .*)?\n}\n$/s;

for (const name of FORMATS) {
  const path = `typesets/${name}.json`;
  const text = readFileSync(path, 'utf8');
  const imports = importsFor(JSON.parse(text));
  const ending = imports ? `,\n  "jBinary.imports": ${JSON.stringify(imports)}\n}\n` : '\n}\n';
  const linked = await format(
    text.replace(COPIES, () => ending),
    { ...(await resolveConfig(path)), filepath: path },
  );
  if (linked !== text) writeFileSync(path, linked);
}
