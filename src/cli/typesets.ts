// Finds the typeset that the user means: a shipped format, a JSON file or a Kaitai spec.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, normalize } from 'node:path';
import { detect, typesets, type FormatName } from '../formats/index.js';
import { parseTypeset, TypesetError, type Typeset } from '../index.js';
import { IMPORTS, loadLinked } from '../typeset/imports.js';
import { BAD_DATA, BAD_USAGE, badUsage, cannot, Failure, type Problem } from './failure.js';
import { nameOf, readBytes } from './files.js';
import type { TypesetFlags } from './options.js';
import { TextFile } from './text-file.js';

export const ROOT = 'jBinary.all';

const FORMAT_NAMES = Object.keys(typesets).join(', ');

export const isFormat = (name: string): name is FormatName => Object.hasOwn(typesets, name);

/** A typeset, and the files that it comes from. */
export class TypesetSource {
  /** The specs that a Kaitai spec has imported, by the path that it asked for. */
  readonly imports = new Map<string, TextFile>();

  /** The files that a JSON typeset has imported, directly or not, by their typesets. */
  readonly linked = new Map<unknown, TypesetSource>();
  #typeset?: Typeset;

  /** A shipped format has no file. */
  constructor(
    readonly name: string,
    readonly file?: TextFile,
    readonly flags: TypesetFlags = {},
  ) {}

  static async open(nameOrPath: string, flags?: TypesetFlags): Promise<TypesetSource> {
    if (isFormat(nameOrPath)) return new TypesetSource(nameOrPath);
    const hint = /[./\\]/.test(nameOrPath) ? undefined : `the shipped formats are ${FORMAT_NAMES}`;
    const file = new TextFile(nameOf(nameOrPath), await readBytes(nameOrPath, hint));
    return new TypesetSource(file.name, file, flags);
  }

  static recognize(bytes: Uint8Array, name: string): TypesetSource {
    const format = detect(bytes, name);
    if (format) return new TypesetSource(format);
    const message = bytes.length ? `the format of ${name} is not recognised` : `${name} is empty`;
    throw badUsage(message, `give --typeset a JSON file, a .ksy spec or one of ${FORMAT_NAMES}`);
  }

  /** Standard input has no extension to tell by, but every spec has a `meta`. */
  get isKsy(): boolean {
    return /\.(ksy|ya?ml)$/i.test(this.name) || /^meta\s*:/m.test(this.file?.text ?? '');
  }

  /** Runs `action` on the typeset. A fault in that, whenever it is found, is reported at its place in the file. */
  async use<Result>(action: (typeset: Typeset) => Result | Promise<Result>): Promise<Result> {
    try {
      return await action((this.#typeset ??= await this.#link()));
    } catch (error) {
      if (!(error instanceof TypesetError)) throw error;
      // These names come from --type and --stream when they have no place in the typeset.
      const isInFlag = error.steps.length === 0 && /^(unknown type|there is no array)/.test(error.reason);
      throw new Failure(isInFlag ? BAD_USAGE : BAD_DATA, this.explain(error));
    }
  }

  explain({ reason, path, steps, line, column }: TypesetError): Problem {
    const imported = steps[0] === IMPORTS && this.linked.get(Object(this.#typeset?.[IMPORTS])[steps[1]]);
    if (imported) return imported.explain(new TypesetError(reason, steps.slice(2)));
    const [prefix = '', file = this.file] =
      Array.from(this.imports, ([asked, spec]) => [`in ${JSON.stringify(asked)}: `, spec] as const).find(([start]) =>
        reason.startsWith(start),
      ) ?? [];
    const message = (path && `${path}: `) + reason.slice(prefix.length);
    if (!file) return { place: this.name, message };
    // Without a line, the steps lead through the typeset, which is not the text of a spec.
    const position = line ? { line, column: column ?? 1 } : this.isKsy ? undefined : file.find(steps);
    const hint = /cannot import/.test(reason) ? '--import-path adds a folder to look in' : undefined;
    return { ...file.problemAt(position, message), hint };
  }

  /** The typeset, with those that it imports. */
  async #link(): Promise<Typeset> {
    const own = await this.#parse();
    if (!this.file || this.isKsy) return own;
    const load = async (place: string): Promise<Typeset> => {
      if (place === start) return own;
      if (isFormat(place)) return typesets[place];
      const source = await TypesetSource.open(place, this.flags);
      const typeset = await source.#parse().catch((error) => {
        throw error instanceof TypesetError ? new Failure(BAD_DATA, source.explain(error)) : error;
      });
      source.#typeset = typeset;
      for (const importer of [this, ...this.linked.values()]) importer.linked.set(typeset, source);
      return typeset;
    };
    const asPath = (path: string) => (isFormat(path) ? `./${path}` : path);
    const start = asPath(normalize(this.name));
    function locate(name: string, from: string): string {
      if (/^\.\.?\//.test(name)) return asPath(join(dirname(from), name));
      if (isFormat(name)) return name;
      const message = `cannot import ${JSON.stringify(name)}: it is no shipped format, and a path starts with ./ or ../`;
      throw new Failure(BAD_DATA, { place: from, message, hint: `the shipped formats are ${FORMAT_NAMES}` });
    }
    return (await loadLinked(start, load, locate)) as Typeset;
  }

  async #parse(): Promise<Typeset> {
    if (!this.file) return typesets[this.name as FormatName];
    if (!this.isKsy) return parseTypeset(this.file.text) as Typeset;
    // The YAML parser is loaded only for those who need it.
    const { fromKsy } = await import('../ksy/index.js');
    return fromKsy(this.file.text, { lenient: this.flags.lenient, readImport: (path) => this.#readImport(path) });
  }

  /** A relative import is looked for beside the spec first, and an absolute one there last. */
  #readImport(asked: string): string | undefined {
    const { importPath = [] } = this.flags;
    const home = dirname(this.name);
    const folders = asked.startsWith('/') ? [...importPath, home] : [home, ...importPath];
    const path = folders.map((folder) => join(folder, `${asked}.ksy`)).find(existsSync);
    if (path === undefined) return undefined;
    try {
      this.imports.set(asked, new TextFile(path, readFileSync(path)));
    } catch (error) {
      throw cannot(`read ${path}`, error);
    }
    return this.imports.get(asked)!.text;
  }
}

/** The typeset with the root that `--type` names. */
export const rootedAt = (typeset: Typeset, type?: string): Typeset =>
  type === undefined ? typeset : { ...typeset, [ROOT]: type };

/** The line of documentation on a typeset's root. */
export function titleOf(typeset: Typeset): string | undefined {
  const root: unknown = typeset[ROOT];
  return Array.isArray(root) && root[0] === 'doc' ? String(root[1]) : undefined;
}
