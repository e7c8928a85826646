// The JSON Schema of typesets. After a change here, `npm run schema` writes it to typesets/typeset.schema.json.
import { codecs } from '../src/codecs/index.js';
import { checksumNames } from '../src/codecs/checksums.js';
import { BIT_ORDERS } from '../src/view/cursor.js';
import { numberFormats } from '../src/view/numbers.js';
import { encodingNames } from '../src/view/text/index.js';

type Schema = Record<string, unknown>;

const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const record = (values: Schema): Schema => ({ type: 'object', additionalProperties: values });
const options = (required: string, properties: Schema): Schema => ({
  type: 'object',
  required: [required],
  properties,
  additionalProperties: false,
});
const tuple = (items: Schema[], minItems: number, rest: Schema | false): Schema => ({
  type: 'array',
  items,
  minItems,
  additionalItems: rest,
});
/** Any text, with these offered by editors. */
const suggesting = (names: Iterable<string>): Schema => ({ type: 'string', examples: [...names] });

const text = { type: 'string' };
const flag = { type: 'boolean' };
const byte = { type: 'integer', minimum: 0, maximum: 255 };
/** An integer, which beyond 2^53 has to be text. */
const wide = { type: ['integer', 'string'], minimum: 0 };
const checksumName = suggesting(checksumNames);
const summing = { blank: byte, of: { enum: ['bytes', 'values'] }, lenient: flag, prefix: {} };
const codecName = suggesting(codecs.keys());

/** What an argument can be, by the word that the signatures below use for it. */
const ARGUMENTS: Record<string, Schema> = {
  algorithm: {
    anyOf: [
      checksumName,
      options('name', { name: checksumName, ...summing }),
      options('poly', {
        width: { type: 'integer', minimum: 3, maximum: 64 },
        poly: wide,
        init: wide,
        reflect: flag,
        xorOut: wide,
        ...summing,
      }),
    ],
  },
  amount: { type: ['integer', 'string'], minimum: 0, description: 'A whole number, or an expression that gives one.' },
  bitOrder: { enum: BIT_ORDERS },
  byte,
  bytes: { anyOf: [text, byte, { type: 'array', items: byte }] },
  codec: { anyOf: [codecName, { type: 'array', items: [codecName], minItems: 1 }] },
  cuts: options('size', {
    field: text,
    size: { type: 'integer', minimum: 1 },
    step: { type: 'integer', minimum: 1 },
    last: ref('amount'),
  }),
  entry: { anyOf: [text, { type: 'array', items: [text], minItems: 1 }] },
  encoding: suggesting([...encodingNames, 'legacy']),
  expression: { description: 'A literal, or an expression as a string.' },
  flag,
  labels: { type: ['object', 'array'] },
  masks: record({ type: ['integer', 'string'], minimum: 1 }),
  names: { type: 'array', items: { type: 'string', minLength: 1 } },
  number: { type: 'number' },
  record: { type: 'object' },
  sizes: {
    type: 'object',
    properties: { size: ref('amount'), decodedSize: ref('amount') },
    additionalProperties: false,
  },
  signals: record(options('start', { start: { type: 'integer', minimum: 0 }, type: ref('type'), bigEndian: flag })),
  spelling: {
    type: 'object',
    properties: { radix: { type: 'integer', minimum: 2, maximum: 36 }, pattern: text },
    additionalProperties: false,
  },
  source: { anyOf: [text, ref('typeset')] },
  terminator: options('by', {
    by: ref('bytes'),
    unless: ref('bytes'),
    step: { type: 'integer', minimum: 1 },
    include: flag,
    consume: flag,
    required: flag,
  }),
  text,
  types: record(ref('type')),
  typeset: { $ref: '#' },
  width: { type: ['integer', 'boolean', 'string'], minimum: 1, maximum: 19 },
};

