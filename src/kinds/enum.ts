import { describe, expected, invalidValue, suggest } from '../errors.js';
import { narrow } from '../expression/operators.js';
import type { Kind } from '../typeset/arguments.js';
import { isRecord } from '../typeset/descriptor.js';
import { Mapped } from './mapped.js';
import { integerKey } from './switch.js';

export const enumKind: Kind = (args) => {
  const inner = args.type();
  const entries = Object.entries(args.take<object>('labels', (value) => isRecord(value) || Array.isArray(value)));
  const labels = new Map<unknown, unknown>();
  const raws = new Map<unknown, unknown>();
  for (const [key, label] of entries) {
    if (label === null || label === undefined) continue;
    const raw = inner.isText ? key : (integerKey(key) ?? key);
    if (typeof raw === 'string' && inner.integerBits !== undefined)
      args.fail(expected('an integer as a key', key), key);
    labels.set(key, label).set(raw, label);
    // A `bit` is a boolean, and counts as 0 or 1.
    if (raw === 0 || raw === 1) labels.set(raw === 1, label);
    if (!raws.has(label)) raws.set(label, raw);
  }
  const isNumeric = !inner.isText && [...raws.values()].every((raw) => typeof raw !== 'string');
  const decode = (raw: unknown) => labels.get(typeof raw === 'bigint' ? narrow(raw) : raw) ?? raw;
  return new Mapped(inner, {
    labels,
    decode,
    encode(value) {
      const raw = raws.get(value);
      if (raw !== undefined || typeof value !== 'string' || !isNumeric) return raw ?? value;
      throw invalidValue(`unknown label ${describe(value)}${suggest(value, [...raws.keys()].map(String))}`);
    },
  });
};
