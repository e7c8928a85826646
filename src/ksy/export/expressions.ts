// Our expressions in Kaitai's language.
import { describe } from '../../errors.js';
import { parse } from '../../expression/parser.js';
import type { Syntax } from '../../expression/syntax.js';
import { BOOLEAN, FLOAT, INTEGER, refuse, TEXT, unboxed, UNKNOWN } from './model.js';
import type { Code, Level, Place } from './model.js';

export interface Context extends Place {
  /** What `_` means. */
  item?: Code;
  /** Set where Kaitai works it out on first use, when the cursor has moved on. */
  isLate?: boolean;
  /** Where names are looked for, if that is further out than `level`. */
  from?: Level;
}

type Of<Kind> = Extract<Syntax, { kind: Kind }>;

export function translate(source: unknown, context: Context): Code {
  if (typeof source === 'string') return codeOf(parse(source), context);
  if (!['number', 'bigint', 'boolean'].includes(typeof source)) refuse(`${describe(source)} as an expression`, context);
  return codeOf({ kind: 'literal', value: source as number }, context);
}

/** Without the parentheses around all of it, and as a number if it is one. */
export function bare({ text }: Code): string | number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  let depth = 0;
  const closesEarly = [...text.slice(0, -1)].some((c) => (depth += c === '(' ? 1 : c === ')' ? -1 : 0) === 0);
  return text.startsWith('(') && !closesEarly && !text.includes('"') ? text.slice(1, -1) : text;
}

export const asNumber = (code: Code): Code =>
  ['enum', 'boolean'].includes(code.type.kind) ? { text: `${code.text}.to_i`, type: INTEGER } : code;

export const asInteger = (code: Code): Code =>
  code.type.kind === 'float' ? { text: `${code.text}.to_i`, type: INTEGER } : asNumber(code);

export function asBoolean(code: Code, place: Place): Code {
  const { kind } = code.type;
  if (kind === 'boolean') return code;
  if (!['integer', 'float', 'text'].includes(kind)) refuse(`whether ${code.text} is true`, place);
  return { text: `(${code.text} != ${kind === 'text' ? '""' : 0})`, type: BOOLEAN };
}

/** Whether it is false or nothing on every read, since it asks for what only a write has. */
export function isOnlyForWriting(syntax: Syntax): boolean {
  if (syntax.kind === 'name') return syntax.name === '_given';
  if (syntax.kind === 'member') return keyOf(syntax) === '_given' || isOnlyForWriting(syntax.object);
  return syntax.kind === 'logical' && syntax.operator === '&&' && isOnlyForWriting(syntax.left);
}

function codeOf(syntax: Syntax, context: Context): Code {
  switch (syntax.kind) {
    case 'literal':
      return literal(syntax.value, context);
    case 'name':
      return named(syntax.name, context);
    case 'member':
      return unboxed(member(syntax, context));
    case 'call':
      return call(syntax, context);
    case 'unary': {
      const operand = codeOf(syntax.operand, context);
      if (syntax.operator === '!') return { text: `(not ${asBoolean(operand, context).text})`, type: BOOLEAN };
      const number = asNumber(operand);
      return syntax.operator === '+' ? number : { ...number, text: `(${syntax.operator}${number.text})` };
    }
    case 'binary':
      return binary(syntax.operator, syntax.left, syntax.right, context);
    case 'logical': {
      const { operator, left, right } = syntax;
      if (isOnlyForWriting(left)) return operator === '&&' ? literal(false, context) : codeOf(right, context);
      if (operator === '??') refuse('the operator ??', context);
      const [a, b] = [left, right].map((side) => asBoolean(codeOf(side, context), context).text);
      return { text: `(${a} ${operator === '&&' ? 'and' : 'or'} ${b})`, type: BOOLEAN };
    }
    case 'conditional': {
      if (isOnlyForWriting(syntax.test)) return codeOf(syntax.otherwise, context);
      const [test, then, otherwise] = [syntax.test, syntax.then, syntax.otherwise].map((part) => codeOf(part, context));
      return choice(asBoolean(test, context).text, then, otherwise, context);
    }
    case 'array': {
      const items = syntax.items.map((item) => codeOf(item, context));
      return {
        text: `[${items.map(({ text }) => text).join(', ')}]`,
        type: { kind: 'array', item: items[0]?.type ?? UNKNOWN },
      };
    }
    default:
      return refuse('an object in an expression', context);
  }
}

