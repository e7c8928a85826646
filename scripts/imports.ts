import { readFileSync } from 'node:fs';
import { ROOT, type Fields } from '../src/typeset/descriptor.js';
import { importedNames, IMPORTS } from '../src/typeset/imports.js';

/** Every array and text in a JSON value, and the value itself. */
const partsOf = (value: unknown): unknown[] =>
  typeof value === 'object' && value ? [value, ...Object.values(value).flatMap(partsOf)] : [value];

/** A shipped typeset with only its settings and the entries that `uses` lead to. */
function extract(name: string, uses: unknown[]): Fields {
  const source: Fields = JSON.parse(readFileSync(`typesets/${name}.json`, 'utf8'));
  delete source[IMPORTS];
  const words = new Set(uses.flatMap(partsOf));
  for (const word of words) {
    if (typeof word === 'string' && Object.hasOwn(source, word))
      for (const next of partsOf(source[word])) words.add(next);
  }
  const isKept = (key: string) => words.has(key) || (key !== ROOT && key.startsWith('jBinary.'));
  const copy = Object.fromEntries(Object.entries(source).filter(([key]) => isKept(key)));
  const imports = importsFor(copy);
  return imports ? { ...copy, [IMPORTS]: imports } : copy;
}

/** What the `jBinary.imports` of a shipped typeset has to hold, if anything. */
export function importsFor(typeset: Fields): Fields | undefined {
  const calls = partsOf({ ...typeset, [IMPORTS]: null }).filter((part) => Array.isArray(part));
  const usesOf = (name: string) =>
    calls.flatMap((call) => (call[0] === 'import' && call[1] === name ? [call[2] ?? ROOT] : []));
  const copies = importedNames(typeset).map((name) => [name, extract(name, usesOf(name))]);
  return copies.length > 0 ? Object.fromEntries(copies) : undefined;
}
