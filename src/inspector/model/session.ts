import { closerFormat } from '../../editing/closer-format.js';
import { detect, type FormatName } from '../../formats/index.js';
import type { Fault } from '../work/compile.js';
import type { Subject } from '../work/jobs.js';
import { MOST_IN_MEMORY } from './bytes.js';
import { FILE, NONE } from './columns.js';
import { showOffset } from './describe.js';
import { download } from './download.js';
import { Editing } from './editing.js';
import { Lane } from './lane.js';
import { Nesting } from './nesting.js';
import { Reading } from './reading.js';
import { carryOver, NO_SELECTION, selectByte, selectField, type Selection } from './selection.js';
import { Shelf } from './shelf.js';
import type { TypesetText } from './typesets.js';
import { Versions } from './versions.js';

/** The pause in typing after which the file is read again. */
const TYPING_PAUSE_MS = 150;
/** How long a file may take to open before its first fields are shown ahead of the rest. */
const PATIENCE_MS = 3000;
const ROOM_FOR_EDITOR = '(min-width: 1500px)';

/** All that the page shows, and what the user can do to it. */
export class Session {
  onChange = () => {};
  file?: Versions;
  detected?: FormatName;
  /** A format that says more of the file than the one that was recognised. */
  closerFormat?: FormatName;
  /** While the typeset has a fault, this is the last reading that worked. */
  reading?: Reading;
  fault?: Fault;
  selection: Selection = NO_SELECTION;
  verifyChecksums = true;
  recovers = false;
  encoding?: string;
  showsEditor = false;
  notice?: { text: string; isError?: boolean };
  readonly shelf = new Shelf();
  readonly editing = new Editing(this);
  readonly nesting = new Nesting(this);
  readonly reader = new Lane(() => this.onChange());
  readonly writer = new Lane(() => this.onChange());
  readonly extractor = new Lane(() => this.onChange());
  #typingTimer?: ReturnType<typeof setTimeout>;
  #opening?: Blob;

  update(changes: Partial<Session> = {}): void {
    Object.assign(this, changes).onChange();
  }

  fail(error: unknown): void {
    this.update({ notice: { text: error instanceof Error ? error.message : String(error), isError: true } });
  }

  /** The user's own typeset stays in use; otherwise the format is the one given, or the one recognised. */
  async open(source: Blob, name: string, format?: FormatName): Promise<void> {
    if (!this.nesting.isSaved && !confirm(`Discard your edits to ${this.nesting.outermost!.name}?`)) return;
    this.#opening = source;
    // A copy stays readable when the file is saved over on disk.
    const data = source.size > MOST_IN_MEMORY ? source : new Blob([await source.arrayBuffer()]);
    const head = await data.slice(0, MOST_IN_MEMORY).arrayBuffer();
    if (this.#opening !== source) return;
    this.nesting.reset();
    this.file = new Versions(name, data);
    this.detected = detect(head, name);
    if (format || !this.shelf.isOwnInUse) this.shelf.pick(format ?? this.detected);
    this.showsEditor ||= !this.shelf.current.format || (!this.reading && matchMedia(ROOM_FOR_EDITOR).matches);
    const isUnknown = !this.shelf.current.format && !this.shelf.isOwnInUse;
    const text = isUnknown ? 'The format is not recognised. Pick one, or describe it.' : undefined;
    this.closerFormat = closerFormat(this.detected, new Uint8Array(head));
    await this.begin({ notice: text === undefined ? text : { text } });
  }

  /** Starts on the file that has just taken the place of another. */
  async begin(changes: Partial<Session>): Promise<void> {
    this.reader.cancel();
    this.writer.cancel();
    this.editing.cancel();
    this.update({ reading: undefined, selection: NO_SELECTION, verifyChecksums: true, recovers: false, ...changes });
    await this.read();
  }

  pickFormat(format: FormatName | 'own' | undefined): Promise<void> {
    this.shelf.pick(format);
    this.notice = undefined;
    return this.read();
  }

  async loadTypesets(files: TypesetText[]): Promise<void> {
    if (!this.shelf.isSaved && this.shelf.mainOf(files) && !confirm('Discard your edits to the typeset?')) return;
    this.shelf.load(files);
    this.update({ showsEditor: true, notice: undefined });
    await this.read();
  }

  editTypeset(text: string): void {
    this.shelf.edit(text);
    this.update({ notice: undefined });
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.read(), TYPING_PAUSE_MS);
  }

