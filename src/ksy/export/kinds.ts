// The kinds that go around other types.
import { describe, TypesetError } from '../../errors.js';
import { parse } from '../../expression/parser.js';
import { integerKey } from '../../kinds/switch.js';
import type { Fields } from '../../typeset/descriptor.js';
import { attributeOf } from './attributes.js';
import { asBoolean, asNumber, bare, isOnlyForWriting, labelled, translate } from './expressions.js';
import { amount, bytesOf, extent, leaves, number, NUMBER, type Rule } from './leaves.js';
import { INTEGER, inside, refuse, UNKNOWN } from './model.js';
import type { Attribute, Code, Keys, Place } from './model.js';
import { freeId } from './spec.js';
import { addField, addFields, addPart, asType, box, fitted, lacks, ownType } from './structs.js';

/** For a kind that only matters to writing. */
const argument =
  (index: number): Rule =>
  (descriptor, place) =>
    attributeOf(descriptor[index], inside(place, index));

const withKeys = (attribute: Attribute, keys: Keys): Attribute => ({
  ...attribute,
  keys: { ...attribute.keys, ...keys },
});

function repeated(descriptor: unknown, place: Place, keysFor: (item: Code) => Keys): Attribute {
  const item = fitted(descriptor, place, (attribute) => lacks(attribute, 'contents'));
  const keys = keysFor({ text: '_', type: item.type });
  return { ...withKeys(item, keys), type: { kind: 'array', item: item.type }, bits: item.bits && NaN };
}

const array: Rule = ([, item, count], place) =>
  repeated(item, inside(place, 1), () =>
    count === null || count === undefined
      ? { repeat: 'eos' }
      : { repeat: 'expr', 'repeat-expr': amount(count, inside(place, 2)) },
  );

/** A type in a window, which `keys` make. Text and bytes that take the rest can have the keys themselves. */
function windowed(descriptor: unknown, place: Place, keys: Keys): Attribute {
  const inner = fitted(descriptor, place, (attribute) => {
    const { isOwnType, keys: own } = attribute;
    const isChoiceByWindow = typeof own.type === 'object' && JSON.stringify(own.type).includes('_io');
    const clashes = [
      'size',
      'terminator',
      'process',
      ...(own['pad-right'] === undefined || 'size' in keys ? [] : ['pad-right']),
    ];
    return (
      lacks(attribute, ...clashes) &&
      !isChoiceByWindow &&
      !!(isOwnType || own['size-eos']) &&
      !('process' in keys && own.encoding)
    );
  });
  const { 'size-eos': _, ...rest } = inner.keys;
  return { ...inner, keys: { ...rest, ...keys }, bits: undefined };
}

const prefixedBy =
  (content: (inner: unknown) => unknown[]): Rule =>
  ([, prefix, inner], outer) =>
    box(outer, (place) => {
      addField('_prefix', prefix, inside(place, 1));
      return attributeOf(content(inner), place);
    });

function conditional(descriptor: unknown, place: Place, condition: Code): Attribute | undefined {
  const inner = attributeOf(descriptor, place);
  const test = inner?.keys.if === undefined ? bare(condition) : `${condition.text} and (${inner.keys.if})`;
  return inner && { ...withKeys(inner, { if: test }), bits: inner.bits && NaN };
}

function choice(key: Code, branches: [label: string, descriptor: unknown, place: Place][]): Attribute {
  const forget = branches[0][2].spec.mark();
  const plain = branches.map(([, descriptor, place]) => attributeOf(descriptor, place));
  const isNumber = (one?: Attribute) =>
    one &&
    Object.keys(one.keys).length === 1 &&
    !one.decode &&
    /^[us]\d/.test(`${one.keys.type}`) &&
    one.type === INTEGER;
  const areNumbers = plain.every(isNumber);
  forget();
  const attributes = areNumbers ? plain : branches.map(([, descriptor, place]) => asType(descriptor, place));
  const cases = Object.fromEntries(branches.map(([label], i) => [label, attributes[i]!.keys.type]));
  return {
    keys: { type: { 'switch-on': bare(key), cases } },
    type: areNumbers ? INTEGER : UNKNOWN,
    isOwnType: !areNumbers,
  };
}

