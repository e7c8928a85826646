import type { Infer, OtherKey, ValueOf } from 'bytewright';
import { typeOf } from './assert.js';

/** What the descriptor reads as, among these named types. */
declare function read<const D, const T = object>(descriptor: D, typeset?: T): ValueOf<T, D>;

// The assertion itself can fail.
// @ts-expect-error a bigint is not a number
typeOf(read('uint64')).is<number>();
// @ts-expect-error an optional field is not a required one
typeOf(read({ a: ['if', 'x', 'uint8'] })).is<{ a: number }>();

// Numbers
typeOf(read({ a: 'uint8', b: 'int24le', c: 'float16be', d: 'double', e: ['uint16', true] })).is<{
  a: number;
  b: number;
  c: number;
  d: number;
  e: number;
}>();
typeOf(read({ a: 'uint64', b: 'int64be', c: 'varint' })).is<{ a: bigint; b: bigint; c: number | bigint }>();
typeOf(read({ a: 53, b: 54, c: ['signedBits', 64], d: ['bitfield', 'a'], e: 'bit' })).is<{
  a: number;
  b: bigint;
  c: bigint;
  d: number | bigint;
  e: boolean;
}>();
typeOf(read(['scale', 'uint64', 0.5])).is<number>();

// Text, bytes and arrays
typeOf(read({ a: 'char', b: ['string0', null, 'utf8'], c: 'blob' })).is<{ a: string; b: string; c: Uint8Array }>();
typeOf(read(['typedArray', 'float32le', 4])).is<Float32Array>();
typeOf(read(['typedArray', 'Id'], { Id: 'uint64' })).is<BigUint64Array>();
typeOf(read(['counted', 'uint8', ['until', 'int64', '_ == 0']])).is<bigint[][]>();
typeOf(read(['prefixed', 'uint64', ['codec', 'zlib', ['at', 4, 'string']]])).is<string>();

// Labels and flags
typeOf(read(['enum', 'uint8', ['off', null, 'on']])).is<'off' | 'on' | number>();
typeOf(read(['enum', 'uint64', { 1: 'one' }])).is<'one' | bigint>();
typeOf(read(['flags', 'uint8', { read: 1, write: 2 }])).is<{ read: boolean; write: boolean; _rest?: number }>();

// Branches
typeOf(read({ a: ['if', 'x', 'uint8'], b: ['ifNot', 'x', 'uint8', 'char'] })).is<{ a?: number; b: number | string }>();
typeOf(read({ v: ['switch', 't', { 1: 'char', 2: { n: 8 } }] })).is<{ v: string | { n: number } }>();
typeOf(read({ v: ['switch', 't', { 1: null }, 'blob'] })).is<{ v?: Uint8Array }>();
typeOf(read(['oneOf', { id: 'uint8' }, 'string0'])).is<{ id: number } | string>();

typeOf(read({ a: ['if', '_given && a', 'char', 'uint8'], b: ['if', '_given', 'char'] })).is<{ a: number }>();

// Fields that yield nothing, directly or by name
typeOf(read({ m: ['magic', 'GIF'], _: 'Pad', z: null, n: 'uint8' }, { Pad: ['align', 4] })).is<{ n: number }>();
typeOf(read(['skip', 1])).is<undefined>();

// Computed fields
typeOf(read({ a: () => String(1), b: ['value', 1], c: ['value', 'b * 2'] })).is<{ a: string; b: number; c: unknown }>();
typeOf(read({ a: () => {}, b: (): number | undefined => 1 })).is<{ b?: number }>();
typeOf(read(['convert', 'string', () => Math.PI, String])).is<number>();

typeOf(read({ a: ['value', 'x', ['optional', 'string']], b: ['convert', 8, '!!_', '+_', 'bit'] })).is<{
  a?: string;
  b: boolean;
}>();

// extend
typeOf(read(['extend', 'Head', ['if', 'n', { d: 'blob' }], { n: 'char' }], { Head: { id: 8, n: 8 } })).is<{
  id: number;
  n: string;
  d?: Uint8Array;
}>();
typeOf(read(['extend', { t: 8 }, ['switch', 't', { 1: { a: 8 }, 2: { b: 8 } }]])).is<
  | { t: 1; a: number }
  | { t: 2; b: number }
  | { t: OtherKey<1 | 2>; a: never; b: never }
  | { t: number; a: never; b: never }
>();

// Names: a typeset's own win, aliases pass arguments on, and unknown ones say nothing.
typeOf(read('uint8', { uint8: 'string0' })).is<string>();
typeOf(read(['List', 'char', 2], { List: 'array' })).is<string[]>();
typeOf(read('string0', { string0: ['string0', null, 'utf8'] })).is<string>();
typeOf(read('Missing')).is<unknown>();

// Parameters
const generic = {
  Table: ['doc', 'A table.', ['define', ['Item', 'n'], ['array', 'Item', 'n']]],
  Tree: ['define', ['Item'], { item: 'Item', children: ['counted', 'uint8', ['Tree', 'Item']] }],
  Maybe: ['define', ['Item'], ['if', 'present', 'Item']],
} as const;
typeOf(read(['Table', ['Table', 'uint64', 2], 'k + 1'], generic)).is<bigint[][]>();
typeOf(read(['Tree', 'char'], generic).children[0].children[0].item).is<string>();
typeOf(read({ v: ['Maybe', ['Maybe', 'char']] }, generic)).is<{ v?: string }>();

// Recursion through structs, arrays, extend and plain wrappers
const recursive = {
  'jBinary.all': 'Node',
  Node: { more: 'uint8', next: ['if', 'more', 'Node'] },
  Nest: ['counted', 'uint8', 'Nest'],
  Chain: ['extend', { more: 'uint8' }, ['if', 'more', { next: 'Chain' }]],
  Packed: ['oneOf', ['codec', 'zlib', 'Packed'], 'string'],
} as const;
type Node = { more: number; next?: Node };
typeOf<Infer<typeof recursive>>().is<Node>();
typeOf(read('Nest', recursive)[0][0][0].length).is<number>();
typeOf(read('Chain', recursive).next!.next!.more).is<number>();
typeOf<Infer<typeof recursive, 'Packed'>>().is<string>();

// Without literal types nothing is claimed.
typeOf<Infer<{ 'jBinary.all': string }>>().is<unknown>();
typeOf<Infer<{ 'jBinary.all': (string | number)[] }>>().is<unknown>();
typeOf<Infer<Record<string, unknown>>>().is<unknown>();
typeOf<Infer<ReturnType<typeof JSON.parse>>>().is<unknown>();
typeOf<Infer<{ 'jBinary.all': { a: string } }>>().is<{ a: unknown }>();
