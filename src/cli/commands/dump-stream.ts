import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { isMany, stepsOf } from '../../editing/paths.js';
import { selector } from '../../editing/selection.js';
import { detect } from '../../formats/index.js';
import { BinaryError, streamItems, toJson } from '../../index.js';
import { BAD_DATA, Failure } from '../failure.js';
import { nameOf, openChunks, STANDARD } from '../files.js';
import { gunzippedName, meansInside } from '../input.js';
import { explainDamage, libraryOptions } from '../limits.js';
import type { ReadingFlags } from '../reading.js';
import { Output } from '../terminal/output.js';
import { Progress, shareOf } from '../terminal/progress.js';
import { plural, printableCode } from '../terminal/text.js';
import { rootedAt, TypesetSource } from '../typesets.js';

/** Enough for the signature of any shipped format: tar's takes a whole header. */
const SIGNATURE_BYTES = 512;

/** Prints each item of the array at `arrayPath` as a line of JSON. */
export async function dumpStream(path: string, arrayPath: string, flags: ReadingFlags): Promise<void> {
  const given = flags.typeset === undefined ? undefined : await TypesetSource.open(flags.typeset, flags);
  let { chunks, size } = await openChunks(path);
  let name = nameOf(path);
  try {
    let head = given?.file ? new Uint8Array() : await readSignature(chunks);
    if (flags.gunzip || meansInside(head, given, stepsOf(arrayPath)[0])) {
      [chunks, size] = [gunzip(join(head, chunks), name), undefined];
      name = gunzippedName(name);
      head = given ? new Uint8Array() : await readSignature(chunks);
    }
    const source = given ?? TypesetSource.recognize(head, name);
    await source.use((typeset) => {
      const rooted = rootedAt(typeset, flags.type);
      const items = streamItems(join(head, chunks), rooted, arrayPath.replace(/^\./, ''), libraryOptions(flags));
      return printItems(items, flags, () => shareOf(items.bytesRead, size));
    });
  } catch (error) {
    throw error instanceof BinaryError ? new Failure(BAD_DATA, explainDamage(name, error)) : error;
  } finally {
    // Otherwise the program would wait for whatever writes to it to end.
    if (path === STANDARD) process.stdin.destroy();
  }
}

/** It waits for no more than it needs, since a live source may take its time. */
async function readSignature(chunks: AsyncIterator<Uint8Array>): Promise<Uint8Array> {
  let head = new Uint8Array();
  while (head.length < SIGNATURE_BYTES && !detect(head)) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  return head;
}

async function* join(head: Uint8Array, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield head;
  yield* rest;
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  try {
    // A fault in either stream comes out of the loop.
    yield* pipeline(Readable.from(chunks), createGunzip(), () => {});
  } catch (error) {
    if (!String(Object(error).code).startsWith('Z_')) throw error;
    throw new Failure(BAD_DATA, { place: name, message: `the gzip data is damaged: ${(error as Error).message}` });
  }
}

async function printItems(items: AsyncIterable<unknown>, flags: ReadingFlags, share: () => string): Promise<void> {
  let count = 0;
  const { select: path = [] } = flags;
  const select = selector(path);
  const progress = new Progress(() => `${plural(count, 'item')}, ${share()}`);
  const output = new Output(process.stdout.isTTY ? () => progress.clear() : undefined);
  progress.keepUpdated();
  try {
    for await (const value of items) {
      const values = select({ name: count++, value }).matches.map(({ entry }) => entry.value);
      // Items differ, so one that lacks the selected part is no error. It keeps its line.
      await output.write(`${printableCode(toJson(path.some(isMany) ? values : (values[0] ?? null)))}\n`);
    }
  } finally {
    await output.flush();
    progress.finish();
  }
}
