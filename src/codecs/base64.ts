import { expected, invalidData } from '../errors.js';
import { BINARY } from '../view/text/index.js';
import type { BuiltInCodec } from './codec.js';

const textOf = (bytes: Uint8Array): string => BINARY.decode(bytes, 0, bytes.length);

/** Only the form that it writes is read: padded, and on one line. */
export const base64: BuiltInCodec = {
  findsItsEnd: false,
  arity: [0, 0],
  decode(bytes) {
    const text = textOf(bytes);
    const plain = text.length % 4 || /[^a-z\d+/]/i.test(text.replace(/==?$/, '')) ? '' : atob(text);
    if (btoa(plain) !== text) throw invalidData(expected('base64', text));
    return { bytes: BINARY.encode(plain), consumed: bytes.length };
  },
  encode: (bytes) => BINARY.encode(btoa(textOf(bytes))),
};
