import { BinaryError, formatPath, invalidData, invalidValue } from '../errors.js';
import { isPending } from '../typeset/lazy-property.js';
import { isContainer, load, plainCargo } from '../typeset/unread/cargo.js';
import { fieldOf } from '../typeset/unread/pairing.js';
import { classOf } from '../view/bytes.js';
import { parseJson } from './json-parser.js';
import { escapeKey, reviveTags, toHex } from './json-tags.js';
import { unwrap } from './plain.js';
import { decodeTextFile, type TextFault } from './text-file.js';

/** The longest string that V8 can make. */
const MAX_LENGTH = 2 ** 29 - 24;

/** An array or an object that is being written. Arrays have no `keys`. */
interface Level {
  source: Record<string, unknown>;
  keys?: string[];
  length: number;
  index: number;
  isEmpty: boolean;
}

export interface JsonOptions {
  /** Whether to write the bytes that nothing read, and the marks of damage, so that a write after `fromJson` has them. */
  unread?: boolean;
}

/**
 * JSON text that `fromJson` turns back into the value. Bytes, integers beyond 2^53, special floats, absent items and
 * references to an enclosing object are tagged. `indent` is a number of spaces, or the text of one level.
 */
export function toJson(value: unknown, indent: number | string = 0, { unread }: JsonOptions = {}): string {
  if (unread) readAllDeferred(value);
  const step = typeof indent === 'string' ? indent : ' '.repeat(indent);
  const colon = step ? ': ' : ':';
  const levels: Level[] = [];
  const depths = new Map<unknown, number>();
  let pieces: string[] = [];
  let text = '';
  let length = 0;

  const newLine = (): string => step && `\n${step.repeat(levels.length)}`;
  const tag = (name: string, content: unknown): string => `{"$${name}"${colon}${JSON.stringify(content)}}`;
  const here = (): string => formatPath(levels.map(({ keys, index }) => keys?.[index - 1] ?? index - 1));

  /** The key that goes last in an object, or in an item of its own, for what `carrier` carries. */
  function cargoText(carrier: unknown, name: string): string {
    const cargo = unread && plainCargo(carrier);
    return cargo ? `"$${name}"${colon}${toJson(cargo)}` : '';
  }

  function reserve(count: number): void {
    if (length + count > MAX_LENGTH) throw new BinaryError('LIMIT', 'the JSON is too long for one string');
  }

  function emit(piece: string): void {
    reserve(piece.length);
    length += piece.length;
    // Joining in batches keeps the text flat: a rope of short pieces takes many times its length in memory.
    if (pieces.push(piece) < 4096) return;
    text += pieces.join('');
    pieces = [];
  }

  /** All of a scalar, or the opening bracket of a container, which becomes the innermost level. */
  function begin(item: unknown): string {
    if (item === undefined) return tag('absent', true);
    if (typeof item === 'bigint') return Number.isSafeInteger(Number(item)) ? `${item}` : tag('int', `${item}`);
    if (typeof item === 'number') {
      return Object.is(item, -0) ? tag('float', '-0') : Number.isFinite(item) ? `${item}` : tag('float', `${item}`);
    }
    const kind = classOf(item);
    if (/^(String|Boolean|Null|Date)$/.test(kind)) return JSON.stringify(item);
    if (kind === 'Uint8Array') {
      reserve((item as Uint8Array).length * 2);
      const cargo = cargoText(item, 'unread');
      return `{"$hex"${colon}"${toHex(item as Uint8Array)}"${cargo && `,${cargo}`}}`;
    }
    if (depths.has(item)) return tag('ancestor', levels.length - depths.get(item)!);
    const isList = kind.endsWith('Array');
    if (!isList && kind !== 'Object') throw invalidValue(`JSON cannot hold a ${kind}`).locate(here(), 0);
    const source = item as Level['source'];
    const keys = isList ? undefined : Object.keys(source);
    depths.set(item, levels.length);
    levels.push({ source, keys, length: (keys ?? (item as unknown[])).length, index: 0, isEmpty: true });
    return isList ? '[' : '{';
  }

  emit(begin(unwrap(value)));
  for (let level; (level = levels.at(-1));) {
    const { source, keys, index, isEmpty } = level;
    if (level.index++ === level.length) {
      const cargo = cargoText(source, keys ? 'unread' : 'unreadInArray');
      if (cargo) emit((isEmpty ? '' : ',') + newLine() + (keys ? cargo : `{${cargo}}`));
      depths.delete(levels.pop()!.source);
      emit((isEmpty && !cargo ? '' : newLine()) + (keys ? '}' : ']'));
      continue;
    }
    const key = keys ? keys[index] : index;
    const item = unwrap(unread ? fieldOf(source, key) : source[key]);
    // A function among a struct's fields is a method, not data.
    if (keys && (item === undefined || typeof item === 'function')) continue;
    level.isEmpty = false;
    emit((isEmpty ? '' : ',') + newLine() + (keys ? JSON.stringify(escapeKey(keys[index])) + colon : ''));
    emit(begin(item));
  }
  return text + pieces.join('');
}

/** Until all are read, their bytes count as unread. One that cannot be read is marked as lost. */
function readAllDeferred(value: unknown): void {
  const found = new Set([unwrap(value)].filter(isContainer));
  for (const holder of found) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      try {
        const part = unwrap(holder[key]);
        if (isContainer(part)) found.add(part);
      } catch (error) {
        if (!(error instanceof BinaryError) || error.code === 'LIMIT' || !isPending(holder, `${key}`)) throw error;
        load(holder, { [`${key}#lost`]: true });
      }
    }
  }
}

const jsonFault: TextFault = (reason, steps, { line, column }, index) =>
  invalidData(`${reason} (line ${line}, column ${column})`).locate(formatPath(steps), index);

/**
 * The value that `toJson` wrote. It takes text, or a file's bytes in UTF-8 or UTF-16, and allows comments and
 * trailing commas. A fault is an `INVALID_DATA` error that names the path, the line and the column.
 */
export function fromJson<Value = unknown>(file: string | ArrayBufferLike | ArrayBufferView): Value {
  return parseJson(decodeTextFile(file, jsonFault), jsonFault, reviveTags) as Value;
}
