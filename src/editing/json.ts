import { LargeBytes } from '../file/large-bytes.js';
import { jsonPieces, type JsonOptions } from '../io/json.js';
import { peek } from './entries.js';

/** The text of `toJson` in pieces. The large blobs of an opened file pass through without being held. */
export const jsonOf = (value: unknown, indent: number, options: JsonOptions = {}): Iterable<string> =>
  jsonPieces(value, indent, options, { get: peek, chunks: (bytes) => new LargeBytes(bytes) });
