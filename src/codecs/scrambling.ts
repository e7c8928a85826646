import { type BinaryError, expected, invalidData, invalidValue } from '../errors.js';
import { isBytes } from '../view/realm.js';
import { type BuiltInCodec, tooLarge } from './codec.js';

/** Changes each byte. A bad argument is the data's fault on read and the value's on write, hence `fault`. */
type Scramble = (bytes: Uint8Array, argument: unknown, fault: (reason: string) => BinaryError) => Uint8Array;

function scrambling(decode: Scramble, encode: Scramble): BuiltInCodec {
  return {
    findsItsEnd: false,
    keepsLength: true,
    arity: [1, 1],
    decode(bytes, [argument], maxBytes) {
      if (bytes.length > maxBytes) throw tooLarge(maxBytes);
      return { bytes: decode(bytes, argument, invalidData), consumed: bytes.length };
    },
    encode: (bytes, [argument]) => encode(bytes, argument, invalidValue),
  };
}

const isInteger = (value: unknown): value is number | bigint => typeof value === 'bigint' || Number.isInteger(value);
/** Signed bytes count, since a key may have been read as an `int8`. */
const isByte = (value: unknown): boolean => isInteger(value) && value >= -128 && value <= 255;

const applyKey: Scramble = (bytes, argument, fault) => {
  const given: ArrayLike<unknown> = isBytes(argument) || Array.isArray(argument) ? argument : [argument];
  if (!given.length || !Array.from(given).every(isByte)) {
    throw fault(expected('a key of one or more bytes', argument));
  }
  const key = Uint8Array.from(given, Number);
  const result = new Uint8Array(bytes.length);
  for (let i = 0; i < bytes.length; i++) result[i] = bytes[i] ^ key[i % key.length];
  return result;
};

function rotation(direction: 1 | -1): Scramble {
  return (bytes, bits, fault) => {
    if (!isInteger(bits)) throw fault(expected('a whole number of bits to rotate by', bits));
    const left = (Number(BigInt(bits) % 8n) * direction) & 7;
    const result = new Uint8Array(bytes.length);
    for (let i = 0; i < bytes.length; i++) result[i] = (bytes[i] << left) | (bytes[i] >> (8 - left));
    return result;
  };
}

export const xor = scrambling(applyKey, applyKey);
/** Rotations are named for what reading does. */
export const rol = scrambling(rotation(1), rotation(-1));
export const ror = scrambling(rotation(-1), rotation(1));
