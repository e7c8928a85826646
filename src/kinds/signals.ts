import { BinaryError, describe, expected, invalidValue } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import { isRecord, type Fields } from '../typeset/descriptor.js';
import { readBits, writeBits } from '../view/bits.js';
import { asBytes } from '../view/bytes.js';
import { fitInteger } from '../view/numbers.js';
import { View } from '../view/view.js';
import { Bits } from './bits.js';
import { Blob } from './blob.js';
import { Mapped, type Mapping } from './mapped.js';

interface Signal {
  name: string;
  read(frame: View): unknown;
  write(frame: View, value: unknown): void;
  /** Clears its bits in a frame, and says whether all were set. */
  claim(frame: View): boolean;
}

function signalOf(args: Arguments, name: string, given: unknown, size: number): Signal {
  const {
    start,
    type,
    bigEndian = false,
    ...others
  } = Object(given) as { start: number; type: unknown; bigEndian?: unknown };
  if (!Number.isInteger(start) || typeof bigEndian !== 'boolean' || Object.keys(others).length > 0)
    args.fail(expected('{ start, type, bigEndian? }', given), name);
  const mappings: Mapping[] = [];
  let node = args.resolve(type, [name, 'type']);
  for (; node instanceof Mapped; node = node.inner) mappings.push(node.mapping);
  if (!(node instanceof Bits))
    return args.fail('a signal is a bit field, or a scale, enum or flags of one', name, 'type');
  const { bits, signed } = node;
  // DBC files count the bits of each byte from its low end, and start a big-endian signal at its highest bit.
  const first = bigEndian ? start ^ 7 : start;
  if (start < 0 || first + bits > size * 8) args.fail(`does not lie within ${size} bytes`, name);
  const at = (frame: View) => Object.assign(frame, { bitOrder: bigEndian ? 'msb' : 'lsb', bitPos: first });
  return {
    name,
    read: (frame) => mappings.reduceRight<unknown>((raw, { decode }) => decode(raw), readBits(at(frame), bits, signed)),
    write(frame, value) {
      try {
        writeBits(
          at(frame),
          fitInteger(
            mappings.reduce((raw, { encode }) => encode(raw), value),
            bits,
            signed,
          ),
          bits,
        );
      } catch (error) {
        throw error instanceof BinaryError ? invalidValue(`in ${describe(name)}, ${error.reason}`) : error;
      }
    },
    claim(frame) {
      const isFree = Number(readBits(at(frame), bits, true)) === -1;
      writeBits(at(frame), fitInteger(0, bits, false), bits);
      return isFree;
    },
  };
}

/** Bit fields at stated places in a frame, in either byte order, as CAN has them. */
export const signals: Kind = (args) => {
  const size = args.take<number>('a size of 1 to 65535 bytes', (n) => !!n && n === (Number(n) & 0xffff));
  const all = Object.entries(args.record('signals by name')).map(([name, given]) => signalOf(args, name, given, size));
  const [unused, blank] = [new Uint8Array(size).fill(255), Object.fromEntries(all.map(({ name }) => [name, 0]))];
  for (const { name, claim } of all) if (!claim(new View(unused))) args.fail('overlaps another signal', name);
  return new Mapped(new Blob(args.expressionOf(size, [], true)), {
    decode(bytes) {
      const frame = new View(bytes as Uint8Array);
      const values: Fields = { ...blank };
      for (const { name, read } of all) values[name] = read(frame);
      const rest = unused.map((mask, i) => mask & (bytes as Uint8Array)[i]);
      if (rest.some(Boolean)) values._rest = rest;
      return values;
    },
    encode(values) {
      if (!isRecord(values)) throw invalidValue(expected('an object of signals', values));
      const rest = asBytes(values._rest ?? []);
      const frame = new View(unused.map((mask, i) => mask & rest[i]));
      for (const { name, write } of all) write(frame, values[name]);
      return frame.toBytes();
    },
  });
};
