import { isRecord, isTypeset, type Fields } from './descriptor.js';

export const IMPORTS = 'jBinary.imports';

/** The names in all the `['import', name]` of a typeset that was read from JSON. */
export function importedNames(typeset: Fields): string[] {
  const names = new Set<string>();
  const parts = new Set<unknown>(Object.values({ ...typeset, [IMPORTS]: null }));
  for (const part of parts) {
    if (Array.isArray(part) && part[0] === 'import' && typeof part[1] === 'string') names.add(part[1]);
    if (isTypeset(part) && part[IMPORTS]) continue;
    if (typeof part === 'object' && part) for (const inner of Object.values(part)) parts.add(inner);
  }
  return [...names];
}

/**
 * Loads the typeset at `place`, and into its `jBinary.imports` all that it imports and does not hold.
 * `locate` gives the place of a shipped name or of a path relative to another place.
 */
export async function loadLinked(
  place: string,
  load: (place: string) => Fields | Promise<Fields>,
  locate: (name: string, from: string) => string,
  loaded = new Map<string, Fields>(),
): Promise<Fields> {
  const typeset = await load(place);
  loaded.set(place, typeset);
  for (const name of importedNames(typeset)) {
    const imports = typeset[IMPORTS] ?? {};
    if (!isRecord(imports) || Object.hasOwn(imports, name)) continue;
    const other = locate(name, place);
    typeset[IMPORTS] = { ...imports, [name]: loaded.get(other) ?? (await loadLinked(other, load, locate, loaded)) };
  }
  return typeset;
}
