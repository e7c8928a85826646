import type { Readable } from 'node:stream';
import { describe, expected } from '../errors.js';
import { bytesOf, isMemory } from '../view/bytes.js';
import { has, isFlow, tap, type Flow } from './flow.js';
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

/** The streams and iterators that have been read here. A second reading would find them empty. */
const used = new WeakSet<object>();

export async function openSource(source: Source, signal?: AbortSignal): Promise<Chunks> {
  const file = asFile(source);
  if (file !== undefined) return chunksOf((await (await fileSystem()).open(file)).createReadStream());
  if (isPlace(source)) return openSource(await fetch(`${source}`, { signal }));
  const bytes = bytesInMemory(source);
  if (bytes) return chunksOf([bytes]);
  if (has<Response>(source, 'ok') && !source.ok) {
    if (isFlow(source.body) && !source.body.locked) tap(source.body).release();
    throw new Error(`cannot load ${source.url || 'the response'}: HTTP status ${source.status}`);
  }
  if (isUsedUp(source)) throw new TypeError('the source has already been read');
  if (has<Response>(source, 'ok')) return openSource(source.body ?? []);
  if (isBlob(source)) return openSource(source.stream?.() ?? (await readBlob(source)));
  if (isFlow(source)) return chunksOf(source);
  throw new TypeError(expected('a path, a URL, a Blob, a Response, a stream or bytes', source));
}

const isUsedUp = (source: unknown): boolean =>
  used.has(source as object) || (source as Response)?.bodyUsed || (source as Readable)?.readableEnded;

const isBlob = (source: unknown): source is Blob =>
  has<Blob>(source, 'size') && ('stream' in source || 'slice' in source);

/** jsdom's Blobs have no `stream`. */
function readBlob(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onloadend = () => (reader.error ? reject(reader.error) : resolve(reader.result as ArrayBuffer));
    reader.readAsArrayBuffer(blob);
  });
}

function chunksOf(flow: Flow): Chunks {
  const { next, release } = tap(flow);
  let isDone: boolean | undefined;
  return {
    async next() {
      const { done, value } = await next();
      isDone = done;
      const bytes = done ? undefined : bytesInMemory(value);
      if (done || bytes) return bytes;
      throw new TypeError(`expected a stream of bytes, found a chunk that is ${describe(value)}`);
    },
    release() {
      if (has<ReadableStream>(flow, 'getReader') || has<Iterator<unknown>>(flow, 'next')) used.add(flow);
      release(isDone);
    },
  };
}
