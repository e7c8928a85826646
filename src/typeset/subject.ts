import { describe } from '../errors.js';
import type { Expression } from './expression.js';

/** How a message speaks of an expression: by the fields that decide it, since users of a typeset do not know its formulas. */
export function subjectOf({ label, freeNames, members }: Expression): string {
  const holders = members.map(([holder]) => holder);
  const names = [...freeNames.filter((name) => !holders.includes(name)), ...members.map((path) => path.join('.'))];
  return [...new Set(names)].map(describe).join(' and ') || label;
}
