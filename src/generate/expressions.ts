import { functions, wholeEffort } from '../expression/functions.js';
import { isMeasure, type Syntax } from '../expression/syntax.js';
import { isSpecialName, lastName, measured, memberOf } from '../typeset/evaluate.js';
import { toCount, type Expression } from '../typeset/expression.js';
import { fieldNamed, fieldOfRoot, fieldOfStruct, fromArray, placeOf } from './binding.js';
import { STOP, unsupported } from './code.js';
import { evaluate } from './escapes.js';
import { ABSENT, BOOLEAN, commonTraits, constantOf, COUNT, isCount, quote, type Local, type Traits } from './local.js';
import { binary, lengthCode, unary } from './operators.js';
import { cursorIn, framesAround, type Site } from './site.js';
import { rely } from './slots.js';

type Of<Kind> = Extract<Syntax, { kind: Kind }>;

/** Emits an expression. What cannot be bound here, the interpreter works out. */
export function expression(source: Expression, site: Site, item?: Local): Local {
  const { code } = site;
  const inner = { ...site, item };
  if (source.isLiteral) return code.literal(source.source);
  return code.tentatively(
    () => whole(source.syntax ?? unsupported(), inner),
    () => evaluate(source, inner),
  );
}

/** The value of a size, count or offset. */
export const count = (source: Expression, site: Site): Local => asCount(expression(source, site), site);

export function asCount(value: Local, { code }: Site): Local {
  if (isCount(value)) return value;
  const { code: text, range } = value;
  if (range) code.require(`${text} >= 0`);
  if (range) return { code: text, range: [0, Math.max(range[1], 0)] };
  const result = code.local(countOrNothing(code, text), { range: COUNT });
  code.require(`${result.code} !== undefined`);
  return result;
}

export const countOrNothing = (code: Site['code'], value: string): string =>
  `typeof ${value} === 'number' && (${value} | 0) === ${value} && ${value} >= 0 ? ${value} : ${code.call(toCount, value)}`;

/** A value that is used as a whole, so that all its fields are relied on. */
function whole(syntax: Syntax, site: Site): Local {
  const value = emit(syntax, site);
  const relyOnAll = ({ fields }: Local) => fields?.forEach((field) => relyOnAll(rely(field, site)));
  relyOnAll(value);
  return value;
}

function emit(syntax: Syntax, site: Site): Local {
  const { code } = site;
  switch (syntax.kind) {
    case 'literal':
      return code.literal(syntax.value);
    case 'name':
      return isSpecialName(syntax.name) ? special(syntax.name, site) : fieldNamed(site, syntax.name);
    case 'member':
      return member(syntax, site);
    case 'call':
      return isMeasure(syntax) ? measure(syntax, site) : call(syntax, site);
    case 'unary':
      return unary(code, syntax.operator, emit(syntax.operand, site));
    case 'binary':
      return binary(code, syntax.operator, operand(syntax.left, site), operand(syntax.right, site));
    case 'logical': {
      const left = whole(syntax.left, site);
      const test =
        syntax.operator === '??' ? `${left.code} != null` : `${syntax.operator === '&&' ? '!' : ''}${left.code}`;
      return either(
        site,
        test,
        () => left,
        () => whole(syntax.right, site),
      );
    }
    case 'conditional':
      return either(
        site,
        emit(syntax.test, site).code,
        () => whole(syntax.then, site),
        () => whole(syntax.otherwise, site),
      );
    case 'array': {
      const items = syntax.items.map((item) => whole(item, site));
      code.spend(items.length >> 4);
      return code.lazy(() => `[${items.map((item) => item.code).join(', ')}]`, { type: 'array' });
    }
    case 'object': {
      const fields = new Map(syntax.entries.map(([key, value]) => [key, whole(value, site)]));
      // A key in brackets is an own property, even if it is `__proto__`.
      const entries = () =>
        [...fields].map(([key, value]) => `${key in {} ? `[${quote(key)}]` : quote(key)}: ${value.code}`);
      return code.lazy(() => `{ ${entries().join(', ')} }`, { fields });
    }
  }
}

function either(site: Site, test: string, ...sides: [() => Local, () => Local]): Local {
  const { code } = site;
  const result = code.variable();
  const values: Local[] = [];
  sides.forEach((side, i) =>
    code.when(i ? 'else' : `if (${test})`, () => code.line(`var ${result} = ${(values[i] = side()).code};`)),
  );
  return { code: result, ...commonTraits(values) };
}

