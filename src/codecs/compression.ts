import * as pako from 'pako';
import { BinaryError, expected, invalidData, invalidValue } from '../errors.js';
import { joinBytes, NO_BYTES, ownBytes } from '../view/bytes.js';
import { type BuiltInCodec, type Decoded, tooLarge } from './codec.js';

/** zlib tells the three formats apart by the sign and size of this parameter. Each has the largest window. */
const WINDOW_BITS = { deflate: -15, zlib: 15, gzip: 31 };
type Format = keyof typeof WINDOW_BITS;

const FIRST_CHUNK = 1024;
const LARGEST_CHUNK = 256 * 1024;

/** Asked for in a way that bundlers do not try to follow. */
const platformZlib = () => globalThis.process?.getBuiltinModule?.('node:zlib');

function inflater(format: Format): pako.ZStream {
  const stream = Object.assign(new pako.ZStream(), { input: NO_BYTES, output: NO_BYTES });
  pako.zlibInflateInit2(stream, WINDOW_BITS[format]);
  return stream;
}

const feed = (stream: pako.ZStream, input: Uint8Array) =>
  Object.assign(stream, { input, next_in: 0, avail_in: input.length });

const drain = (stream: pako.ZStream, size: number) =>
  Object.assign(stream, { output: new Uint8Array(size), next_out: 0, avail_out: size });

/** Uses zlib's own interface, as pako's `inflate` has no limit and does not say where the stream ended. */
function* inflateChunks(format: Format, chunks: Iterable<Uint8Array>): Generator<Uint8Array, number> {
  const stream = inflater(format);
  for (const chunk of chunks) {
    feed(stream, chunk);
    do {
      drain(stream, Math.min(stream.total_out + FIRST_CHUNK, LARGEST_CHUNK));
      const status = pako.zlibInflate(stream, pako.Z_FINISH);
      yield stream.output.subarray(0, stream.next_out);
      if (status === pako.Z_STREAM_END) return stream.total_in;
      if (status === pako.Z_BUF_ERROR) continue;
      // pako does not count what it took before it asked for a dictionary.
      const [taken, fault] =
        status === pako.Z_NEED_DICT ? [stream.next_in, 'needs a preset dictionary'] : [stream.total_in, stream.msg];
      throw invalidData(`expected ${format} data, found a fault in its first ${taken} bytes: ${fault}`);
    } while (!stream.avail_out);
  }
  throw new BinaryError('END_OF_DATA', `expected more ${format} data, found the end`);
}

function inflate(format: Format, input: Uint8Array, maxBytes: number): Decoded {
  const parts: Uint8Array[] = [];
  for (let chunks = inflateChunks(format, [input]), size = 0; ;) {
    const { done, value } = chunks.next();
    if (done) return { bytes: joinBytes(parts), consumed: value };
    if ((size += value.length) > maxBytes) throw tooLarge(maxBytes);
    parts.push(value);
  }
}

/** Up to three times as quick as pako. It gives nothing for a faulty stream, so that the words are pako's everywhere. */
function inflateOnPlatform(format: Format, input: Uint8Array, maxBytes: number): Decoded | undefined {
  const zlib = platformZlib();
  if (!zlib?.crc32 || maxBytes < 1) return undefined;
  // Node's own gunzip would go on to the next member, so pako passes the header and the trailer is checked here.
  const header = format === 'gzip' ? feed(inflater(format), input) : undefined;
  if (header && pako.zlibInflate(header, pako.Z_BLOCK) !== pako.Z_OK) return undefined;
  const start = header?.next_in ?? 0;
  try {
    // Node takes chunks this small from its pool.
    const options = { info: true, chunkSize: 4000, maxOutputLength: Math.min(Math.floor(maxBytes), 2 ** 32 - 1) };
    const run = format === 'zlib' ? zlib.inflateSync : zlib.inflateRawSync;
    const { buffer, engine } = run(start ? input.subarray(start) : input, options) as unknown as PlatformResult;
    const consumed = start + engine.bytesWritten;
    if (!header) return { bytes: ownBytes(buffer), consumed };
    const trailer = Buffer.from(input.subarray(consumed, consumed + 8));
    if (trailer.readUInt32LE(0) === zlib.crc32(buffer) && trailer.readUInt32LE(4) === buffer.length)
      return { bytes: ownBytes(buffer), consumed: consumed + 8 };
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge(maxBytes);
  }
  return undefined;
}

interface PlatformResult {
  buffer: Uint8Array;
  engine: { bytesWritten: number };
}

/** Setting up a compressor costs more than compressing a short text, so one that is done waits for the next. */
const idleDeflaters = new Map<string, pako.ZStream>();

function* deflateChunks(format: Format, chunks: Iterable<Uint8Array>, size: number, given: unknown) {
  const level = Number(given ?? 6);
  if (!/^\d$/.test(`${level}`)) throw invalidValue(expected('a compression level from 0 to 9', given));
  const key = format + level;
  const stream = idleDeflaters.get(key) ?? new pako.ZStream();
  if (idleDeflaters.delete(key)) pako.zlibDeflateReset(stream);
  // With its classic hash, pako writes the same bytes as zlib, which made most files. Node's zlib does not.
  else pako.zlibDeflateInit2(stream, level, 8, WINDOW_BITS[format], 8, pako.Z_DEFAULT_STRATEGY, true);
  // The room for output decides where stored blocks end, so it is the same wherever there could be two.
  const room = Math.min(size + 64, 16384);
  drain(stream, room);
  for (const chunk of chunks) {
    size -= chunk.length;
    const flush = size > 0 ? pako.Z_NO_FLUSH : pako.Z_FINISH;
    feed(stream, chunk);
    while (pako.zlibDeflate(stream, flush) !== pako.Z_STREAM_END && !stream.avail_out) {
      yield stream.output;
      drain(stream, room);
    }
  }
  yield stream.output.subarray(0, stream.next_out);
  idleDeflaters.set(key, feed(stream, NO_BYTES));
}

const compression = (format: Format): BuiltInCodec => ({
  findsItsEnd: true,
  arity: [0, 1],
  decode: (input, _, maxBytes) => inflateOnPlatform(format, input, maxBytes) ?? inflate(format, input, maxBytes),
  encode: (content, [level]) => joinBytes([...deflateChunks(format, [content], content.length, level)]),
  decodeChunks: (chunks) => inflateChunks(format, chunks),
  encodeChunks: (chunks, size, [level]) => deflateChunks(format, chunks, size, level),
});

export const deflate = compression('deflate');
export const zlib = compression('zlib');
/** One member. It is written with no name or time, so equal content gives equal bytes. */
export const gzip = compression('gzip');
