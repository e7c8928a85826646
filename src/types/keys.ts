// Ties a `switch` to the field that is its key. A struct with such a field is a union, with a member for each case.
import type { Decimal, OtherKey } from './literals.js';
import type { Arguments, At, Declared, Members, Outcome, Shallow, Tuple, Yields } from './outcome.js';

/** One member of that union: the key's name, its type there, and which case holds. */
export type Assumption<Key = string, Type = unknown, Case = unknown, Unnamed = unknown> = [Key, Type, Case, Unnamed];

/** In place of a case: a key that no case names. */
type Rest = { is: 'rest' };
/**
 * In place of a case: any text or number at all. TypeScript cannot say "all text but these", so this member keeps every
 * key possible, and has fields of type `never`, which do not show in the member that a test picks.
 */
export type Open = { is: 'open' };

export type NoValue = Yields<Declared<never, never>>;

type Switch<Key = unknown, Cases = unknown> = readonly ['switch', Key, Cases, ...Tuple];

type Branches<D extends Switch, T, Bound> = Shallow<Members<D[2]> | At<D, 3>, T, Bound>;

/** The structs and switches that a struct or an `extend` is made of. */
type Parts<O, T, Seen = never> =
  O extends Yields<infer D, infer Bound>
    ? Has<Seen, D> extends true
      ? never
      : D extends readonly ['extend', ...Tuple]
        ? Parts<Shallow<Arguments<D>[number], T, Bound>, T, Seen | D>
        : O | (D extends Switch ? Parts<Branches<D, T, Bound>, T, Seen | D> : never)
    : never;

type StructOf<D> = D extends Tuple | Declared<unknown, unknown> ? never : D;

/** Whether a union has just this descriptor, and not only one that it extends. */
type Has<Seen, D> = true extends (Seen extends D ? (D extends Seen ? true : never) : never) ? true : false;

/** The switches among some outcomes, and in their cases. */
type SwitchIn<O, T, Seen = never> =
  O extends Yields<infer D extends Switch, infer Bound>
    ? Has<Seen, D> extends true
      ? never
      : D | SwitchIn<Branches<D, T, Bound>, T, Seen | D>
    : never;

/** The switches that give it a part or a field. */
export type Switches<O, T> =
  Parts<O, T> extends infer Part
    ? Part extends Yields<infer D, infer Bound>
      ? SwitchIn<Part | Shallow<Members<StructOf<D>>, T, Bound>, T>
      : never
    : never;

/** What its field `Key` comes to. */
export type KeyField<O, T, Key> =
  O extends Yields<infer D, infer Bound>
    ? D extends readonly ['extend', ...Tuple]
      ? KeyField<Shallow<Arguments<D>[number], T, Bound>, T, Key>
      : Key extends keyof D & string
        ? D extends Tuple
          ? never
          : Outcome<D[Key], T, Bound>
        : never
    : never;

export type CaseNames<Sw, Key> = Sw extends Switch<Key, infer Cases> ? `${keyof Cases & (string | number)}` : never;

/** The key that a case's name stands for, if that can be told. */
type Literal<Name, Type> = Name extends Type
  ? Name
  : [Type] extends [number | bigint | undefined]
    ? Name extends `0x${infer Digits}`
      ? Literal<Decimal<Lowercase<Digits>>, Type>
      : number extends Type
        ? Name extends `${infer N extends number}`
          ? number extends N
            ? never
            : N
          : never
        : Name extends `${infer N extends bigint}`
          ? N
          : never
    : Name extends `${infer B extends boolean & Type}`
      ? B
      : never;

type Unnamed<Name, Type> = Name extends unknown ? ([Literal<Name, Type>] extends [never] ? Name : never) : never;

/** The members for a key of this type, whose switches have these cases. `Labels` are those of an `enum` on text. */
export type Assumptions<Key, Type, Names, Labels, Known = Literal<Names, Type>, Others = Unnamed<Names, Type>> =
  | { [Name in Exclude<Names, Others> & string]: [Key, Literal<Name, Type>, Name, Others] }[Exclude<Names, Others> &
      string]
  | ([Known] extends [Exclude<Type, Known>]
      ? [Key, OtherKey<Known> | Exclude<Labels, Known> | (Type & undefined), Rest, Others] | [Key, Type, Open, never]
      : [Exclude<Type, Known>] extends [never]
        ? never
        : [Key, Exclude<Type, Known>, Rest, Others]);

/** Whether a key of this type tells any of these cases from the others. */
export type IsTelling<Type, Names> = [Type] extends [undefined]
  ? false
  : [Type] extends [string | number | bigint | boolean | undefined]
    ? [Literal<Names, Type>] extends [never]
      ? false
      : true
    : false;

/** What shallow outcomes come to under the assumptions `A`. */
export type Assuming<O, T, A extends Assumption, Seen = never> =
  O extends Yields<infer D extends Switch, infer Bound>
    ? Has<Seen, D> extends true
      ? never
      : D[1] extends A[0]
        ? NoValue | Assuming<Shallow<Picked<D, Extract<A, Assumption<D[1]>>>, T, Bound>, T, A, Seen | D>
        : Outcome<D, T, Bound>
    : O;

type Picked<D extends Switch, A extends Assumption> = A[2] extends Open
  ? never
  : [CaseOf<D[2], A[2]>] extends [never]
    ? CaseOf<D[2], A[3]> | Exclude<At<D, 3>, undefined>
    : CaseOf<D[2], A[2]>;

type CaseOf<Cases, Name> = {
  [K in keyof Cases]: `${K & (string | number)}` extends Name ? Cases[K] : never;
}[keyof Cases];
