import { loadData, type Source } from '../io/load.js';
import { saveData, type Destination, type NodeWritable } from '../io/save.js';
import { writeNodeStream } from '../io/save-stream.js';
import { asNative } from './view/memory.js';

/** Node's kind of callback. */
export type Callback<Result> = (error: Error | null, result?: Result) => void;

/** Gives the outcome of `work` to the last of `args` if that is a function, and otherwise returns its promise. */
export function settle<Result>(args: unknown[], work: (...args: never[]) => Promise<Result>): Promise<Result> | void {
  const callback = args.at(-1) as Callback<Result>;
  if (typeof callback !== 'function') return work(...(args as never[]));
  // Outside the promise, what the callback throws is an uncaught exception, as it is for any other callback.
  work(...(args.slice(0, -1) as never[])).then(
    (result) => queueMicrotask(() => (result === undefined ? callback(null) : callback(null, result))),
    (error) => queueMicrotask(() => callback(error)),
  );
}

export const loadBytes = async (source: Source): Promise<Uint8Array> => asNative(await loadData(source));

/** A Node stream stays open, since programs write more to it or end it themselves. */
export async function saveBytes(bytes: Uint8Array, destination: Destination, mimeType?: string): Promise<void> {
  const stream = destination as NodeWritable;
  if (typeof stream?.write !== 'function') return saveData(bytes, destination, mimeType);
  const copy = asNative(new Uint8Array(bytes));
  if ('writableEnded' in stream) return writeNodeStream([copy], stream, true);
  return new Promise((resolve, reject) => stream.write(copy, (error) => (error ? reject(error) : resolve())));
}
