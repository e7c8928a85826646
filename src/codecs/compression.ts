import * as pako from 'pako';
import { BinaryError, expected, invalidData, invalidValue } from '../errors.js';
import { type BuiltInCodec, type Decoded, tooLarge } from './codec.js';

/** zlib tells the three formats apart by the sign and size of this parameter. Each has the largest window. */
const WINDOW_BITS = { deflate: -15, zlib: 15, gzip: 31 };
type Format = keyof typeof WINDOW_BITS;

/** Uses zlib's own interface, as pako's `inflate` has no limit and does not say where the stream ended. */
function inflate(format: Format, input: Uint8Array, maxBytes: number): Decoded {
  const stream = Object.assign(new pako.ZStream(), { input, avail_in: input.length, output: new Uint8Array(0) });
  pako.zlibInflateInit2(stream, WINDOW_BITS[format]);
  let status;
  do {
    // One byte past the limit tells data that ends there from data that goes on.
    const output = new Uint8Array(Math.min(stream.next_out * 2 + 4096, Math.max(maxBytes, 0) + 1));
    output.set(stream.output);
    stream.output = output;
    stream.avail_out = output.length - stream.next_out;
    status = pako.zlibInflate(stream, pako.Z_FINISH);
    if (stream.next_out > maxBytes) throw tooLarge(maxBytes);
  } while (status === pako.Z_BUF_ERROR && !stream.avail_out);

  const { output, next_out: size, next_in: consumed } = stream;
  if (status === pako.Z_STREAM_END) return { bytes: output.slice(0, size), consumed };
  if (status === pako.Z_BUF_ERROR) throw new BinaryError('END_OF_DATA', `expected more ${format} data, found the end`);
  const fault = status === pako.Z_NEED_DICT ? 'needs a preset dictionary' : stream.msg;
  throw invalidData(`expected ${format} data, found a fault in its first ${consumed} bytes: ${fault}`);
}

const compression = (format: Format): BuiltInCodec => ({
  findsItsEnd: true,
  arity: [0, 1],
  decode: (input, _, maxBytes) => inflate(format, input, maxBytes),
  encode(content, [given]) {
    const level = Number(given ?? 6);
    if (!/^\d$/.test(`${level}`)) throw invalidValue(expected('a compression level from 0 to 9', given));
    // With its classic hash, pako writes the same bytes as zlib, which made most files.
    return pako.deflate(content, { level, windowBits: WINDOW_BITS[format], legacyHash: true });
  },
});

export const deflate = compression('deflate');
export const zlib = compression('zlib');
/** One member. It is written with no name or time, so equal content gives equal bytes. */
export const gzip = compression('gzip');
