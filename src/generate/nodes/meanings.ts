import { isConstant } from '../../expression/syntax.js';
import type { Check, Const, Excused } from '../../kinds/check.js';
import type { Convert } from '../../kinds/convert.js';
import type { Mapped, Mapping } from '../../kinds/mapped.js';
import type { Defaulted } from '../../kinds/optional.js';
import type { Ordered } from '../../kinds/order.js';
import { isSame } from '../../kinds/peek.js';
import type { Value } from '../../kinds/value.js';
import { isRecord } from '../../typeset/descriptor.js';
import type { Application, Recursion } from '../../typeset/references.js';
import { unsupported, type Code } from '../code.js';
import { read, write } from '../emit.js';
import { firstOf } from '../attempts.js';
import { interpret } from '../escapes.js';
import { requireNoNote } from './structs.js';
import { expression } from '../expressions.js';
import { requireOnWrite } from '../links.js';
import { commonTraits, quote, traitsOf, traitsOfValue, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import { Frame, type Site } from '../site.js';

/** A wrapper that changes the value, or has a scope of its own, is no plain part of an `extend`. */
const alone = (site: Site): Site => (site.isMerging ? unsupported() : site);

export const value: Emitter<Value> = { read: ({ formula }, site) => expression(formula, site) };

const MOST_TABLED = 256;
const MOST_REMEMBERED = 4096;

const isPrimitive = (value: unknown): boolean => Object(value) !== value;

/** A mapping is pure, so what it makes of a small number is worked out once. Each user gets a copy of an object. */
function decoded({ decode }: Mapping, raw: Local, code: Code): Local {
  const [least, most] = raw.range ?? [-1, 0];
  let table: unknown[] = [];
  try {
    if (least >= 0) table = Array.from({ length: most < MOST_TABLED ? most + 1 : 1 }, (_, i) => decode(i));
  } catch {
    // Then the call has to be made, to throw in its place.
  }
  if (table.length > most && table.length > 0 && table.every(isPrimitive)) {
    const name = code.program.hoist(`Array.from({ length: ${table.length} }, (_, i) => ${code.call(decode, 'i')})`);
    return code.lazy(() => `${name}[${raw.code}]`, commonTraits(table.map(traitsOfValue)));
  }
  if (!isRecord(table[0]) || !Object.values(table[0]).every(isPrimitive))
    return code.local(code.call(decode, raw.code), { isPresent: !!raw.range });
  const known = code.program.hoist(`new Map() /* ${code.constant(decode)} */`);
  return code.lazy(
    () => `{ ...(${known}.get(${raw.code}) ?? ${code.call(remember, known, raw.code, code.call(decode, raw.code))}) }`,
    { isPresent: true },
  );
}

function remember(known: Map<unknown, unknown>, raw: unknown, value: unknown): unknown {
  if (known.size < MOST_REMEMBERED) known.set(raw, value);
  return value;
}

export const mapped: Emitter<Mapped> = {
  isPlain: true,
  read: ({ inner, mapping }, site) => decoded(mapping, read(inner, alone(site)), site.code),
  write({ inner, mapping }, { code: value }, site) {
    const { code } = site;
    const raw = code.local(`${value} === undefined ? undefined : ${code.call(mapping.encode, value)}`);
    return decoded(mapping, write(inner, raw, alone(site)), code);
  },
};

const same = (code: Code, a: string, b: string): string => `(${a} === ${b} || ${code.call(isSame, a, b)})`;

export const convert: Emitter<Convert> = {
  isPlain: true,
  read: ({ inner, decode }, site) => expression(decode, site, read(inner, alone(site))),
  write({ inner, decode, encode }, value, site) {
    const { code } = site;
    const raw = code.let();
    code.when(`if (${value.code} != null)`, () => code.line(`${raw} = ${expression(encode, site, value).code};`));
    const draft = expression(decode, site, write(inner, { code: raw }, alone(site)));
    code.require(`${value.code} == null || ${same(code, draft.code, value.code)}`);
    return draft;
  },
};

export const check: Emitter<Check> = {
  isPlain: true,
  read({ inner, condition }, site) {
    const value = read(inner, site);
    site.code.require(expression(condition, site, itemOf(value, site)).code);
    return value;
  },
  write({ inner, condition }, value, site) {
    const draft = write(inner, value, site);
    requireOnWrite(condition, 'true', site, itemOf(draft, site));
    return draft;
  },
};

export const excused: Emitter<Excused> = {
  read: (node, site) => firstOf(alone(site), [() => read(node.check, site), () => interpret(node, site)]),
  write(node, value, site) {
    requireNoNote('_excused', site);
    return write(node.check, value, alone(site));
  },
};

/** A part of an `extend` yields the whole object so far, unless a choice has taken none. */
function itemOf(value: Local, { isMerging, frame }: Site): Local {
  return isMerging
    ? {
        get code() {
          return value === frame!.value ? frame!.watch() : unsupported();
        },
      }
    : value;
}

export const constant: Emitter<Const> = {
  isPlain: true,
  read({ inner, constant, strict }, site) {
    const { code } = site;
    const value = read(inner, alone(site));
    if (strict) code.require(same(code, value.code, code.literal(constant).code));
    return value;
  },
  write({ inner, constant, strict }, value, site) {
    const { code } = site;
    const wanted = code.literal(constant);
    if (!strict) return write(inner, code.local(`${value.code} ?? ${wanted.code}`), alone(site));
    code.require(`${value.code} == null || ${same(code, value.code, wanted.code)}`);
    const draft = write(inner, wanted, alone(site));
    code.require(same(code, draft.code, wanted.code));
    return draft;
  },
};

export const defaulted: Emitter<Defaulted> = {
  isPlain: true,
  write({ inner, fallback }, given, site) {
    const { code } = site;
    const value = code.local(given.code);
    code.when(`if (${value.code} == null)`, () => {
      code.line(`${value.code} = ${expression(fallback, site).code};`);
      // A default from the interpreter's fields would have to follow them into its next pass.
      if (fallback.syntax && !isConstant(fallback.syntax)) code.assume('!s.hasLookedAround');
    });
    return write(inner, value, site);
  },
};

function orderedSite({ isLittle, bitOrder }: Ordered, site: Site): Site {
  const given = isLittle?.isLiteral
    ? `${!!isLittle.source}`
    : isLittle && site.code.let(`!!${expression(isLittle, site).code}`);
  return { ...site, littleEndian: given ?? site.littleEndian, bitOrder: bitOrder ?? site.bitOrder };
}

export const ordered: Emitter<Ordered> = {
  isPlain: true,
  read: (node, site) => read(node.inner, orderedSite(node, site)),
  write: (node, value, site) => write(node.inner, value, orderedSite(node, site)),
};

function withArguments(node: Application, site: Site): Site {
  const { code } = site;
  const values = [...node.args].map(([name, arg]): [string, Local] => {
    // A size that is passed by name can still be filled in.
    const field = code.isWriting && arg.syntax?.kind === 'name' ? site.frame?.fields.get(arg.syntax.name) : undefined;
    if (field?.range && field.slot?.patch) return [name, field];
    const value = expression(arg, site);
    const isFixed = arg.syntax && (isConstant(arg.syntax) || value.isConstant);
    return [name, { code: value.code, ...traitsOf(value), isConstant: !!isFixed }];
  });
  const frame = new Frame('arguments', node, site);
  for (const [name, value] of values) frame.fields.set(name, value);
  frame.value.assign(() => `{ ${values.map(([name, value]) => `[${quote(name)}]: ${value.code}`).join(', ')} }`);
  return frame.inner;
}

export const application: Emitter<Application> = {
  isPlain: true,
  read: (node, site) => read(node.inner, withArguments(node, site)),
  write: (node, value, site) => write(node.inner, value, withArguments(node, site)),
};

/** Recursion ends at a struct's function. A type that holds itself with no struct between is left to the interpreter. */
function deeper(node: Recursion, { code }: Site, emit: () => Local): Local {
  const { program } = code;
  const { inlined } = program;
  if (inlined.includes(node)) unsupported();
  program.learn('recurses');
  code.spend(1);
  code.assume('++s.depth <= s.mostDepth');
  inlined.push(node);
  try {
    const value = emit();
    code.line('s.depth--;');
    return value;
  } finally {
    inlined.pop();
  }
}

export const recursion: Emitter<Recursion> = {
  read: (node, site) => deeper(node, site, () => read(node.target, site)),
  write: (node, value, site) => deeper(node, site, () => write(node.target, value, site)),
};
