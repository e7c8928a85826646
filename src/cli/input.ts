// The file that a command reads, opened so that only what is needed of it is read.
import { pathToFileURL } from 'node:url';
import { closerFormat } from '../editing/closer-format.js';
import { peek } from '../editing/entries.js';
import { LargeBytes } from '../file/large-bytes.js';
import { Replayed } from '../file/stores.js';
import { detect, gzip } from '../formats/index.js';
import { Binary, BinaryError, type OpenedBinary, type Options, type Typeset } from '../index.js';
import { paged } from '../view/paged.js';
import { BAD_DATA, badUsage, cannot, Failure } from './failure.js';
import { nameOf, readBytes, STANDARD } from './files.js';
import { explainDamage } from './limits.js';
import { TypesetSource } from './typesets.js';
import type { Data } from './views/bytes.js';

/** A format is recognised by this much of a file. */
const HEAD_BYTES = 2 ** 20;

/** Opens what a path names, where `-` is standard input. */
export async function opening<Result>(
  path: string,
  open: (source: URL | Uint8Array) => Promise<Result>,
): Promise<Result> {
  try {
    return await open(path === STANDARD ? await readBytes(path) : pathToFileURL(path));
  } catch (error) {
    throw cannot(`read ${nameOf(path)}`, error);
  }
}

export class Input implements Data {
  readonly length: number;
  readonly head: Uint8Array;
  readonly #bytes: LargeBytes;

  /** `name` is what messages call it. */
  private constructor(
    readonly file: OpenedBinary,
    readonly name: string,
  ) {
    this.#bytes = file.bytesAt();
    this.length = this.#bytes.length;
    this.head = this.subarray(0, HEAD_BYTES);
  }

  static async open(path: string, options: Options, name = nameOf(path)): Promise<Input> {
    const open = async (source: URL | Uint8Array) =>
      Binary.open(source instanceof URL ? source : new LargeBytes(source), undefined, options);
    return opening(path, async (source) => new Input(await open(source), name));
  }

  subarray(from: number, to: number): Uint8Array {
    return this.#bytes.read(from, to);
  }

  get format(): string | undefined {
    return detect(this.head, this.name);
  }

  get closerFormat(): string | undefined {
    return closerFormat(this.format, this.head);
  }

  recognize(): TypesetSource {
    return TypesetSource.recognize(this.head, this.name);
  }

  as(typeset: Typeset): OpenedBinary {
    return this.file.as(typeset, true) as OpenedBinary;
  }

  /** The data in a gzip file. It is inflated as it is used, and never held. */
  async gunzip(options: Options): Promise<Input> {
    if (detect(this.head) !== 'gzip') throw badUsage(`${this.name} is not a gzip file`);
    try {
      const { members } = this.as(gzip).readAll() as { members: object[] };
      const parts = members.map((member) => new LargeBytes(peek(member, 'content') as Uint8Array));
      function* joined(): Generator<Uint8Array> {
        for (const part of parts) yield* part;
      }
      const size = parts.reduce((sum, part) => sum + part.length, 0);
      const content = new LargeBytes(paged(new Replayed(joined, size), 0, size));
      return new Input(await Binary.open(content, undefined, options), gunzippedName(this.name));
    } catch (error) {
      throw error instanceof BinaryError ? new Failure(BAD_DATA, explainDamage(this.name, error)) : error;
    }
  }
}

export const gunzippedName = (name: string): string => name.replace(/\.gz$/i, '').replace(/\.tgz$/i, '.tar');

/** Whether a command that is given a gzip file means the data inside: it names another format, or a field that gzip lacks. */
export function meansInside(head: Uint8Array, given: TypesetSource | undefined, firstStep: unknown): boolean {
  if (detect(head) !== 'gzip') return false;
  if (given) return !given.file && given.name !== 'gzip';
  return (
    firstStep !== undefined && !new Binary(0, gzip).resolver.resolve('jBinary.all').keys?.includes(firstStep as string)
  );
}
