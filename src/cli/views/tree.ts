// A value as a tree, with each field's offset and size in the margin.
import type { Field } from '../../index.js';
import { isBytes, isList, isScalar, itemsOf, membersOf, type Entry } from '../../editing/entries.js';
import { widthOf } from '../terminal/style.js';
import { offsetDigits, offsetOf, printable } from '../terminal/text.js';
import { byteRows, type Data } from './bytes.js';
import { previewBytes, showMore, showScalar, showSimple, showSize, type Look } from './values.js';

/** What hangs under an entry: another one, or a finished line. */
type Part = Entry | string;

/** How an entry is shown: what follows its name, and what hangs under it. */
interface Shape {
  summary: string;
  parts?: Iterator<Part>;
}

const BYTES_IN_LINE = 16;
const ITEMS_IN_ROW = 16;
/** These say how a typeset makes a struct, not what the struct is. */
const UNNAMED = new Set(['object', 'extend', 'convert', 'value']);

export class Tree {
  /** Whether anything was left out to keep the tree short. */
  isAbridged = false;
  readonly #digits: number;
  readonly #sizeWidth: number;
  /** Computed fields may give a struct that is shown elsewhere, even one that they are inside of. */
  readonly #shown = new WeakMap<object, string>();

  constructor(
    readonly data: Data,
    readonly look: Look,
    readonly depth = Infinity,
  ) {
    this.#digits = offsetDigits(data.length);
    this.#sizeWidth = Math.max(4, `${data.length}`.length);
  }

  get heading(): string {
    return this.look.style.faint(`${' offset'.padEnd(this.#digits + 4)}${'size'.padStart(this.#sizeWidth)}`);
  }

  /** The tree may be deeper than the call stack, so the open levels are kept in a list. */
  *lines(root: Entry, rootName: string): Generator<string> {
    const { faint, strong } = this.look.style;
    const levels: { parts: Iterator<Part>; next: IteratorResult<Part>; indent: string }[] = [];
    const show = (entry: Entry, name: string, branch: string, indent: string): string => {
      const start = `${this.#margin(entry.field)}${faint(branch)}${name}`;
      const { summary, parts } = this.#shape(entry, this.look.columns - widthOf(start) - 2, levels.length);
      if (parts) levels.push({ parts, next: parts.next(), indent });
      return summary ? `${start}${name && '  '}${summary}` : start + (name ? '' : faint('root'));
    };

    yield show(root, strong(printable(rootName)), '', '');
    for (let level; (level = levels.at(-1));) {
      const { next, indent } = level;
      if (next.done) {
        levels.pop();
        continue;
      }
      const { done: isLast } = (level.next = level.parts.next());
      const part = next.value;
      if (typeof part === 'string') yield `${this.#margin()}${faint(indent)}   ${part}`;
      else yield show(part, this.#name(part), indent + (isLast ? '└─ ' : '├─ '), indent + (isLast ? '   ' : '│  '));
    }
  }

  #name({ name, field }: Entry): string {
    const text = typeof name === 'number' ? `[${name}]` : printable(name);
    return field?.failed ? this.look.style.error(text) : text;
  }

