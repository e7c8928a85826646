// Values on one line.
import { isBytes, isList, isScalar, isStruct, type Entry } from '../../editing/entries.js';
import { held } from '../../view/bytes.js';
import type { Style } from '../terminal/style.js';
import { grouped, hexOf, isVisible, plural, printable, quote } from '../terminal/text.js';

/** How much to show, and how. */
export interface Look {
  style: Style;
  columns: number;
  /** How many items of an array. */
  items: number;
  /** How many bytes of a field. */
  bytes: number;
}

/** Text is read more than bytes are, so at least this much of it is shown. */
const SHOWN_CHARACTERS = 200;
/** From here up an integer is as likely to be an address, a mask or a sum as an amount, so its hex is shown too. */
const HEX_FROM = 4096;

export function showScalar(value: unknown, { style, bytes }: Pick<Look, 'style' | 'bytes'>): string {
  if (typeof value === 'number' || typeof value === 'bigint')
    return style.number(Object.is(value, -0) ? '-0' : `${value}`);
  if (typeof value === 'boolean') return style.flag(`${value}`);
  if (typeof value !== 'string') return style.faint(value === null ? 'null' : 'nothing');
  const shown = value.slice(0, Math.max(bytes, SHOWN_CHARACTERS));
  return style.text(quote(shown)) + (shown === value ? '' : style.faint(`… ${plural(value.length, 'character')}`));
}

/** The value of an entry that is not a struct, a list or bytes. Flags count as one value. */
export function showSimple(entry: Entry, look: Look): string | undefined {
  const { value } = entry;
  if (isFlags(entry)) return showFlags(value as Record<string, unknown>, look.style);
  if (!isScalar(value)) return undefined;
  const hasHex = (typeof value === 'bigint' || Number.isSafeInteger(value)) && (value as number) >= HEX_FROM;
  return showScalar(value, look) + (hasHex ? look.style.faint(` (0x${(value as number).toString(16)})`) : '');
}

/** Flags are booleans by name that were read as one field. */
function isFlags({ value, field }: Entry): boolean {
  if (!isStruct(value) || !field || field.children.length > 0 || !field.bitSize) return false;
  const members = Object.entries(value);
  return members.length > 0 && members.every(([name, isSet]) => name === '_rest' || typeof isSet === 'boolean');
}

function showFlags({ _rest, ...named }: Record<string, unknown>, { flag, faint }: Style): string {
  const set = Object.keys(named).filter((name) => named[name]);
  if (_rest) set.push(`0x${(_rest as number).toString(16)}`);
  return set.map((name) => flag(printable(name))).join(faint(' | ')) || faint('no flags');
}

/** The first `count` bytes in hex, or as text if that is what they are. */
export function previewBytes(bytes: Uint8Array, count: number, { text, faint }: Style) {
  // A character takes a third of the room of a byte in hex.
  const start = held(bytes.subarray(0, count * 3));
  const isText = start.length >= 3 && start.every((byte) => isVisible(byte) || [9, 10, 13].includes(byte));
  const shown = isText ? start : start.subarray(0, count);
  const preview = isText ? text(quote(Buffer.from(shown).toString('latin1'))) : hexOf(shown);
  const isCut = shown.length < bytes.length;
  return { preview: preview + (isCut ? faint(isText ? '…' : ' …') : ''), isCut };
}

/** Such as `3 items`. */
export function showSize(value: unknown): string {
  return isBytes(value) || isList(value) ? plural(value.length, isBytes(value) ? 'byte' : 'item') : '';
}

export const showMore = (count: number, noun: string): string =>
  `… ${grouped(count)} more ${noun}${count === 1 ? '' : 's'}`;
