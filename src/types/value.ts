// Turns outcomes into value types. Object types are written out inside conditional types, and not given names of their
// own, so that editors show their fields.
import type { Binary } from '../binary.js';
import type { Typeset } from '../typeset/descriptor.js';
import type { Measuring } from './filled.js';
import type { Assuming, Assumption, Assumptions, CaseNames, IsTelling, KeyField, NoValue, Switches } from './keys.js';
import type { CONDITIONS, LEAVES, Leaves, LISTS, NUMBERS, WIDE_BITS, WRAPPERS } from './kinds.js';
import type { Arguments, At, Declared, Members, Names, Outcome, Shallow, Tuple, Yields } from './outcome.js';

export type Read = 0;
export type Write = 1;
type Way = Read | Write;

/** The value of the descriptor `D` in the typeset `T`, as it is read or as it is written. */
export type Value<D, T, Bound, W extends Way> = OfOutcome<Outcome<D, T, Bound>, T, W, undefined>;

type OfOutcome<O, T, W extends Way, Absent, A extends Assumption = never> =
  O extends Yields<infer D, infer Bound> ? OfDescriptor<D, T, Bound, W, A> : O extends MayLack<W> ? Absent : never;

type MayLack<W extends Way> = W extends Read ? 'nothing' : 'nothing' | 'filled';

type OfDescriptor<D, T, Bound, W extends Way, A extends Assumption> =
  D extends Declared<infer V, infer I>
    ? [V, I][W]
    : D extends number
      ? Bits<D, W>
      : D extends readonly ['extend', ...Tuple]
        ? Composite<D, T, Bound, W, A>
        : D extends readonly [string, ...Tuple]
          ? OfKind<D, T, Bound, W>
          : D extends Tuple
            ? unknown
            : string extends keyof D
              ? unknown
              : Composite<D, T, Bound, W, A>;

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
  ? [StructsIn<Outcome<Item, T, Bound>>] extends [never]
    ? Value<Item, T, Bound, W>[]
    : Value<Item, T, Bound, W>[] & Adding<Value<Item, T, Bound, Write>>
  : readonly Value<Item, T, Bound, W>[];

type StructsIn<O> =
  O extends Yields<infer D>
    ? D extends Declared<infer V, unknown>
      ? Exclude<V & object, Tuple | ArrayBufferView | string | number | bigint | boolean>
      : Exclude<D, number | Tuple> | Extract<D, readonly ['extend' | 'object', ...Tuple]>
    : never;

/** An array of structs that was read also takes items as they are written, without the fields that are filled in. */
export interface Adding<Item> {
  push(...items: Item[]): number;
  unshift(...items: Item[]): number;
  splice(start: number, deleteCount: number, ...items: Item[]): unknown[];
}

