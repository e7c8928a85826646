import { type BinaryError, pastLimit } from '../errors.js';

/** A transformation of bytes, for `options.codecs`. The arguments are those that follow its name in the typeset. */
export interface Codec {
  decode(bytes: Uint8Array, ...args: never[]): Uint8Array;
  encode(bytes: Uint8Array, ...args: never[]): Uint8Array;
}

export interface Decoded {
  bytes: Uint8Array;
  /** How many bytes of the input the encoded data took. */
  consumed: number;
}

export interface BuiltInCodec {
  decode(bytes: Uint8Array, args: unknown[], maxBytes: number): Decoded;
  encode(bytes: Uint8Array, args: unknown[]): Uint8Array;
  /** Whether the encoded data says where it ends. If not, it takes all the input. */
  findsItsEnd: boolean;
  /** Whether the encoded data is as long as the decoded. */
  keepsLength?: boolean;
  /** For data too large to hold. It returns how many bytes the encoded data took. */
  decodeChunks?(chunks: Iterable<Uint8Array>): Generator<Uint8Array, number>;
  encodeChunks?(chunks: Iterable<Uint8Array>, size: number, args: unknown[]): Generator<Uint8Array, void>;
  arity: [min: number, max: number];
}

export const tooLarge = (maxBytes: number): BinaryError =>
  pastLimit(`the data decodes to more than ${maxBytes} bytes`, 'decodedBytes');