/** The items of a list of literals. */
const tableOf = (syntax: Syntax): unknown[] | undefined =>
  syntax.kind === 'array' && syntax.items.every((item) => item.kind === 'literal')
    ? syntax.items.map((item) => item.value)
    : undefined;

/** A table that is only looked at is built once. */
function operand(syntax: Syntax, site: Site): Local {
  const table = tableOf(syntax);
  return table ? { code: site.code.constant(table), type: 'array' } : emit(syntax, site);
}

function special(name: string, site: Site): Local {
  if (name === '_') return site.item ?? ABSENT;
  if (name === '_given') return fieldOfStruct(site, 0);
  return name === '_index' || name === '_previous' ? fromArray(site, name.slice(1) as 'index') : unsupported();
}

/** How many structs out `_this`, `_parent`, `_parent._parent` and so on are. */
function levelOf(syntax: Syntax): number | undefined {
  const step = ['_this', '_parent'].indexOf(lastName(syntax)!);
  const level = syntax.kind === 'member' ? levelOf(syntax.object) : 0;
  return step < 0 || level === undefined ? undefined : level + step;
}

function member(syntax: Of<'member'>, site: Site): Local {
  const { code } = site;
  const { object } = syntax;
  const name = lastName(syntax);
  const [level, holder] = [levelOf(object), object.kind === 'name' ? object.name : undefined];
  if (lastName(object) === '_io' && name !== undefined)
    return ofWindow(name, object.kind === 'member' ? siteOfStruct(object.object, site) : site);
  const isGiven = name === '_given';
  if (name !== undefined && isSpecialName(name) && !(isGiven && (level !== undefined || holder === '_root')))
    unsupported();
  if (name !== undefined && level !== undefined) return fieldOfStruct(site, level, isGiven ? undefined : name);
  if (name !== undefined && holder === '_root') return fieldOfRoot(site, isGiven ? undefined : name);

  const value = operand(object, site);
  if (name !== undefined && value.fields) return rely(value.fields.get(name) ?? ABSENT, site);
  if (name === 'length' && value.type && value.type !== 'boolean')
    return code.local(`${value.code}.length`, { range: COUNT });
  const key = emit(syntax.key, site);
  const { survey, names } = code.program;
  const text = value.code;
  const exact = code.call(memberOf, text, key.code, 's.scope');
  if (name === undefined || name === 'length') {
    const isList = `typeof ${text} === 'string' || Array.isArray(${text}) || ${text} instanceof Uint8Array`;
    const isIndex = name
      ? 'true'
      : `typeof ${key.code} === 'number' && ${key.code} >= 0 && ${key.code} < ${text}.length`;
    if (site.isEager && !name) code.require(isList);
    const isPlain = survey.hasHandles && !name ? 'false' : `(${isList}) && ${isIndex}`;
    return code.local(`${text} == null ? undefined : ${isPlain} ? ${text}[${key.code}] : ${exact}`);
  }
  // A struct that is still open has fields that only the interpreter can find.
  if (names.passesStructs && (survey.deferredNames.has(name) || survey.arrayNames.has(name))) unsupported();
  if (site.isEager && survey.deferredNames.has(name)) code.require(`s.isSettled(${text}, ${key.code})`);
  const isPlain = survey.hasHandles || name in {} || names.passesStructs ? 'false' : `${text}.constructor === Object`;
  return code.local(
    `typeof ${text} !== 'object' || ${text} === null ? undefined : ${isPlain} ? ${text}[${key.code}] : ${exact}`,
  );
}

/** The site with the window of a struct around it, and with the cursor of that. */
function siteOfStruct(struct: Syntax, site: Site): Site {
  const structs = [...framesAround(site)].filter(({ frame }) => frame.kind === 'struct');
  const { window } = (structs[levelOf(struct) ?? unsupported()] ?? unsupported()).frame.outer;
  // Its cursor will have moved on by the time that a deferred field is used.
  if (site.isEager) unsupported();
  if (window === site.window) return site;
  return site.code.isWriting ? unsupported() : { ...site, window, pos: cursorIn(window, site), eof: undefined };
}