function choice(test: string, then: Code, otherwise: Code, place: Place): Code {
  const kinds = new Set([then.type.kind, otherwise.type.kind]);
  const isMixed = kinds.size > 1;
  if (isMixed && !(kinds.has('float') && kinds.has('integer'))) refuse('a value whose type varies', place);
  return { text: `(${test} ? ${then.text} : ${otherwise.text})`, type: isMixed ? FLOAT : then.type };
}

function literal(value: Of<'literal'>['value'], place: Place): Code {
  if (value === null) refuse('null, or whether a field is there', place);
  if (typeof value === 'string') return { text: JSON.stringify(value), type: TEXT };
  if (typeof value === 'boolean') return { text: `${value}`, type: BOOLEAN };
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  const text = `${isWhole ? BigInt(value) : value}`;
  return { text: value < 0 ? `(${text})` : text, type: isWhole ? INTEGER : FLOAT };
}

function* levelsFrom(level: Level | undefined): Generator<Level> {
  for (; level; level = level.outer) yield level;
}

/** Kaitai never looks further out by itself, so the way to the field is spelt out. */
function fieldIn(holder: Level, name: string, context: Context): Code {
  const field = holder.fields.get(name) ?? refuse(`a use of ${describe(name)} ahead of its place`, context);
  const levels = [...levelsFrom(context.level)];
  const crossed = levels.slice(0, levels.indexOf(holder));
  for (const level of crossed) level.looksOutward = true;
  return unboxed({ ...field, text: '_parent.'.repeat(crossed.length) + field.text });
}

function named(name: string, context: Context): Code {
  if (name === '_' && context.item) return unboxed(context.item);
  const argument = context.parameters.get(name);
  if (argument) {
    const { given, place } = argument;
    return translate(given, { ...place, from: place.level, level: context.level, isLate: true });
  }
  if (name.startsWith('_') && /^_(|index|previous|given|this|parent|root|io)$/.test(name))
    refuse(`${name} here`, context);
  const holder = [...levelsFrom(context.from ?? context.level)].find(({ fields }) => fields.has(name));
  return fieldIn(holder ?? context.level!, name, context);
}

const keyOf = ({ key }: Of<'member'>): unknown => (key.kind === 'literal' ? key.value : undefined);

/** The struct that `_this`, `_root` or a chain of `_parent` means. */
function structOf(syntax: Syntax, context: Context): Level | undefined {
  const structs = [...levelsFrom(context.from ?? context.level)].filter(({ struct }) => struct);
  if (syntax.kind === 'member' && keyOf(syntax) === '_parent') {
    const inner = structOf(syntax.object, context);
    return inner && structs[structs.indexOf(inner) + 1];
  }
  if (syntax.kind !== 'name') return undefined;
  if (syntax.name === '_root') return context.isImported ? undefined : structs.at(-1);
  return structs[['_this', '_parent'].indexOf(syntax.name)];
}

