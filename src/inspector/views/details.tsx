import { Fragment } from 'preact';
import { NONE } from '../model/columns.js';
import { showOffset, summaryOf } from '../model/describe.js';
import { selectField } from '../model/selection.js';
import { hex, showSize } from '../model/values.js';
import { AtCursor } from './at-cursor.js';
import { Preview } from './preview.js';
import { kindOf } from './tree-row.js';
import type { PaneProps } from './tree.js';

/** How many times as much of a value is shown here as in the tree. */
const VALUE_SCALE = 2;

export function Details({ session, reading }: PaneProps) {
  const { field, cursor, layer } = session.selection;
  const gap = reading.surface(layer).gapAt(cursor);
  return (
    <section class="pane details" aria-label="Details">
      <div class="about" tabIndex={0} aria-live="polite">
        {field !== NONE ? (
          <AboutField session={session} reading={reading} />
        ) : gap ? (
          <>
            <h2>Undescribed bytes</h2>
            <Place bitOffset={gap.offset * 8} bitSize={gap.size * 8} />
            <p class="doc">No field covers these. They are kept when the file is saved.</p>
          </>
        ) : (
          <p class="doc">Select a field or a byte. Double-click a value, or press Enter, to edit it.</p>
        )}
      </div>
      <Preview session={session} reading={reading} />
      <AtCursor session={session} reading={reading} />
    </section>
  );
}

function AboutField({ session, reading }: PaneProps) {
  const { fields } = reading;
  const { field } = session.selection;
  const { bitOffset, bitSize } = fields.columns;
  const value = fields.value(field);
  const summary = summaryOf(reading, field, VALUE_SCALE);
  const isWhole = (typeof value === 'bigint' || Number.isSafeInteger(value)) && (value as number) > 9;
  const documented = fields.trail(field).findLast((id) => fields.doc(id));
  return (
    <>
      <div class="heading">
        <h2 class="path">
          {fields.trail(field).map((id, i) => (
            <Fragment key={id}>
              {i > 0 && typeof fields.name(id) === 'string' && '.'}
              <button tabIndex={-1} onClick={() => session.select(selectField(reading, id))}>
                {fields.label(id)}
              </button>
            </Fragment>
          ))}
        </h2>
      </div>
      <dl>
        <dt>Type</dt>
        <dd>
          {fields.type(field) || typeof value} {fields.is(field, 'computed') && <small>computed, with no bytes</small>}
        </dd>
        {summary && (
          <>
            <dt>Value</dt>
            <dd class={kindOf(fields, field)}>
              {summary} {isWhole && <small>0x{hex(value as number)}</small>}
            </dd>
          </>
        )}
      </dl>
      {!fields.is(field, 'computed') && (
        <Place bitOffset={bitOffset[field]} bitSize={bitSize[field]} isDecoded={fields.is(field, 'decoded')} />
      )}
      {documented !== undefined && (
        <p class="doc">
          {documented !== field && <small>In {fields.type(documented)}: </small>}
          {fields.doc(documented)}
        </p>
      )}
    </>
  );
}

function Place({ bitOffset, bitSize, isDecoded }: { bitOffset: number; bitSize: number; isDecoded?: boolean }) {
  const bit = bitOffset % 8;
  return (
    <dl>
      <dt>Offset</dt>
      <dd>
        {showOffset(bitOffset - bit)}{' '}
        <small>
          {Math.floor(bitOffset / 8)}
          {bit > 0 && `, after ${showSize(bit)}`}
          {isDecoded && ', in the decoded bytes'}
        </small>
      </dd>
      <dt>Size</dt>
      <dd>{showSize(bitSize)}</dd>
    </dl>
  );
}
