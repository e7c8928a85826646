import type { Readable } from 'node:stream';

/** What gives values one after another. Node streams are async iterables, and not every browser's streams are. */
export type Flow = ReadableStream<unknown> | AsyncIterable<unknown> | Iterable<unknown>;

type Step = { done?: boolean; value?: unknown };

/** A flow that is being read. */
export interface Tap {
  next(): Step | Promise<Step>;
  /** Lets go of the flow, even while `next` is waiting. One that is not done is cancelled. */
  release(isDone?: boolean): void;
}

export const has = <T>(value: unknown, key: keyof T): value is T => key in Object(value);
export const ignore = (): void => {};

export const isAsync = (value: unknown): boolean =>
  has<ReadableStream>(value, 'getReader') || has<AsyncIterable<unknown>>(value, Symbol.asyncIterator);

export const isFlow = (value: unknown): value is Flow =>
  isAsync(value) || has<Iterable<unknown>>(value, Symbol.iterator);

/** A Node stream that fails before it is read would end the process. With a listener, it tells its reader. */
export function holdError(source: unknown): void {
  if (has<Readable>(source, 'pipe')) source.on?.('error', ignore);
}

export function tap(flow: Flow): Tap {
  if (has<ReadableStream>(flow, 'getReader')) {
    const reader = flow.getReader();
    return {
      next: () => reader.read(),
      release: () =>
        void reader
          .cancel()
          .finally(() => reader.releaseLock())
          .catch(ignore),
    };
  }
  holdError(flow);
  const iterator = iteratorOf(flow);
  async function cancel(): Promise<void> {
    // A Node stream's iterator would put off `return` until the chunk that it waits for has come.
    (flow as { destroy?(): void }).destroy?.();
    await iterator.return?.();
  }
  return { next: () => iterator.next(), release: (isDone) => void (isDone || cancel().catch(ignore)) };
}

function iteratorOf(flow: AsyncIterable<unknown> | Iterable<unknown>): AsyncIterator<unknown> | Iterator<unknown> {
  // By default a Node socket is destroyed when its input ends, though replies may still be due.
  if (has<Readable>(flow, 'iterator')) return flow.iterator({ destroyOnReturn: false });
  return Symbol.asyncIterator in flow ? flow[Symbol.asyncIterator]() : flow[Symbol.iterator]();
}
