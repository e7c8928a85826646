import { useState } from 'preact/hooks';
import type { Session } from '../model/session.js';
import { openTypesets } from '../model/sources.js';
import { FORMAT_NAMES, isFormat } from '../model/typesets.js';
import { countOf, printable } from '../model/values.js';
import { classes } from './hooks.js';

export const pickFile = () => document.getElementById('file-input')!.click();

export function Toolbar({ session }: { session: Session }) {
  const { file, shelf, detected, showsEditor } = session;

  const onPicked = (open: (files: File[]) => Promise<void>) => (event: Event) => {
    const input = event.currentTarget as HTMLInputElement;
    const files = [...input.files!];
    // Picking the same file again is then a change too.
    input.value = '';
    if (files.length) open(files).catch((error) => session.fail(error));
  };

  function onFormat(event: Event): void {
    const { value } = event.currentTarget as HTMLSelectElement;
    void session.pickFormat(value === 'own' || isFormat(value) ? value : undefined);
  }

  return (
    <header class="toolbar">
      <h1>
        <img src="icon.svg" alt="" width="18" height="18" /> <span>bytewright</span>
      </h1>
      <input id="file-input" type="file" hidden onChange={onPicked(([first]) => session.open(first, first.name))} />
      <input
        id="typeset-input"
        type="file"
        accept=".json,.jsonc,.ksy,.yaml,.yml"
        multiple
        hidden
        onChange={onPicked((files) => openTypesets(session, files))}
      />
      <button title="Ctrl+O" onClick={pickFile}>
        Open…
      </button>
      <span class="file">
        {session.nesting.levels.map((level, depth) => (
          <span class="outer">
            <button
              class="link"
              title="Go back, and take any edits along"
              onClick={() => session.nesting.leaveTo(depth)}
            >
              {printable(level.file.name)}
            </button>{' '}
            ›
          </span>
        ))}
        {file && (
          <>
            <b class="file-name">{printable(file.name)}</b> <small>{countOf(file.data.size, 'byte')}</small>{' '}
            {!session.nesting.isSaved && <small class="unsaved">edited</small>}
          </>
        )}
      </span>
      <span class="group">
        <select aria-label="Format" value={shelf.isOwnInUse ? 'own' : (shelf.current.format ?? '')} onChange={onFormat}>
          <option value="">New typeset</option>
          {shelf.own && <option value="own">Yours: {printable(shelf.own.name)}</option>}
          {FORMAT_NAMES.map((name) => (
            <option value={name}>{name === detected ? `${name} (recognised)` : name}</option>
          ))}
        </select>
        <button
          class={classes(session.fault && 'faulty')}
          title="Ctrl+E"
          aria-pressed={showsEditor}
          onClick={() => session.update({ showsEditor: !showsEditor })}
        >
          Typeset
        </button>
      </span>
      <span class="group">
        <button title="Ctrl+Z" disabled={!file?.canStep(-1)} onClick={() => session.step(-1)}>
          Undo
        </button>
        <button title="Ctrl+Shift+Z" disabled={!file?.canStep(1)} onClick={() => session.step(1)}>
          Redo
        </button>
      </span>
      <span class="group">
        <button disabled={!session.reading?.fields.count} onClick={() => session.exportJson()}>
          Export JSON
        </button>
        <button class="primary" title="Ctrl+S" disabled={!file} onClick={() => session.save()}>
          Save
        </button>
      </span>
      <ThemeSwitch />
    </header>
  );
}

/** The page follows the system until this is pressed. */
function ThemeSwitch() {
  const [isFlipped, setFlipped] = useState(false);
  function flip(): void {
    const other = matchMedia('(prefers-color-scheme: dark)').matches ? 'light' : 'dark';
    document.documentElement.style.colorScheme = isFlipped ? '' : other;
    setFlipped(!isFlipped);
  }
  const label = 'Switch between light and dark';
  return <button class="theme" title={label} aria-label={label} onClick={flip} />;
}
