// The types of a spec: structs, and boxes around what cannot share an attribute with the kind around it.
import { isRecord, type Fields } from '../../typeset/descriptor.js';
import { keysAsWritten } from '../../typeset/key-order.js';
import { attributeOf, resolve } from './attributes.js';
import { asBoolean, bare, flag, translate } from './expressions.js';
import { inside, refuse, UNKNOWN, unboxed } from './model.js';
import type { Attribute, Code, Keys, Level, Place } from './model.js';
import { freeId } from './spec.js';

/** Adds an attribute to the type in hand, and gives the way to its value. */
export function add(name: string, attribute: Attribute, place: Place): Code {
  const level = place.level!;
  const { keys, type, decode, bits, isOwnType } = attribute;
  const id = freeId(name, level.ids);
  const { doc, ...reading } = keys;
  const stored: Code = { text: decode ? freeId(`${id}_raw`, level.ids) : id, type };
  const addInstance = (id: string, code: Code, doc?: unknown) =>
    (level.instances[id] = { value: bare(code), if: keys.if, doc });
  if ('pos' in keys || 'value' in keys) level.instances[stored.text] = decode ? reading : keys;
  else {
    // Kaitai starts each type at a whole byte.
    if (isOwnType && level.bits % 8 > 0) refuse('a struct that starts inside a byte', place);
    level.bits = bits === undefined ? 0 : level.bits + bits;
    level.seq.push({ id: stored.text, ...(decode ? reading : keys) });
  }
  const decoded = decode?.(unboxed(stored));
  if (decoded) addInstance(id, decoded, doc);
  if (type.kind === 'flags')
    for (const [label, mask] of Object.entries(type.masks))
      addInstance(freeId(`${id} ${label}`, level.ids), flag(stored.text, mask));
  return { text: id, type: decoded?.type ?? type };
}

export function addField(name: string, descriptor: unknown, place: Place): void {
  const attribute = attributeOf(descriptor, { ...place, hint: name });
  if (attribute) place.level!.fields.set(name, add(name, attribute, place));
}

export function addFields(fields: Fields, place: Place): void {
  for (const name of keysAsWritten(fields)) addField(name, fields[name], inside(place, name));
}

/** A part of an `extend` that is no plain struct becomes a field of its own. */
export function addPart(part: unknown, outer: Place): void {
  const [descriptor, place] = resolve(part, outer);
  if (isRecord(descriptor)) return addFields(descriptor, place);
  if (Array.isArray(descriptor) && descriptor[0] === 'extend')
    return descriptor.slice(1).forEach((inner, i) => addPart(inner, inside(place, i + 1)));
  const attribute = attributeOf(descriptor, place);
  const { text, type } = attribute ? unboxed(add('part', attribute, place)) : { text: '', type: UNKNOWN };
  if (type.kind !== 'struct') return;
  for (const [name, field] of type.fields) place.level!.fields.set(name, { ...field, text: `${text}.${field.text}` });
}

function metaOf(place: Place): Keys | undefined {
  const { littleEndian } = place;
  if (typeof littleEndian === 'boolean') return undefined;
  const context = { ...littleEndian.place, from: littleEndian.place.level, level: place.level, isLate: true };
  const isLittle = asBoolean(translate(littleEndian.given, context), context);
  return { endian: { 'switch-on': bare(isLittle), cases: { true: 'le', false: 'be' } } };
}

/** Makes a type, whose fields `fill` adds. With a `struct`, a use of that inside itself is a recursion. */
export function ownType(outer: Place, fill: (place: Place) => void, struct?: object): Attribute {
  const { spec, hint } = outer;
  for (let around = outer.level; struct && around; around = around.outer) {
    if (around.struct !== struct) continue;
    if (outer.parameters.size > 0) refuse('a type with parameters that holds itself', outer);
    around.name ??= around.outer ? freeId(hint, spec.names) : spec.id;
    return { keys: { type: around.name }, type: { kind: 'struct', fields: around.fields }, isOwnType: true };
  }
  const level: Level = {
    seq: [],
    instances: {},
    fields: new Map(),
    ids: new Set(),
    outer: outer.level,
    struct,
    bits: 0,
  };
  const place = { ...outer, level };
  const meta = metaOf(place);
  fill(place);
  if (level.outer && level.bits % 8 > 0) refuse('a struct or an item that ends inside a byte', outer);
  if (level.name && level.looksOutward) refuse('a type that holds itself and uses fields around it', outer);
  const { seq, instances, fields } = level;
  const body = { meta, seq, instances: Object.keys(instances).length > 0 ? instances : undefined };
  const fixedName = level.outer ? level.name : spec.id;
  if (fixedName) spec.types.set(fixedName, body);
  const type = fixedName ?? spec.addType(hint, body, !level.looksOutward);
  return { keys: { type }, type: { kind: 'struct', fields }, isOwnType: true };
}

/** A type whose field `value` is what `fill` gives. */
export function box(outer: Place, fill: (place: Place) => Attribute | undefined): Attribute {
  let inner = UNKNOWN;
  const attribute = ownType(outer, (place) => {
    const value = fill(place);
    if (value) inner = add('value', value, place).type;
  });
  return { ...attribute, type: { kind: 'box', inner } };
}

/** The attribute of a descriptor if `fits` takes that, and otherwise that of a box around it. */
export function fitted(descriptor: unknown, place: Place, fits: (attribute: Attribute) => boolean): Attribute {
  const forget = place.spec.mark();
  const attribute = attributeOf(descriptor, place);
  if (attribute && fits(attribute)) return attribute;
  forget();
  return box(place, (inner) => attributeOf(descriptor, inner));
}

export const lacks = ({ keys, decode, type }: Attribute, ...names: string[]): boolean =>
  !decode && type.kind !== 'flags' && !['if', 'repeat', 'pos', 'value', ...names].some((name) => name in keys);

/** A type of the spec's own, with nothing more to it. */
export const asType = (descriptor: unknown, place: Place): Attribute =>
  fitted(
    descriptor,
    place,
    (attribute) =>
      !!attribute.isOwnType &&
      typeof attribute.keys.type === 'string' &&
      lacks(attribute, 'size', 'size-eos', 'terminator', 'valid'),
  );
