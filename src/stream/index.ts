import { expected } from '../errors.js';
import type { Infer, Input, ItemAt, OrStated } from '../types/index.js';
import type { Fields, Typeset } from '../typeset/descriptor.js';
import { isAsync, isFlow, tap } from '../io/flow.js';
import { saveParts, type Destination } from '../io/save.js';
import type { Source } from '../io/source.js';
import { ItemReader } from './item-reader.js';
import { ItemStream, type StreamOptions } from './item-stream.js';
import { encodeItems, withoutPauses, withPauses, type WriteItemsOptions } from './write-items.js';

export type { ItemStream, StreamOptions, WriteItemsOptions };

/** The fields of a root that is a struct, of which a stream has only some. */
type HeaderOf<Root> = unknown extends Root ? Fields : Root extends readonly unknown[] ? Fields : Partial<Root>;

/**
 * The items of the array at `path` in the root type, as their bytes arrive. With no path, the root is the array.
 *
 * @example
 * ```js
 * import { streamItems } from 'bytewright';
 *
 * const chunks = [Uint8Array.of(0, 1, 0), Uint8Array.of(2)];
 * const words = [];
 * for await (const word of streamItems(chunks, { 'jBinary.all': ['array', 'uint16'] })) words.push(word);
 * words; // → [1, 2]
 * ```
 */
export function streamItems<Stated = unknown, const T extends Typeset = Typeset, const Path extends string = string>(
  source: Source,
  typeset: T,
  path: Path,
  options?: StreamOptions,
): ItemStream<OrStated<ItemAt<Infer<T>, Path>, Stated>, HeaderOf<Infer<T>>>;
export function streamItems<Stated = unknown, const T extends Typeset = Typeset>(
  source: Source,
  typeset: T,
  path?: string,
  options?: StreamOptions,
): ItemStream<OrStated<ItemAt<Infer<T>, ''>, Stated>>;
export function streamItems(source: Source, typeset: Typeset, path?: string, options: StreamOptions = {}): ItemStream {
  return new ItemStream(source, () => new ItemReader(typeset, path ?? '', options), options.signal);
}

/**
 * Writes `options.header`, and `items` as the array at `path`, taking items only as fast as the destination does.
 *
 * @example
 * ```js
 * import { writeItems } from 'bytewright';
 *
 * const bytes = [];
 * const destination = new WritableStream({ write: (chunk) => void bytes.push(...chunk) });
 * await writeItems(destination, [1, 2], { 'jBinary.all': ['array', 'uint16'] });
 * bytes; // → [0, 1, 0, 2]
 * ```
 */
export async function writeItems<const T extends Typeset, const Path extends string = ''>(
  destination: Destination,
  items: NoInfer<Iterable<ItemAt<Input<T>, Path>> | AsyncIterable<ItemAt<Input<T>, Path>>>,
  typeset: T,
  path?: Path,
  options: NoInfer<WriteItemsOptions<HeaderOf<Input<T>>>> = {},
): Promise<void> {
  if (!isFlow(items)) throw new TypeError(expected('items to iterate over', items));
  const source = tap(items);
  let isDone = false;
  try {
    const paced = isAsync(items) ? withPauses(source) : withoutPauses(source);
    const parts = encodeItems(paced, typeset, path ?? '', options as WriteItemsOptions);
    await saveParts(parts, destination, typeset['jBinary.mimeType']);
    isDone = true;
  } finally {
    source.release(isDone);
  }
}