/** Each kind's arguments and what it does. `x?` may be null or left out, and `x*` is any number of them. */
const KINDS: [names: string, signature: string, description: string][] = [
  [
    [...numberFormats.keys(), 'byte', 'float', 'double'].join(' '),
    'flag?',
    'A number. The argument is true for little-endian.',
  ],
  [[...numberFormats.keys()].map((name) => `${name}le ${name}be`).join(' '), '', 'A number in a fixed byte order.'],
  ['varint signedVarint zigzag vlq', 'width?', 'An integer in as many bytes as it needs, or in more.'],
  ['digits', 'amount? spelling?', 'An integer as text.'],
  ['bcd', 'type', 'An integer with a decimal digit in every four bits.'],
  ['ipv4 mac', '', 'A network address, as text.'],
  ['ipv6', 'flag?', 'An IPv6 address, as text. The argument is true for all eight groups.'],
  ['signals', 'number signals', 'Bit fields at stated places in a frame of this many bytes, as CAN has them.'],
  ['cStruct', 'types number?', 'A struct with the padding that C gives it, and the largest alignment.'],
  ['bit', '', 'One bit, as a boolean.'],
  ['bitfield signedBits', 'amount', 'An integer of 0 to 64 bits.'],
  ['bitOrder', 'bitOrder type', 'A type with its bits in this order.'],
  ['bitSized', 'amount type', 'A type in this many bits, wherever they start.'],
  ['endian', 'expression type', 'A type that is little-endian if the condition holds.'],
  ['char', '', 'One byte, as a character.'],
  ['string', 'amount? encoding?', 'Text of this many bytes, or to the end.'],
  ['string0', 'amount? encoding?', 'Text up to a NUL.'],
  ['blob', 'amount?', 'This many bytes, or all that are left.'],
  ['typedArray', 'type amount?', 'Numbers in a typed array.'],
  ['array', 'type amount?', 'This many items, or items to the end.'],
  ['counted', 'type type', 'A count, then that many items.'],
  ['until', 'type expression text?', 'Items up to and including the one that meets the condition.'],
  ['while', 'type expression text?', 'Items for as long as the condition holds.'],
  ['many', 'type type?', 'As many items as parse, or one wherever the second type parses.'],
  ['sized', 'amount? type', 'A type in a window of this many bytes.'],
  ['prefixed', 'type type', 'A size in bytes, then a type in a window of that size.'],
  ['terminated', 'type terminator', 'A type in a window that ends at a terminator.'],
  ['padded', 'type byte', 'A type in the rest of the window, less trailing pad bytes.'],
  ['codec', 'codec type sizes?', 'A type inside compressed or scrambled bytes.'],
  ['pieces', 'type type cuts', 'An array of pieces, and a type in their joined bytes.'],
  ['at', 'amount type expression? expression?', 'A type at an offset, in a window and with an alignment.'],
  ['lookBack', 'amount type expression?', 'Earlier bytes, seen as another type. It is never written.'],
  ['peek', 'type', 'A type read without moving the cursor.'],
  ['anchor', 'text text?', 'Where an earlier field, or a run of them, lies. Pointers into it follow it.'],
  ['pointer', 'type amount?', 'An offset, or a list of them, that moves with the anchor in which it points.'],
  ['gaps', '', 'The bytes of the window that nothing else has read.'],
  ['skip', 'amount', 'Passes over bytes.'],
  ['align', 'amount', 'Passes over bytes, up to a multiple of this size.'],
  ['padding', 'amount', 'Bytes that mean nothing, kept if they are not zero.'],
  ['magic', 'bytes', 'Bytes that must be there.'],
  ['if ifNot if_not', 'expression type type?', 'One type or the other, by a condition.'],
  ['ifLegacy', 'type type', 'The first type if the user has named an encoding, and else the second.'],
  ['switch', 'expression types type?', 'The case that a key picks, or the default.'],
  ['oneOf', 'type type*', 'The first type that fits.'],
  ['optional', 'type', 'A type, unless the window has ended.'],
  ['object', 'types record?', 'A struct with a prototype.'],
  ['extend', 'type type*', 'The fields of several structs in one.'],
  ['root', 'type', 'A struct that is _root for all inside it.'],
  ['parent', 'expression type', 'A type with this struct as its _parent.'],
  ['enum', 'type labels', 'A value with labels.'],
  ['flags', 'type masks', 'An integer as booleans by name.'],
  ['scale', 'type number number? flag?', 'A number times a factor, plus an offset. It may round on write.'],
  ['convert', 'type expression expression type?', 'A value with an expression to decode it and one to encode it.'],
  ['stored', 'type', 'A value beside the bytes that it was read from.'],
  ['view', 'type text? text flag?', 'The rest of the window as a value and as bytes, under these two names.'],
  ['const', 'type expression flag?', 'A constant, which is checked if strict.'],
  ['default', 'type expression', 'A type with a value to write when none is given.'],
  ['check', 'type expression text? flag?', 'A type whose value must meet a condition, and words for what is expected.'],
  ['value', 'expression type?', 'A computed field, and a type that has the same values.'],
  ['derived', 'type expression', 'A type that is written from an expression.'],
  ['follows', 'type expression flag?', 'A field that follows an expression if it agreed with it when read.'],
  ['checksum', 'type algorithm text text*', 'A sum over these fields, verified on read and recomputed on write.'],
  ['lazy', 'type amount?', 'An accessor that reads a type when it is called.'],
  ['binary', 'amount? typeset?', 'Bytes as a Binary of their own.'],
  ['deferred', 'type', 'A field that is read on first use and takes no room.'],
  ['define', 'names type', 'A type with parameters. Capitalised ones are types.'],
  ['import', 'source entry?', 'Another typeset, by a shipped name or a relative path, or one entry of it.'],
  ['doc', 'text type', 'A type with a line of documentation.'],
];

