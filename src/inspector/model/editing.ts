import { formatPath, type Steps } from '../../editing/paths.js';
import type { PageEdit, ResultOf } from '../work/jobs.js';
import { NONE } from './columns.js';
import { whyFixed, whyNotEditable } from './describe.js';
import type { Reading } from './reading.js';
import { selectField } from './selection.js';
import type { Session } from './session.js';
import { editableText, givenBy } from './values.js';

const NAMED_CHANGES = 4;
const VERBS = { changed: 'Changed', added: 'Added', removed: 'Removed', moved: 'Moved the item to' };

type Written = NonNullable<ResultOf<'write'>>;

/** What the user is filling in: an item for a list, or with no `index` the absent fields of a struct. */
export interface NewItem {
  holder: Steps;
  index?: number;
  json: string;
}

/** Edits of the selected field. Each of them gives false if it was refused. */
export class Editing {
  /** What the user has typed. It stays until it is written or given up. */
  draft?: string;
  newItem?: NewItem;
  /** Why the field cannot be edited, or cannot take the draft. */
  refusal?: string;
  #applying?: Promise<boolean>;

  constructor(readonly session: Session) {}

  get isApplying(): boolean {
    return this.#applying !== undefined;
  }

  async begin(): Promise<void> {
    const { session } = this;
    const { reading, selection } = session;
    if (!reading || selection.field === NONE || this.draft !== undefined || this.isApplying) return;
    const { fields } = reading;
    this.refusal = whyNotEditable(fields, selection.field);
    let value = fields.value(selection.field);
    if (!this.refusal && value instanceof Uint8Array && value.length < fields.blobSize(selection.field)!) {
      value = await session
        .blobOf(selection.field)
        .then(async (blob) => blob && new Uint8Array(await blob.arrayBuffer()));
      if (!value || selection !== session.selection) return;
    }
    if (!this.refusal) this.draft = editableText(value);
    session.update();
  }

  /** Starts on an item to go after the selected one, or at the end of the selected list. */
  async beginItem(): Promise<void> {
    const { session } = this;
    const { reading, selection } = session;
    const { field } = selection;
    if (!reading || !(reading.fields.is(field, 'array') || reading.fields.isItem(field))) return;
    const { fields } = reading;
    const isList = fields.is(field, 'array');
    const list = fields.steps(isList ? field : fields.columns.parent[field]);
    const index = isList ? fields.columns.value[field] : (fields.name(field) as number) + 1;
    await this.#beginNew(list, index);
  }

  /** Starts on the fields that the selected struct lacks. */
  beginFields(): Promise<void> {
    return this.#beginNew(this.session.reading!.fields.steps(this.session.selection.field));
  }

  async #beginNew(holder: Steps, index?: number): Promise<void> {
    const { session } = this;
    const { reading, selection } = session;
    await this.#attempt(async () => {
      const json = await session.writer.run(
        'template',
        { ...reading!.subject, steps: holder, near: (index ?? 0) - 1 },
        'Reading',
      );
      if (json !== undefined && selection === session.selection) this.newItem = { holder, index, json };
      return true;
    });
  }

  cancel(): void {
    this.draft = this.newItem = this.refusal = undefined;
    this.session.update();
  }

  /** Writes the draft or the new item, if there is one. */
  async apply(): Promise<boolean> {
    const { draft, newItem } = this;
    const { reading, selection } = this.session;
    if (this.#applying) return this.#applying;
    if (newItem) {
      const { holder, index, json } = newItem;
      return this.make(
        index === undefined
          ? { kind: 'fill', path: holder, json }
          : { kind: 'insert', path: [...holder, index], given: { json } },
      );
    }
    if (draft === undefined || !reading) return true;
    const current = reading.fields.value(selection.field);
    if (draft !== editableText(current))
      return this.#atSelection((path) => ({ kind: 'set', path, given: givenBy(draft, current) }));
    this.cancel();
    return true;
  }

  remove(): Promise<boolean> {
    return this.#atSelection((path) => ({ kind: 'remove', path }));
  }

  duplicate(): Promise<boolean> {
    return this.#atSelection((path) => ({ kind: 'duplicate', path }));
  }

  canMove(by: -1 | 1): boolean {
    const { reading, selection } = this.session;
    if (!reading?.fields.isItem(selection.field)) return false;
    const { parent, value } = reading.fields.columns;
    const to = (reading.fields.name(selection.field) as number) + by;
    return to >= 0 && to < value[parent[selection.field]];
  }

  async move(by: -1 | 1): Promise<boolean> {
    return this.canMove(by) && this.#atSelection((path) => ({ kind: 'move', path, to: (path.at(-1) as number) + by }));
  }

  replace(content: Blob): Promise<boolean> {
    return this.#atSelection((path) => ({ kind: 'replace', path, content }));
  }

  async #atSelection(editAt: (path: Steps) => PageEdit): Promise<boolean> {
    const { reading, selection } = this.session;
    if (!reading || selection.field === NONE) return false;
    const why = whyFixed(reading.fields, selection.field);
    return why
      ? this.#attempt(() => Promise.reject(new Error(why)))
      : this.make(editAt(reading.fields.steps(selection.field)));
  }

  make(edit: PageEdit): Promise<boolean> {
    return this.#attempt(() => this.#write(edit));
  }

  /** One thing at a time: a key that is held down must not act on fields that have moved. */
  async #attempt(work: () => Promise<boolean>): Promise<boolean> {
    if (this.#applying) return false;
    const { session } = this;
    const { selection } = session;
    this.#applying = work()
      .catch((error: Error) => {
        // The user may have moved on while a large file was being written.
        if (selection.field === session.selection.field) this.refusal = error.message;
        else session.fail(`The edit was refused. ${error.message}`);
        return false;
      })
      .finally(() => {
        this.#applying = undefined;
        session.update();
      });
    return this.#applying;
  }

  async #write(edit: PageEdit): Promise<boolean> {
    const { session } = this;
    const { file, reading } = session;
    if (!file || !reading) return false;
    if (session.fault) throw new Error('Put the typeset right first: the file is written with it.');
    if (reading.subject.data !== file.data) throw new Error('The file is still being read. Try again when it is done.');

    const written = await session.writer.run('write', { ...reading.subject, edit }, 'Writing');
    if (file !== session.file) return false;
    if (written) {
      file.add(written.data);
      await session.read();
      if (session.reading) this.#announce(session.reading, written);
    }
    this.cancel();
    return true;
  }

  #announce(reading: Reading, { kind, steps, stored, updated, updatedCount }: Written): void {
    const { fields } = reading;
    const edited = fields.find(steps);
    reading.changed = new Set([...(kind === 'removed' ? [] : [edited]), ...updated.map((place) => fields.find(place))]);
    if (kind !== 'changed') {
      // After a removal, what is nearest to where it was.
      const places = [steps, [...steps.slice(0, -1), Number(steps.at(-1)) - 1], steps.slice(0, -1)];
      this.session.selection = selectField(
        reading,
        places.map((place) => fields.find(place)).find((id) => id !== NONE) ?? NONE,
      );
    }

    const names = updated.slice(0, NAMED_CHANGES).map((place) => formatPath(place.slice(-1)));
    if (updatedCount > NAMED_CHANGES) names.push(`${updatedCount - NAMED_CHANGES} more`);
    const sentences = [
      `${VERBS[kind]} ${formatPath(steps) || 'root'}${stored === undefined ? '' : `, which reads back as ${stored}`}.`,
      names.length ? `Also updated: ${names.join(', ')}.` : '',
    ];
    this.session.update({ notice: { text: sentences.join(' ').trim() } });
  }
}
