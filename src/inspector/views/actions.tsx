import { useRef } from 'preact/hooks';
import { NONE } from '../model/columns.js';
import { pathOf, whyFixed, whyNotEditable } from '../model/describe.js';
import { download } from '../model/download.js';
import type { PaneProps } from './tree.js';

/** What can be done with the selected field. */
export function Actions({ session, reading }: PaneProps) {
  const { editing, nesting } = session;
  const { fields } = reading;
  const { field } = session.selection;
  const picker = useRef<HTMLInputElement>(null);
  const isChangeable = field !== NONE && !whyFixed(fields, field);
  const isBlob = fields.blobSize(field) !== undefined;
  const isItem = isChangeable && fields.isItem(field);
  const format = reading.formatOf(field);

  async function extract(): Promise<void> {
    const blob = await session.blobOf(field);
    if (blob) download(blob, `${pathOf(fields, field)}.${format ?? 'bin'}`);
  }

  function onPicked({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const [file] = input.files!;
    input.value = '';
    if (file) void editing.replace(file);
  }

  const action = (label: string, title: string, run: () => unknown, isEnabled = true) => (
    <button key={label} title={title} disabled={!isEnabled} onClick={run}>
      {label}
    </button>
  );
  return (
    <div class="actions" role="toolbar" aria-label="Actions on the selected field">
      <input ref={picker} id="replacement-input" type="file" hidden onChange={onPicked} />
      {field !== NONE && !whyNotEditable(fields, field) && action('Edit', 'Enter', () => editing.begin())}
      {isBlob && action('Extract', 'Save these bytes as a file', extract)}
      {isChangeable &&
        (isBlob || typeof fields.value(field) === 'string') &&
        action('Replace…', 'Take the content of a file', () => picker.current!.click())}
      {format && action(`Open as ${format}`, 'Look inside it, and edit it there', () => nesting.enter(format))}
      {isChangeable &&
        (isItem || fields.is(field, 'array')) &&
        action('Add item…', 'Insert', () => editing.beginItem())}
      {isChangeable &&
        fields.is(field, 'struct') &&
        action('Add field…', 'Give it a field that is absent', () => editing.beginFields())}
      {isItem && [
        action('Duplicate', 'Ctrl+D', () => editing.duplicate()),
        action('Move up', 'Alt+Up', () => editing.move(-1), editing.canMove(-1)),
        action('Move down', 'Alt+Down', () => editing.move(1), editing.canMove(1)),
        action('Remove', 'Delete', () => editing.remove()),
      ]}
    </div>
  );
}
