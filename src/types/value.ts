// Turns outcomes into value types. Object types are written out inside conditional types, and not given names of their
// own, so that editors show their fields.
import type { Binary } from '../binary.js';
import type { Typeset } from '../typeset/descriptor.js';
import type { Measuring } from './filled.js';
import type { LEAVES, Leaves, LISTS, NUMBERS, WIDE_BITS } from './kinds.js';
import type { Arguments, At, Declared, Members, Outcome, Tuple, Yields } from './outcome.js';

export type Read = 0;
export type Write = 1;
type Way = Read | Write;

/** The value of the descriptor `D` in the typeset `T`, as it is read or as it is written. */
export type Value<D, T, Bound, W extends Way> = OfOutcome<Outcome<D, T, Bound>, T, W, undefined>;

type OfOutcome<O, T, W extends Way, Absent> =
  O extends Yields<infer D, infer Bound> ? OfDescriptor<D, T, Bound, W> : O extends MayLack<W> ? Absent : never;

type MayLack<W extends Way> = W extends Read ? 'nothing' : 'nothing' | 'filled';

type OfDescriptor<D, T, Bound, W extends Way> =
  D extends Declared<infer V, infer I>
    ? [V, I][W]
    : D extends number
      ? Bits<D, W>
      : D extends readonly [string, ...Tuple]
        ? OfKind<D, T, Bound, W>
        : D extends Tuple
          ? unknown
          : string extends keyof D
            ? unknown
            : Struct<D, T, Bound, W>;

type Bits<Width, W extends Way> = Width extends (typeof WIDE_BITS)[number]
  ? Leaves['bigint'][W]
  : Width extends number
    ? number extends Width
      ? number | bigint
      : number
    : number | bigint;

type NumberKind<Name> = Name extends keyof typeof NUMBERS
  ? (typeof NUMBERS)[Name]
  : Name extends `${infer Plain extends keyof typeof NUMBERS}${'le' | 'be'}`
    ? (typeof NUMBERS)[Plain]
    : never;

type OfKind<D extends Tuple, T, Bound, W extends Way, Kind = D[0]> = Kind extends keyof typeof LEAVES
  ? Leaves[(typeof LEAVES)[Kind]][W]
  : Kind extends keyof typeof LISTS
    ? List<At<D, (typeof LISTS)[Kind]>, T, Bound, W>
    : Kind extends keyof Rules<D, T, Bound, W>
      ? Rules<D, T, Bound, W>[Kind]
      : [NumberKind<Kind>] extends [never]
        ? unknown
        : Leaves[NumberKind<Kind>[0]][W];

type List<Item, T, Bound, W extends Way> = W extends Read
  ? Value<Item, T, Bound, W>[]
  : readonly Value<Item, T, Bound, W>[];

interface Rules<D extends Tuple, T, Bound, W extends Way> {
  binary: Binary<At<D, 2> extends Typeset ? At<D, 2> : Extract<T, Typeset>> | [never, Uint8Array][W];
  bitfield: Bits<D[1], W>;
  enum: Exclude<Members<D[2]>, null | undefined> | OfOutcome<Outcome<D[1], T, Bound>, T, W, never>;
  extend: Extended<Arguments<D>, T, Bound, W>;
  flags: Flags<D[2], number | OfOutcome<Outcome<D[1], T, Bound>, T, W, never>, W>;
  lazy: Lazy<Value<D[1], T, Bound, Read>> | (W extends Read ? never : Value<D[1], T, Bound, W>);
  object: Flat<Struct<D[1], T, Bound, W> & (W extends Read ? (At<D, 2> extends object ? D[2] : unknown) : unknown)>;
  pieces: W extends Read
    ? { pieces: Value<D[1], T, Bound, W>; value: Value<D[2], T, Bound, W> }
    : { pieces?: Value<D[1], T, Bound, W>; value: Value<D[2], T, Bound, W> };
  signedBits: Bits<D[1], W>;
  stored: W extends Read
    ? { value: Value<D[1], T, Bound, W>; bytes: Uint8Array }
    : { value: Value<D[1], T, Bound, W>; bytes?: Uint8Array };
  typedArray: TypedArray<NumberKind<NameOf<Outcome<D[1], T, Bound>>>, W>;
}

/** A field that is read when it is first called, and that is set by calling it with a value. */
export interface Lazy<V> {
  (value?: V): V;
  /** The stored bytes. */
  binary: Binary;
  value?: V;
  wasChanged?: boolean;
}

type NameOf<O> = O extends Yields<readonly [infer Name, ...Tuple]> ? Name : never;

type TypedArray<Kind extends (typeof NUMBERS)[keyof typeof NUMBERS], W extends Way> = [Kind] extends [never]
  ? unknown
  : (typeof globalThis)[Kind[1]]['prototype'] | [never, readonly Leaves[Kind[0]][Write][]][W];

type Flat<X> = X extends unknown ? { [K in keyof X]: X[K] } : never;

type Flags<Masks, Rest, W extends Way> = Flat<
  (W extends Read ? { -readonly [K in keyof Masks]: boolean } : { -readonly [K in keyof Masks]?: boolean }) & {
    _rest?: Rest;
  }
>;

/** Every field that can have a value, in order, joined with those that must have one. */
type Slots<S, T, Bound, W extends Way> = {
  -readonly [K in keyof S as Outcome<S[K], T, Bound> extends 'nothing' | 'filled' ? never : K]?: unknown;
} & {
  -readonly [K in keyof S as IsRequired<K, S, T, Bound, W> extends true ? K : never]: unknown;
};

type IsRequired<K extends keyof S, S, T, Bound, W extends Way> = [
  Extract<Outcome<S[K], T, Bound>, MayLack<W>>,
] extends [never]
  ? W extends Read
    ? true
    : K extends Measuring<S, T>
      ? false
      : true
  : false;

type Struct<S, T, Bound, W extends Way> =
  Slots<S, T, Bound, W> extends infer Keys
    ? { [K in keyof Keys]: OfOutcome<Outcome<S[K & keyof S], T, Bound>, T, W, never> }
    : never;

type Extended<Parts, T, Bound, W extends Way, Done = object> = Parts extends readonly [infer Part, ...infer Rest]
  ? Extended<Rest, T, Bound, W, Merged<Done, Fields<Outcome<Part, T, Bound>, T, W>>>
  : Done;

/** The fields of a part that may be missing are optional. */
type Fields<O, T, W extends Way> = [Extract<O, Yields>] extends [never]
  ? object
  : 'nothing' extends O
    ? Partial<OfOutcome<O, T, W, never>>
    : OfOutcome<O, T, W, never>;

type Merged<A, B> = A extends unknown
  ? B extends unknown
    ? { [K in keyof A]: unknown } & { [K in keyof B]: unknown } extends infer Keys
      ? { [K in keyof Keys]: Overridden<K, A, B> }
      : never
    : never
  : never;

type Overridden<K, A, B> = K extends keyof B
  ? K extends keyof A
    ? Required<B>[K] | (undefined extends B[K] ? Required<A>[K] : never)
    : Required<B>[K]
  : Required<A>[K & keyof A];
