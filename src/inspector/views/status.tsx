import { stepsOf } from '../../editing/paths.js';
import { FILE } from '../model/columns.js';
import { showOffset } from '../model/describe.js';
import { selectByte, selectField } from '../model/selection.js';
import type { Session } from '../model/session.js';
import { countOf, printable } from '../model/values.js';
import { classes } from './hooks.js';

const ENCODINGS = [
  'utf-8',
  'windows-1252',
  'windows-1251',
  'windows-1250',
  'cp437',
  'ibm866',
  'gbk',
  'big5',
  'shift_jis',
  'euc-kr',
];

export function StatusBar({ session }: { session: Session }) {
  const { reading, notice, closerFormat } = session;
  const progress = session.writer.progress ?? session.extractor.progress ?? session.reader.progress;

  function nextGap(): void {
    const { gaps } = reading!;
    const { offset } = gaps[(reading!.surface(FILE).gapBefore(session.selection.cursor) + 1) % gaps.length];
    session.select(selectByte(reading!, offset));
  }

  return (
    <footer class="status">
      <span class={classes('notice', notice?.isError && 'error')} role="status">
        {notice && printable(notice.text)}
      </span>
      {closerFormat && session.shelf.current.format === session.detected && (
        <button class="link" onClick={() => session.pickFormat(closerFormat)}>
          Read all of it as {closerFormat}
        </button>
      )}
      {progress && (
        <label class="progress">
          {progress.label}…{' '}
          {progress.share === undefined ? <progress key="unknown" /> : <progress value={progress.share} />}
        </label>
      )}
      {reading?.isGlimpse && <span>Only the first fields are shown so far</span>}
      {reading && !reading.isGlimpse && reading.fields.count > 0 && (
        <>
          <span>{countOf(Math.max(1, reading.fields.count - 1), 'field')}</span>
          {reading.gaps.length ? (
            <button class="link" title="Go to the next undescribed bytes" onClick={nextGap}>
              <span class="gap key" /> {countOf(reading.undescribedBytes, 'byte')} undescribed
            </button>
          ) : (
            <span>Every byte described</span>
          )}
          <label title="For names and text whose encoding the format does not state">
            Encoding
            <select
              value={session.encoding ?? ''}
              onChange={({ currentTarget }) => session.reread({ encoding: currentTarget.value || undefined })}
            >
              <option value="">default</option>
              {[...new Set([...ENCODINGS, session.encoding ?? ENCODINGS[0]])].map((name) => (
                <option>{name}</option>
              ))}
            </select>
          </label>
          <label>
            <input
              type="checkbox"
              checked={session.verifyChecksums}
              onChange={({ currentTarget }) => session.reread({ verifyChecksums: currentTarget.checked })}
            />{' '}
            Verify checksums
          </label>
        </>
      )}
    </footer>
  );
}

/** Why reading stopped, or what it has gone past. */
export function DamageBar({ session }: { session: Session }) {
  const { reading } = session;
  const first = reading?.damage ?? reading?.passed[0];
  if (!reading || !first) return null;
  const { damage, passed, fields } = reading;
  const { path, offset, reason } = first;
  const show = () =>
    session.select(selectField(reading, damage?.field ?? fields.find(stepsOf(path)), { cursor: offset, layer: FILE }));
  return (
    <p class={classes('problem damage-bar', !damage && 'recovered')} role="alert">
      <span>
        {damage
          ? 'Reading stopped at'
          : `Read past ${countOf(passed.length, 'fault')}${passed.length > 1 ? ', the first' : ''} at`}{' '}
        <button class="link" onClick={show}>
          {printable(path) || 'the root'}
        </button>
        , offset {showOffset(offset * 8)}: {reason}
      </span>
      {(session.recovers || !damage?.isLimit) && (
        <button
          aria-pressed={session.recovers}
          title="Read on past the damage, so that what is whole can be edited and saved"
          onClick={() => session.reread({ recovers: !session.recovers })}
        >
          Recover
        </button>
      )}
    </p>
  );
}
