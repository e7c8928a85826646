import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { FILE, NONE } from '../model/columns.js';
import { showOffset } from '../model/describe.js';
import type { BitRange } from '../model/fields.js';
import type { Reading } from '../model/reading.js';
import { selectByte, selectField, type Selection } from '../model/selection.js';
import { countOf, hex } from '../model/values.js';
import { HexRow, offsetUnder, type HexRowProps } from './hex-row.js';
import { handleKey, useSize } from './hooks.js';
import { rowsPerPage, Scroller } from './scroller.js';
import type { PaneProps } from './tree.js';

/** At most, the pixels that a byte's four characters take, and those of the rest of a row: see styles/hex.css. */
const BYTE_WIDTH = 31;
const MARGINS = 116;

function highlightOf(reading: Reading, { field, cursor, layer }: Selection): BitRange {
  if (field !== NONE) return reading.fields.range(field, layer);
  return { from: cursor * 8, to: cursor * 8, lsbFirst: false };
}

export function Hex({ session, reading }: PaneProps) {
  const pane = useRef<HTMLElement>(null);
  const { width: pixels } = useSize(pane);
  const width = [32, 16, 8].find((bytes) => MARGINS + bytes * BYTE_WIDTH <= pixels) ?? 4;
  const { selection } = session;
  const { cursor, layer, field } = selection;
  const surface = reading.surface(layer);
  const { length } = surface.bytes;
  const highlight = useMemo(() => highlightOf(reading, selection), [reading, selection]);

  /** The first digit of a byte that is being typed over. It lapses when the cursor moves. */
  const [typed, setTyped] = useState<{ digit: string; cursor: number }>();
  const digit = typed?.cursor === cursor ? typed.digit : undefined;
  useLayoutEffect(() => setTyped((last) => (last?.cursor === cursor ? last : undefined)), [cursor]);

  function type(key: string): void {
    setTyped(digit ? undefined : { digit: key.toUpperCase(), cursor });
    if (digit) void session.overwrite(parseInt(digit + key, 16));
  }

  const target = useMemo(() => {
    const isAtStart = cursor === Math.floor(highlight.from / 8) && !pane.current?.matches(':focus-within');
    const row = Math.floor(cursor / width);
    const count = isAtStart ? Math.max(1, Math.ceil(highlight.to / 8 / width) - row) : 1;
    return selection.isQuiet ? undefined : { row, count };
  }, [selection, width]);

  function onKeyDown(event: KeyboardEvent): void {
    if (/^[\da-f]$/i.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) return type(event.key);
    const goTo = (offset: number) => () => session.select(selectByte(reading, offset, layer));
    const goDown = (rows: number) => goTo(cursor + Math.max(rows, -Math.floor(cursor / width)) * width);
    handleKey(event, {
      ArrowRight: goTo(cursor + 1),
      ArrowLeft: goTo(cursor - 1),
      ArrowDown: goDown(1),
      ArrowUp: goDown(-1),
      PageDown: goDown(rowsPerPage(event)),
      PageUp: goDown(-rowsPerPage(event)),
      Home: goTo(0),
      End: goTo(length),
      ' ': () => session.select(selectByte(reading, cursor, layer, selection)),
      Enter: () => session.editing.begin(),
      Escape: () => setTyped(undefined),
    });
  }

  function onClick(event: MouseEvent): void {
    const offset = offsetUnder(event);
    if (offset !== undefined) session.select(selectByte(reading, offset, layer, selection));
  }

  function switchLayer(): void {
    reading.showsDecoded = layer === FILE;
    session.select(field === NONE ? selectByte(reading, 0) : selectField(reading, field));
  }

  const shared: Omit<HexRowProps, 'start'> = { surface, width, highlight, cursor, digit };
  return (
    <section ref={pane} class="pane bytes-pane" aria-label="Bytes" style={{ '--bytes': width }}>
      <header>
        <h2>Bytes</h2>
        {(layer !== FILE || reading.fields.decodedLayerOf(field) !== FILE) && (
          <button
            aria-pressed={layer !== FILE}
            title="Switch between the decoded bytes and the file's"
            onClick={switchLayer}
          >
            Decoded
          </button>
        )}
        <GoTo session={session} reading={reading} />
      </header>
      <div class="hex-row ruler" aria-hidden="true">
        <span class="address" />
        <span class="digits">
          {Array.from({ length: width }, (_, i) => (
            <span class={i === cursor % width ? 'current' : undefined}>{hex(i)}</span>
          ))}
        </span>
      </div>
      <Scroller
        class="scroller hex"
        role="application"
        aria-roledescription="hex view"
        aria-label={`Bytes, at offset ${showOffset(cursor * 8)}`}
        rowCount={Math.ceil(length / width)}
        target={target}
        onKeyDown={onKeyDown}
        onClick={onClick}
        renderRow={(row) => <HexRow key={row} start={row * width} {...shared} />}
      />
    </section>
  );
}

function GoTo({ session, reading }: PaneProps) {
  const leave = () => document.querySelector<HTMLElement>('.hex')!.focus();

  function go(text: string): void {
    const { layer } = session.selection;
    const { length } = reading.surface(layer).bytes;
    const offset = /^(0x[\da-f]+|\d+)$/i.test(text) ? Number(text) : NaN;
    if (Number.isNaN(offset)) return session.fail('Give an offset in decimal, or in hex after 0x.');
    if (offset >= length)
      return session.fail(
        `${layer === FILE ? 'The file has' : 'The decoded data has'} only ${countOf(length, 'byte')}.`,
      );
    session.update({ notice: undefined });
    session.select(selectByte(reading, offset, layer));
    leave();
  }

  return (
    <input
      id="go-to"
      placeholder="Go to offset"
      aria-label="Go to offset"
      autocomplete="off"
      onKeyDown={(event) => handleKey(event, { Enter: () => go(event.currentTarget.value.trim()), Escape: leave })}
    />
  );
}
