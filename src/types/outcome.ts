// Follows names, wrappers and branches without looking inside structs or arrays. That is enough to say whether a
// field is there, and it ends even when the types are recursive.
import type { Typeset } from '../typeset/descriptor.js';
import type { Type } from '../typeset/type.js';
import type { CONDITIONS, EMPTY, SELF_WRITING, WRAPPERS } from './kinds.js';
import type { Read, Value, Write } from './value.js';

declare const declared: unique symbol;

/** A descriptor whose types were worked out beforehand, as those of the shipped typesets are. */
export interface Declared<Value, Input> {
  readonly [declared]: [Value, Input];
}

export type Tuple = readonly unknown[];
export type Callable = (...args: never) => unknown;

/** A type parameter of a `define`, with its argument and the parameters that the argument can see. */
export type Binding = [name: string, argument: unknown, outer: unknown];

/** A descriptor that yields a value, with the bindings in force there. */
export type Yields<D = unknown, Bound = unknown> = [descriptor: D, bindings: Bound];

/** The entries of a typeset. One that is loaded at run time has none that are known. */
export type Names<T> = string extends keyof T ? never : keyof T;

/**
 * All that the descriptor `D` can come to, as a union: a `Yields` for each kind of value, `'nothing'` if it can yield
 * nothing, and `'filled'` if it needs no value on write.
 */
export type Outcome<D, T, Bound = never, Seen = never> = unknown extends D
  ? Given<unknown, unknown>
  : D extends null | undefined
    ? 'nothing'
    : D extends string
      ? Named<[D], T, Bound, Seen>
      : D extends readonly [infer Head, ...Tuple]
        ? Head extends string
          ? Named<D, T, Bound, Seen>
          : Outcome<Head, T, Bound, Seen>
        : D extends Declared<infer Value, infer Input>
          ? Given<Value, Input> | (undefined extends Input ? 'filled' : never)
          : D extends Type<infer Value>
            ? Given<Value, Value>
            : D extends Callable
              ? Computed<D>
              : D extends { readonly 'jBinary.all': unknown }
                ? Imported<D, undefined>
                : Yields<D, Bound>;

/** The same, but a `switch` is not looked into: it is a `Yields` itself. */
export type Shallow<D, T, Bound> = Outcome<D, T, Bound, 'switch'>;

/** A value whose type is simply stated. */
type Given<Value, Input> = unknown extends Value
  ? Yields<Declared<unknown, unknown>>
  : [Value] extends [void]
    ? 'nothing'
    : Yields<Declared<Exclude<Value, void>, Exclude<Input, void>>> | (undefined extends Value ? 'nothing' : never);

/** An entry of another typeset, whose names mean nothing here. */
type Imported<Other, Entry, D = Entry extends string | Tuple ? Entry : 'jBinary.all'> = Outcome<
  Declared<Value<D, Other, never, Read>, Value<D, Other, never, Write>>,
  Other
>;

type Import<Source, T> = Source extends string
  ? Source extends keyof Imports<T>
    ? Imports<T>[Source]
    : Typeset
  : Source;
type Imports<T> = T extends { readonly 'jBinary.imports': infer All } ? All : object;

type Computed<X> = 'filled' | Given<Result<X>, Result<X>>;

/** What an argument evaluates to. The compiler cannot see into an expression. */
type Result<X> = X extends (...args: never) => infer R
  ? R
  : X extends number
    ? number
    : X extends boolean
      ? boolean
      : X extends bigint
        ? bigint
        : unknown;

type Named<D extends Tuple, T, Bound, Seen> = string extends D[0]
  ? Given<unknown, unknown>
  : [Lookup<Bound, D[0]>] extends [never]
    ? D[0] extends Names<T>
      ? D extends Seen
        ? never
        : Entry<T[D[0]], D, T, Bound, Seen | D>
      : BuiltIn<D, T, Bound, Seen>
    : Outcome<Lookup<Bound, D[0]>[1], T, Lookup<Bound, D[0]>[2]>;

type Lookup<Bound, Name> = Bound extends Binding ? (Bound[0] extends Name ? Bound : never) : never;

