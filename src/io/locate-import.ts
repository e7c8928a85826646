import { describe, TypesetError } from '../errors.js';
import { asFile, hasFiles, nodeModule } from './node.js';

/** Gives the place of what the typeset at `from` imports. A URL's relative imports are never files. */
export async function importLocator(): Promise<(name: string, from: string) => string> {
  const [path, module] = hasFiles() ? [await nodeModule('node:path'), await nodeModule('node:module')] : [];
  return (name, from) => {
    const file = asFile(from);
    const isPath = typeof file === 'string';
    if (/^\.\.?\//.test(name)) {
      return isPath ? path!.resolve(from, '..', name) : new URL(name, new URL(from, globalThis.location?.href)).href;
    }
    // The shipped formats are not in the core, so they are taken from the package where it is installed.
    for (const base of module && /^[\w-]+$/.test(name)
      ? [isPath ? path!.resolve(from) : file, path!.resolve('_')]
      : []) {
      try {
        return module!.createRequire(base!).resolve(`bytewright/typesets/${name}.json`);
      } catch {
        // It may be installed in the next place.
      }
    }
    throw new TypesetError(
      `cannot find the shipped format ${describe(name)}; import a file by a path that starts with ./`,
    );
  };
}