const branching =
  (isWanted: boolean): Rule =>
  (descriptor, place) => {
    const [yes, no] = isWanted ? [2, 3] : [3, 2];
    const [, test] = descriptor;
    if (typeof test === 'string' && isOnlyForWriting(parse(test))) return argument(no)(descriptor, place);
    const condition = asBoolean(translate(test, inside(place, 1)), inside(place, 1));
    const has = (index: number) => descriptor[index] !== null && descriptor[index] !== undefined;
    if (!has(no)) return conditional(descriptor[yes], inside(place, yes), condition);
    if (!has(yes))
      return conditional(descriptor[no], inside(place, no), { ...condition, text: `(not ${condition.text})` });
    return choice(condition, [
      ['true', descriptor[yes], inside(place, yes)],
      ['false', descriptor[no], inside(place, no)],
    ]);
  };

const switchRule: Rule = ([, source, cases, fallback], place) => {
  const stated = translate(source, inside(place, 1));
  const entries = Object.entries(cases as Fields);
  const isByNumber = stated.type.kind !== 'text' && entries.every(([label]) => integerKey(label) !== undefined);
  const key = isByNumber ? asNumber(stated) : stated;
  const spell = (label: string): string => {
    if (isByNumber) return `${integerKey(label)}`;
    if (key.type.kind === 'text') return JSON.stringify(label);
    if (key.type.kind === 'boolean' && /^(true|false)$/.test(label)) return label;
    return labelled(label, key)?.text ?? refuse(`the case ${describe(label)} of ${key.text}`, inside(place, 2, label));
  };
  const branches = entries.map(([label, inner]): [string, unknown, Place] => [
    spell(label),
    inner,
    { ...inside(place, 2, label), hint: `${place.hint} ${label}` },
  ]);
  return choice(
    key,
    fallback === null || fallback === undefined ? branches : [...branches, ['_', fallback, inside(place, 3)]],
  );
};

function integer(descriptor: unknown, place: Place): Attribute {
  const inner = attributeOf(descriptor, inside(place, 1));
  const isPlain =
    inner && (inner.bits === 1 || (inner.type === INTEGER && !inner.decode)) && typeof inner.keys.type === 'string';
  return isPlain ? { ...inner, decode: undefined } : refuse('labels or flags on anything but a plain integer', place);
}

const enumRule: Rule = ([, inner, given], place) => {
  const attribute = integer(inner, place);
  const [byNumber, labels, taken] = [new Map<bigint, string>(), new Map<string, string>(), new Set<string>()];
  const entries = Object.entries(given as Fields).filter(([, label]) => label !== null);
  for (const [raw, label] of entries) {
    if (labels.has(`${label}`)) refuse(`one label, ${describe(label)}, for two numbers`, inside(place, 2, raw));
    labels.set(`${label}`, freeId(`${label}`, taken));
    byNumber.set(BigInt(integerKey(raw)!), labels.get(`${label}`)!);
  }
  const name = place.spec.addEnum(`${place.hint} enum`, byNumber);
  // A check of the raw number would not compile against the enum.
  return { ...withKeys(attribute, { enum: name, valid: undefined }), type: { kind: 'enum', name, labels } };
};

function decoded(descriptor: unknown, place: Place, formula: unknown, index: number): Attribute {
  const inner = attributeOf(descriptor, inside(place, 1)) ?? refuse('a conversion of nothing', place);
  const decode = (raw: Code) =>
    translate(formula, { ...inside(place, index), item: inner.decode?.(raw) ?? raw, isLate: true });
  return { ...inner, decode };
}

/** A rule that Kaitai cannot state is left out, which only makes the parser take more. */
function checked(descriptor: unknown, place: Place, condition: unknown): Attribute | undefined {
  const inner = attributeOf(descriptor, inside(place, 1));
  if (!inner || !lacks(inner, 'valid', 'contents')) return inner;
  try {
    const test = asBoolean(translate(condition, { ...place, item: { text: '_', type: inner.type } }), place);
    return withKeys(inner, { valid: { expr: bare(test) } });
  } catch (error) {
    if (error instanceof TypesetError) return inner;
    throw error;
  }
}

const at: Rule = ([, offset, inner, io], place) => {
  if (place.isImported || (io && io !== '_root._io')) refuse('a position in that window', place);
  const attribute = fitted(inner, inside(place, 2), ({ keys }) => !('pos' in keys || 'value' in keys));
  return {
    ...attribute,
    keys: { io: io || undefined, pos: amount(offset, inside(place, 1), true), ...attribute.keys },
  };
};