/** The typeset's own entry `E`, used as `D`. An alias passes its arguments on, and an entry's own name is the built-in. */
type Entry<E, D extends Tuple, T, Bound, Seen> = E extends readonly ['doc', unknown, infer Inner]
  ? Entry<Inner, D, T, Bound, Seen>
  : E extends readonly ['define', infer Params, infer Body]
    ? Outcome<Body, T, Bind<Params, Arguments<D>, Bound>, Seen>
    : E extends D[0]
      ? BuiltIn<D, T, Bound, Seen>
      : E extends readonly [D[0], ...Tuple]
        ? BuiltIn<E, T, never, Seen>
        : [E, D] extends [string, readonly [unknown, unknown, ...Tuple]]
          ? Named<[E, ...Arguments<D>], T, Bound, Seen>
          : Outcome<E, T, never, Seen>;

export type Arguments<D> = D extends readonly [unknown, ...infer Rest] ? Rest : [];

/** A parameter that is only passed on keeps its first binding, so a recursive `define` comes back to the same type. */
type Bind<Params, Args, Outer> = [Params, Args] extends [
  readonly [infer Name extends string, ...infer MoreParams],
  readonly [infer Argument, ...infer MoreArgs],
]
  ? | Bind<MoreParams, MoreArgs, Outer>
    | (Name extends Uncapitalize<Name>
        ? never
        : [Lookup<Outer, Argument>] extends [never]
          ? [Name, Argument, Outer]
          : [Name, Lookup<Outer, Argument>[1], Lookup<Outer, Argument>[2]])
  : never;

/** The argument at a position, or `undefined` if it is left out. */
export type At<D, Position extends number> = `${Position}` extends keyof D ? D[`${Position}`] : undefined;

type BuiltIn<D extends Tuple, T, Bound, Seen> =
  OfKind<D, T, Bound, Seen> | Incorrect<D, Bound> | (D[0] extends (typeof SELF_WRITING)[number] ? 'filled' : never);

type OfKind<D extends Tuple, T, Bound, Seen, Kind = D[0]> = Kind extends keyof typeof WRAPPERS
  ? Outcome<At<D, (typeof WRAPPERS)[Kind]>, T, Bound, Seen>
  : Kind extends Seen
    ? Yields<D, Bound>
    : Kind extends keyof Choices<D>
      ? Outcome<Choices<D>[Kind], T, Bound, Seen>
      : Kind extends 'value'
        ? Stated<At<D, 2>, D[1], T, Bound> | 'filled'
        : Kind extends 'convert'
          ? Stated<At<D, 4>, D[2], T, Bound> | WritesItself<Outcome<D[1], T, Bound, Seen>>
          : Kind extends 'import'
            ? Imported<Import<D[1], T>, At<D, 2>>
            : Yields<D, Bound>;

/** What the argument `X` gives, unless the type `As` says so. */
type Stated<As, X, T, Bound> = As extends null | undefined ? Given<Result<X>, Result<X>> : Outcome<As, T, Bound>;

type WritesItself<O> = O extends Yields ? never : 'filled';

/** A lenient checksum also yields the wrong sum that it found. */
type Incorrect<D, Bound> = D extends readonly ['checksum', infer Sum, { lenient: true }, ...Tuple]
  ? Yields<{ incorrect: Sum }, Bound>
  : never;

/** The kinds that yield what one of several descriptors yields, and those descriptors. */
export interface Choices<D extends Tuple>
  extends Record<(typeof EMPTY)[number], null>, Record<(typeof CONDITIONS)[number], Then<D> | At<D, 3>> {
  ifLegacy: D[1] | D[2];
  oneOf: Arguments<D>[number];
  optional: D[1] | null;
  padding: Declared<Uint8Array, Uint8Array | readonly number[]> | null;
  signals: { [Name in keyof D[2]]: D[2][Name]['type' & keyof D[2][Name]] } & { _rest: ['optional', 'blob'] };
  view: [
    'extend',
    Record<D[3] & string, ['default', 'blob']>,
    D[2] extends string ? Record<D[2], ['default', D[1]]> : ['default', D[1]],
  ];
  switch: Members<D[2]> | Exclude<At<D, 3>, undefined>;
}

/** A branch under `_given` is never read, so it is the typeset's own business. */
type Then<D extends Tuple> = D extends readonly ['if', '_given' | `_given && ${string}`, ...Tuple] ? never : At<D, 2>;

/** The values of an object, or the items of an array. */
export type Members<X> = X extends Tuple ? X[number] : X[keyof X];