function argumentsRule([names, signature]: (typeof KINDS)[number]): Schema {
  const words = signature.split(' ').filter(Boolean);
  const rest = words.at(-1)?.endsWith('*') ? ref(words.pop()!.slice(0, -1)) : { type: 'null' };
  const items = words.map((word) =>
    word.endsWith('?') ? { if: { type: 'null' }, else: ref(word.slice(0, -1)) } : ref(word),
  );
  const required = words.findLastIndex((word) => !word.endsWith('?')) + 1;
  return { if: { items: [{ enum: names.split(' ') }] }, then: tuple([{}, ...items], required + 1, rest) };
}

const builtIns = KINDS.flatMap(([names, signature, description]) =>
  names
    .split(' ')
    .map((name) => ({ name, description: signature ? `${description} Arguments: ${signature}` : description })),
);

export const schema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'bytewright typeset',
  description: 'Named types that describe a binary format.',
  type: 'object',
  properties: {
    $schema: text,
    'jBinary.all': { description: 'The type of the whole data.', allOf: [ref('type')] },
    'jBinary.littleEndian': { description: 'The byte order of numbers that do not state one.', ...flag },
    'jBinary.mimeType': { description: 'The media type of the format.', ...text },
    'jBinary.encoding': { description: 'The encoding of strings that do not name one.', allOf: [ref('encoding')] },
    'jBinary.bitOrder': { description: 'The order of bit fields.', allOf: [ref('bitOrder')] },
    'jBinary.imports': { description: 'The typesets that "import" may name.', ...record(ref('typeset')) },
  },
  additionalProperties: ref('type'),
  definitions: {
    type: {
      type: ['string', 'integer', 'array', 'object', 'null'],
      minimum: 0,
      maximum: 64,
      allOf: [
        {
          if: { type: 'object', required: ['jBinary.all'] },
          then: ref('typeset'),
          else: { additionalProperties: ref('type') },
        },
        { if: text, then: ref('name') },
        { if: { type: 'array' }, then: { items: [ref('name')], minItems: 1, allOf: KINDS.map(argumentsRule) } },
      ],
    },
    name: {
      anyOf: [
        { enum: builtIns.map(({ name }) => name), enumDescriptions: builtIns.map(({ description }) => description) },
        { description: 'A type of this typeset, or a type parameter.', ...text },
      ],
    },
    ...ARGUMENTS,
  },
};
