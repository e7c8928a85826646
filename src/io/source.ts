import type { Readable } from 'node:stream';
import { describe, expected } from '../errors.js';
import { bytesOf, isMemory } from '../view/bytes.js';
import { asFile, fileSystem, isPlace } from './node.js';

type Bytes = ArrayBufferLike | ArrayBufferView | readonly number[];

/** Where bytes come from. A string is a URL, or in Node a path. Node streams are async iterables. */
export type Source =
  | string
  | URL
  | Blob
  | Response
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | Iterable<Uint8Array>
  | Bytes;

/** A source that is being read. */
export interface Chunks {
  /** The next bytes, or nothing at the end. The source may reuse their memory once it is asked for more. */
  next(): Promise<Uint8Array | undefined>;
  /** Lets go of the source, even while `next` is waiting. */
  release(): void;
}

/** The bytes themselves, if the source is already in memory. */
export function bytesInMemory(source: unknown): Uint8Array | undefined {
  if (isMemory(source)) return bytesOf(source);
  if (!Array.isArray(source) || !source.every((item) => typeof item === 'number')) return undefined;
  const stray = source.find((item) => item !== (item & 0xff));
  if (stray !== undefined) throw new TypeError(expected('bytes from 0 to 255', stray));
  return new Uint8Array(source);
}

export async function openSource(source: Source, signal?: AbortSignal): Promise<Chunks> {
  const file = asFile(source);
  if (file !== undefined) return iterate((await (await fileSystem()).open(file)).createReadStream());
  if (isPlace(source)) return openSource(await fetch(source, { signal }));
  const bytes = bytesInMemory(source);
  if (bytes) return iterate([bytes]);
  if (has<Response>(source, 'ok')) {
    if (source.ok) return openSource(source.body ?? []);
    source.body?.cancel().catch(ignore);
    throw new Error(`cannot load ${source.url || 'the response'}: HTTP status ${source.status}`);
  }
  if (has<Blob>(source, 'stream') && has<Blob>(source, 'size')) return openSource(source.stream());
  if (has<ReadableStream>(source, 'getReader')) {
    const reader = source.getReader();
    return chunks(
      () => reader.read(),
      () => reader.cancel().finally(() => reader.releaseLock()),
    );
  }
  if (has<AsyncIterable<unknown>>(source, Symbol.asyncIterator)) return iterate(source);
  if (has<Iterable<unknown>>(source, Symbol.iterator)) return iterate(source);
  throw new TypeError(expected('a path, a URL, a Blob, a Response, a stream or bytes', source));
}

export const has = <T>(value: unknown, key: keyof T): value is T => key in Object(value);
export const ignore = (): void => {};

function iterate(source: AsyncIterable<unknown> | Iterable<unknown>): Chunks {
  const iterator = iteratorOf(source);
  let isDone = false;
  return chunks(
    async () => {
      const result = await iterator.next();
      isDone = Boolean(result.done);
      return result;
    },
    async () => {
      if (isDone) return;
      // A Node stream's iterator would put off `return` until the chunk that it waits for has come.
      (source as { destroy?(): void }).destroy?.();
      await iterator.return?.();
    },
  );
}

function iteratorOf(source: AsyncIterable<unknown> | Iterable<unknown>): AsyncIterator<unknown> | Iterator<unknown> {
  // By default a Node socket is destroyed when its input ends, though replies may still be due.
  if (has<Readable>(source, 'iterator')) return source.iterator({ destroyOnReturn: false });
  return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
}

function chunks(read: () => Promise<{ done?: boolean; value?: unknown }>, close: () => Promise<unknown>): Chunks {
  return {
    async next() {
      const { done, value } = await read();
      const bytes = done ? undefined : bytesInMemory(value);
      if (done || bytes) return bytes;
      throw new TypeError(`expected a stream of bytes, found a chunk that is ${describe(value)}`);
    },
    release: () => void close().catch(ignore),
  };
}
