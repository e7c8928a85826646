import { formatPath, TypesetError } from '../errors.js';
import type { Steps } from '../typeset/descriptor.js';

const isPlain = (value: object): boolean =>
  Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));

function* placesOfCode(value: unknown, steps: Steps, seen: Set<unknown>): Generator<Steps> {
  if (value === null || ['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value)) return;
  if (typeof value !== 'object' || !isPlain(value)) return yield steps;
  if (seen.has(value)) return;
  seen.add(value);
  for (const [key, part] of Array.isArray(value) ? value.entries() : Object.entries(value))
    yield* placesOfCode(part, [...steps, key], seen);
}

/** A module holds its typeset as JSON, so it has no place for a function or a custom type. */
export function requireJson(typeset: object): void {
  const [first, ...others] = placesOfCode(typeset, [], new Set());
  if (!first) return;
  const more = others.length > 0 ? `; there are more at ${others.map(formatPath).join(', ')}` : '';
  throw new TypesetError(`a typeset to compile has to be JSON, with no function or custom type${more}`, first);
}
