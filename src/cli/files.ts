// Files as the command line names them, where `-` is standard input or output.
import { fstatSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { Binary } from '../index.js';
import { saveFile } from '../io/save-file.js';
import { badUsage, cannot } from './failure.js';
import { print } from './terminal/output.js';
import { showingProgress } from './terminal/progress.js';

export const STANDARD = '-';

export const nameOf = (path: string): string => (path === STANDARD ? 'stdin' : path);

let isInputTaken = false;

function standardInput(): AsyncIterable<Uint8Array> {
  if (isInputTaken) throw badUsage('only one file can come from standard input');
  // Node would give a folder as a stream with nothing in it.
  if (fstatSync(0).isDirectory()) throw badUsage('cannot read stdin: it is a folder');
  isInputTaken = true;
  return process.stdin;
}

export async function readBytes(path: string, hint?: string): Promise<Uint8Array> {
  try {
    // As a URL, a path such as `data:1.bin` cannot be taken for anything but a file.
    return await Binary.loadData(path === STANDARD ? standardInput() : pathToFileURL(path));
  } catch (error) {
    if (!(error instanceof RangeError)) throw cannot(`read ${nameOf(path)}`, error, hint);
    throw badUsage(`${nameOf(path)} is too large to read at once`, 'give it as a file, or use `dump --stream PATH`');
  }
}

/** A file as its bytes arrive, and its size if it has one. */
export async function openChunks(path: string): Promise<{ chunks: AsyncGenerator<Uint8Array>; size?: number }> {
  const fail = (error: unknown): never => {
    throw cannot(`read ${nameOf(path)}`, error);
  };
  const handle = path === STANDARD ? undefined : await open(path).catch(fail);
  const stats = fstatSync(handle?.fd ?? 0);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* handle?.createReadStream() ?? standardInput();
    } catch (error) {
      fail(error);
    }
  }
  return { chunks: chunks(), size: stats.isFile() ? stats.size : undefined };
}

export function refuseTerminal(output = STANDARD): void {
  if (output === STANDARD && process.stdout.isTTY)
    throw badUsage('binary data is not written to a terminal', 'name a file with -o, or redirect the output');
}

type Piece = Uint8Array | string;

/** A path gets the whole content or stays as it was. */
export async function savePieces(pieces: Iterable<Piece>, path = STANDARD, size?: number): Promise<void> {
  // Progress would get in among what a terminal is shown.
  if (path === STANDARD && process.stdout.isTTY) return print(pieces);
  await showingProgress('Writing', size, async (onProgress) => {
    function* parts(): Generator<Uint8Array> {
      let done = 0;
      for (const part of batched(pieces)) {
        yield part;
        onProgress((done += part.length));
      }
    }
    if (path === STANDARD) return print(parts());
    await saveFile(parts(), pathToFileURL(path)).catch((error) => Promise.reject(cannot(`write ${path}`, error)));
  });
}

const BATCH_LENGTH = 2 ** 16;

/** Short texts joined, so that each does not cost a write. */
function* batched(pieces: Iterable<Piece>): Generator<Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string' && (text += piece).length < BATCH_LENGTH) continue;
    if (text) yield Buffer.from(text);
    text = '';
    if (typeof piece !== 'string') yield piece;
  }
  if (text) yield Buffer.from(text);
}

export const save = (content: Piece, path?: string): Promise<void> => savePieces([content], path);
