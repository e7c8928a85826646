import type { FormatName } from './shipped.js';
import { SIGNATURES } from './signatures.js';

/**
 * The name of the shipped format that the bytes appear to be in, or `undefined`.
 * The content decides. The extension of `fileName` only breaks a tie, or stands in when there is no signature.
 *
 * @example
 * ```js
 * import { readFileSync } from 'node:fs';
 * import { detect } from 'bytewright/typesets';
 *
 * detect(readFileSync('test/fixtures/zip/plain.zip')); // → 'zip'
 * ```
 */
export function detect(data: ArrayBuffer | ArrayBufferView, fileName = ''): FormatName | undefined {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? '';
  const named = SIGNATURES.find(({ extensions }) => extensions.includes(extension));
  if (named?.matches(bytes)) return named.name;
  return (SIGNATURES.find(({ matches }) => matches(bytes)) ?? named)?.name;
}
