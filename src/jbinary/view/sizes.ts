import { unexpected } from '../errors.js';

const isNumeric = (value: unknown): boolean => typeof value === 'bigint' || typeof value?.valueOf() === 'number';

/** Any number, NaN included. It may be given as a 64-bit object. */
export function toOffset(value: unknown, what = 'an offset'): number {
  if (typeof value === 'number') return value;
  if (isNumeric(value)) return Number(value);
  throw unexpected(TypeError, 'INVALID_DATA', `a number as ${what}`, value);
}

export function toSize(value: unknown, what = 'a size'): number {
  const size = toOffset(value, what);
  if (size < 0) throw unexpected(RangeError, 'INVALID_DATA', `${what} of 0 or more`, size);
  return size;
}

export function toWhole(value: unknown, what: string): number {
  const size = toSize(value, what);
  if (Number.isInteger(size)) return size;
  throw unexpected(RangeError, 'INVALID_DATA', `a whole number as ${what}`, value);
}
