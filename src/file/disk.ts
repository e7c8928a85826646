import { loadData } from '../io/load.js';
import { asFile, fileSystem, hasFiles, nodeModule } from '../io/node.js';
import { bytesInMemory, openSource, type Source } from '../io/source.js';
import { has, ignore } from '../io/flow.js';
import { PagedStore } from './stores.js';

declare const FileReaderSync: (new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }) | undefined;

const TICK_MS = 20;

const failure = (code: string, message: string): Error => Object.assign(new Error(message), { code });

/** Closes a file that its user has forgotten, once nothing can read from it. */
let abandoned: FinalizationRegistry<() => void> | undefined;

/** The bytes of a file or a Blob, for as long as it is open and unchanged. */
export class Disk extends PagedStore {
  #isClosed = false;

  constructor(
    readonly name: string,
    readonly length: number,
    /** Gives how the source has changed, if it has. */
    readonly read: (target: Uint8Array, from: number) => string | void,
    readonly release?: () => void,
  ) {
    super();
    if (release) (abandoned ??= new FinalizationRegistry((close) => close())).register(this, release, this);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.forgetPages();
    abandoned?.unregister(this);
    this.release?.();
  }

  override check(): void {
    this.fetch(new Uint8Array(Math.min(this.length, 1)), 0);
  }

  protected fetch(target: Uint8Array, from: number): void {
    if (this.#isClosed) throw failure('FILE_CLOSED', `${this.name} is closed; use its content before close()`);
    const change = this.read(target, from);
    if (change)
      throw failure('FILE_CHANGED', `${this.name} has changed since it was opened (${change}); open it again`);
  }
}

/** What cannot be read at an offset, such as a stream or a pipe, is first copied to where it can. */
export async function openDisk(source: Source): Promise<Disk> {
  const path = asFile(source);
  // Files that the kernel makes up, as in /proc, state a size of 0.
  const stats = path === undefined ? undefined : await (await fileSystem()).stat(path);
  if (stats?.isFile() && stats.size > 0) {
    // A change within the same tick of the file system's clock would leave the time as it is.
    if (Math.abs(Date.now() - stats.mtimeMs) < TICK_MS) await new Promise((done) => setTimeout(done, TICK_MS));
    return openFile(path!, `${path}`);
  }
  const name = `${path ?? (source as File).name ?? 'the file'}`;
  if (typeof FileReaderSync === 'function' && has<Blob>(source, 'size')) return openBlob(source, name);
  if (hasFiles() && !bytesInMemory(source)) return spool(source, name);
  const bytes = await loadData(source);
  return new Disk(name, bytes.length, (target, from) => target.set(bytes.subarray(from, from + target.length)));
}

async function openFile(path: string | URL, name: string): Promise<Disk> {
  const { openSync, readSync, fstatSync, closeSync } = await nodeModule('node:fs');
  const file = openSync(path, 'r');
  const { size, mtimeMs } = fstatSync(file);
  function read(target: Uint8Array, from: number) {
    for (let done = 0, got = 1; got && done < target.length; done += got)
      got = readSync(file, target, done, Math.min(target.length - done, 2 ** 30), from + done);
    // Asked after the read, so that a change during it shows too.
    const now = fstatSync(file);
    if (now.size !== size) return `it ${now.size < size ? 'shrank' : 'grew'} from ${size} to ${now.size} bytes`;
    return now.mtimeMs === mtimeMs ? undefined : 'it was written to';
  }
  return new Disk(name, size, read, closeSync.bind(null, file));
}

function openBlob(blob: Blob, name: string): Disk {
  const reader = new FileReaderSync!();
  return new Disk(name, blob.size, (target, from) => {
    try {
      return target.set(new Uint8Array(reader.readAsArrayBuffer(blob.slice(from, from + target.length))));
    } catch (error) {
      // A browser refuses to read a File that has changed.
      return (error as Error).message;
    }
  });
}

async function spool(source: Source, name: string): Promise<Disk> {
  const chunks = await openSource(source);
  const fs = await fileSystem();
  const path = `${(await nodeModule('node:os')).tmpdir()}/bytewright-${Math.random().toString(36).slice(2)}`;
  async function* parts(chunk: Uint8Array | undefined) {
    for (; chunk; chunk = await chunks.next()) yield chunk;
  }
  try {
    // A Node stream that has to wait for its reader may lose its error.
    await fs.writeFile(path, parts(await chunks.next()), { flag: 'wx', mode: 0o600 });
    return await openFile(path, name);
  } finally {
    chunks.release();
    // It lives on without a name until it is closed.
    await fs.unlink(path).catch(ignore);
  }
}
