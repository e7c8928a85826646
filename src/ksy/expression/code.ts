import { binaryOperators } from '../../expression/operators.js';
import { PRECEDENCE } from '../../expression/parser.js';
import type { BinaryOperator } from '../../expression/syntax.js';
import type { Member } from '../spec.js';
import { BOOLEAN, FLOAT, INTEGER, TEXT, type ValueType } from './types.js';

/** An expression in the language of typesets. */
export interface Code {
  text: string;
  type: ValueType;
  /** How tightly its outermost operator binds. */
  level: number;
  /** Its value, when no data is needed. An integer is a `bigint`. */
  constant?: bigint | number | string | boolean;
  /** For a literal of bytes, the plain array, which is enough wherever bytes are only looked at. */
  items?: string;
  /** The member that it names, for `_sizeof`. */
  member?: Member;
  /** Set if it may give nothing, which it does when one of `needs` is nothing. `whole` is what it is otherwise. */
  absence?: { needs: string[]; whole: Code };
}

const CONDITIONAL = 0;
const PREFIX = 100;
const ATOM = 101;

export const atom = (text: string, type: ValueType): Code => ({ text, type, level: ATOM });
export const lean = (code: Code): string => code.items ?? code.text;
const atLeast = (level: number, code: Code): string => (code.level < level ? `(${code.text})` : code.text);

export function literal(constant: bigint | number | string | boolean): Code {
  if (typeof constant === 'string') return { ...atom(JSON.stringify(constant), TEXT), constant };
  if (typeof constant === 'boolean') return { ...atom(`${constant}`, BOOLEAN), constant };
  const isFloat = typeof constant === 'number';
  // Written out in full, a large float would be read back as an exact integer.
  const text = isFloat && Math.abs(constant) > 1e15 ? constant.toExponential().replace('Infinity', '1e999') : constant;
  return { text: `${text}`, type: isFloat ? FLOAT : INTEGER, level: constant < 0 ? PREFIX : ATOM, constant };
}

export const list = (items: Code[]): string => `[${items.map((item) => item.text).join(', ')}]`;

export const call = (name: string, args: Code[], type: ValueType): Code =>
  atom(`${name}(${args.map(lean).join(', ')})`, type);

export const property = (object: Code, name: string, type: ValueType): Code =>
  atom(`${atLeast(ATOM, object)}.${name}`, type);

export const element = (object: Code, index: Code, type: ValueType): Code =>
  atom(`${object.items ?? atLeast(ATOM, object)}[${index.text}]`, type);

export function prefix(operator: string, operand: Code, type: ValueType): Code {
  return { text: operator + atLeast(ATOM, operand), type, level: PREFIX };
}

export function infix(left: Code, operator: string, right: Code, type: ValueType): Code {
  const level = PRECEDENCE.get(operator)!;
  return {
    text: `${left.items ?? atLeast(level, left)} ${operator} ${right.items ?? atLeast(level + 1, right)}`,
    type,
    level,
  };
}

/** Arithmetic on integers, worked out now if it can be: sizes must be known for `sizeof`. */
export function integerInfix(left: Code, operator: string, right: Code): Code {
  const code = infix(left, operator, right, INTEGER);
  if (typeof left.constant !== 'bigint' || typeof right.constant !== 'bigint') return code;
  try {
    return literal(BigInt(binaryOperators[operator as BinaryOperator](left.constant, right.constant) as bigint));
  } catch {
    // A division by zero, say, is an error only if it is reached.
    return code;
  }
}

export function conditional(test: Code, then: Code, otherwise: Code, type: ValueType): Code {
  return { text: `${atLeast(CONDITIONAL + 1, test)} ? ${then.text} : ${otherwise.text}`, type, level: CONDITIONAL };
}

/** A number or a boolean goes into a descriptor as itself, and all else as an expression. */
export function argument({ constant, text }: Code): string | number | boolean {
  if (typeof constant === 'boolean') return constant;
  return typeof constant === 'bigint' && Number.isSafeInteger(Number(constant)) ? Number(constant) : text;
}
