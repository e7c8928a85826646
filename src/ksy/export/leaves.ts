// The kinds that hold no other type: numbers, bits, text and bytes.
import { asBytes } from '../../view/bytes.js';
import { findEncoding } from '../../view/text/index.js';
import { asInteger, bare, translate } from './expressions.js';
import { BOOLEAN, BYTES, FLOAT, inside, INTEGER, refuse, TEXT } from './model.js';
import type { Attribute, Keys, Place } from './model.js';

/** It gets the whole descriptor, so that an argument's index is its place in the typeset. */
export type Rule = (descriptor: readonly unknown[], place: Place) => Attribute | undefined;

export const amount = (source: unknown, place: Place, isLate = false): string | number =>
  bare(asInteger(translate(source, { ...place, isLate })));

export const extent = (size: unknown, place: Place): Keys =>
  size === null || size === undefined ? { 'size-eos': true } : { size: amount(size, place) };

const signed =
  (bits: number): Attribute['decode'] =>
  ({ text }) => ({
    text: `(${text} < ${2n ** BigInt(bits - 1)} ? ${text} : ${text} - ${2n ** BigInt(bits)})`,
    type: INTEGER,
  });

export const NUMBER = /^(uint|int|float)(8|16|24|32|64)(le|be)?$/;

export const number: Rule = ([name, isLittle], place) => {
  const [, family, width, suffix] = NUMBER.exec(name as string)!;
  const littleEndian = suffix ? suffix === 'le' : (isLittle ?? place.littleEndian);
  // With no order in its name, it takes the one that its type has worked out.
  const order = typeof littleEndian === 'boolean' ? (littleEndian ? 'le' : 'be') : '';
  if (family === 'float' && width === '16') refuse('a float of 16 bits', place);
  if (width === '24') {
    if (!order || place.level!.bits % 8 > 0) refuse('an integer of 24 bits here', place);
    return { keys: { type: `b24${order}` }, type: INTEGER, decode: family === 'int' ? signed(24) : undefined };
  }
  const type = `${family === 'int' ? 's' : family[0]}${Number(width) / 8}${width === '8' ? '' : order}`;
  return { keys: { type }, type: family === 'float' ? FLOAT : INTEGER };
};

function bitField(bits: unknown, place: Place): Attribute {
  if (typeof bits !== 'number' || bits === 0) refuse('a bit field whose width is not a fixed one of 1 or more', place);
  if (place.bitOrder === 'lsbReversed') refuse('the bit order lsbReversed', place);
  const type = `b${bits}${place.bitOrder === 'lsb' ? 'le' : ''}`;
  return { keys: { type }, type: bits === 1 ? BOOLEAN : INTEGER, bits };
}

/** Kaitai reads a single bit as a boolean. */
const oneBit: Attribute['decode'] = ({ text }) => ({ text: `${text}.to_i`, type: INTEGER });

const ENCODINGS: Record<string, string> = { binary: 'ISO-8859-1', cp437: 'IBM437', shift_jis: 'Shift_JIS' };

function encodingOf(label: unknown, { typeset }: Place): string {
  const usual = `${typeset['jBinary.encoding'] ?? 'binary'}`;
  const { name } = findEncoding(`${label ?? usual}`.replace(/^(lenient )+/, '').replace(/^legacy$/, usual))!;
  return ENCODINGS[name] ?? (name.startsWith('windows-') ? name : name.toUpperCase());
}

export const bytesOf = (given: unknown): number[] =>
  typeof given === 'string'
    ? Array.from(given, (c) => c.charCodeAt(0))
    : [...asBytes(typeof given === 'number' ? [given] : given)];

/** Kaitai's 64 bits hold this many groups of seven. */
const GROUPS = 9;

function base128(name: string, isBigEndian: boolean, { spec }: Place): Attribute {
  const term = (n: number) => {
    const group = `groups[${isBigEndian ? `groups.size - ${n + 1}` : n}]`;
    return `(groups.size > ${n} ? (${group} & 127) * ${128n ** BigInt(n)} : 0)`;
  };
  const seq = [{ id: 'groups', type: 'u1', repeat: 'until', 'repeat-until': '_ < 128' }];
  const value = Array.from({ length: GROUPS }, (_, n) => term(n)).join(' + ');
  const type = spec.addType(name, { seq, instances: { value: { value } } }, true);
  return { keys: { type }, type: { kind: 'box', inner: INTEGER }, isOwnType: true };
}

export const leaves: Record<string, Rule> = {
  byte: (_, place) => number(['uint8'], place),
  float: ([, order], place) => number(['float32', order], place),
  double: ([, order], place) => number(['float64', order], place),
  bit: (_, place) => bitField(1, place),
  bitfield: ([, bits], place) => ({ ...bitField(bits, place), decode: bits === 1 ? oneBit : undefined }),
  signedBits: ([, bits], place) => ({
    ...bitField(bits, place),
    decode: (raw) => signed(bits as number)!(asInteger(raw)),
  }),
  varint: (_, place) => base128('varint', false, place),
  vlq: (_, place) => base128('vlq', true, place),
  zigzag: (_, place) => ({
    ...base128('varint', false, place),
    decode: ({ text }) => ({ text: `(${text} % 2 == 0 ? ${text} / 2 : -1 - ${text} / 2)`, type: INTEGER }),
  }),
  char: () => ({ keys: { type: 'str', size: 1, encoding: ENCODINGS.binary }, type: TEXT }),
  string: ([, size, label], place) => ({
    keys: { type: 'str', ...extent(size, inside(place, 1)), encoding: encodingOf(label, place) },
    type: TEXT,
  }),
  string0: ([, size, label], place) => {
    const end = size === null || size === undefined ? { 'eos-error': false } : extent(size, inside(place, 1));
    return { keys: { type: 'strz', ...end, encoding: encodingOf(label, place) }, type: TEXT };
  },
  blob: ([, size], place) => ({ keys: extent(size, inside(place, 1)), type: BYTES }),
  skip: (descriptor, place) => leaves.blob(descriptor, place),
  align: ([, multiple], place) => leaves.blob(['blob', `-_io.pos % (${multiple})`], place),
  padding: ([, size], place) => leaves.blob(['blob', `min(${size}, _io.size - _io.pos)`], place),
  magic: ([, given]) => ({
    keys: { contents: /^[ -~]+$/.test(`${given}`) && typeof given === 'string' ? given : bytesOf(given) },
    type: BYTES,
  }),
};