function member(syntax: Of<'member'>, context: Context): Code {
  const key = keyOf(syntax);
  if (syntax.object.kind === 'name' && syntax.object.name === '_io') {
    if (key !== 'size' && context.isLate) refuse(`_io.${key} in a value that it works out later`, context);
    return { text: `_io.${key}`, type: key === 'eof' ? BOOLEAN : INTEGER };
  }
  const struct = typeof key === 'string' && structOf(syntax.object, context);
  if (struct) return fieldIn(struct, key, context);
  const { text, type } = codeOf(syntax.object, context);
  if (typeof key !== 'string') {
    if (type.kind !== 'array' && type.kind !== 'bytes') refuse(`an index into ${text}`, context);
    const index = bare(asInteger(codeOf(syntax.key, context)));
    return { text: `${text}[${index}]`, type: type.kind === 'array' ? type.item : INTEGER };
  }
  if (key === 'length' && ['array', 'bytes', 'text'].includes(type.kind))
    return { text: `${text}.${type.kind === 'array' ? 'size' : 'length'}`, type: INTEGER };
  if (type.kind === 'flags' && Object.hasOwn(type.masks, key)) return flag(text, type.masks[key]);
  const field = type.kind === 'struct' && type.fields.get(key);
  return field ? { ...field, text: `${text}.${field.text}` } : refuse(`the field ${describe(key)} of ${text}`, context);
}

export const flag = (bits: string, mask: unknown): Code => ({ text: `((${bits} & ${mask}) != 0)`, type: BOOLEAN });

/** A label where the other side is an enum. */
export function labelled(label: unknown, { type }: Code): Code | undefined {
  const id = type.kind === 'enum' && typeof label === 'string' && type.labels.get(label);
  return id ? { text: `${type.name}::${id}`, type } : undefined;
}

function binary(operator: string, leftSyntax: Syntax, rightSyntax: Syntax, context: Context): Code {
  const [first, second] = [codeOf(leftSyntax, context), codeOf(rightSyntax, context)];
  const beside = (syntax: Syntax, other: Code) =>
    syntax.kind === 'literal' ? labelled(syntax.value, other) : undefined;
  let [left, right] = [beside(leftSyntax, second) ?? first, beside(rightSyntax, first) ?? second];
  const isEquality = /^[=!]==?$/.test(operator);
  if (!isEquality || left.type.kind !== right.type.kind) [left, right] = [asNumber(left), asNumber(right)];
  const kinds = new Set([left.type.kind, right.type.kind]);
  if (kinds.size > 1 && !(kinds.has('float') && kinds.has('integer')) && !kinds.has('flags'))
    refuse(`${operator} between ${left.text} and ${right.text}`, context);
  const type = kinds.has('float') ? FLOAT : kinds.has('text') ? TEXT : INTEGER;
  const joined = (symbol: string) => `(${left.text} ${symbol} ${right.text})`;
  if (isEquality || /^[<>]=?$/.test(operator)) return { text: joined(operator.slice(0, 2)), type: BOOLEAN };
  if (operator === '/') return { text: joined('* 1.0 /'), type: FLOAT };
  if (operator === '**' && left.text === '2') {
    const power = /^\d\d?$/.test(right.text) ? `${2n ** BigInt(right.text)}` : `(1 << ${right.text})`;
    return { text: power, type };
  }
  if (operator === '**' || (operator === '//' && type === FLOAT)) refuse(`this use of ${operator}`, context);
  return { text: joined({ '//': '/', '>>>': '>>' }[operator] ?? operator), type };
}

function call({ name, args }: Of<'call'>, context: Context): Code {
  const [list, sought] = args;
  if (name === 'includes' && list.kind === 'array' && list.items.length > 0) {
    const tests = list.items.map((item) => binary('==', sought, item, context).text);
    return { text: `(${tests.join(' or ')})`, type: BOOLEAN };
  }
  if (['min', 'max', 'abs', 'first', 'last', 'trunc'].includes(name)) {
    const codes = args.map((arg) => asNumber(codeOf(arg, context)));
    const [{ text, type }] = codes;
    if (type.kind === 'array') return unboxed({ text: `${text}.${name}`, type: type.item });
    if (name === 'trunc') return asInteger(codes[0]);
    if (name === 'abs') return { text: `(${text} < 0 ? -${text} : ${text})`, type };
    const order = { min: '<', max: '>' }[name];
    if (order && codes.length > 1) return codes.reduce((a, b) => choice(`${a.text} ${order} ${b.text}`, a, b, context));
  }
  return refuse(`this use of ${name}()`, context);
}
