// The JSON that `build` takes, which may be too long for one string.
import { formatPath } from '../errors.js';
import { BinaryError, fromJson } from '../index.js';
import { parseJson, type Continuation } from '../io/json-parser.js';
import { fromHex, reviveTags } from '../io/json-tags.js';
import type { TextFault } from '../io/text-file.js';
import { joinBytes } from '../view/bytes.js';
import { BAD_DATA, Failure } from './failure.js';
import { nameOf, openChunks } from './files.js';
import { showingProgress } from './terminal/progress.js';
import { TextFile } from './text-file.js';

/** Up to this size the text is kept, to point at the place of a value that cannot be written. */
const MOST_KEPT = 64 * 2 ** 20;

export async function readValue(path: string): Promise<{ value: unknown; file?: TextFile }> {
  const name = nameOf(path);
  const chunks: Uint8Array[] = [];
  for await (const chunk of (await openChunks(path)).chunks) chunks.push(chunk);
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  if (size > MOST_KEPT)
    return { value: showingProgress('Reading', size, (onProgress) => parseChunks(chunks, name, onProgress)) };

  const file = new TextFile(name, Buffer.concat(chunks));
  try {
    return { value: fromJson(file.text), file };
  } catch (error) {
    if (!(error instanceof BinaryError)) throw error;
    const reason = error.reason.replace(/ \(line \d+, column \d+\)$/, '');
    throw new Failure(BAD_DATA, file.problemAt(file.positionOf(error.offset), reason));
  }
}

/** As `fromJson`. Each chunk is let go once it has been read. */
export function parseChunks(chunks: Uint8Array[], name: string, onProgress?: (done: number) => void): unknown {
  const [first, second] = chunks[0];
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  const decoder = new TextDecoder(encoding, { fatal: true });
  let [done, linesBefore] = [0, 0];
  const fail = (message: string, line?: number) =>
    new Failure(BAD_DATA, { place: line ? `${name}:${line}` : name, message });
  const fault: TextFault = (reason, steps, { line }) =>
    fail(`${formatPath(steps) || 'the root'}: ${reason}`, linesBefore + line);

  function decode(chunk: Uint8Array): string {
    try {
      return decoder.decode(chunk, { stream: chunks.length > 0 });
    } catch {
      throw fail(`the file is not valid ${encoding}; save it as UTF-8`);
    }
  }

  chunks.reverse();
  const more: Continuation = {
    refill(text, at) {
      const chunk = chunks.pop();
      if (!chunk) return undefined;
      onProgress?.((done += chunk.length));
      for (let i = text.indexOf('\n'); i >= 0 && i < at; i = text.indexOf('\n', i + 1)) linesBefore++;
      return text.slice(at) + decode(chunk);
    },
    join(pieces, key) {
      if (key !== '$hex') return [...pieces].join('');
      const parts = [];
      let odd = '';
      for (const piece of pieces) {
        const digits = odd + piece.replace(/\s+/g, '');
        odd = digits.slice(digits.length - (digits.length % 2));
        parts.push(fromHex(digits.slice(0, digits.length - odd.length)));
      }
      // The text that is given back in place of bytes is refused where the tag is read.
      return odd || parts.includes(undefined) ? '…' : joinBytes(parts as Uint8Array[]);
    },
  };
  return parseJson('', fault, reviveTags, undefined, more);
}
