import { loadLinked } from '../typeset/imports.js';
import { bytesOf } from '../view/bytes.js';
import { importLocator } from './locate-import.js';
import { asFile, fileSystem, isPlace } from './node.js';
import { parseTypeset } from './parse-typeset.js';
import { bytesInMemory, openSource, type Source } from './source.js';

export type { Source };

/** All the bytes of a source. Bytes that are already in memory are not copied. */
export async function loadData(source: Source, signal?: AbortSignal): Promise<Uint8Array> {
  const file = asFile(source);
  if (file !== undefined) return bytesOf(await (await fileSystem()).readFile(file));
  return bytesInMemory(source) ?? collect(source, signal);
}

/** A typeset at a path or URL comes with those that it imports. */
export async function loadTypeset(source: Source): Promise<Record<string, unknown>> {
  const load = async (from: Source) => parseTypeset(await loadData(from));
  return isPlace(source) ? loadLinked(`${source}`, load, await importLocator()) : load(source);
}

/** Loads both at once, since a Node stream that has to wait for its reader may lose its data or its error. */
export async function loadWithTypeset(source: Source, typeset: Source): Promise<[Uint8Array, Record<string, unknown>]> {
  const loading = new AbortController();
  try {
    return await Promise.all([loadData(source, loading.signal), loadTypeset(typeset)]);
  } catch (error) {
    loading.abort();
    throw error;
  }
}

async function collect(source: Source, signal?: AbortSignal): Promise<Uint8Array> {
  const chunks = await openSource(source, signal);
  signal?.addEventListener('abort', chunks.release);
  const parts: Uint8Array[] = [];
  try {
    for (let chunk; !signal?.aborted && (chunk = await chunks.next());) parts.push(chunk.slice());
  } finally {
    chunks.release();
  }
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}
