// Arithmetic on literal types, for the keys of a `switch`.
import type { Tuple } from './outcome.js';

type Letters<Text, Found = never> = Text extends `${infer First}${infer Others}`
  ? Letters<Others, Found | First>
  : Found;
type Alphabet = Letters<'0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'>;
type Initial<Text> = Text extends `${infer First}${string}` ? First : never;

type Unlike<Known, First> = First extends string
  ? `${First}${string}${Exclude<Alphabet, Letters<Known extends `${First}${infer Others}` ? Others : never>>}${string}`
  : never;

/** The numbers from 0 to below N. */
type Counted<N, List extends readonly number[] = []> = `${List['length']}` extends N
  ? List
  : Counted<N, [...List, List['length']]>;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Small = `${Digit}` | `${Exclude<Digit, 0> | `${1 | 2}${Digit}`}${Digit}`;

/**
 * Keys that are not among the `Known`, as far as TypeScript can say that: numbers below 300, and text with a letter or
 * digit that no known key with the same initial has.
 */
export type OtherKey<Known> = [Known] extends [string]
  ? Exclude<'', Known> | `${Exclude<Alphabet, Initial<Known>>}${string}` | Unlike<Known, Initial<Known>>
  : [Known] extends [bigint]
    ? Exclude<Parsed<Small, bigint>, Known>
    : Exclude<Parsed<Small, number>, Known>;

type Parsed<Text, As extends number | bigint> = Text extends `${infer N extends As}` ? N : never;

/** Hexadecimal digits as decimal ones. */
export type Decimal<Hex, Done extends string = ''> = Hex extends `${infer First}${infer Others}`
  ? Decimal<Others, Shifted<Done, HexDigits[First & keyof HexDigits]>>
  : Done extends ''
    ? '0'
    : Reversed<Done>;

type HexDigits = { [Text in `${Digit}`]: Text } & {
  a: '10';
  b: '11';
  c: '12';
  d: '13';
  e: '14';
  f: '15';
};
type Reversed<Text> = Text extends `${infer First}${infer Others}` ? `${Reversed<Others>}${First}` : '';
type Fourfold<List extends Tuple> = [...List, ...List, ...List, ...List];

/** Sixteen times a number whose digits are in reverse, plus a carry. */
type Shifted<Digits, Carry extends string> = Digits extends `${infer First}${infer Others}`
  ? Reversed<`${[...Fourfold<Fourfold<Counted<First>>>, ...Counted<Carry>]['length'] & number}`> extends `${infer Low}${infer High}`
    ? `${Low}${Shifted<Others, High extends '' ? '0' : Reversed<High>>}`
    : never
  : Carry extends '0'
    ? ''
    : Reversed<Carry>;
