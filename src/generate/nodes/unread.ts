import { ArrayToEnd } from '../../kinds/array.js';
import { Blob } from '../../kinds/blob.js';
import { Composite } from '../../kinds/composite.js';
import { Repeat } from '../../kinds/repeat.js';
import { Text } from '../../kinds/string.js';
import { MOST_SCANNED, type Pads } from '../../kinds/window.js';
import type { Node } from '../../typeset/node.js';
import { CARGO } from '../../typeset/unread/cargo.js';
import type { Code } from '../code.js';
import { quote, type Local } from '../local.js';
import { framesAround, type Site } from '../site.js';

// Bytes that no field describes travel with the value. Generated code notes them on read, and leaves a value that
// carries any to the interpreter on write.

export function areZeros(bytes: Uint8Array, at: number, to: number): boolean {
  let bits = 0;
  for (; at + 4 <= to; at += 4) bits |= bytes[at] | bytes[at + 1] | bytes[at + 2] | bytes[at + 3];
  for (; at < to; at++) bits |= bytes[at];
  return bits === 0;
}

const isBlank = (code: Code, from: string, to: string): string =>
  `${to} - ${from} <= ${MOST_SCANNED} && ${code.call(areZeros, 'bytes', from, to)}`;

/** The struct that carries for the field in hand. Where there is none at hand, the code gives up if it needs one. */
function carrierAt(site: Site): string {
  const at = [...framesAround(site)].find(({ frame }) => frame.kind !== 'arguments');
  if (at?.frame.kind !== 'struct') return 'undefined';
  site.code.program.leaveTrail();
  return `s.carrier(${at.frame.watch()}, ${at.key === undefined ? at.key : quote(at.key)})`;
}

const readsAll = (node: Node): boolean =>
  node instanceof ArrayToEnd || ((node instanceof Blob || (node instanceof Text && !node.endsAtNul)) && !node.length);

/** To be called when `inner` has given `value`, with the cursor still in its window. */
export function noteSlack(inner: Node, value: Local, pads: Pads, site: Site): void {
  const { code, window, partKeys } = site;
  if (code.program.isWriter || readsAll(inner)) return;
  code.program.leaveTrail();
  const carriesOwn = !partKeys && !inner.computed && (inner instanceof Composite || inner instanceof Repeat);
  const isPadded = pads === 'all' || (pads === 'text' && !!(value.range || value.type === 'string'));
  const args = [
    code.constant(inner),
    window.start,
    code.pos,
    window.end,
    partKeys ? 'undefined' : value.code,
    quote(pads),
  ];
  const isUnread = `${code.pos} < ${window.end}${isPadded ? ` && !(${isBlank(code, code.pos, window.end)})` : ''}`;
  code.line(
    `if (${isUnread}) s.noteSlack(${args.join(', ')}, ${carriesOwn ? 'undefined' : carrierAt(site)}, ${!!partKeys});`,
  );
}

/** To be called when the bytes from `from` up to the cursor have been passed over. */
export function notePassed(from: string, site: Site, topic = '#filler'): void {
  const { code, window } = site;
  if (code.program.isWriter || window.isPeeked) return;
  const args = [window.start, from, code.pos, window.end, quote(topic), carrierAt(site)];
  code.line(`if (${from} < ${code.pos} && !(${isBlank(code, from, code.pos)})) s.notePassed(${args.join(', ')});`);
}

/** Emits `read`, which reads elsewhere from `from` on, and notes that those bytes are described. */
export function notingPointed(from: string, { code, window }: Site, read: () => Local): Local {
  if (code.program.isWriter) return read();
  code.program.leaveTrail();
  const slacks = code.let('s.slacks');
  const value = read();
  // Bytes before the cursor have been read already, unless some were passed over.
  const isNews = window.outer?.isReadInOrder ? `${code.pos} > ${window.outerPos} || s.slacks > 0` : 'true';
  code.line(`if (${isNews}) s.notePointed(${window.start}, ${from}, ${code.pos}, ${window.end}, ${slacks});`);
  return value;
}

export const requireNoCargo = (value: string, code: Code): void =>
  code.assume(`${value}[${code.constant(CARGO)}] === undefined`);
