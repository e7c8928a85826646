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
 * ```ts
 * for await (const packet of streamItems('capture.pcap', pcap, 'packets')) console.log(packet.seconds);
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

/** Writes `options.header`, and `items` as the array at `path`, taking items only as fast as the destination does. */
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
