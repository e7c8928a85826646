import type { Read, Value, Write } from './value.js';

export type { Declared } from './outcome.js';
export type { OtherKey } from './literals.js';
export type { Adding, Lazy } from './value.js';

/** What reading the descriptor `D` gives, where names are those of the typeset `T`. */
export type ValueOf<T, D> = Value<D, T, never, Read>;

/** What writing the descriptor `D` takes, where names are those of the typeset `T`. */
export type InputOf<T, D> = Value<D, T, never, Write>;

/**
 * What reading gives, for a typeset that is written inline or `as const`. `Name` picks a type other than the root.
 *
 * ```ts
 * const typeset = { 'jBinary.all': { count: 'uint8', items: ['array', 'uint64', 'count'] } } as const;
 * type List = Infer<typeof typeset>; // { count: number; items: bigint[] }
 * ```
 */
export type Infer<T, Name extends string = 'jBinary.all'> = ValueOf<T, Name>;

/** What writing takes. It is {@link Infer} with sizes, counts, offsets, checksums and computed fields optional. */
export type Input<T, Name extends string = 'jBinary.all'> = InputOf<T, Name>;

/** `Inferred`, or the type that the caller states when nothing could be inferred. */
export type OrStated<Inferred, Stated> = unknown extends Inferred ? Stated : Inferred;

/** An item of the array that a path such as `body.packets` leads to in a value. The empty path is the value itself. */
export type ItemAt<Root, Path extends string> = unknown extends Root
  ? unknown
  : string extends Path
    ? unknown
    : Path extends `${string}[${string}`
      ? unknown
      : Extract<Follow<Root, Path>, readonly unknown[]>[number];

type Follow<V, Path> = Path extends ''
  ? V
  : Path extends `${infer Step}.${infer Rest}`
    ? Follow<Follow<V, Step>, Rest>
    : V extends unknown
      ? V[Path & keyof V]
      : never;