interface Rules<D extends Tuple, T, Bound, W extends Way> {
  binary: Binary<At<D, 2> extends Typeset ? At<D, 2> : Extract<T, Typeset>> | [never, Uint8Array][W];
  bitfield: Bits<D[1], W>;
  enum: Exclude<Members<D[2]>, null | undefined> | OfOutcome<Outcome<D[1], T, Bound>, T, W, never>;
  flags: Flags<D[2], number | OfOutcome<Outcome<D[1], T, Bound>, T, W, never>, W>;
  lazy: Lazy<Value<D[1], T, Bound, Read>> | (W extends Read ? never : Value<D[1], T, Bound, W>);
  object: Flat<
    Composite<D[1], T, Bound, W, never> & (W extends Read ? (At<D, 2> extends object ? D[2] : unknown) : unknown)
  >;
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

/** A struct or an `extend`. As it is read, it has a member for each case of each key that is not yet assumed. */
type Composite<D, T, Bound, W extends Way, A extends Assumption> = W extends Read
  ? Switches<Yields<D, Bound>, T> extends infer Sw extends Tuple
    ? Split<D, T, Bound, A, Sw, Exclude<Sw[1], A[0]>>
    : never
  : Whole<D, T, Bound, W, never>;

type Split<D, T, Bound, A extends Assumption, Sw, Keys, Key = OneOf<Keys>> = [Keys] extends [never]
  ? Whole<D, T, Bound, Read, A>
  : Cases<Key, KeyField<Yields<D, Bound>, T, Key>, T, CaseNames<Sw, Key>> extends infer Each
    ? Each extends unknown
      ? Split<D, T, Bound, A | Extract<Each, Assumption>, Sw, Exclude<Keys, Key>>
      : never
    : never;

type OneOf<Union> = (Union extends unknown ? (take: () => Union) => void : never) extends (take: infer All) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never;

type Cases<Key, O, T, Names, Type = OfOutcome<O, T, Read, undefined>> =
  IsTelling<Type, Names> extends true ? Assumptions<Key, Type, Names, Labels<O>> : undefined;

type Labels<O> = O extends Yields<readonly ['enum', unknown, infer All]> ? Members<All> & string : never;

type Whole<D, T, Bound, W extends Way, A extends Assumption> = D extends Tuple
  ? Extended<Arguments<D>, T, Bound, W, A>
  : Struct<D, T, Bound, W, A>;

type Field<S, K extends keyof S, T, Bound, A extends Assumption> = [A] extends [never]
  ? Outcome<S[K], T, Bound>
  : K extends A[0]
    ? Outcome<Declared<Extract<A, Assumption<K>>[1], never>, T>
    : Assuming<Shallow<S[K], T, Bound>, T, A>;

/** Every field that can have a value, in order, joined with those that must have one. */
type Slots<S, T, Bound, W extends Way, A extends Assumption> = {
  -readonly [K in keyof S as Outcome<S[K], T, Bound> extends 'nothing' | 'filled' ? never : K]?: unknown;
} & {
  -readonly [K in keyof S as IsRequired<Field<S, K, T, Bound, A>, K, S, T, W> extends true ? K : never]: unknown;
};

type IsRequired<O, K, S, T, W extends Way> = [Extract<O, MayLack<W>>] extends [never]
  ? W extends Read
    ? true
    : K extends Measuring<S, T>
      ? false
      : true
  : false;

type Struct<S, T, Bound, W extends Way, A extends Assumption> =
  Slots<S, T, Bound, W, A> extends infer Keys
    ? { [K in keyof Keys]: OfOutcome<Field<S, K & keyof S, T, Bound, A>, T, W, never> }
    : never;

type Extended<Parts, T, Bound, W extends Way, A extends Assumption, Done = object> = Parts extends readonly [
  infer First,
  ...infer Rest,
]
  ? Extended<Rest, T, Bound, W, A, Merged<Done, Part<First, T, Bound, W, A>>>
  : Done;

type Part<D, T, Bound, W extends Way, A extends Assumption, All = Outcome<D, T, Bound>> = W extends Read
  ? Assuming<Shallow<D, T, Bound>, T, A> extends infer O
    ? [Exclude<O, NoValue | 'nothing' | 'filled'>] extends [never]
      ? // The case that is assumed has none of the fields.
        'nothing' extends O
        ? { [K in KeysOf<Fields<All, T, W, A>>]?: never }
        : { [K in KeysOf<Fields<All, T, W, A>>]: never }
      : IsIfElse<D, T> extends true
        ? Evened<Fields<Exclude<O, NoValue>, T, W, A>>
        : Fields<Exclude<O, NoValue>, T, W, A>
    : never
  : Fields<All, T, W, never>;

type KeysOf<X> = X extends unknown ? keyof X : never;

type IsIfElse<D, T, Seen = never> =
  D extends Exclude<Names<T>, Seen>
    ? IsIfElse<T[D], T, Seen | D>
    : D extends readonly [(typeof CONDITIONS)[number], unknown, unknown, unknown]
      ? true
      : D extends readonly [infer Kind extends keyof typeof WRAPPERS, ...Tuple]
        ? IsIfElse<At<D, (typeof WRAPPERS)[Kind]>, T, Seen>
        : false;

/** Each member has the fields that only others have, as absent ones, so that they can be asked for. */
type Evened<X, Keys extends PropertyKey = KeysOf<X>> = X extends unknown
  ? X & { [K in Exclude<Keys, keyof X>]?: never }
  : never;

/** The fields of a part that may be missing are optional. */
type Fields<O, T, W extends Way, A extends Assumption> = [Extract<O, Yields>] extends [never]
  ? object
  : [Extract<O, MayLack<W>>] extends [never]
    ? OfOutcome<O, T, W, never, A>
    : Partial<OfOutcome<O, T, W, never, A>>;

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
