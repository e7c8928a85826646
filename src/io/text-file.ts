import { expected, TypesetError, type TextPosition } from '../errors.js';
import { bytesOf, isMemory } from '../view/bytes.js';
import { MalformedText } from '../view/text/encoding.js';
import { findEncoding } from '../view/text/index.js';

/** Makes the error for a fault in a text. `index` is the same place as `position`. */
export type TextFault = (reason: string, steps: (string | number)[], position: TextPosition, index: number) => Error;

export const typesetFault: TextFault = (reason, steps, position) => new TypesetError(reason, steps, position);

export function positionIn(text: string, index: number): TextPosition {
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** Without a byte-order mark, the zeros beside the first character tell: in JSON and YAML it is ASCII. */
function detectEncoding([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0) return 'utf-32be';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'utf-16be';
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  return 'utf-8';
}

/**
 * The text of a file in UTF-8, UTF-16 or UTF-32, less any byte-order mark. A code page is never guessed.
 *
 * @example
 * ```js
 * import { decodeTextFile } from 'bytewright';
 *
 * decodeTextFile(Uint8Array.of(0xff, 0xfe, 0x68, 0, 0x69, 0)); // → 'hi'
 * ```
 */
export function decodeTextFile(file: string | ArrayBufferLike | ArrayBufferView, fault = typesetFault): string {
  if (typeof file !== 'string' && !isMemory(file)) throw new TypeError(expected('text or bytes', file));
  const text = typeof file === 'string' ? file : decode(bytesOf(file), fault);
  return text.replace(/^\ufeff+/, '');
}

function decode(bytes: Uint8Array, fault: TextFault): string {
  const encoding = findEncoding(detectEncoding(bytes))!;
  try {
    return encoding.decode(bytes, 0, bytes.length);
  } catch (error) {
    if (!(error instanceof MalformedText)) throw error;
    const before = encoding.decode(bytes, 0, error.index).replace(/^\ufeff+/, '');
    const reason = `the file is not valid ${encoding.name}; save it as UTF-8`;
    throw fault(reason, [], positionIn(before, before.length), before.length);
  }
}
