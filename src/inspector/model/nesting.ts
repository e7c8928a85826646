import { formatPath, type Steps } from '../../editing/paths.js';
import type { FormatName } from '../../formats/index.js';
import type { Session } from './session.js';
import type { TypesetText } from './typesets.js';
import { Versions } from './versions.js';

type State = Pick<Session, 'reading' | 'selection' | 'detected' | 'closerFormat' | 'verifyChecksums' | 'recovers'>;

/** A file that was left for one of its blobs, as it was then. */
interface Level {
  file: Versions;
  typeset: TypesetText;
  state: State;
  /** The way to the blob. */
  steps: Steps;
}

/** Opens a blob as a file of its own, and writes it back when the user leaves it. */
export class Nesting {
  /** The files around the open one, the outermost first. */
  levels: Level[] = [];

  constructor(readonly session: Session) {}

  get outermost(): Versions | undefined {
    return this.levels[0]?.file ?? this.session.file;
  }

  get isSaved(): boolean {
    return this.session.file?.isSaved !== false && this.levels.every(({ file }) => file.isSaved);
  }

  /** Forgets them, for another file. */
  reset(): void {
    if (this.levels.length > 0) this.session.shelf.use(this.levels[0].typeset);
    this.levels = [];
  }

  async enter(format: FormatName): Promise<void> {
    const { session } = this;
    if (!(await session.editing.apply())) return;
    const { file, reading, selection, detected, closerFormat, verifyChecksums, recovers, shelf } = session;
    const data = await session.blobOf(selection.field);
    if (!file || !reading || !data || reading !== session.reading) return;
    const steps = reading.fields.steps(selection.field);
    const state = { reading, selection, detected, closerFormat, verifyChecksums, recovers };
    this.levels.push({ file, typeset: shelf.current, state, steps });
    shelf.pick(format);
    const inner = new Versions(formatPath(steps) || file.name, data);
    await session.begin({ file: inner, detected: format, closerFormat: undefined, notice: undefined });
  }

  /** Goes out until `depth` files are left around the open one. If one refuses its edited blob, it stops in that blob. */
  async leaveTo(depth: number): Promise<boolean> {
    while (this.levels.length > depth) if (!(await this.#leave())) return false;
    return true;
  }

  async #leave(): Promise<boolean> {
    const { session } = this;
    if (!(await session.editing.apply())) return false;
    const inner = session.file!;
    const { file, typeset, state, steps } = this.levels.at(-1)!;
    if (!inner.isSaved) {
      const edit = { kind: 'replace' as const, path: steps, content: inner.data };
      try {
        const written = await session.writer.run('write', { ...state.reading!.subject, edit }, 'Writing');
        if (inner !== session.file) return false;
        if (written) file.add(written.data);
      } catch (error) {
        session.fail(`${file.name} does not take the edited ${inner.name}. ${(error as Error).message}`);
        return false;
      }
    }
    this.levels.pop();
    session.shelf.use(typeset);
    await session.begin({ file, ...state, notice: inner.isSaved ? undefined : { text: `Changed ${inner.name}.` } });
    session.select({ ...session.selection, isQuiet: false });
    return true;
  }
}
