import { useLayoutEffect, useRef } from 'preact/hooks';
import { describePath } from '../../editing/paths.js';
import type { Editing, NewItem as Item } from '../model/editing.js';
import { printable } from '../model/values.js';
import { handleKey } from './hooks.js';

export function NewItem({ editing, item }: { editing: Editing; item: Item }) {
  const isItem = item.index !== undefined;
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    area.current!.setSelectionRange(0, 0);
    area.current!.focus();
    return () => document.querySelector<HTMLElement>('.tree')?.focus({ preventScroll: true });
  }, []);

  return (
    <div class="new-item">
      <header>
        <label for="new-item">
          {isItem ? 'New item' : 'New fields of'}{' '}
          <b>{printable(describePath([...item.holder, ...(isItem ? [item.index!] : [])]))}</b>{' '}
          <small>{isItem ? 'Sizes and checksums are filled in.' : 'Those left null stay absent.'}</small>
        </label>
        <button onClick={() => editing.cancel()}>Cancel</button>
        <button class="primary" title="Ctrl+Enter" onClick={() => editing.apply()}>
          Add
        </button>
      </header>
      <textarea
        ref={area}
        id="new-item"
        value={item.json}
        rows={Math.min(item.json.split('\n').length + 1, 12)}
        spellcheck={false}
        aria-invalid={editing.refusal !== undefined}
        aria-errormessage="refusal"
        onInput={(event) => (item.json = event.currentTarget.value)}
        onKeyDown={(event) => handleKey(event, { 'Ctrl+Enter': () => editing.apply(), Escape: () => editing.cancel() })}
      />
    </div>
  );
}
