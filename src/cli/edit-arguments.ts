// Edits as `set` takes them on the command line.
import type { Edit } from '../editing/edits.js';
import { isStruct } from '../editing/entries.js';
import { parsePath, splitPath } from '../editing/paths.js';
import { Refusal } from '../editing/refusal.js';
import { parseJson, type Given } from '../editing/typed-values.js';
import { badUsage } from './failure.js';

export interface EditFlags {
  insert?: string[];
  remove?: string[];
  duplicate?: string[];
  move?: string[];
}

/** Gives the bytes of a file, as a value for a blob. */
type Load = (path: string) => Promise<Uint8Array>;

const OPERATOR = /\+?[:@]?=/;

export async function parseEdits(assignments: string[], flags: EditFlags, load: Load): Promise<Edit[]> {
  const edits: Edit[] = [];
  for (const text of assignments) {
    const { path, operator, value } = split(text);
    edits.push({
      kind: operator.startsWith('+') ? 'append' : 'set',
      path,
      given: await givenBy(operator, value, load),
    });
  }
  for (const text of flags.insert ?? []) {
    const { path, operator, value } = split(text);
    edits.push({ kind: 'insert', path, given: await givenBy(operator, value, load) });
  }
  for (const kind of ['duplicate', 'remove'] as const) {
    for (const text of flags[kind] ?? []) edits.push({ kind, path: parsePath(text) });
  }
  for (const text of flags.move ?? []) {
    const { path, value } = split(text);
    if (!/^-?\d+$/.test(value)) throw badUsage(`--move ${text}: expected an index after =`);
    edits.push({ kind: 'move', path, to: Number(value) });
  }
  return edits;
}

function split(text: string) {
  const { path, rest } = splitPath(text, OPERATOR);
  const match = OPERATOR.exec(rest);
  if (match?.index !== 0 || rest === text)
    throw badUsage(`expected PATH=VALUE, found ${text}`, 'a path is like chunks[0].data.width');
  return { path, operator: match[0], value: rest.slice(match[0].length) };
}

async function givenBy(operator: string, text: string, load: Load): Promise<Given> {
  if (operator.includes('@')) return { content: await load(text) };
  const isJson = operator.includes(':');
  if (!isJson && !/^\s*[[{].*"\$file"/s.test(text)) return { text };
  try {
    return { value: await withFiles(parseJson(text), load) };
  } catch (error) {
    throw error instanceof Refusal ? badUsage(error.message) : error;
  }
}

/** Puts a file's bytes in the place of each `{ "$file": path }`. */
async function withFiles(value: unknown, load: Load): Promise<unknown> {
  if (!isStruct(value) && !Array.isArray(value)) return value;
  const holder = value as Record<string, unknown>;
  if (typeof holder.$file === 'string') return load(holder.$file);
  for (const key of Object.keys(holder)) holder[key] = await withFiles(holder[key], load);
  return value;
}
