import { base64 } from './base64.js';
import type { BuiltInCodec } from './codec.js';
import { deflate, gzip, zlib } from './compression.js';
import { cobs, escape, slip } from './escaping.js';
import { rol, ror, xor } from './scrambling.js';

export type { BuiltInCodec, Codec } from './codec.js';

export const codecs: ReadonlyMap<string, BuiltInCodec> = new Map(
  Object.entries({ zlib, deflate, gzip, xor, rol, ror, cobs, slip, escape, base64 }),
);
