import { encodingName, LENIENT } from '../encodings.js';
import { atom, call, type Code, element, infix, literal, prefix, property } from './code.js';
import { ANY, BOOLEAN, INTEGER, itemOf, TEXT, type ValueType } from './types.js';

export interface Method {
  of: ValueType['kind'][];
  name: string;
  arity: number[];
  translate(object: Code, ...args: Code[]): Code;
}

const method = (of: Method['of'], name: string, translate: Method['translate'], arity = [0]): Method => ({
  of,
  name,
  arity,
  translate,
});

/** A value with no label is already its number. */
function enumToInteger(object: Code): Code {
  const values = object.type.kind === 'enum' ? object.type.of.values : new Map<string, bigint>();
  if (typeof object.constant === 'string') return literal(values.get(object.constant)!);
  const table = atom(`{${[...values].map(([label, value]) => `${label}: ${value}`).join(', ')}}`, ANY);
  return infix(element(table, object, ANY), '??', object, INTEGER);
}

function decode(object: Code, encoding: Code, isLenient: boolean): Code {
  const { constant } = encoding;
  if (typeof constant === 'string') return call('decode', [object, literal(encodingName(constant, isLenient))], TEXT);
  return call('decode', [object, isLenient ? infix(literal(LENIENT), '+', encoding, TEXT) : encoding], TEXT);
}

export const methodsFor = (isLenient: boolean): Method[] => [
  method(['integer'], 'to_s', (n) => call('toString', [n], TEXT)),
  method(['float', 'integer'], 'to_i', (n) => call('trunc', [n], INTEGER)),
  method(['boolean'], 'to_i', (flag) => prefix('+', flag, INTEGER)),
  method(['enum'], 'to_i', enumToInteger),
  method(['text'], 'to_i', (...args) => call('parseInt', args, INTEGER), [0, 1]),
  method(['text'], 'reverse', (text) => call('reverse', [text], TEXT)),
  method(['text'], 'substring', (...args) => call('slice', args, TEXT), [2]),
  method(['text', 'bytes', 'array'], 'length', (object) => property(object, 'length', INTEGER)),
  method(['bytes', 'array'], 'size', (object) => property(object, 'length', INTEGER)),
  method(['bytes', 'array'], 'to_s', (bytes, encoding) => decode(bytes, encoding, isLenient), [1]),
  ...['first', 'last', 'min', 'max'].map((name) =>
    method(['bytes', 'array'], name, (object) => call(name, [object], itemOf(object.type))),
  ),
  method(['io'], 'size', (io) => property(io, 'size', INTEGER)),
  method(['io'], 'pos', (io) => property(io, 'pos', INTEGER)),
  method(['io'], 'eof', (io) => property(io, 'eof', BOOLEAN)),
];
