import { describe, expected, invalidValue, suggest } from '../errors.js';
import { binaryOperators, equals, narrow } from '../expression/operators.js';
import type { Kind } from '../typeset/arguments.js';
import type { Fields } from '../typeset/descriptor.js';
import { isInteger, type Integer } from '../view/numbers.js';
import { signedWidth } from './bits.js';
import { Mapped } from './mapped.js';
import { requireFields } from './slips.js';
import { integerKey } from './switch.js';

const REST = '_rest';
const { '&': and, '|': or, '^': xor } = binaryOperators;

export const flags: Kind = (args) => {
  const inner = args.type();
  const masks = new Map<string, Integer>();
  for (const [name, given] of Object.entries(args.record('masks by name'))) {
    const mask = typeof given === 'string' ? integerKey(given) : given;
    if (!isInteger(mask) || mask <= 0) return args.fail(expected('a mask above 0', given), name);
    if (name === REST) args.fail(`"${REST}" is kept for the bits that have no name`, name);
    masks.set(name, mask);
  }
  const entries = [...masks];
  const blank: Fields = Object.fromEntries(entries.map(([name]) => [name, false]));

  const signed = signedWidth(inner);

  function decode(raw: unknown): Fields {
    if (signed && (raw as Integer) < 0) raw = narrow(BigInt.asUintN(signed, BigInt(raw as Integer)));
    const result = { ...blank };
    let named: unknown = 0;
    for (const [name, mask] of entries) {
      if (!equals(and(raw, mask), mask)) continue;
      result[name] = true;
      named = or(named, mask);
    }
    const rest = xor(raw, named);
    if (rest) result[REST] = rest;
    return result;
  }

  function encode(flags: unknown): unknown {
    if (isInteger(flags)) return flags;
    const value = requireFields(flags, 'an object of flags');
    const given = Object.entries(value).filter(([name, isSet]) => name !== REST && isSet !== undefined);
    let raw: unknown = value[REST] ?? 0;
    if (!isInteger(raw)) throw invalidValue(expected(`an integer in ${REST}`, raw));
    for (const [name, isSet] of given) {
      if (!masks.has(name)) throw invalidValue(`unknown flag ${describe(name)}${suggest(name, masks.keys())}`);
      if (typeof isSet !== 'boolean') throw invalidValue(expected(`true or false for ${describe(name)}`, isSet));
      if (isSet) raw = or(raw, masks.get(name));
    }
    const readBack = decode(raw);
    const [overruled] = given.find(([name, isSet]) => readBack[name] !== isSet) ?? [];
    if (overruled !== undefined)
      throw invalidValue(`${describe(overruled)} is false, but other flags set all its bits`);
    return signed && (raw as Integer) > 0 && (raw as Integer) < 2 ** signed
      ? narrow(BigInt.asIntN(signed, BigInt(raw as Integer)))
      : raw;
  }

  return new Mapped(inner, { decode, encode, flags: [...masks.keys()] });
};
