import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { Mapped } from './mapped.js';
import { NumberNode } from './number.js';

/** How far from a whole number of steps a value may be: room for floating-point error, and no more. */
const TOLERANCE = 1e-6;

function decimalsOf(n: number): number {
  const [digits, exponent = 0] = String(n).split('e');
  return Math.max((digits.split('.')[1]?.length ?? 0) - Number(exponent), 0);
}

export const scale: Kind = (args) => {
  const inner = args.type();
  const factor = args.take<number>('a factor other than 0', (value) => Number.isFinite(value) && value !== 0);
  const offset = args.given() ? args.number('an offset') : 0;
  const rounds = args.given() && args.boolean('true to round, or false');
  const isFloat = inner instanceof NumberNode && inner.format.kind === 'float';
  // Working in whole units of the last decimal place makes 3 × 0.1 come out as 0.3.
  const unit = 10 ** Math.max(decimalsOf(factor), decimalsOf(offset));
  const [step, base] = [Math.round(factor * unit), Math.round(offset * unit)];
  const decode = (raw: unknown) => {
    const units = Number(raw) * step;
    const isExact = unit <= 1e15 && Number.isSafeInteger(units) && Number.isSafeInteger(units + base);
    return isExact ? (units + base) / unit : Number(raw) * factor + offset;
  };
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
      if (rounds || decode(raw) === value || (isNear && Math.abs(raw - steps) <= TOLERANCE))
        return Number.isSafeInteger(raw) ? raw : BigInt(raw);
      throw invalidValue(expected(`${offset ? `${offset} plus ` : ''}a multiple of ${factor}`, value));
    },
  });
};
