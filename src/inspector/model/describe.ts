// What the page says of a field.
import { HEAD_BYTES, type Fields } from './fields.js';
import type { Reading } from './reading.js';
import { countOf, hex, showValue } from './values.js';

const SUMMARY_MEMBERS = 8;

export const showOffset = (bits: number): string => `0x${hex(Math.floor(bits / 8))}${bits % 8 ? `.${bits % 8}` : ''}`;

export const pathOf = (fields: Fields, id: number): string =>
  fields
    .trail(id)
    .map((step, i) => (i && typeof fields.name(step) === 'string' ? '.' : '') + fields.label(step))
    .join('') || fields.label(id);

/** A field's value, the bytes of one that yields nothing (such as a signature), or a glimpse of what it holds. */
export function summaryOf({ fields, bytes }: Reading, id: number, scale = 1): string {
  const isArray = fields.is(id, 'array');
  if (!isArray && !fields.is(id, 'struct')) {
    const { from, to } = fields.range(id);
    const own = fields.is(id, 'decoded')
      ? undefined
      : bytes.subarray(Math.floor(from / 8), Math.ceil(Math.min(to, from + HEAD_BYTES) / 8));
    return showValue(fields.value(id) ?? own, scale);
  }
  const members = [];
  for (const child of fields.children(id)) {
    const value = fields.value(child);
    if (value === undefined && isArray) break;
    if (value === undefined || value === false) continue;
    if (isArray) members.push(showValue(value));
    else members.push(fields.label(child) + (value === true ? '' : `: ${showValue(value)}`));
    if (members.length > SUMMARY_MEMBERS) break;
  }
  const list = members.slice(0, SUMMARY_MEMBERS).join(', ') + (members.length > SUMMARY_MEMBERS ? ', …' : '');
  if (!list && fields.value(id + 1) === false && fields.columns.childCount[id]) return 'none set';
  return isArray ? countOf(fields.columns.value[id], 'item') + (list && `: ${list}`) : list;
}

/** Why no edit of any kind reaches the field. */
export function whyFixed(fields: Fields, id: number): string | undefined {
  if (fields.is(id, 'computed')) return 'This field is computed from others and has no bytes. Edit those instead.';
  const converted = fields.trail(id).find((outer) => outer !== id && fields.value(outer) !== undefined);
  if (converted !== undefined) return `This is written from ${pathOf(fields, converted)}. Edit that instead.`;
  if (fields.is(id, 'failed')) return 'This field could not be read.';
  return undefined;
}

/** Why its value cannot be typed over. */
export function whyNotEditable(fields: Fields, id: number): string | undefined {
  const why = whyFixed(fields, id);
  if (why) return why;
  if (fields.is(id, 'array') || fields.is(id, 'struct')) return 'Edit the fields inside this one.';
  if (fields.value(id) === undefined)
    return 'These bytes have no value to edit: the typeset fixes them or passes over them.';
  if (fields.blobSize(id)! > HEAD_BYTES)
    return `Up to ${countOf(HEAD_BYTES, 'byte')} can be typed here. Replace takes them from a file.`;
  return undefined;
}
