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
  arity: [min: number, max: number];
}

export const tooLarge = (maxBytes: number): BinaryError =>
  pastLimit(`the data decodes to more than ${maxBytes} bytes`, 'decodedBytes');
