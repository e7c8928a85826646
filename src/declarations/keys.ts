// Ties a `switch` to the field that is its key. It mirrors src/types/keys.ts.
import { integerKey } from '../kinds/switch.js';
import { isRecord } from '../typeset/descriptor.js';
import { type Context, isSwitch, isYields, leafOf, lookUp, NO_VALUE, type Outcome, type Yields } from './model.js';
import type { Outcomes } from './outcomes.js';
import { literal } from './text.js';

type Call = unknown[];

/** One member of a struct's union: the type of the key there, and the descriptors that a switch on it can pick. */
interface Assumption {
  key: Outcome[];
  pick(call: Call): unknown[];
}

export type Assumed = ReadonlyMap<unknown, Assumption>;

/** Keys multiply the members, so one is passed over if it would make more than this. The one with the most cases never is. */
const MOST_MEMBERS = 64;

const exactly = (members: string[]): Outcome[] => [{ leaf: 'unknown', exactly: members }];
const casesOf = (call: Call) => Object(call[2]) as Record<string, unknown>;

/** What a descriptor comes to under some assumptions. */
export function assuming(
  descriptor: unknown,
  context: Context,
  assumed: Assumed | undefined,
  outcomes: Outcomes,
  seen: unknown[] = [],
): Outcome[] {
  const shallow = assumed?.size ? outcomes.shallow(descriptor, context) : [];
  if (!shallow.some((one) => isSwitch(one) && assumed!.has(one.descriptor[1]))) return outcomes.of(descriptor, context);
  return shallow.flatMap((one) => {
    if (!isSwitch(one)) return one;
    const picked = assumed!.get(one.descriptor[1])?.pick(one.descriptor);
    if (!picked) return outcomes.of(one.descriptor, one.context);
    if (seen.includes(one.descriptor)) return [];
    return [
      NO_VALUE,
      ...picked.flatMap((type) => assuming(type, one.context, assumed, outcomes, [...seen, one.descriptor])),
    ];
  });
}

/** The switches that give a struct or an `extend` a part or a field, and those in their cases. */
function switchesOf(value: Yields, outcomes: Outcomes, isField = false, seen = new Set<unknown>()): Call[] {
  const { descriptor, context } = value;
  if ((isField && !isSwitch(value)) || seen.has(descriptor)) return [];
  seen.add(descriptor);
  const inside = (types: unknown[], areFields: boolean) =>
    outcomes
      .followed(types.flatMap((type) => outcomes.shallow(type, context)))
      .filter(isYields)
      .flatMap((inner) => switchesOf(inner, outcomes, areFields, seen));
  const [kind, ...args] = Array.isArray(descriptor) ? descriptor : ['object', descriptor];
  if (isSwitch(value)) return [value.descriptor, ...inside([...Object.values(args[1] ?? {}), args[2]], isField)];
  if (kind === 'extend') return inside(args, false);
  return kind === 'object' && isRecord(args[0]) ? inside(Object.values(args[0]), true) : [];
}

/** The labels and the leaves that a key can be. A leaf is `undefined` for anything else. */
function typesOf(field: Outcome[], outcomes: Outcomes): { labels: unknown[]; leaves: (string | undefined)[] } {
  const [labels, leaves]: [unknown[], (string | undefined)[]] = [[], []];
  const all = outcomes.followed(field);
  for (const one of all) {
    const call = isYields(one) && Array.isArray(one.descriptor) ? one.descriptor : [];
    if (isYields(one) && call[0] === 'enum') {
      labels.push(...Object.values(call[2] ?? {}).filter((label) => label !== null));
      all.push(...outcomes.followed(outcomes.of(call[1], one.context)).filter((next) => !all.includes(next)));
    } else if (isYields(one) || leafOf(one)) leaves.push(leafOf(one));
  }
  return { labels, leaves };
}

const MEMBERS = {
  string: ['string'],
  number: ['number'],
  bigint: ['bigint'],
  integer: ['number', 'bigint'],
  boolean: ['true', 'false'],
};

function assumptionsOf(field: Outcome[], switches: Call[], outcomes: Outcomes): Assumption[] {
  const { labels, leaves } = typesOf(field, outcomes);
  if (!leaves.every((leaf) => lookUp(MEMBERS, leaf))) return [];
  const type = [...new Set([...labels.map(literal), ...leaves.flatMap((leaf) => lookUp(MEMBERS, leaf)!)])];
  const isInteger = type.every((member) => member === 'number' || member === 'bigint');

  function literalOf(name: string): string | undefined {
    if (type.includes('string') || labels.includes(name)) return literal(name);
    if (!isInteger) return /^(true|false)$/.test(name) && type.includes(name) ? name : undefined;
    const n = integerKey(name);
    return n === undefined ? n : `${n}${typeof n === 'number' && type.includes('number') ? '' : 'n'}`;
  }

  const names = [...new Set(switches.flatMap((call) => Object.keys(casesOf(call))))];
  const others = (call: Call) => [
    ...Object.entries(casesOf(call)).flatMap(([name, picked]) => (literalOf(name) ? [] : [picked])),
    ...call.slice(3, 4),
  ];
  const pickOf = (name: string) => (call: Call) =>
    Object.hasOwn(casesOf(call), name) ? [casesOf(call)[name]] : others(call);
  const known = names.filter(literalOf);
  if (known.length === 0) return [];
  const cases = known.map((name) => ({ key: exactly([literalOf(name)!]), pick: pickOf(name) }));
  const literals = known.map((name) => literalOf(name)!);
  const rest = type.filter((member) => !literals.includes(member));
  const absent = outcomes.followed(field).filter((one) => one === 'nothing');
  const unnamed = (members: string[]) => ({ key: [...exactly(members), ...absent], pick: others });
  if (!isInteger && !type.includes('string'))
    return rest.length + absent.length > 0 ? [...cases, unnamed(rest)] : cases;
  const unknown = `import('bytewright').OtherKey<${literals.join(' | ')}>`;
  return [
    ...cases,
    unnamed([unknown, ...rest.filter((member) => member.startsWith('"'))]),
    { key: exactly(leaves.flatMap((leaf) => lookUp(MEMBERS, leaf)!)), pick: () => [] },
  ];
}

/** A set of assumptions for each member of the union that a struct or an `extend` is read as. */
export function assumptionsFor(value: Yields, assumed: Assumed, outcomes: Outcomes): Assumed[] {
  const switches = switchesOf(value, outcomes);
  const { structs } = outcomes;
  const isOwn = (key: unknown): key is string =>
    structs.variants(value).every((fields) => fields.some(({ name }) => name === key));
  const keys = [...new Set(switches.map((call) => call[1]))].filter(isOwn).filter((key) => !assumed.has(key));
  const splits = keys.map((key) => ({
    key,
    each: assumptionsOf(
      structs.field([value], key)!,
      switches.filter((call) => call[1] === key),
      outcomes,
    ),
  }));
  let all = [assumed];
  for (const { key, each } of splits.sort((a, b) => b.each.length - a.each.length)) {
    if (each.length === 0 || (all.length > 1 && all.length * each.length > MOST_MEMBERS)) continue;
    all = all.flatMap((before) => each.map((one) => new Map(before).set(key, one)));
  }
  return all;
}
