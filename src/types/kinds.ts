// What each built-in kind yields. `Infer` reads these tables as types, and the declaration printer as data.

/** What the kinds with no type inside them yield, as read and as written. */
export interface Leaves {
  number: [read: number, write: number];
  bigint: [read: bigint, write: number | bigint];
  integer: [read: number | bigint, write: number | bigint];
  boolean: [read: boolean, write: boolean];
  string: [read: string, write: string];
  bytes: [read: Uint8Array, write: Uint8Array | readonly number[]];
  gaps: [read: { offset: number; bytes: Uint8Array }[], write: readonly { offset: number; bytes: Uint8Array }[]];
  place: [read: { offset: number; size: number }, write: { offset: number; size?: number }];
  unknown: [read: unknown, write: unknown];
}

/** The number kinds, each of which may also end in `le` or `be`, with the typed array that holds it. */
export const NUMBERS = {
  uint8: ['number', 'Uint8Array'],
  int8: ['number', 'Int8Array'],
  uint16: ['number', 'Uint16Array'],
  int16: ['number', 'Int16Array'],
  uint24: ['number', 'Uint32Array'],
  int24: ['number', 'Int32Array'],
  uint32: ['number', 'Uint32Array'],
  int32: ['number', 'Int32Array'],
  uint64: ['bigint', 'BigUint64Array'],
  int64: ['bigint', 'BigInt64Array'],
  float16: ['number', 'Float32Array'],
  float32: ['number', 'Float32Array'],
  float64: ['number', 'Float64Array'],
  byte: ['number', 'Uint8Array'],
  float: ['number', 'Float32Array'],
  double: ['number', 'Float64Array'],
} as const;

export const LEAVES = {
  varint: 'integer',
  signedVarint: 'integer',
  zigzag: 'integer',
  vlq: 'integer',
  digits: 'number',
  bcd: 'number',
  ipv4: 'string',
  ipv6: 'string',
  mac: 'string',
  bit: 'boolean',
  char: 'string',
  string: 'string',
  string0: 'string',
  blob: 'bytes',
  scale: 'number',
  gaps: 'gaps',
  anchor: 'place',
} as const satisfies Record<string, keyof Leaves>;

export const EMPTY = ['skip', 'align', 'magic'] as const;

/** Kinds that yield what the type at this position in the descriptor yields. */
export const WRAPPERS = {
  at: 2,
  bitOrder: 2,
  bitSized: 2,
  check: 1,
  checksum: 1,
  codec: 2,
  const: 1,
  cStruct: 1,
  default: 1,
  deferred: 1,
  derived: 1,
  doc: 2,
  endian: 2,
  follows: 1,
  lookBack: 2,
  padded: 1,
  parent: 2,
  peek: 1,
  pointer: 1,
  prefixed: 2,
  root: 1,
  sized: 2,
  terminated: 1,
} as const;

/** Kinds that yield an array of the type at this position. */
export const LISTS = { array: 1, counted: 2, many: 1, until: 1, while: 1 } as const;

export const CONDITIONS = ['if', 'ifNot', 'if_not'] as const;

/** Kinds that need no value on write. */
export const SELF_WRITING = [
  'anchor',
  'checksum',
  'const',
  'default',
  'derived',
  'follows',
  'gaps',
  'lookBack',
  'peek',
  'value',
] as const;

/** Kinds with a size, count or offset at this position, which fills in the field that it names on write. */
export const MEASURED = {
  array: 2,
  at: 1,
  binary: 1,
  bitfield: 1,
  bitSized: 1,
  blob: 1,
  digits: 1,
  lazy: 2,
  signedBits: 1,
  sized: 1,
  skip: 1,
  string: 1,
  string0: 1,
  typedArray: 2,
} as const;

/** Bit fields of these widths are `bigint`s. */
export const WIDE_BITS = [54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64] as const;
