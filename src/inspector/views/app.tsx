import { useLayoutEffect, useReducer, useState } from 'preact/hooks';
import type { Session } from '../model/session.js';
import { openDropped } from '../model/sources.js';
import { languageOf } from '../model/typesets.js';
import { Details } from './details.js';
import { Hex } from './hex.js';
import { classes, handleKey, useWindowEvent } from './hooks.js';
import { Splitter } from './splitter.js';
import { DamageBar, StatusBar } from './status.js';
import { pickFile, Toolbar } from './toolbar.js';
import { Tree } from './tree.js';
import { TypesetPane } from './typeset-pane.js';
import { Welcome } from './welcome.js';

export function App({ session }: { session: Session }) {
  const [, redraw] = useReducer((count: number, _: void) => count + 1, 0);
  session.onChange = redraw;
  const { file, reading } = session;
  const isDragging = useDrop(session);
  useShortcuts(session);
  useWindowEvent('beforeunload', (event) => {
    if (!session.nesting.isSaved || !session.shelf.isSaved) event.preventDefault();
  });
  useLayoutEffect(() => {
    document.title = file ? `${file.name} · bytewright` : 'bytewright inspector';
  }, [file]);

  return (
    <div class={classes('app', isDragging && 'dragging')}>
      <Toolbar session={session} />
      <DamageBar session={session} />
      <main class={classes(session.fault && 'stale')}>
        <TypesetPane session={session} />
        {session.showsEditor && <Splitter label="Width of the typeset" resizes="previous" />}
        {reading ? (
          <>
            <Tree session={session} reading={reading} />
            <Splitter label="Width of the bytes" resizes="next" />
            <div class="side">
              <Hex session={session} reading={reading} />
              <Details session={session} reading={reading} />
            </div>
          </>
        ) : file ? (
          <div class="welcome">{session.reader.progress && <p class="progress">Reading {file.name}…</p>}</div>
        ) : (
          <Welcome session={session} />
        )}
      </main>
      <StatusBar session={session} />
    </div>
  );
}

const isTyping = () => document.activeElement?.matches('input:not([type=checkbox]), textarea, .editor');

function useShortcuts(session: Session): void {
  const focus = (id: string) => session.reading && (() => document.querySelector<HTMLInputElement>(id)!.select());
  useWindowEvent('keydown', (event) => {
    const step = (by: -1 | 1) => (isTyping() ? undefined : () => session.step(by));
    handleKey(event, {
      'Ctrl+o': pickFile,
      'Ctrl+s': () => session.save(),
      'Ctrl+e': () => session.update({ showsEditor: !session.showsEditor }),
      'Ctrl+f': document.activeElement?.matches('.editor') ? undefined : focus('#find'),
      'Ctrl+g': focus('#go-to'),
      'Ctrl+z': step(-1),
      'Ctrl+Shift+z': step(1),
      'Ctrl+y': step(1),
    });
  });
}

/** Opens what is dropped or pasted anywhere on the page. It is true while files are dragged over it. */
function useDrop(session: Session): boolean {
  const [isDragging, setDragging] = useState(false);
  const open = (files: FileList) => openDropped(session, [...files]).catch((error) => session.fail(error));
  useWindowEvent('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setDragging(true);
  });
  useWindowEvent('dragleave', ({ relatedTarget }) => relatedTarget ?? setDragging(false));
  useWindowEvent('drop', (event) => {
    setDragging(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void open(event.dataTransfer.files);
  });
  useWindowEvent('paste', ({ clipboardData }) => {
    if (!clipboardData || isTyping()) return;
    const text = clipboardData.getData('text');
    if (clipboardData.files.length) void open(clipboardData.files);
    else if (/"jBinary\.all"|^meta:/m.test(text))
      void session.loadTypesets([{ name: `pasted.${languageOf(text)}`, text }]);
  });
  return isDragging;
}
