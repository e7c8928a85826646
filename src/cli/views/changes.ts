// A change to a value, on one line.
import { placeOf, type Change } from '../../editing/change.js';
import { isBytes, isList, isScalar, membersOf, peek, type Entry } from '../../editing/entries.js';
import { describePath, formatPath } from '../../editing/paths.js';
import { chunksOf, held, sameBytes } from '../../view/bytes.js';
import { widthOf, type Style } from '../terminal/style.js';
import { printable } from '../terminal/text.js';
import { previewBytes, showScalar, showSize } from './values.js';

const SHOWN_BYTES = 8;
/** A struct or a list is cut short once it has taken this many columns. */
const GLIMPSE_WIDTH = 100;
/** How much of two long texts is shown ahead of the first character that differs. */
const LEAD = 40;

export function showChange(change: Change, style: Style): string {
  const { kind, from, before, after } = change;
  const { faint, error, text, notice } = style;
  const path = printable(describePath(placeOf(change)));
  if (kind === 'added') return `${text('+')} ${path}: ${glimpse(after, style)}`;
  if (kind === 'removed') return `${error('-')} ${path}: ${glimpse(before, style)}`;
  if (kind === 'moved')
    return `${notice('>')} ${path}: ${faint(`moved from [${from!.at(-1)}]`)} ${glimpse(after, style)}`;
  const old =
    from && formatPath(from) !== formatPath(placeOf(change)) ? faint(` (was ${printable(formatPath(from))})`) : '';
  return `${notice('~')} ${path}${old}: ${showBoth(before, after, style)}`;
}

function firstDifference(a: ArrayLike<unknown>, b: ArrayLike<unknown>): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return at;
}

function firstOtherByte(a: Uint8Array, b: Uint8Array): number {
  let at = 0;
  for (const chunk of chunksOf(a)) {
    const other = held(b.subarray(at, at + chunk.length));
    if (!sameBytes(chunk, other)) return at + firstDifference(chunk, other);
    at += chunk.length;
  }
  return at;
}

/** Long values are shown from where they begin to differ. */
function showBoth(before: unknown, after: unknown, style: Style): string {
  const { faint } = style;
  let show = (value: unknown) => glimpse(value, style);
  if (isBytes(before) && isBytes(after)) {
    const at = firstOtherByte(before, after);
    const from = (bytes: Uint8Array) =>
      `${showSize(bytes)} ${faint('…')} ${previewBytes(bytes.subarray(at), SHOWN_BYTES, style).preview}`;
    if (at >= SHOWN_BYTES)
      return `${from(before).trimEnd()} ${faint('→')} ${from(after).trimEnd()} ${faint(`(from byte ${at})`)}`;
  } else if (typeof before === 'string' && typeof after === 'string') {
    const start = firstDifference(before, after) - LEAD;
    if (start > LEAD) show = (value) => faint('…') + glimpse((value as string).slice(start), style);
  }
  return `${show(before)} ${faint('→')} ${show(after)}`;
}

/** What tells one item from another goes first: its name or kind, then other text. */
const rankOf = ({ name, value }: Entry): number =>
  typeof value !== 'string' ? 2 : /^(name|path|type|id|tag|key|keyword)$/.test(`${name}`) ? 0 : 1;

function glimpse(value: unknown, style: Style, room = GLIMPSE_WIDTH): string {
  if (isScalar(value)) return showScalar(value, { style, bytes: 0 });
  if (isBytes(value)) return `${showSize(value)} ${previewBytes(value, SHOWN_BYTES, style).preview}`.trimEnd();
  const parts = isList(value)
    ? Array.from({ length: Math.min(value.length, GLIMPSE_WIDTH) }, (_, i) => ({ label: '', value: peek(value, i) }))
    : membersOf({ name: '', value })
        .sort((a, b) => rankOf(a) - rankOf(b))
        .map(({ name, value }) => ({ label: `${printable(`${name}`)}: `, value }));
  const shown = [];
  // Of a set of flags, those that are set say enough.
  for (const { label, value: part } of parts.filter(({ label, value }) => !label || value !== false)) {
    shown.push(room > 0 ? label + glimpse(part, style, room - label.length - 2) : style.faint('…'));
    if (room <= 0) break;
    room -= widthOf(shown.at(-1)!) + 2;
  }
  return isList(value) ? `[${shown.join(', ')}]` : shown.length > 0 ? `{ ${shown.join(', ')} }` : '{}';
}
