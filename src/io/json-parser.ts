// JSON with comments and trailing commas. JSON.parse would not do: it rounds large integers, lets a repeated key
// win in silence, and on some platforms does not say where a fault is.
import { describe } from '../errors.js';
import { setOwn } from '../typeset/descriptor.js';
import { codePointName } from '../view/text/encoding.js';
import { positionIn, type TextFault } from './text-file.js';

export type JsonObject = Record<string, unknown>;
type Container = JsonObject | unknown[];

/** Replaces a finished object. `ancestors` are the containers still open around it, outermost first. */
export type Reviver = (object: JsonObject, ancestors: Container[], fail: (reason: string) => never) => unknown;

/** What a reviver gives for an object that is to be left out. */
export const NO_ITEM = Symbol('no item');

const BLANK = /[ \t\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\w.])/y;
const STRING_PART = /[ !#-[\]-\uffff]+|\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORD = /[\w.+-]+|\/\*/y;

/** The rest of a text that is too long for one string. */
export interface Continuation {
  /** Drops the text before `at`, and adds to what is left. At the end it gives nothing. */
  refill(text: string, at: number): string | undefined;
  /** The value of a string that goes on past the end of the text at hand. */
  join(pieces: Iterable<string>, key: string | number | undefined): unknown;
}

/** Only a string may be longer than this where the text at hand ends. */
const LONGEST_TOKEN = 2 ** 12;

/** Uses no recursion, so any depth will do. */
export function parseJson(
  text: string,
  fault: TextFault,
  revive?: Reviver,
  onKey?: (object: JsonObject, key: string) => void,
  more?: Continuation,
): unknown {
  const open: Container[] = [];
  const starts: number[] = [];
  const steps: (string | number)[] = [];
  let at = 0;

  function fail(reason: string, index = at): never {
    throw fault(reason, steps, positionIn(text, index), index);
  }

  function expect(what: string): never {
    const index = at;
    if (at >= text.length) fail(`expected ${what}, found the end of the text`);
    const found = match(WORD) ? text.slice(index, at) : text[index];
    const shown = /[ -~]/.test(found) ? describe(found) : codePointName(text.codePointAt(index)!);
    fail(`expected ${what}, found ${found === '/*' ? 'a comment that never ends' : shown}`, index);
  }

  function match(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    const matches = pattern.test(text);
    if (matches) at = pattern.lastIndex;
    return matches;
  }

  function refill(): boolean {
    const next = text.length - at < LONGEST_TOKEN ? more?.refill(text, at) : undefined;
    if (next === undefined) return false;
    for (const [i, start] of starts.entries()) starts[i] = Math.max(start - at, 0);
    [text, at] = [next, 0];
    return true;
  }

  function skipBlanks(): void {
    while (refill() || ((text[at] <= ' ' || text[at] === '/') && match(BLANK)));
  }

  function take(character: string): boolean {
    skipBlanks();
    const matches = text[at] === character;
    if (matches) at++;
    return matches;
  }

  /** Reads up to the closing quote, or to near the end of the text at hand. */
  function readPiece(): string {
    const start = at;
    while (text[at] !== '"' && !(more && at > start && text.length - at < LONGEST_TOKEN)) {
      if (!match(STRING_PART)) expect(text[at] === '\\' ? 'a valid escape such as \\\\' : 'a closing quote');
    }
    return JSON.parse(`"${text.slice(start, at)}"`);
  }

  function* piecesFrom(first: string): Generator<string> {
    yield first;
    while (text[at] !== '"') {
      while (refill());
      yield readPiece();
    }
  }

  function readRestOfString(key?: string | number): string {
    const first = readPiece();
    const value = text[at] === '"' ? first : more!.join(piecesFrom(first), key);
    at++;
    return value as string;
  }

  function readScalar(): unknown {
    if (take('"')) return readRestOfString(steps.at(-1));
    const start = at;
    if (!match(LITERAL)) expect('a value');
    const literal = text.slice(start, at);
    if (literal >= 'a') return JSON.parse(literal);
    const number = Number(literal);
    if (Math.abs(number) <= Number.MAX_SAFE_INTEGER) return number;
    if (!Number.isFinite(number)) fail('the number is too large', start);
    // Digits that are not just how a double prints are meant exactly.
    return /^-?\d+$/.test(literal) && literal !== `${number}` ? BigInt(literal) : number;
  }

  function readKey(object: JsonObject): string {
    const start = at;
    if (!take('"')) expect('a key in double quotes');
    const key = readRestOfString();
    if (Object.hasOwn(object, key)) fail(`the key ${describe(key)} is given twice`, start);
    onKey?.(object, key);
    if (!take(':')) expect('":"');
    return key;
  }

  function close(): unknown {
    const container = open.pop();
    const start = starts.pop();
    if (!revive || Array.isArray(container)) return container;
    return revive(container!, open, (reason) => fail(reason, start));
  }

  for (let mayContinue = true; ;) {
    let parent = open.at(-1);
    let value: unknown;
    const closer = Array.isArray(parent) ? ']' : '}';
    if (parent && take(closer)) {
      value = close();
      parent = open.at(-1);
    } else {
      if (!mayContinue) expect(`"," or "${closer}"`);
      if (parent) steps.push(Array.isArray(parent) ? parent.length : readKey(parent));
      const container = take('{') ? {} : take('[') && [];
      if (container) {
        open.push(container);
        starts.push(at - 1);
        continue;
      }
      value = readScalar();
    }
    if (!parent) {
      skipBlanks();
      return at < text.length ? expect('the end of the text') : value;
    }
    const key = steps.pop()!;
    if (value !== NO_ITEM) setOwn(parent, key, value);
    mayContinue = take(',');
  }
}
