// A descriptor in words.
import { hexOf } from '../terminal/text.js';
import { code, text } from './markdown.js';

/** The arguments of a kind, counted from 1 as they stand in its descriptor. */
export interface Words {
  has(index: number): boolean;
  raw(index: number): unknown;
  /** The argument as a type, in words. */
  type(index: number): string;
  /** The indexes from this one on. */
  from(index: number): number[];
}

type Phrase = (words: Words) => string;

const literal = (value: unknown): string =>
  code(JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? `${part}` : part)) ?? 'nothing');

/** An expression as it is written, or a number. */
export const formula = (value: unknown): string =>
  typeof value === 'string' ? code(value) : typeof value === 'number' ? `${value}` : literal(value);

const amount = (value: unknown, unit: string): string => `${formula(value)} ${unit}${value === 1 ? '' : 's'}`;

const pattern = (value: unknown): string =>
  typeof value === 'string' ? literal(value) : code(hexOf(Uint8Array.from([value].flat() as number[])));

const extent = (w: Words, index: number, unit = 'byte'): string =>
  w.has(index) ? `of ${amount(w.raw(index), unit)}` : 'to the end';

const textIn = (w: Words): string => (w.has(2) ? `${text(`${w.raw(2)}`)} text` : 'text');
const at = (w: Words, index: number): string => formula(w.raw(index));
const list: Phrase = (w) => `a list of ${w.type(1)}, ${w.has(2) ? amount(w.raw(2), 'item') : 'to the end'}`;
const same: Phrase = (w) => w.type(1);

const choice =
  (word: string): Phrase =>
  (w) =>
    `${w.type(2)} ${word} ${at(w, 1)}${w.has(3) ? `, otherwise ${w.type(3)}` : ''}`;

function checksum(w: Words): string {
  const algorithm = w.raw(2);
  const name = Object(algorithm).name ?? algorithm;
  const fields = w.from(3).map((index) => at(w, index));
  return `${w.type(1)}, the ${typeof name === 'string' ? text(name) : `CRC ${literal(name)}`} checksum of ${fields.join(', ')}`;
}

function terminated(w: Words): string {
  const { by, include, consume } = Object(w.raw(2));
  const detail = include ? ', which is part of it' : consume === false ? ', which belongs to what follows' : '';
  return `${w.type(1)}, ended by ${pattern(by)}${detail}`;
}

function codec(w: Words): string {
  const [name, ...args] = [w.raw(1)].flat();
  return `${w.type(2)}, encoded with ${[text(`${name}`), ...args.map(formula)].join(' ')}`;
}

function endian(w: Words): string {
  const order = w.raw(1);
  if (typeof order === 'boolean') return `${w.type(2)}, ${order ? 'little' : 'big'}-endian`;
  return `${w.type(2)}, little-endian if ${at(w, 1)} and otherwise big-endian`;
}

/** A kind that is not here is given by its name and its arguments. */
export const PHRASES = new Map<string, Phrase>(
  Object.entries<Phrase>({
    bitfield: (w) => `unsigned, ${amount(w.raw(1), 'bit')}`,
    signedBits: (w) => `signed, ${amount(w.raw(1), 'bit')}`,
    bitSized: (w) => `${w.type(2)} in ${amount(w.raw(1), 'bit')}`,
    bitOrder: (w) => `${w.type(2)}, in ${text(`${w.raw(1)}`)} bit order`,
    endian,
    varint: () => 'unsigned LEB128',
    signedVarint: () => 'signed LEB128',
    zigzag: () => 'zigzag LEB128',
    vlq: () => 'big-endian base 128',
    digits: (w) => `a number as text in base ${formula(Object(w.raw(2)).radix ?? 10)}, ${extent(w, 1)}`,
    bcd: (w) => `${w.type(1)} in binary-coded decimal`,
    string: (w) => `${textIn(w)} ${extent(w, 1)}`,
    string0: (w) => `${textIn(w)} up to a NUL${w.has(1) ? `, in ${amount(w.raw(1), 'byte')}` : ''}`,
    blob: (w) => (w.has(1) ? amount(w.raw(1), 'byte') : 'bytes to the end'),
    binary: (w) => amount(w.raw(1), 'byte'),
    magic: (w) => `always ${pattern(w.raw(1))}`,
    array: list,
    typedArray: list,
    counted: (w) => `a count as ${w.type(1)}, then that many of ${w.type(2)}`,
    until: (w) => `a list of ${w.type(1)}, up to and including the item for which ${at(w, 2)}`,
    while: (w) => `a list of ${w.type(1)}, while ${at(w, 2)}`,
    many: (w) => `a list of ${w.type(1)}, as many as there are`,
    pieces: (w) => `${w.type(2)}, cut into pieces as ${w.type(1)}`,
    view: (w) => `bytes to the end, which hold ${w.type(1)}`,
    sized: (w) => (w.has(1) ? `${w.type(2)} in ${amount(w.raw(1), 'byte')}` : w.type(2)),
    lazy: (w) => (w.has(2) ? `${w.type(1)} in ${amount(w.raw(2), 'byte')}` : w.type(1)),
    prefixed: (w) => `a size in bytes as ${w.type(1)}, then ${w.type(2)}`,
    terminated,
    padded: (w) => `${w.type(1)}, padded with ${pattern(w.raw(2))}`,
    codec,
    at: (w) => `at offset ${at(w, 1)}${w.has(3) ? ` of ${at(w, 3)}` : ''}: ${w.type(2)}`,
    lookBack: (w) => `the earlier bytes at offset ${at(w, 1)}, as ${w.type(2)}`,
    peek: (w) => `the bytes that follow, as ${w.type(1)}`,
    gaps: () => 'the bytes that nothing points to',
    skip: (w) => `${amount(w.raw(1), 'byte')}, unused`,
    align: (w) => `padding to a multiple of ${amount(w.raw(1), 'byte')}`,
    padding: (w) => `padding ${extent(w, 1)}`,
    if: choice('if'),
    ifNot: choice('unless'),
    if_not: choice('unless'),
    ifLegacy: (w) => `${w.type(2)}; where a legacy encoding is agreed, ${w.type(1)}`,
    oneOf: (w) => `the first that fits of: ${w.from(1).map(w.type).join('; ')}`,
    optional: (w) => `${w.type(1)}, unless the data has ended`,
    scale: (w) => `${w.type(1)} × ${at(w, 2)}${w.raw(3) ? ` + ${at(w, 3)}`.replace('+ -', '− ') : ''}`,
    convert: (w) => `${w.type(1)}, which stands for ${at(w, 2)}`,
    const: (w) => `${w.type(1)}, ${w.raw(3) ? 'always' : 'normally'} ${literal(w.raw(2))}`,
    default: (w) => (w.raw(2) === '{}' ? w.type(1) : `${w.type(1)}, by default ${at(w, 2)}`),
    check: (w) => `${w.type(1)}, which must ${w.has(3) ? `be ${text(`${w.raw(3)}`)}` : `meet ${at(w, 2)}`}`,
    value: (w) => `computed as ${at(w, 1)}`,
    derived: (w) => `${w.type(1)}, equal to ${at(w, 2)}`,
    follows: (w) => `${w.type(1)}, normally ${at(w, 2)}`,
    checksum,
    parent: (w) => w.type(2),
    doc: (w) => w.type(2),
    stored: same,
    deferred: same,
    root: same,
  }),
);
