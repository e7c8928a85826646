// A typeset as JSON that is laid out for editing: a line for each field, and short descriptors kept whole.
import { IMPORTS } from '../typeset/imports.js';
import { keysAsWritten } from '../typeset/key-order.js';

const LINE_LENGTH = 120;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (!isRecord(value)) return typeof value === 'bigint' ? `${value}` : JSON.stringify(value);
  const members = keysAsWritten(value).map((key) => `${JSON.stringify(key)}: ${oneLine(value[key])}`);
  return members.length ? `{ ${members.join(', ')} }` : '{}';
}

/** Only objects are broken into lines: the outermost two levels always, and deeper ones when they do not fit. */
function layOut(value: unknown, indent = '', taken = 0): string {
  const line = oneLine(value);
  if (line === '{}' || (indent.length > 2 && indent.length + taken + line.length < LINE_LENGTH)) return line;
  if (Array.isArray(value)) return `[${value.map((item) => layOut(item, indent, LINE_LENGTH / 2)).join(', ')}]`;
  if (!isRecord(value)) return line;
  const members = keysAsWritten(value).map((key) => {
    const label = `${JSON.stringify(key)}: `;
    return `${indent}  ${label}${layOut(value[key], `${indent}  `, label.length)}`;
  });
  return `{\n${members.join(',\n')}\n${indent}}`;
}

/** Files may import each other. An import that a typeset further out has under the same name is found there. */
function withoutCycles(typeset: object, outer: [name: string, typeset: unknown][] = []): object {
  const imports = (typeset as Record<string, unknown>)[IMPORTS];
  if (!isRecord(imports)) return typeset;
  const own = Object.entries(imports).filter(([name, one]) => outer.findLast(([other]) => other === name)?.[1] !== one);
  const copies = own.map(([name, one]) => [name, isRecord(one) ? withoutCycles(one, [...outer, ...own]) : one]);
  return { ...typeset, [IMPORTS]: Object.fromEntries(copies) };
}

export const typesetJson = (typeset: object): string => layOut(withoutCycles(typeset));
