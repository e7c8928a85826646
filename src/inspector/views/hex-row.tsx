import { useMemo } from 'preact/hooks';
import type { BitRange } from '../model/fields.js';
import type { Surface } from '../model/surface.js';
import { hex } from '../model/values.js';
import { classes } from './hooks.js';

export interface HexRowProps {
  surface: Surface;
  start: number;
  /** Bytes in a row. */
  width: number;
  highlight: BitRange;
  cursor: number;
  /** What has been typed over the cursor's byte. */
  digit?: string;
}

const DIGITS = Array.from({ length: 256 }, (_, byte) => hex(byte));
const CHARACTERS = DIGITS.map((_, byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·'));

export function HexRow(props: HexRowProps) {
  const { surface, start, width, highlight, cursor, digit } = props;
  const bytes = surface.bytes.subarray(start, start + width);
  const isHighlighted = highlight.from < (start + width) * 8 && highlight.to > start * 8;
  const hasCursor = cursor >= start && cursor < start + width;
  // Preact passes over an element that it has seen before.
  return useMemo(
    () => draw(props, bytes),
    [surface, bytes.length, start, width, isHighlighted && highlight, hasCursor && `${cursor} ${digit}`],
  );
}

/** The bits of a byte that are highlighted, counted from its most significant. */
function highlightedBits({ from, to, lsbFirst }: BitRange, offset: number): [from: number, to: number] {
  const first = Math.max(0, Math.min(8, from - offset * 8));
  const last = Math.max(0, Math.min(8, to - offset * 8));
  return lsbFirst ? [8 - last, 8 - first] : [first, last];
}

/** Neighbouring bytes that look alike share an element, which makes a row several times quicker to draw. */
interface Stretch {
  offset: number;
  marks: string;
  digits: string[];
  characters: string;
}

function stretchesOf({ surface, start, highlight, cursor, digit }: HexRowProps, bytes: Uint8Array): Stretch[] {
  const { runStart, runOwner, color } = surface.runs;
  const stretches: Stretch[] = [];
  let run = surface.runAt(start * 8);
  for (const [column, byte] of bytes.entries()) {
    const offset = start + column;
    while (runStart[run + 1] <= offset * 8) run++;
    const [from, to] = highlightedBits(highlight, offset);
    const isPartial = to > from && to - from < 8;
    const marks = classes(
      surface.gapAt(offset) ? 'gap' : `c${color[runOwner[run]] ?? 0}`,
      isPartial ? 'partial' : to > from && 'selected',
      offset === cursor && 'cursor',
      surface.isDamagedAt(offset) && 'damage',
      byte === 0 && 'zero',
    );
    if (isPartial || stretches.at(-1)?.marks !== marks) stretches.push({ offset, marks, digits: [], characters: '' });
    const stretch = stretches.at(-1)!;
    stretch.digits.push(digit && offset === cursor ? `${digit}_` : DIGITS[byte]);
    stretch.characters += CHARACTERS[byte];
  }
  return stretches;
}

function draw(props: HexRowProps, bytes: Uint8Array) {
  const { start, width, highlight, cursor } = props;
  const stretches = stretchesOf(props, bytes);
  const column = (textOf: (stretch: Stretch) => string) =>
    stretches.map((stretch) => {
      const { offset, marks, digits } = stretch;
      const [from, to] = highlightedBits(highlight, offset);
      const style = marks.includes('partial') ? { '--from': from, '--to': to } : undefined;
      return (
        <span class={marks} style={style} data-offset={offset} data-size={digits.length}>
          {textOf(stretch)}
        </span>
      );
    });
  return (
    <div class="hex-row">
      <span class={classes('address', cursor >= start && cursor < start + width && 'current')}>{hex(start, 8)}</span>
      <span class="digits">{column(({ digits }) => digits.join(' '))}</span>
      <span class="characters">{column(({ characters }) => characters)}</span>
    </div>
  );
}

export function offsetUnder({ target, clientX }: MouseEvent): number | undefined {
  const { offset, size } = (target as HTMLElement).dataset;
  if (!offset) return undefined;
  const { left, width } = (target as HTMLElement).getBoundingClientRect();
  return Number(offset) + Math.floor(Math.max(0, (clientX - left) / width) * Number(size));
}
