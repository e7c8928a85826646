// Finds the fields that a size, count or offset names, which are filled in on write.
import type { Type } from '../typeset/type.js';
import type { LISTS, MEASURED, WRAPPERS } from './kinds.js';
import type { Arguments, At, Callable, Choices, Declared, Members, Names, Tuple } from './outcome.js';

/** The fields of the struct `S` that can be left out because something that they measure is given. */
export type Measuring<S, T> = ThroughComputed<S, Needs<S[keyof S], T> | Unclaimed<T>>;

/** Names that an entry does not have itself belong to a struct around it, and that could be any. */
type Unclaimed<T> = Bare<Needs<T[Exclude<Names<T>, 'jBinary.imports'>], T>>;
type Bare<Name> = Name extends `.${infer Field}` ? Field : Name;

/** A size that names a computed field fills in the field that it is computed from. */
type ThroughComputed<S, Wanted, Done = never> = Wanted extends Done
  ? never
  : Bare<Wanted> | (Wanted extends keyof S ? ThroughComputed<S, Source<S[Wanted]>, Done | Wanted> : never);

type Source<D> = D extends readonly ['doc', unknown, infer Inner]
  ? Source<Inner>
  : D extends readonly ['value', infer X]
    ? Subject<X>
    : never;

/** What the sizes in `D` name outside it: `length` for a plain name, and `.length` for `header.length`. */
type Needs<D, T, Seen = never> = unknown extends D
  ? never
  : D extends readonly [infer Kind, ...Tuple]
    ? Kind extends Names<T>
      ? Kind extends Seen
        ? never
        : NeedsOfCall<T[Kind], Arguments<D>, T, Seen | Kind>
      : (Kind extends keyof typeof MEASURED ? Subject<At<D, (typeof MEASURED)[Kind]>> : never) | NeedsInside<D, T, Seen>
    : D extends Tuple | Callable | Type<unknown> | Declared<unknown, unknown> | { readonly 'jBinary.all': unknown }
      ? never
      : D extends object
        ? Exclude<ThroughOwn<D, Needs<D[keyof D], T, Seen>>, keyof D>
        : never;

type ThroughOwn<S, Wanted> = Wanted extends keyof S ? Source<S[Wanted]> : Wanted;

type NeedsInside<D extends Tuple, T, Seen> = D[0] extends 'define'
  ? Exclude<Needs<D[2], T, Seen>, Members<D[1]>>
  : Needs<Inner<D>, T, Seen>;

type Positions = typeof WRAPPERS & typeof LISTS & { object: 1; lazy: 1; convert: 1; stored: 1 };

type Inner<D extends Tuple, Kind = D[0]> = Kind extends keyof Positions
  ? At<D, Positions[Kind]>
  : Kind extends keyof Choices<D>
    ? Choices<D>[Kind]
    : Kind extends 'extend'
      ? Arguments<D>[number]
      : Kind extends 'pieces'
        ? D[1] | D[2]
        : never;

type NeedsOfCall<E, Args, T, Seen> = E extends readonly ['doc', unknown, infer Inner]
  ? NeedsOfCall<Inner, Args, T, Seen>
  : E extends readonly ['define', infer Params, infer Body]
    ? NeedsOfArguments<Params, Args, Needs<Body, T, Seen>, T, Seen>
    : E extends string
      ? Needs<[E, ...Extract<Args, Tuple>], T, Seen>
      : never;

type NeedsOfArguments<Params, Args, Wanted, T, Seen> = {
  [I in keyof Params & keyof Args]: Params[I] extends Wanted ? Subject<Args[I]> : Needs<Args[I], T, Seen>;
}[keyof Params & keyof Args & `${number}`];

type Digit = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9';

/** The field that a size can be worked back to: its only one, the one that others are taken from, or either of a choice. */
type Subject<X> = X extends string
  ? X extends `${infer Left}${'??' | '||'}${infer Right}`
    ? Subject<Left> | Subject<Right>
    : X extends `${string}?${infer Then}:${infer Else}`
      ? Subject<Then> | Subject<Else>
      : X extends `${string}${'&' | '|' | '%' | '=' | '^' | '~' | '!'}${string}`
        ? never
        : X | Sole<Unindexed<X>> | (Unindexed<X> extends `${infer Minuend}-${string}` ? Sole<Minuend> : never)
  : never;

type Unindexed<X> = X extends `${infer Before}[${string}]${infer After}` ? Unindexed<`${Before}${After}`> : X;

type Blanked<X, Signs = ['+', '-', '*', '/', '<', '>', '(', ')', ',']> = Signs extends [
  infer Sign extends string,
  ...infer Rest,
]
  ? X extends `${infer Before}${Sign}${infer After}`
    ? Blanked<`${Before} ${After}`, Signs>
    : Blanked<X, Rest>
  : X;

type Words<X> = X extends `${infer First} ${infer Rest}`
  ? [...Words<First>, ...Words<Rest>]
  : X extends '' | 'max' | 'min' | `${Digit}${string}`
    ? []
    : [X];

type Sole<X> = Words<Blanked<X>> extends [infer Path] ? LastStep<Path> : never;
type LastStep<Path> = Path extends `${string}.${infer Rest}`
  ? Rest extends `${string}.${string}`
    ? LastStep<Rest>
    : `.${Rest}`
  : Path;
