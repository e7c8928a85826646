import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { Writable } from 'node:stream';

const BATCH_LENGTH = 64 * 1024;

/** Node's own stream to a file takes a short write, as on a full disk, for a whole one. */
export const standardOutput: Writable =
  (process.stdout as Writable) instanceof Socket
    ? process.stdout
    : new Writable({
        write(chunk: Uint8Array, _encoding, done) {
          try {
            writeFileSync(process.stdout.fd, chunk);
          } catch (error) {
            return done(error as Error);
          }
          done();
        },
      });

/** Standard output, in batches. Whoever awaits `write` goes no faster than the reader of the pipe. */
export class Output {
  #batch = '';
  #timer: NodeJS.Immediate | undefined;

  constructor(readonly beforeWrite?: () => void) {}

  async write(piece: string | Uint8Array): Promise<void> {
    if (typeof piece !== 'string') {
      this.#send();
      this.beforeWrite?.();
      standardOutput.write(piece);
      return this.flush();
    }
    this.#batch += piece;
    if (this.#batch.length >= BATCH_LENGTH || standardOutput.writableNeedDrain) return this.flush();
    // A short batch leaves as soon as the program waits for input, so that a live stream is shown live.
    this.#timer ??= setImmediate(() => this.#send());
  }

  async flush(): Promise<void> {
    this.#send();
    if (standardOutput.writableNeedDrain) await once(standardOutput, 'drain');
  }

  #send(): void {
    clearImmediate(this.#timer);
    this.#timer = undefined;
    if (!this.#batch) return;
    this.beforeWrite?.();
    standardOutput.write(this.#batch);
    this.#batch = '';
  }
}

export async function print(pieces: Iterable<string | Uint8Array>): Promise<void> {
  const output = new Output();
  for (const piece of pieces) await output.write(piece);
  await output.flush();
}

export async function printLines(lines: Iterable<string>): Promise<void> {
  const output = new Output();
  for (const line of lines) await output.write(`${line}\n`);
  await output.flush();
}
