// A stream may fail while the next part is awaited, so each writer races its work against that.
import type { Writable } from 'node:stream';
import { has, ignore } from './flow.js';
import type { Parts } from './save-file.js';

/** As much of a Node writable stream as saving needs. */
export interface NodeWritable {
  write(chunk: Uint8Array, done: (error?: Error | null) => void): unknown;
  end(done: (error?: Error | null) => void): unknown;
  destroy?(): unknown;
  on(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
  off(event: 'error' | 'close', listener: (error?: Error) => void): unknown;
}

export async function writeWebStream(parts: Parts, stream: WritableStream<Uint8Array>): Promise<void> {
  const writer = stream.getWriter();
  async function writeAll(): Promise<void> {
    for await (const part of parts) await writer.write(part);
    await writer.close();
  }
  try {
    const writing = writeAll();
    await Promise.race([writing, writer.closed.then(() => writing)]);
  } catch (error) {
    await writer.abort(error).catch(ignore);
    throw error;
  } finally {
    writer.releaseLock();
  }
}

/**
 * Middleware such as Express's `compression` replaces `write` and `end` with versions that take no callback. So a
 * real stream is followed by its events, as `pipe` does, and only a look-alike by its callbacks alone.
 */
export async function writeNodeStream(parts: Parts, stream: NodeWritable, staysOpen: boolean): Promise<void> {
  const real = has<Writable>(stream, 'writableEnded') ? stream : undefined;
  // Where no `finish` will come, only a callback tells that the bytes have left.
  const awaitsCallback = !real || (staysOpen && !Object.hasOwn(real, 'write'));
  let hasStopped = false;
  let stop: (error?: Error | null) => void = ignore;
  let proceed = ignore;
  const stopping = new Promise<never>((_, reject) => {
    stop = (error) => {
      hasStopped = true;
      reject(error || new Error('the stream closed early'));
    };
  });
  const step = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve) => start((error) => (error ? stop(error) : resolve())));

  async function writeAll(): Promise<void> {
    for await (const part of parts) {
      if (hasStopped) return;
      await step((done) => {
        proceed = done;
        if (stream.write(part, done) !== false && !awaitsCallback) done();
      });
    }
    if (staysOpen || hasStopped) return;
    await step((done) => {
      if (!real) return stream.end(done);
      // `close` may follow `finish` before this function goes on.
      real.once('finish', () => (real.off('close', stop), done()));
      real.end();
    });
  }

  const onDrain = () => proceed();
  stream.on('error', stop);
  stream.on('close', stop);
  real?.on('drain', onDrain);
  if (real?.destroyed || real?.writableEnded) stop(real.errored);
  try {
    await Promise.race([stopping, writeAll()]);
  } catch (error) {
    // The listeners stay, since a stream emits its error after it has told the callback.
    if (!staysOpen) stream.destroy?.();
    throw error;
  }
  stream.off('error', stop);
  stream.off('close', stop);
  real?.off('drain', onDrain);
}
