// Finds what a descriptor means, and hands it to the rule for its kind.
import { describe } from '../../errors.js';
import { isRecord, isTypeset, ROOT, type Fields } from '../../typeset/descriptor.js';
import { IMPORTS } from '../../typeset/imports.js';
import { ruleFor } from './kinds.js';
import { inside, refuse, type Attribute, type Place } from './model.js';
import { addFields, ownType } from './structs.js';

/** Only types with parameters can go on for ever, since any other recursion is found. */
const MOST_DEPTH = 200;

export const settingsOf = (typeset: Fields): Pick<Place, 'typeset' | 'littleEndian' | 'bitOrder' | 'parameters'> => ({
  typeset,
  littleEndian: !!typeset['jBinary.littleEndian'],
  bitOrder: typeset['jBinary.bitOrder'] ?? 'msb',
  parameters: new Map(),
});

/** Follows names, parameters and imports, down to a struct or a built-in kind. `docs` gets the lines on the way. */
export function resolve(descriptor: unknown, outer: Place, docs: unknown[] = []): [unknown, Place] {
  const place = { ...outer, depth: outer.depth + 1 };
  if (place.depth > MOST_DEPTH) refuse('a type that holds itself in this way', place);
  if (isTypeset(descriptor)) return resolve(ROOT, { ...place, ...settingsOf(descriptor), isImported: true }, docs);
  const [name, ...args] = Array.isArray(descriptor) ? descriptor : [descriptor];
  if (typeof name !== 'string') return [descriptor, place];
  const argument = place.parameters.get(name);
  if (argument) {
    const { typeset, steps, parameters } = argument.place;
    return resolve(argument.given, { ...place, typeset, steps, parameters }, docs);
  }
  if (Object.hasOwn(place.typeset, name)) {
    const steps = place.isImported ? place.steps : [name];
    const hint = name === ROOT ? place.hint : name;
    let entry = place.typeset[name];
    if (Array.isArray(entry) && entry[0] === 'doc' && entry[2]?.[0] === 'define') entry = entry[2];
    if (!Array.isArray(entry) || entry[0] !== 'define')
      return resolve(entry, { ...place, steps, hint, parameters: new Map() }, docs);
    const given = (entry[1] as string[]).map(
      (key, i) => [key, { given: args[i], place: inside(place, i + 1) }] as const,
    );
    return resolve(entry[2], inside({ ...place, steps, hint, parameters: new Map(given) }, 2), docs);
  }
  if (name === 'doc') return (docs.push(args[0]), resolve(args[1], inside(place, 2), docs));
  if (name !== 'import') return [descriptor, place];
  const imported = typeof args[0] === 'string' ? Object(place.typeset[IMPORTS])[args[0]] : args[0];
  if (!isRecord(imported) || Array.isArray(args[1])) refuse('this import', place);
  return resolve(args[1] ?? ROOT, { ...place, ...settingsOf(imported), isImported: true }, docs);
}

/** Nothing, for what reads nothing and yields nothing. */
export function attributeOf(given: unknown, outer: Place): Attribute | undefined {
  const docs: unknown[] = [];
  const attribute = plainAttributeOf(...resolve(given, outer, docs));
  return attribute && docs.length > 0 ? { ...attribute, keys: { ...attribute.keys, doc: docs[0] } } : attribute;
}

function plainAttributeOf(descriptor: unknown, place: Place): Attribute | undefined {
  if (descriptor === null || descriptor === undefined) return undefined;
  const isStruct = isRecord(descriptor) && [Object.prototype, null].includes(Object.getPrototypeOf(descriptor));
  if (isStruct) return ownType(place, (inner) => addFields(descriptor, inner), descriptor);
  const list =
    typeof descriptor === 'number' ? ['bitfield', descriptor] : Array.isArray(descriptor) ? descriptor : [descriptor];
  const [name] = list;
  const rule = typeof name === 'string' && ruleFor(name);
  return rule
    ? rule(list, place)
    : refuse(typeof name === 'string' ? describe(name) : 'a function or a custom type', place);
}
