import type { FormatName } from '../../formats/index.js';
import type { TypesetSource } from '../work/compile.js';
import { download } from './download.js';
import { imports, languageOf, shipped, STARTER, stemOf, type TypesetText } from './typesets.js';

/** The typeset in use, and the user's own, which is kept while they look at a shipped one. */
export class Shelf {
  current = STARTER;
  own?: TypesetText;
  isSaved = true;
  /** Counts the times that another text took the editor's place. */
  loads = 0;
  readonly #specs = new Map<string, TypesetText>();

  get source(): TypesetSource {
    const { text } = this.current;
    const specs = Array.from(this.#specs, ([name, spec]) => [name, spec.text] as const);
    return { text, language: languageOf(text), imports: new Map(specs) };
  }

  get isOwnInUse(): boolean {
    return this.current === this.own;
  }

  pick(format: FormatName | 'own' | undefined): void {
    this.use(format === 'own' ? this.own! : format ? shipped(format) : STARTER);
  }

  use(typeset: TypesetText): void {
    this.current = typeset;
    this.loads++;
  }

  edit(text: string): void {
    const name = `${stemOf(this.current.name)}.${languageOf(text)}`;
    this.current = this.own = { name, text };
    this.isSaved = false;
  }

  /** Of several files, the one to use is that which none of the others imports. Nothing, if all are imports. */
  mainOf(files: TypesetText[]): TypesetText | undefined {
    const all = [...files, ...this.#importedBy(this.current), this.current];
    return files.find((file) => !all.some((other) => imports(other, file)));
  }

  load(files: TypesetText[]): void {
    const main = this.mainOf(files);
    for (const file of files)
      this.#specs.set(languageOf(file.text) === 'ksy' ? `${stemOf(file.name)}.ksy` : file.name, file);
    if (!main) return;
    this.own = main;
    this.isSaved = true;
    this.pick('own');
  }

  save(): void {
    download(new Blob([this.current.text]), this.current.name);
    if (this.isOwnInUse) this.isSaved = true;
  }

  #importedBy(first: TypesetText): Set<TypesetText> {
    const found = new Set([first]);
    for (const importer of found) for (const spec of this.#specs.values()) if (imports(importer, spec)) found.add(spec);
    return found;
  }
}
