import { BinaryError, formatPath, invalidData, invalidValue } from '../errors.js';
import { isPending } from '../typeset/lazy-property.js';
import { cargoOf, isContainer, load, plainCargo } from '../typeset/unread/cargo.js';
import { chunksOf, classOf } from '../view/bytes.js';
import { parseJson } from './json-parser.js';
import { escapeKey, reviveTags, toHex } from './json-tags.js';
import { unwrap } from './plain.js';
import { decodeTextFile, type TextFault } from './text-file.js';

/** The longest string that V8 can make. */
const MAX_LENGTH = 2 ** 29 - 24;

const PIECES_IN_BATCH = 4096;
const BYTES_IN_PIECE = 2 ** 20;

/** An array or an object that is being written. Arrays have no `keys`. */
interface Level {
  source: Record<string, unknown>;
  keys?: string[];
  length: number;
  index: number;
  isEmpty: boolean;
  /** What the arrays among an object's fields carry. */
  ofArrays?: [name: string, cargo: object][];
}

export interface JsonOptions {
  /** Whether to write the bytes that nothing read, and the marks of damage, so that a write after `fromJson` has them. */
  unread?: boolean;
}

/**
 * JSON text that `fromJson` turns back into the value. Bytes, integers beyond 2^53, special floats, absent items and
 * references to an enclosing object are tagged. `indent` is a number of spaces, or the text of one level.
 *
 * @example
 * ```js
 * import { toJson } from 'bytewright';
 *
 * toJson({ data: Uint8Array.of(10, 255) }); // → '{"data":{"$hex":"0aff"}}'
 * ```
 */
export function toJson(value: unknown, indent: number | string = 0, { unread }: JsonOptions = {}): string {
  let text = '';
  function reserve(count: number): void {
    if (text.length + count > MAX_LENGTH) throw new BinaryError('LIMIT', 'the JSON is too long for one string');
  }
  const access: Access = { get: Reflect.get, chunks: (bytes) => (reserve(bytes.length * 2), chunksOf(bytes)) };
  for (const piece of jsonPieces(value, indent, { unread }, access)) {
    reserve(piece.length);
    text += piece;
  }
  return text;
}

/** How to get at the parts of a value, which in an opened file need not be loaded. */
export interface Access {
  get(holder: object, key: string | number): unknown;
  chunks(bytes: Uint8Array): Iterable<Uint8Array>;
}

/** The text of `toJson`, a piece at a time. */
export function* jsonPieces(
  value: unknown,
  indent: number | string,
  { unread }: JsonOptions,
  access: Access,
): Generator<string> {
  if (unread) readAllDeferred(value, access);
  const step = typeof indent === 'string' ? indent : ' '.repeat(indent);
  const colon = step ? ': ' : ':';
  const levels: Level[] = [];
  const depths = new Map<unknown, number>();
  // Joining in batches keeps the text flat: a rope of short pieces takes many times its length in memory.
  const pieces: string[] = [];
  const emit = (piece: string) => pieces.push(piece);
  const batch = () => pieces.splice(0).join('');

  const newLine = (): string => step && `\n${step.repeat(levels.length)}`;
  const tag = (name: string, content: unknown): string => `{"$${name}"${colon}${JSON.stringify(content)}}`;
  const here = (): string => formatPath(levels.map(({ keys, index }) => keys?.[index - 1] ?? index - 1));

  /** The key that goes last in an object, or in an item of its own, with what a value carries. */
  function* emitCargo(level: Level, cargo: object, name: string): Generator<string> {
    yield `${batch()}${level.isEmpty ? '' : ','}${newLine()}${level.keys ? '' : '{'}"$${name}"${colon}`;
    yield* jsonPieces(cargo, 0, {}, access);
    if (!level.keys) emit('}');
    level.isEmpty = false;
  }

  function* emitBytes(bytes: Uint8Array): Generator<string> {
    emit(`{"$hex"${colon}"`);
    for (const chunk of access.chunks(bytes)) {
      for (let at = 0; at < chunk.length; at += BYTES_IN_PIECE)
        yield batch() + toHex(chunk.subarray(at, at + BYTES_IN_PIECE));
    }
    const cargo = unread && plainCargo(bytes);
    emit('"');
    if (cargo) {
      yield `${batch()},"$unread"${colon}`;
      yield* jsonPieces(cargo, 0, {}, access);
    }
    emit('}');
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
    if (depths.has(item)) return tag('ancestor', levels.length - depths.get(item)!);
    const isList = kind.endsWith('Array');
    if (!isList && kind !== 'Object') throw invalidValue(`JSON cannot hold a ${kind}`).locate(here(), 0);
    const source = item as Level['source'];
    const keys = isList ? undefined : Object.keys(source);
    depths.set(item, levels.length);
    levels.push({ source, keys, length: (keys ?? (item as unknown[])).length, index: 0, isEmpty: true });
    return isList ? '[' : '{';
  }

  const root = unwrap(value);
  if (isBytes(root)) yield* emitBytes(root);
  else emit(begin(root));
  for (let level; (level = levels.at(-1));) {
    if (pieces.length >= PIECES_IN_BATCH) yield batch();
    const { source, keys, index, isEmpty } = level;
    if (level.index++ === level.length) {
      // An array that is a field has its cargo beside it, so that it holds nothing but its items.
      const cargo = unread && (keys || !levels.at(-2)?.keys) && plainCargo(source);
      if (level.ofArrays) yield* emitCargo(level, Object.fromEntries(level.ofArrays), 'unreadInArrays');
      if (cargo) yield* emitCargo(level, cargo, keys ? 'unread' : 'unreadInArray');
      depths.delete(levels.pop()!.source);
      emit((level.isEmpty ? '' : newLine()) + (keys ? '}' : ']'));
      continue;
    }
    const key = keys ? keys[index] : index;
    if (unread && isPending(source, `${key}`) && cargoOf(source)?.[`${key}#lost`]) continue;
    const item = unwrap(access.get(source, key));
    // A function among a struct's fields is a method, not data.
    if (keys && (item === undefined || typeof item === 'function')) continue;
    level.isEmpty = false;
    emit((isEmpty ? '' : ',') + newLine() + (keys ? JSON.stringify(escapeKey(keys[index])) + colon : ''));
    const cargo = unread && keys && !isBytes(item) && classOf(item).endsWith('Array') && plainCargo(item);
    if (cargo) (level.ofArrays ??= []).push([keys[index], cargo]);
    if (isBytes(item)) yield* emitBytes(item);
    else emit(begin(item));
  }
  yield batch();
}

const isBytes = (value: unknown): value is Uint8Array => typeof value === 'object' && classOf(value) === 'Uint8Array';

/** Until all are read, their bytes count as unread. One that cannot be read is marked as lost. */
function readAllDeferred(value: unknown, { get }: Access): void {
  const found = new Set([unwrap(value)].filter(isContainer));
  for (const holder of found) {
    for (const key of Array.isArray(holder) ? holder.keys() : Object.keys(holder)) {
      try {
        const part = unwrap(get(holder, key));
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
 *
 * @example
 * ```js
 * import { fromJson } from 'bytewright';
 *
 * fromJson('{ "data": { "$hex": "0aff" } }'); // → { data: Uint8Array.of(10, 255) }
 * ```
 */
export function fromJson<Value = unknown>(file: string | ArrayBufferLike | ArrayBufferView): Value {
  return parseJson(decodeTextFile(file, jsonFault), jsonFault, reviveTags) as Value;
}
