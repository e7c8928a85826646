import type { YamlNode } from '../yaml.js';
import { orFalse, orNothing, orZero } from './absence.js';
import { call, type Code, infix, integerInfix, literal, prefix } from './code.js';
import { ANY, BOOLEAN, describeType, FLOAT, INTEGER, isNumber, TEXT, type ValueType } from './types.js';

const could = (code: Code, type: ValueType): boolean => code.type === type || code.type === ANY;
const couldBeNumber = (code: Code): boolean => isNumber(code.type) || code.type === ANY;

function refuse(operator: string, operands: Code[], place: YamlNode): never {
  return place.fail(`"${operator}" cannot take ${operands.map(({ type }) => describeType(type)).join(' and ')}`);
}

export function translateUnary(operator: string, operand: Code, place: YamlNode): Code {
  const { constant } = operand;
  if (operator === 'not' && could(operand, BOOLEAN)) return prefix('!', operand, BOOLEAN);
  if (operator === '~' && could(operand, INTEGER)) return prefix('~', orZero(operand), INTEGER);
  if (operator === '+' && couldBeNumber(operand)) return operand;
  if (operator !== '-' || !couldBeNumber(operand)) refuse(operator, [operand], place);
  if (typeof constant === 'bigint' || typeof constant === 'number') return literal(-constant);
  return orNothing([operand], (whole) => prefix('-', whole, operand.type));
}

function areComparable({ type: a }: Code, { type: b }: Code, isOrdering: boolean): boolean {
  if (a === ANY || b === ANY || (isNumber(a) && isNumber(b))) return true;
  if (a.kind === 'enum' || b.kind === 'enum')
    return !isOrdering && a.kind === 'enum' && b.kind === 'enum' && a.of === b.of;
  return a.kind === b.kind || [a, b].every(({ kind }) => kind === 'bytes' || kind === 'array');
}

export function translateBinary(left: Code, operator: string, right: Code, place: YamlNode): Code {
  const operands = [left, right];
  const allCould = (type: ValueType) => operands.every((operand) => could(operand, type));
  const oneIs = (type: ValueType) => operands.some((operand) => operand.type === type);

  if (operator === 'and' || operator === 'or') {
    if (allCould(BOOLEAN)) return infix(left, operator === 'and' ? '&&' : '||', right, BOOLEAN);
  } else if (/^([=!<>]=|<|>)$/.test(operator)) {
    const isOrdering = /[<>]/.test(operator);
    const compare = (a: Code, b: Code) => infix(a, operator, b, BOOLEAN);
    if (areComparable(left, right, isOrdering)) return isOrdering ? orFalse(operands, compare) : compare(left, right);
  } else if (operator === '+' && allCould(TEXT)) {
    return infix(left, operator, right, oneIs(TEXT) ? TEXT : ANY);
  } else if (allCould(INTEGER)) {
    if (!'+-*/%'.includes(operator)) return integerInfix(orZero(left), operator, orZero(right));
    return orNothing(operands, (a, b) => integerInfix(a, operator === '/' ? '//' : operator, b));
  } else if ('+-*/%'.includes(operator) && operands.every(couldBeNumber)) {
    return orNothing(operands, (a, b) => infix(a, operator, b, FLOAT));
  } else if (operands.every(couldBeNumber)) {
    const [a, b] = operands.map((operand) => call('trunc', [orZero(operand)], INTEGER));
    return infix(a, operator, b, INTEGER);
  }
  return refuse(operator, operands, place);
}