const terminated: Rule = ([, inner, options], place) => {
  const { by, step = 1, unless, include, consume, required } = options as Fields;
  const [terminator, ...more] = bytesOf(by);
  if (more.length > 0 || step !== 1 || unless) refuse('a terminator that is not a single byte', inside(place, 2));
  return windowed(inner, inside(place, 1), { terminator, include, consume, 'eos-error': required });
};

const rules: Record<string, Rule> = {
  ...leaves,
  ...{
    array,
    at,
    terminated,
    if: branching(true),
    ifNot: branching(false),
    if_not: branching(false),
    switch: switchRule,
    enum: enumRule,
  },
  ...Object.fromEntries(
    ['default', 'derived', 'follows', 'checksum', 'pointer', 'stored'].map((name) => [name, argument(1)]),
  ),
  anchor: () => undefined,
  ifLegacy: argument(2),
  typedArray: array,
  object: ([, fields], place) =>
    ownType(inside(place, 1), (inner) => addFields(fields as Fields, inner), fields as Fields),
  extend: (descriptor, place) => ownType(place, (inner) => addPart(descriptor, inner), descriptor),
  until: ([, item, isLast], place) =>
    repeated(item, inside(place, 1), (last) => {
      const context = { ...inside(place, 2), item: last };
      return { repeat: 'until', 'repeat-until': bare(asBoolean(translate(isLast, context), context)) };
    }),
  counted: prefixedBy((item) => ['array', item, '_prefix']),
  prefixed: prefixedBy((inner) => ['sized', '_prefix', inner]),
  sized: ([, size, inner], place) => windowed(inner, inside(place, 2), extent(size, inside(place, 1))),
  lazy: ([, inner, size], place) => windowed(inner, inside(place, 1), extent(size, inside(place, 2))),
  padded: ([, inner, byte], place) => windowed(inner, inside(place, 1), { 'size-eos': true, 'pad-right': byte }),
  codec: ([, name, inner], place) =>
    name === 'zlib'
      ? windowed(inner, inside(place, 2), { 'size-eos': true, process: name })
      : refuse(`the codec ${describe(name)}`, place),
  optional: ([, inner], place) => conditional(inner, inside(place, 1), translate('!_io.eof', place)),
  flags: ([, inner, masks], place) => {
    const attribute = integer(inner, place);
    return attribute.bits === 1
      ? refuse('flags on one bit', place)
      : { ...attribute, type: { kind: 'flags', masks: masks as Fields } };
  },
  scale: ([, inner, factor, offset], place) =>
    decoded(inner, place, `_${factor === 1 ? '' : ` * ${factor}`}${offset ? ` + ${offset}` : ''}`, 2),
  convert: ([, inner, formula], place) => decoded(inner, place, formula, 2),
  check: (descriptor, place) =>
    descriptor[4] ? argument(1)(descriptor, place) : checked(descriptor[1], place, descriptor[2]),
  const: (descriptor, place) => {
    const [, inner, value, isStrict] = descriptor;
    const wanted = typeof value === 'bigint' ? value : JSON.stringify(value);
    return isStrict === true ? checked(inner, place, `_ == ${wanted}`) : argument(1)(descriptor, place);
  },
  value: ([, formula], place) => {
    const code = translate(formula, { ...inside(place, 1), isLate: true });
    return { keys: { value: bare(code) }, type: code.type };
  },
  deferred: (descriptor, place) => {
    const inner = argument(1)(descriptor, place);
    return !inner || 'pos' in inner.keys || 'value' in inner.keys
      ? inner
      : refuse('a deferred field at the cursor', place);
  },
  endian: ([, given, inner], place) =>
    typeof given === 'boolean'
      ? attributeOf(inner, { ...inside(place, 2), littleEndian: given })
      : asType(inner, { ...inside(place, 2), littleEndian: { given, place: inside(place, 1) } }),
  bitOrder: ([, bitOrder, inner], place) => attributeOf(inner, { ...inside(place, 2), bitOrder }),
};

export const ruleFor = (name: string): Rule | undefined =>
  NUMBER.test(name) ? number : Object.hasOwn(rules, name) ? rules[name] : undefined;