  /** Reads the file with other settings. */
  reread(changes: Partial<Session>): Promise<void> {
    this.editing.refusal = undefined;
    this.update(changes);
    return this.read();
  }

  /** With no file, this only checks the typeset. */
  async read(): Promise<void> {
    const { file, verifyChecksums, recovers, encoding } = this;
    const subject = { data: file?.data ?? new Blob(), typeset: this.shelf.source, verifyChecksums, recovers, encoding };
    const impatience = setTimeout(() => this.#glimpse(subject), PATIENCE_MS);
    const result = await this.reader.run('read', subject, 'Reading').catch((error) => this.fail(error));
    clearTimeout(impatience);
    if (!result || file !== this.file) return;
    const earlier = this.reading;
    if (file && (!result.fault || earlier?.subject.data !== subject.data || earlier.isGlimpse)) {
      const reading = (this.reading = new Reading(subject, result, () => this.update(), earlier));
      const { damage } = reading;
      if (earlier) this.selection = carryOver(this.selection, earlier, reading);
      else if (damage)
        this.selection = {
          ...selectField(reading, damage.field, { cursor: damage.offset, layer: FILE }),
          isQuiet: true,
        };
      if (!earlier || this.selection.field === NONE) this.editing.cancel();
    }
    this.update({ fault: result.fault });
  }

  async #glimpse(subject: Subject): Promise<void> {
    if (this.reading) return;
    // The reading proper meets, and reports, whatever fails here.
    const result = await this.writer.run('glimpse', subject, 'Reading').catch(() => undefined);
    if (!result || this.reading || subject.data !== this.file?.data) return;
    this.update({ reading: Object.assign(new Reading(subject, result, () => this.update()), { isGlimpse: true }) });
  }

  select(selection: Selection): void {
    if (selection.field !== this.selection.field) this.editing.cancel();
    this.update({ selection });
  }

  /** All the bytes of a blob. */
  async blobOf(id: number): Promise<Blob | undefined> {
    const { fields, subject } = this.reading!;
    if (fields.is(id, 'remote'))
      return this.extractor
        .run('extract', { ...subject, steps: fields.steps(id) }, 'Extracting')
        .catch((error) => void this.fail(error));
    if (!fields.is(id, 'ownBytes')) return new Blob([fields.value(id) as BlobPart]);
    const { from, to } = fields.range(id);
    return subject.data.slice(from / 8, to / 8);
  }

  toggle(id: number): void {
    const { outline, fields } = this.reading!;
    const { field } = this.selection;
    outline.setOpen([id], !outline.isOpen(id));
    const hidesSelection = !outline.isOpen(id) && field > id && field < fields.columns.end[id];
    this.select(hidesSelection ? selectField(this.reading!, id) : this.selection);
  }

  /** Overwrites the byte at the cursor and moves on. No typeset is involved, so it also mends a damaged file. */
  async overwrite(byte: number): Promise<void> {
    const { file, reading, selection } = this;
    const { cursor } = selection;
    if (!file || !reading || cursor >= file.data.size || this.editing.isApplying) return;
    if (selection.layer !== FILE)
      return this.fail('Decoded bytes cannot be typed over. Edit their field, or replace it.');
    file.add(new Blob([file.data.slice(0, cursor), Uint8Array.of(byte), file.data.slice(cursor + 1)]));
    this.notice = { text: `Overwrote the byte at ${showOffset(cursor * 8)}. Sizes and checksums are as they were.` };
    this.select(selectByte(reading, cursor + 1));
    await this.read();
  }

  /** Undoes or redoes an edit. */
  async step(by: -1 | 1): Promise<void> {
    if (!this.file?.canStep(by) || this.editing.isApplying) return;
    this.file.step(by);
    this.editing.cancel();
    this.update({ notice: undefined });
    await this.read();
  }

  async save(): Promise<void> {
    if (!(await this.editing.apply()) || !(await this.nesting.leaveTo(0))) return;
    const { file } = this;
    if (!file) return;
    download(file.data, file.name);
    file.markSaved();
    this.update({ notice: { text: `Saved ${file.name}.` } });
  }

  async exportJson(): Promise<void> {
    const { file } = this;
    if (!file || !(await this.editing.apply()) || !this.reading) return;
    const { subject, damage } = this.reading;
    const json = await this.writer.run('exportJson', subject, 'Exporting').catch((error) => this.fail(error));
    if (!json) return;
    const name = `${file.name}.json`;
    download(json, name);
    this.update({ notice: { text: `Exported ${name}${damage ? ', as far as the file could be read' : ''}.` } });
  }
}
