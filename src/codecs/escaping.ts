// Codecs that keep certain bytes out of the data, so that those can mark where it ends.
import { describe, expected, invalidData, TypesetError } from '../errors.js';
import { isByte } from '../view/bytes.js';
import type { BuiltInCodec } from './codec.js';

/** Each byte in `codes` is stored as `mark` and its code. */
interface Escapes {
  mark: number;
  codes: Record<string, number>;
  /** If set, a mark with no code stands for itself. It is escaped before a code, a byte from this up, and the end. */
  before?: number;
}

const SLIP: Escapes = { mark: 0xdb, codes: { 0xc0: 0xdc, 0xdb: 0xdd } };

type Table = Omit<Escapes, 'codes'> & Record<'codeOf' | 'byteOf', (number | undefined)[]>;

const tables = new WeakMap<object, Table>();

function tableOf(given: unknown): Table {
  const known = tables.get(given as object);
  if (known) return known;
  const { mark, codes, before, ...others } = Object(given) as Escapes;
  const table: Table = { mark, before, codeOf: [], byteOf: [] };
  const pairs = Object.entries(codes ?? {}).map(([byte, code]) => [Number(byte), code]);
  for (const [byte, code] of pairs) [table.codeOf[byte], table.byteOf[code]] = [code, byte];
  const isSound = pairs.every(([byte, code]) => isByte(byte) && isByte(code) && table.byteOf[code] === byte);
  if (!isSound || table.codeOf[mark] === undefined || !isByte(before ?? 0) || Object.keys(others).length > 0) {
    throw new TypesetError(
      'an escaping codec takes { mark, codes, before? }, with a code of its own for each byte and the mark',
    );
  }
  tables.set(given as object, table);
  return table;
}

function escaping(fixed?: Escapes): BuiltInCodec {
  return {
    findsItsEnd: false,
    arity: fixed ? [0, 0] : [1, 1],
    decode(bytes, [given = fixed]) {
      const { mark, byteOf, before } = tableOf(given);
      const plain = new Uint8Array(bytes.length);
      let size = 0;
      for (let i = 0; i < plain.length; i++) {
        const escaped = bytes[i] === mark ? byteOf[bytes[i + 1]] : undefined;
        if (bytes[i] === mark && escaped === undefined && before === undefined)
          throw invalidData(`expected an escape at byte ${i}, found ${describe(bytes.subarray(i, i + 2))}`);
        plain[size++] = escaped ?? bytes[i];
        if (escaped !== undefined) i++;
      }
      return { bytes: plain.subarray(0, size), consumed: plain.length };
    },
    encode(plain, [given = fixed]) {
      const { mark, codeOf, byteOf, before = 0 } = tableOf(given);
      const bytes = new Uint8Array(plain.length * 2);
      let size = 0;
      for (let i = 0; i < plain.length; i++) {
        const byte = plain[i];
        const isBare =
          byte === mark && plain[i + 1] < before && (byteOf[plain[i + 1]] ?? codeOf[plain[i + 1]]) === undefined;
        const code = isBare ? undefined : codeOf[byte];
        if (code !== undefined) bytes[size++] = mark;
        bytes[size++] = code ?? byte;
      }
      return bytes.subarray(0, size);
    },
  };
}

export const escape = escaping();
export const slip = escaping(SLIP);

/** Each block starts with its own length. One that is shorter than 255 stands for a zero after it, except at the end. */
export const cobs: BuiltInCodec = {
  findsItsEnd: false,
  arity: [0, 0],
  decode(bytes) {
    const plain = new Uint8Array(bytes.length);
    let size = 0;
    for (let at = 0, end; at < bytes.length; at = end) {
      end = at + bytes[at];
      const block = bytes.subarray(at, end);
      if (end === at || end > bytes.length || block.includes(0))
        throw invalidData(expected(`a COBS block at byte ${at}`, bytes.subarray(at)));
      plain.set(block.subarray(1), size);
      size += block.length - (block.length < 255 && end < bytes.length ? 0 : 1);
    }
    return { bytes: plain.subarray(0, size), consumed: bytes.length };
  },
  encode(plain) {
    const bytes = new Uint8Array(plain.length + Math.floor(plain.length / 254) + 1);
    let [head, size] = [0, 1];
    plain.forEach((byte, i) => {
      if (byte) bytes[size++] = byte;
      if (byte && (size - head < 255 || i === plain.length - 1)) return;
      bytes[head] = size - head;
      head = size++;
    });
    bytes[head] = size - head;
    return bytes.subarray(0, size);
  },
};
