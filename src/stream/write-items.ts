import { BinaryError } from '../errors.js';
import type { Fields, Typeset } from '../typeset/descriptor.js';
import type { Options } from '../typeset/options.js';
import { isError } from '../view/realm.js';
import type { Tap } from '../io/flow.js';
import { ItemReader } from './item-reader.js';
import { ItemWriter } from './item-writer.js';
import { hostFor } from './target.js';

export interface WriteItemsOptions<Header = Fields> extends Options {
  /** The fields of the root, other than the array. */
  header?: Header;
  /** How many items will come, for a format that stores their count ahead of them. */
  count?: number;
}

const PART_SIZE = 1 << 16;

/** The bytes of the header, the items and what follows them, a part at a time. */
export async function* encodeItems(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  typeset: Typeset,
  path: string,
  options: WriteItemsOptions,
): AsyncGenerator<Uint8Array> {
  const writer = new ItemWriter(hostFor(typeset, path, options), path, options.header ?? {}, options.count);
  const reader = new ItemReader(typeset, path, { ...options, maxItemBytes: Infinity });
  let readCount = 0;

  /** Only reading shows whether the array ends where its items do, whatever kind of array it is. */
  function checked(part: Uint8Array, isLast = false): Uint8Array {
    reader.backlog.append(part);
    reader.backlog.hasEnded = isLast;
    while (!reader.isDone && !reader.isWaiting) readCount += reader.read().length;
    if (reader.failure || (reader.isDone && readCount !== writer.count)) {
      const cause = reader.failure?.error;
      const outcome = isError(cause) ? `fail: ${cause.message}` : `give ${readCount}`;
      throw new BinaryError('INVALID_VALUE', `reading these ${writer.count} items back would ${outcome}`, {
        cause,
      }).locate(path, writer.envelope.head.length);
    }
    return part;
  }

  yield checked(writer.take());
  for await (const item of items) {
    if (item !== PAUSE) writer.add(item);
    if (writer.pending >= (item === PAUSE ? 1 : PART_SIZE)) yield checked(writer.take());
  }
  yield checked(writer.finish(), true);
}

const PAUSE = Symbol();

/** The items of a synchronous flow. Releasing it is left to the caller. */
export const withoutPauses = ({ next }: Tap): Iterable<unknown> => ({
  [Symbol.iterator]: () => ({ next }) as Iterator<unknown>,
});

/** Puts in a `PAUSE` when the items keep the event loop waiting, so that those so far can be sent. */
export async function* withPauses(items: Tap): AsyncGenerator<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pause: (mark: typeof PAUSE) => void;
  const onTime = () => {
    timer = undefined;
    pause(PAUSE);
  };
  try {
    for (;;) {
      const next = items.next();
      timer ??= setTimeout(onTime);
      let result = await new Promise<Awaited<typeof next> | typeof PAUSE>((resolve, reject) => {
        pause = resolve;
        Promise.resolve(next).then(resolve, reject);
      });
      if (result === PAUSE) {
        yield PAUSE;
        result = await next;
      }
      if (result.done) return;
      yield result.value;
    }
  } finally {
    clearTimeout(timer);
  }
}