function ofWindow(name: string, site: Site): Local {
  const { code, window, pos = code.pos, eof } = site;
  code.program.learn('is positional');
  if (name === 'pos') return code.local(`${pos} - ${window.start}`, { range: [0, 2 ** 48] });
  if (name === 'eof' && eof) return { code: eof, ...BOOLEAN };
  const end = code.isWriting ? code.let(`s.promise(${window.end}, ${window.start}, ${pos})`) : trueEnd(site);
  if (name === 'size') return code.local(`${end} - ${window.start}`, { range: [0, 2 ** 48] });
  return code.local(`${code.spareBits} === 0 && ${pos} >= ${end}`, BOOLEAN);
}

/** The end of the window. That of data which is still arriving is not known. */
export function trueEnd({ code, window }: Site): string {
  if (code.isWriting) unsupported();
  code.line(`if (${window.end} === s.openEnd) ${STOP}`);
  return window.end;
}

/** The field that a `sizeof` or `offsetof` names, if that needs no path. */
export function measuredName(syntax: Syntax | undefined, { code }: Site): string {
  const target = syntax?.kind === 'call' ? measured(syntax, code.program.names) : undefined;
  return target?.kind === 'name' ? target.name : unsupported();
}

function measure(syntax: Of<'call'>, site: Site): Local {
  const isSize = syntax.name === 'sizeof';
  if (!isSize) site.code.program.learn('is positional');
  const place = placeOf(site, isSize ? 'size' : 'offset', measuredName(syntax, site));
  return site.code.local(isSize ? `${place.code} ?? 0` : place.code, { range: isSize ? [0, 2 ** 33] : place.range });
}

/** These are slow for their size, and records often repeat their text. */
const TEXT_FUNCTIONS = new Set(['parseInt', 'trim', 'translate', 'toString', 'padStart', 'padEnd', 'digits']);

const RESULTS = new Map<string, Traits>([
  ...['trim', 'translate', 'toString', 'padStart', 'padEnd', 'digits', 'joinInts', 'hex', 'decode'].map(
    (name) => [name, { type: 'string' }] as const,
  ),
  ...['indexOf', 'lastIndexOf'].map((name) => [name, { range: [-1, 2 ** 33] }] as const),
  ['includes', BOOLEAN],
]);

/** A call that is not made again while its arguments stay the same. */
function remembered(call: string, args: Local[], code: Site['code']): string {
  const last = code.program.hoist(
    `{ ${args.map((_, i) => `a${i}: MISFIT, `).join('')}result: '' } /* ${code.constant({})} */`,
  );
  const isSame = args.map((arg, i) => `${last}.a${i} === ${arg.code}`).join(' && ');
  return `${isSame} ? ${last}.result : (${last}.result = ${call}, ${args.map((arg, i) => `${last}.a${i} = ${arg.code}, `).join('')}${last}.result)`;
}

function call({ name, args }: Of<'call'>, site: Site): Local {
  const { code } = site;
  const builtIn = functions.get(name)!;
  const table = name === 'includes' ? tableOf(args[0]) : undefined;
  if (table && table.length < 16 && table.every((item) => typeof item === 'string')) {
    const sought = emit(args[1], site);
    if (table.length) code.spend(`${table.length} + ${lengthCode(code, sought)} >> 4`);
    return code.local(table.map((item) => `${sought.code} === ${quote(item)}`).join(' || ') || 'false', BOOLEAN);
  }
  const values = args.map((arg) => whole(arg, site));
  const list = values.map((value) => value.code);
  if ((name === 'min' || name === 'max') && values.length > 1 && values.every(({ range }) => range)) {
    const [least, most] = [0, 1].map((side) => Math[name](...values.map(({ range }) => range![side])));
    return code.local(`Math.${name}(${list.join(', ')})`, { range: [least, most] });
  }
  const direct = code.call(builtIn.call, ...list);
  const result = code.local(TEXT_FUNCTIONS.has(name) ? remembered(direct, values, code) : direct, RESULTS.get(name));
  const lengths = [result, ...values]
    .filter((value) => constantOf(value) === undefined)
    .map((value) => lengthCode(code, value));
  const isWhole = builtIn.effort === wholeEffort;
  code.spend(`${isWhole ? lengths.join(' + ') : code.call(builtIn.effort, result.code, `[${list.join(', ')}]`)} >> 4`);
  return result;
}
