import { lengthOf } from '../expression/functions.js';
import { binaryOperators, unaryOperators } from '../expression/operators.js';
import type { BinaryOperator, UnaryOperator } from '../expression/syntax.js';
import type { Code } from './code.js';
import { BOOLEAN, constantOf, MOST_SAFE, type Local, type Range } from './local.js';

// JavaScript's own operators agree with ours on integers within certain bounds. Code uses them where the operands are
// known, or found when it runs, to be within those; and else it calls the interpreter's.

type Bounded = { code: string; range: Range };
type Direct = (a: Bounded, b: Bounded) => Bounded | undefined;

const INT32: Range = [-(2 ** 31), 2 ** 31 - 1];
const UINT32: Range = [0, 2 ** 32 - 1];

const isWithin = ({ range }: Bounded, [least, most]: Range): boolean => range[0] >= least && range[1] <= most;

/** For an operator whose extremes are at the corners of its operands' ranges. */
function spanning(a: Bounded, b: Bounded, apply: (x: number, y: number) => number, code: string): Bounded | undefined {
  const corners = a.range.flatMap((x) => b.range.map((y) => apply(x, y) + 0));
  const result: Bounded = { code, range: [Math.min(...corners), Math.max(...corners)] };
  return isWithin(result, [-MOST_SAFE, MOST_SAFE]) ? result : undefined;
}

const bitwise =
  (operator: string): Direct =>
  (a, b) => {
    const code = `(${a.code} ${operator} ${b.code})`;
    const masks = [a, b].filter((side) => isWithin(side, UINT32)).map(({ range }) => range[1]);
    const filled = 2 ** (32 - Math.clz32(Math.max(...masks))) - 1;
    const most = operator === '&' ? Math.min(...masks) : masks.length === 2 ? filled : Infinity;
    if (most < Infinity) return { code: most > INT32[1] ? `(${code} >>> 0)` : code, range: [0, most] };
    return isWithin(a, INT32) && isWithin(b, INT32) ? { code, range: INT32 } : undefined;
  };

const shiftRight: Direct = (a, b) =>
  isWithin(a, UINT32) && isWithin(b, [0, 31])
    ? spanning(a, b, (x, y) => x >>> y, `(${a.code} >>> ${b.code})`)
    : undefined;

const DIRECT: Partial<Record<BinaryOperator, Direct>> = {
  '+': (a, b) => spanning(a, b, (x, y) => x + y, `(${a.code} + ${b.code})`),
  '-': (a, b) => spanning(a, b, (x, y) => x - y, `(${a.code} - ${b.code})`),
  '*': (a, b) => spanning(a, b, (x, y) => x * y, `(${a.code} * ${b.code} + 0)`),
  '//': (a, b) =>
    b.range[0] > 0 ? spanning(a, b, (x, y) => Math.floor(x / y), `Math.floor(${a.code} / ${b.code})`) : undefined,
  '%'(a, b) {
    if (!isWithin(b, [1, UINT32[1]])) return undefined;
    const rest = `(${a.code} % ${b.code})`;
    const isPower = constantOf(b) === 2 ** (31 - Math.clz32(b.range[0]));
    const code = isPower
      ? `(${a.code} & ${b.range[0] - 1})`
      : a.range[0] < 0
        ? `((${rest} + ${b.code}) % ${b.code})`
        : rest;
    return { code, range: [0, b.range[1] - 1] };
  },
  '<<'(a, b) {
    if (!isWithin(b, [0, 30])) return undefined;
    return spanning(a, b, (x, y) => x * 2 ** y, `(${a.code} * (1 << ${b.code}))`);
  },
  '**': (a, b) =>
    isWithin(a, [2, 256]) && isWithin(b, [0, 6]) ? spanning(a, b, Math.pow, `[${powers(a)}][${b.code}]`) : undefined,
  '>>': shiftRight,
  '>>>': shiftRight,
  '&': bitwise('&'),
  '|': bitwise('|'),
  '^': bitwise('^'),
};

