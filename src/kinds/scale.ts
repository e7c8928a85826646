import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { Mapped } from './mapped.js';
import { NumberNode } from './number.js';

/** How far from a whole number of steps a value may be: room for floating-point error, and no more. */
const TOLERANCE = 1e-6;

export const scale: Kind = (args) => {
  const inner = args.type();
  const factor = args.take<number>('a factor other than 0', (value) => Number.isFinite(value) && value !== 0);
  const offset = args.given() ? args.number('an offset') : 0;
  const isFloat = inner instanceof NumberNode && inner.format.kind === 'float';
  const decode = (raw: unknown) => Number(raw) * factor + offset;
  return new Mapped(inner, {
    decode,
    encode(value) {
      if (typeof value !== 'number' || !(isFloat || Number.isFinite(value)))
        throw invalidValue(expected('a number', value));
      const steps = (value - offset) / factor;
      const raw = Math.round(steps);
      if (isFloat) return steps;
      // A small part of a very large step is still no rounding error.
      const isNear = Math.abs(decode(raw) - value) <= TOLERANCE * Math.max(Math.abs(value), 1);
      if (decode(raw) === value || (isNear && Math.abs(raw - steps) <= TOLERANCE))
        return Number.isSafeInteger(raw) ? raw : BigInt(raw);
      throw invalidValue(expected(`${offset ? `${offset} plus ` : ''}a multiple of ${factor}`, value));
    },
  });
};
