import { formatDigits } from './digits.js';
import * as lists from './lists.js';
import { add, narrow, subtract, toBigInt, toNumeric } from './numbers.js';
import { bytes, sequence } from './operands.js';
import { isList } from './operators.js';
import * as strings from './strings.js';
import * as tables from './tables.js';

export interface BuiltInFunction {
  arity: [min: number, max: number];
  call(...args: unknown[]): unknown;
  /** How many items or characters a call went through or made. */
  effort(result: unknown, args: unknown[]): number;
}

export const lengthOf = (value: unknown): number => (typeof value === 'string' || isList(value) ? value.length : 0);

export const wholeEffort = (result: unknown, args: unknown[]) =>
  args.reduce((sum: number, arg) => sum + lengthOf(arg), lengthOf(result));

/** These look at only a part of their first argument, so a lookup in a large table is not charged for all of it. */
const partialEfforts = new Map<string, BuiltInFunction['effort']>([
  ['first', () => 0],
  ['last', () => 0],
  ['slice', lengthOf],
  ['textAt', lengthOf],
  ['findLast', (found, [items]) => lengthOf(items) - (Array.isArray(items) ? items.lastIndexOf(found) : 0)],
  [
    'indexOf',
    (found, [whole, , from = 0]) =>
      Math.max((found === -1 ? lengthOf(whole) : Number(found)) - Math.max(Number(from), 0), 0),
  ],
]);

const rounding = (round: (n: number) => number) => (value: unknown) => {
  const n = toNumeric(value);
  return narrow(toBigInt(typeof n === 'number' ? round(n) : n));
};

const indexOf = lists.search(1);

const table: [name: string, min: number, max: number, call: BuiltInFunction['call']][] = [
  ['abs', 1, 1, (n) => (toNumeric(n) < 0 ? subtract(0, n) : add(0, n))],
  ['floor', 1, 1, rounding(Math.floor)],
  ['ceil', 1, 1, rounding(Math.ceil)],
  ['round', 1, 1, rounding(Math.round)],
  ['trunc', 1, 1, rounding(Math.trunc)],
  ['float', 1, 1, (n) => Number(toNumeric(n))],
  ['min', 1, Infinity, lists.extreme(-1)],
  ['max', 1, Infinity, lists.extreme(1)],
  ['sum', 1, Infinity, lists.sum],
  ['first', 1, 1, (value) => sequence(value)[0]],
  ['last', 1, 1, (value) => sequence(value).at(-1)],
  ['slice', 2, 3, lists.slice],
  ['reverse', 1, 1, lists.reverse],
  ['concat', 1, Infinity, lists.concat],
  ['indexOf', 2, 3, indexOf],
  ['lastIndexOf', 2, 3, lists.search(-1)],
  ['includes', 2, 2, (whole, part) => indexOf(whole, part) >= 0],
  ['find', 3, 3, lists.find],
  ['findLast', 3, 3, lists.findLast],
  ['pluck', 2, 3, lists.pluck],
  ['without', 2, 3, lists.filter(false)],
  ['only', 2, 3, lists.filter(true)],
  ['repeat', 2, 2, lists.repeat],
  ['merge', 2, 2, lists.merge],
  ['alike', 2, 2, lists.alike],
  ['unixTime', 1, 1, lists.unixTime],
  ['bytes', 1, 1, bytes],
  ['parseInt', 1, 2, strings.parseInteger],
  ['toString', 1, 2, strings.print],
  ['digits', 3, 3, formatDigits],
  ['padStart', 2, 3, strings.pad('padStart')],
  ['padEnd', 2, 3, strings.pad('padEnd')],
  ['trim', 1, 2, strings.trim],
  ['translate', 3, 3, strings.translate],
  ['join', 2, 2, strings.join],
  ['split', 2, 2, strings.split],
  ['joinInts', 2, 4, strings.joinInts],
  ['splitInts', 2, 3, strings.splitInts],
  ['hex', 1, 1, (value) => strings.joinInts(bytes(value), '', 16, 2)],
  ['decode', 1, 2, strings.decode],
  ['encode', 1, 2, strings.encode],
  ['canEncode', 2, 2, strings.canEncode],
  ['textAt', 2, 3, tables.textAt],
  ['intern', 3, 4, tables.intern],
  ['renumbering', 1, 1, tables.renumbering],
];

/** All that an expression can call, besides `sizeof` and `offsetof`. */
export const functions: ReadonlyMap<string, BuiltInFunction> = new Map(
  table.map(([name, min, max, call]) => [
    name,
    { arity: [min, max], call, effort: partialEfforts.get(name) ?? wholeEffort },
  ]),
);