const powers = ({ code }: Bounded): string[] =>
  Array.from({ length: 7 }, (_, n) => ['1', ...Array(n).fill(code)].join(' * '));

/** Bounds to test an operand for, the most likely to hold first. */
const GUESSES: Range[] = [INT32, [0, INT32[1]], [1, 2 ** 22], [0, 2 ** 22], [0, 30], [0, 6]];

function arithmetic(code: Code, operator: BinaryOperator, left: Local, right: Local): Local {
  const direct = DIRECT[operator] ?? (() => undefined);
  const options = ({ code: text, range, type }: Local): [Bounded, test?: string][] => {
    const test = ([least, most]: Range) =>
      `typeof ${text} === 'number' && (${text} | 0) === ${text}${least > INT32[0] ? ` && ${text} >= ${least}` : ''}${most < INT32[1] ? ` && ${text} <= ${most}` : ''}`;
    const isGuessed = !type && constantOf({ range }) === undefined;
    const guesses = isGuessed
      ? GUESSES.map((guess): [Bounded, string] => [{ code: text, range: guess }, test(guess)])
      : [];
    return range ? [[{ code: text, range }], ...guesses] : guesses;
  };
  const exact = code.call(binaryOperators[operator], left.code, right.code);
  const slow = operator === '+' && !code.isWriting ? `s.charge(${exact})` : exact;
  for (const [a, leftTest] of options(left)) {
    for (const [b, rightTest] of options(right)) {
      const result = direct(a, b);
      if (!result) continue;
      const tests = [leftTest, rightTest].filter(Boolean).join(' && ');
      if (tests) return code.local(`${tests} ? ${result.code} : ${slow}`, { isPresent: true });
      return constantOf(result) === undefined
        ? code.local(result.code, { range: result.range })
        : code.literal(result.range[0]);
    }
  }
  const isText = operator === '+' && (left.type === 'string' || right.type === 'string');
  return code.local(slow, isText ? { type: 'string' } : { isPresent: true });
}

function comparison(code: Code, operator: BinaryOperator, left: Local, right: Local): string {
  const isOrder = /[<>]/.test(operator);
  const native = `${left.code} ${isOrder ? operator : `${operator[0]}==`} ${right.code}`;
  const exact = code.call(binaryOperators[operator], left.code, right.code);
  if (!isOrder && (left.code === '(null)' || right.code === '(null)'))
    return `${left.code} ${operator[0]}= ${right.code}`;
  const [a, b] = [left, right].map(({ range, type }) => (range ? 'number' : type));
  if (!isOrder && (a === 'string' || b === 'string')) return native;
  const type = a ?? b ?? 'number';
  if (type === 'array' || type === 'bytes' || (b ?? type) !== type) return exact;
  const tests = [left, right].flatMap((side, i) => ((i ? b : a) ? [] : `typeof ${side.code} === '${type}'`));
  return tests.length ? `${tests.join(' && ')} ? ${native} : ${exact}` : native;
}

export const binary = (code: Code, operator: BinaryOperator, left: Local, right: Local): Local =>
  /^([<>]=?|[=!]==?)$/.test(operator)
    ? code.local(comparison(code, operator, left, right), BOOLEAN)
    : arithmetic(code, operator, left, right);

export function unary(code: Code, operator: UnaryOperator, operand: Local): Local {
  if (operator === '!') return code.local(`!${operand.code}`, BOOLEAN);
  if (operator === '-') return arithmetic(code, '-', code.literal(0), operand);
  return code.local(code.call(unaryOperators[operator], operand.code), { isPresent: true });
}

/** How long a value is, as far as the limit on work goes. */
export function lengthCode(code: Code, value: Local): string {
  if (value.range || value.type === 'boolean') return '0';
  return value.type ? `${value.code}.length` : code.call(lengthOf, value.code);
}
