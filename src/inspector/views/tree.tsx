import { useMemo } from 'preact/hooks';
import { NONE } from '../model/columns.js';
import { ROOT } from '../model/fields.js';
import type { Reading } from '../model/reading.js';
import { selectField } from '../model/selection.js';
import type { Session } from '../model/session.js';
import { Actions } from './actions.js';
import { handleKey } from './hooks.js';
import { NewItem } from './new-item.js';
import { rowsPerPage, Scroller } from './scroller.js';
import { TreeRow } from './tree-row.js';

export interface PaneProps {
  session: Session;
  reading: Reading;
}

export function Tree({ session, reading }: PaneProps) {
  const { selection, editing } = session;
  const { outline, fields } = reading;
  const { field } = selection;
  const isEditing = editing.draft !== undefined;

  const target = useMemo(
    () => (field !== NONE && (isEditing || !selection.isQuiet) ? { row: outline.rowOf(field), count: 1 } : undefined),
    [selection, isEditing],
  );

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || outline.rows.length === 0) return;
    const { rows } = outline;
    const row = outline.rowOf(field);
    const select = (id: number) => session.select(selectField(reading, id));
    const goTo = (to: number) => select(rows[Math.max(0, Math.min(to, rows.length - 1))]);
    const { childCount, parent } = fields.columns;
    const isBranch = childCount[field] > 0;
    const toggle = () => session.toggle(field);
    handleKey(event, {
      ArrowDown: () => goTo(row + 1),
      ArrowUp: () => goTo(row - 1),
      PageDown: () => goTo(row + rowsPerPage(event)),
      PageUp: () => goTo(row - rowsPerPage(event)),
      Home: () => goTo(0),
      End: () => goTo(Infinity),
      ArrowRight: () => isBranch && (outline.isOpen(field) ? goTo(row + 1) : toggle()),
      ArrowLeft: () => (isBranch && outline.isOpen(field) ? toggle() : parent[field] > ROOT && select(parent[field])),
      Enter: () => (isBranch && fields.value(field) === undefined ? toggle() : editing.begin()),
      ' ': () => isBranch && toggle(),
      F2: () => editing.begin(),
      Escape: () => editing.cancel(),
      Insert: () => editing.beginItem(),
      Delete: () => editing.remove(),
      'Ctrl+d': () => editing.duplicate(),
      'Alt+ArrowUp': () => editing.move(-1),
      'Alt+ArrowDown': () => editing.move(1),
    });
  }

  return (
    <section class="pane fields" aria-label="Fields">
      <header>
        <h2>Fields</h2>
        <Find session={session} reading={reading} />
      </header>
      <Scroller
        class="scroller tree"
        role="tree"
        aria-label="Fields"
        aria-activedescendant={field === NONE ? undefined : `field-${field}`}
        rowCount={outline.rows.length}
        target={target}
        onKeyDown={onKeyDown}
        renderRow={(row) => <TreeRow key={outline.rows[row]} id={outline.rows[row]} {...{ session, reading }} />}
      />
      {editing.newItem && <NewItem editing={editing} item={editing.newItem} />}
      {editing.refusal && (
        <p class="problem" id="refusal" role="alert">
          {editing.refusal}
        </p>
      )}
      <Actions session={session} reading={reading} />
    </section>
  );
}

function Find({ session, reading }: PaneProps) {
  function onKeyDown(event: KeyboardEvent): void {
    const query = (event.currentTarget as HTMLInputElement).value;
    function find(direction: 1 | -1): void {
      if (!query) return;
      const id = reading.fields.search(query, Math.max(session.selection.field, ROOT), direction);
      session.update({ notice: id === NONE ? { text: `No name or value has “${query}”.` } : undefined });
      if (id !== NONE) session.select(selectField(reading, id));
    }
    handleKey(event, {
      Enter: () => find(1),
      'Shift+Enter': () => find(-1),
      Escape: () => document.querySelector<HTMLElement>('.tree')!.focus(),
    });
  }
  const label = 'Find a name or value';
  return <input id="find" type="search" placeholder={label} aria-label={label} onKeyDown={onKeyDown} />;
}
