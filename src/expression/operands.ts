import { isBytes } from '../view/realm.js';
import { toBigInt, wrongKind } from './numbers.js';
import { isList, type List } from './operators.js';

// Each of these gives an argument of a function as the kind that is needed, or throws INVALID_DATA.

export const text = (value: unknown): string => (typeof value === 'string' ? value : wrongKind('text', value));
export const list = (value: unknown): List => (isList(value) ? value : wrongKind('an array or bytes', value));
export const sequence = (value: unknown): List | string => (typeof value === 'string' ? value : list(value));
export const integer = (value: unknown): number =>
  Number.isInteger(value) ? (value as number) + 0 : Number(toBigInt(value));

function within(min: number, max: number, what: string, value: unknown): number {
  const n = integer(value);
  return n >= min && n <= max ? n : wrongKind(`${what} from ${min} to ${max}`, value);
}

export const radix = (value: unknown = 10): number => within(2, 36, 'a radix', value);

export const bytes = (value: unknown): Uint8Array =>
  isBytes(value) ? value : Uint8Array.from(list(value), (item) => within(0, 255, 'a byte', item));
