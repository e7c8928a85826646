// A member with a false `if` is `undefined` in Kaitai's JavaScript, and specs count on what follows: sums of it are
// NaN, it is neither less nor more than anything, and as a size or in a mask it is 0. In a typeset these are errors.
import { atom, type Code, conditional, infix, literal } from './code.js';
import { ANY, BOOLEAN } from './types.js';

const NOTHING = atom('null', ANY);

export const mayBeAbsent = (code: Code): Code => ({ ...code, absence: { needs: [code.text], whole: code } });

const needsOf = (operands: Code[]): string[] => [...new Set(operands.flatMap(({ absence }) => absence?.needs ?? []))];
const wholeOf = (code: Code): Code => code.absence?.whole ?? code;

const allPresent = (needs: string[]): Code =>
  needs
    .map((need) => infix(atom(need, ANY), '!=', NOTHING, BOOLEAN))
    .reduce((all, next) => infix(all, '&&', next, BOOLEAN));

type Operation = (...operands: Code[]) => Code;

/** Arithmetic, which gives nothing if an operand is nothing. */
export function orNothing(operands: Code[], operate: Operation): Code {
  const needs = needsOf(operands);
  const whole = operate(...operands.map(wholeOf));
  if (!needs.length) return whole;
  return { ...conditional(allPresent(needs), whole, NOTHING, whole.type), absence: { needs, whole } };
}

/** An ordering, which is false if an operand is nothing. */
export function orFalse(operands: Code[], compare: Operation): Code {
  const needs = needsOf(operands);
  const whole = compare(...operands.map(wholeOf));
  return needs.length ? infix(allPresent(needs), '&&', whole, BOOLEAN) : whole;
}

export function orZero(code: Code): Code {
  if (!code.absence) return code;
  const { needs, whole } = code.absence;
  const zero = literal(0n);
  return whole.text === code.text
    ? infix(whole, '??', zero, code.type)
    : conditional(allPresent(needs), whole, zero, code.type);
}
