import type * as fs from 'node:fs/promises';
import type * as module from 'node:module';
import type * as path from 'node:path';
import type * as url from 'node:url';
import { classOf } from '../view/bytes.js';

interface Modules {
  'node:fs/promises': typeof fs;
  'node:module': typeof module;
  'node:fs': typeof import('node:fs');
  'node:os': typeof import('node:os');
  'node:path': typeof path;
  'node:url': typeof url;
}

export const nodeProcess: NodeJS.Process | undefined = globalThis.process;

export const hasFiles = (): boolean => Boolean(nodeProcess?.versions?.node);

/** One of Node's modules, asked for in a way that bundlers do not try to follow. */
export async function nodeModule<Name extends keyof Modules>(name: Name): Promise<Modules[Name]> {
  // Node has `getBuiltinModule` from 20.16 on. It also works where `import()` does not, as in Jest.
  return nodeProcess?.getBuiltinModule?.(name) ?? import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}

export const fileSystem = (): Promise<typeof fs> => nodeModule('node:fs/promises');

/** Whether it is a path or a URL. */
export const isPlace = (value: unknown): value is string | URL => typeof value === 'string' || classOf(value) === 'URL';

/** The file that a path or a `file:` URL names. Any other URL, and any place in a browser, gives nothing. */
export function asFile(place: unknown): string | URL | undefined {
  if (!hasFiles() || !isPlace(place)) return undefined;
  if (/^file:/i.test(`${place}`)) return new URL(`${place}`);
  return typeof place !== 'string' || /^(https?|data|blob):/i.test(place) ? undefined : place;
}
