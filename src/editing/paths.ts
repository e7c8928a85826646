// Paths such as `chunks[0].data` and `chunks[?type == "tEXt"]`, as users type them and errors give them.

/** A field's name, or an item's index. */
export type Step = string | number;
export type Steps = readonly Step[];

/** The items of a list that meet the condition, or all of them. */
export interface Many {
  condition?: string;
}

/** A negative index counts from the end. */
export type Path = readonly (Step | Many)[];

/** A path that is malformed or leads nowhere. */
export class PathError extends Error {}

const INDEX = /^\.?\[(-?\d+|\*)\]/;
const QUOTED_NAME = /^\.?\[("(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*")\]/u;
const CONDITION = /^\.?\[\?/;
const BRACKET_OR_TEXT = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[[\]]/gs;

export const isMany = (step: Step | Many): step is Many => typeof step === 'object';

/** The step that `text` starts with, and its length there. */
function firstStep(text: string, isFirst: boolean, end?: RegExp): [step: Step | Many, length: number] | undefined {
  let match;
  if ((match = INDEX.exec(text))) return [match[1] === '*' ? {} : Number(match[1]), match[0].length];
  if ((match = QUOTED_NAME.exec(text))) return [JSON.parse(match[1]), match[0].length];
  if ((match = CONDITION.exec(text))) {
    let depth = 0;
    for (const { 0: token, index } of text.matchAll(BRACKET_OR_TEXT)) {
      if (token === '[') depth++;
      if (token === ']' && --depth === 0) return [{ condition: text.slice(match[0].length, index) }, index + 1];
    }
    return undefined;
  }
  const [, dot, name] = /^(\.?)([^.[\]]*)/.exec(end ? text.split(end, 1)[0] : text)!;
  return name && (dot || isFirst) ? [name, dot.length + name.length] : undefined;
}

/** As much of `text` as is a path, and the rest. A name that is not quoted stops where `end` matches. */
export function splitPath(text: string, end?: RegExp): { path: Path; rest: string } {
  const path = [];
  let rest = text;
  for (let next; (next = firstStep(rest, path.length === 0, end)); rest = rest.slice(next[1])) path.push(next[0]);
  // A dot alone is the root.
  return { path, rest: path.length === 0 ? rest.replace(/^\./, '') : rest };
}

export function parsePath(text: string): Path {
  const { path, rest } = splitPath(text);
  if (rest) throw new PathError('Expected a path, such as chunks[0].data, chunks[*], chunks[?length > 8] or ["a.b"].');
  return path;
}

/** The steps of the place that an error names. */
export const stepsOf = (text: string): Steps => splitPath(text).path.filter((step): step is Step => !isMany(step));

/** The text that `parsePath` takes back. It is empty for the root. */
export function formatPath(path: Path): string {
  const format = (step: Step | Many, i: number): string => {
    if (isMany(step)) return step.condition === undefined ? '[*]' : `[?${step.condition}]`;
    if (typeof step === 'number' || /^$|[.[\]=]/.test(step)) return `[${JSON.stringify(step)}]`;
    return i ? `.${step}` : step;
  };
  return path.map(format).join('');
}

export const describePath = (path: Path): string => formatPath(path) || 'the root';

export const startsWith = (steps: Steps, start: Steps): boolean => start.every((step, i) => step === steps[i]);
