import type { Slot } from './slots.js';

export type Range = readonly [least: number, most: number];

/** What is known of a value when its code is made. */
export interface Traits {
  /** Set if it is a whole `number` within these bounds. */
  range?: Range;
  type?: 'string' | 'boolean' | 'bytes' | 'array';
  isPresent?: boolean;
  /** Set for an argument that the typeset spells out. */
  isConstant?: boolean;
  /** All its fields, if it is a struct that was put together in this function. */
  fields?: ReadonlyMap<string, Local>;
  /** Set while it is a written field that may yet be given another value. */
  slot?: Slot;
}

/** A value in generated code. */
export interface Local extends Traits {
  /** A variable, or an expression that is cheap to repeat. */
  readonly code: string;
}

export const ABSENT: Local = { code: 'undefined' };

export const MOST_SAFE = Number.MAX_SAFE_INTEGER;
export const COUNT: Range = [0, MOST_SAFE];
export const BOOLEAN: Traits = { type: 'boolean' };

export const isPresent = (value: Traits): boolean => !!(value.isPresent || value.range || value.type || value.fields);

export const isCount = ({ range }: Traits): boolean => !!range && range[0] >= 0;

export const constantOf = ({ range }: Traits): number | undefined =>
  range && range[0] === range[1] ? range[0] : undefined;

export const traitsOf = (value: Traits): Traits => ({
  range: value.range,
  type: value.type,
  isPresent: isPresent(value),
  fields: value.fields,
});

/** What holds for whichever of `values` it turns out to be. */
export function commonTraits(values: readonly Traits[]): Traits {
  const ranges = values.flatMap(({ range }) => range ?? [NaN]);
  const least = Math.min(...ranges);
  return {
    range: Number.isFinite(least) ? [least, Math.max(...ranges)] : undefined,
    type: values.every(({ type }) => type === values[0].type) ? values[0]?.type : undefined,
    isPresent: values.every(isPresent),
  };
}

export function traitsOfValue(value: unknown): Traits {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return { range: [value as number, value as number] };
  const type = typeof value;
  return type === 'string' || type === 'boolean' ? { type } : { isPresent: value !== undefined };
}

/** The only way for text from a typeset to enter generated code. */
export const quote = (text: string): string => JSON.stringify(text);