  #margin(field?: Field): string {
    if (!field || field.computed || !(field.bitSize || field.failed))
      return ' '.repeat(this.#digits + this.#sizeWidth + 6);
    const { decoded, bitOffset, bitSize } = field;
    const offset = (decoded ? '+' : ' ') + offsetOf(bitOffset, this.#digits);
    const size = bitSize % 8 ? `${bitSize}b` : `${bitSize / 8}`;
    return `${this.look.style.faint(`${offset.padEnd(this.#digits + 4)}${size.padStart(this.#sizeWidth)}`)}  `;
  }

  #shape(entry: Entry, room: number, depth: number): Shape {
    const { value, field } = entry;
    const { faint, error, type } = this.look.style;
    if (value === undefined && field?.failed) return { summary: error('✗ cannot be read') };
    if (value === undefined && field?.bitSize && !field.decoded) return { summary: this.#rawBytes(field) };
    const simple = showSimple(entry, this.look);
    if (simple !== undefined) return { summary: simple };
    if (isBytes(value)) return this.#bytes(value, room, depth === 0);

    const first = this.#shown.get(value as object);
    if (first !== undefined) return { summary: faint(`the same as ${printable(first) || 'the root'}`) };
    this.#shown.set(value as object, field?.path ?? `${entry.name}`);

    const typeName = field?.type ?? '';
    const label = isList(value) ? faint(showSize(value)) : UNNAMED.has(typeName) ? '' : type(printable(typeName));
    const inline = field?.failed ? undefined : this.#inline(entry, depth);
    if (inline !== undefined) {
      const summary = isList(value) || !label ? inline : `${label} ${inline}`;
      if (widthOf(summary) <= room) return { summary };
    }
    if (depth >= this.depth) return { summary: `${label} ${faint('…')}`.trimStart() };
    return { summary: label, parts: isList(value) ? this.#items(entry, value) : membersOf(entry).values() };
  }

  /** A short list of plain values fits on its own line, and so does an item that has only such members. */
  #inline(entry: Entry, depth: number): string | undefined {
    const { name, value } = entry;
    const { look } = this;
    if (isList(value)) {
      const items = value.length <= Math.min(look.items, look.columns) ? Array.from(value) : undefined;
      return items?.every(isScalar) ? `[${items.map((item) => showScalar(item, look)).join(', ')}]` : undefined;
    }
    const members = membersOf(entry);
    if (members.length === 0) return '{}';
    const isPlain = (member: Entry) => member.value !== undefined && isScalar(member.value) && !member.field?.failed;
    if (typeof name !== 'number' || depth === 0 || !members.every(isPlain)) return undefined;
    return `{ ${members.map((member) => `${this.#name(member)}: ${showScalar(member.value, look)}`).join(', ')} }`;
  }

  *#items(entry: Entry, list: ArrayLike<unknown>): Generator<Part> {
    const count = Math.min(list.length, this.look.items);
    const itemAt = itemsOf(entry);
    const failed = entry.field?.children.find((child) => child.failed && (child.name as number) >= count);
    const isNumber = (item: unknown) => typeof item === 'number' || typeof item === 'bigint';
    if (!entry.field?.failed && Array.prototype.every.call(list, isNumber)) yield* this.#numberRows(list, count);
    else for (let index = 0; index < count; index++) yield itemAt(index);
    const hidden = ((failed?.name as number | undefined) ?? list.length) - count;
    if (hidden > 0) yield this.#abridge(showMore(hidden, 'item'));
    if (failed) yield itemAt(failed.name as number);
  }

  *#numberRows(list: ArrayLike<unknown>, count: number): Generator<string> {
    const { faint, number } = this.look.style;
    let width = 1;
    for (let index = 0; index < count; index++) width = Math.max(width, `${list[index]}`.length);
    const perRow = width <= 3 ? ITEMS_IN_ROW : width <= 7 ? ITEMS_IN_ROW / 2 : ITEMS_IN_ROW / 4;
    for (let index = 0; index < count; index += perRow) {
      const row = Array.from({ length: Math.min(perRow, count - index) }, (_, i) =>
        `${list[index + i]}`.padStart(width),
      );
      yield `${faint(`[${index}]`.padEnd(`[${count}]`.length))} ${number(row.join(' '))}`;
    }
  }

  /** Bytes that were selected by themselves are what the user came for, so they get rows. */
  #bytes(bytes: Uint8Array, room: number, isSelected: boolean): Shape {
    const { style, bytes: most } = this.look;
    const size = showSize(bytes);
    const count = Math.min(bytes.length, isSelected ? Math.max(most, BYTES_IN_LINE ** 2) : most);
    if (count > BYTES_IN_LINE) return { summary: style.faint(size), parts: this.#byteRows(bytes, count) };
    const fitting = most === Infinity ? count : Math.min(most, Math.max(Math.floor((room - size.length - 4) / 3), 8));
    const { preview, isCut } = previewBytes(bytes, Math.min(fitting, BYTES_IN_LINE), style);
    this.isAbridged ||= isCut;
    return { summary: `${style.faint(size)}  ${preview}`.trimEnd() };
  }

  *#byteRows(bytes: Uint8Array, count: number): Generator<string> {
    yield* byteRows(bytes, this.look.style, 0, count);
    if (count < bytes.length) yield this.#abridge(showMore(bytes.length - count, 'byte'));
  }

  /** A signature or padding has no value, but its bytes are worth seeing. */
  #rawBytes({ bitOffset, bitSize }: Field): string {
    const from = Math.floor(bitOffset / 8);
    const bytes = this.data.subarray(from, Math.min(Math.ceil((bitOffset + bitSize) / 8), from + 4 * BYTES_IN_LINE));
    const { style } = this.look;
    return style.faint('<') + previewBytes(bytes, BYTES_IN_LINE, style).preview + style.faint('>');
  }

  #abridge(note: string): string {
    this.isAbridged = true;
    return this.look.style.faint(note);
  }
}
