import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { typesets, type FormatName } from '../../formats/index.js';
import { Binary, parseTypeset, TypesetError, type TextPosition, type Typeset } from '../../index.js';
import { fromKsy } from '../../ksy/index.js';
import { loadLinked } from '../../typeset/imports.js';

/** The text of a JSON typeset or a Kaitai spec. */
export interface TypesetSource {
  text: string;
  language: 'json' | 'ksy';
  /** The specs and typesets that it may import, by file name. A spec's always ends in `.ksy`. */
  imports: ReadonlyMap<string, string>;
}

/** What is wrong with a typeset, and where in its text. */
export interface Fault extends TextPosition {
  reason: string;
}

const START: TextPosition = { line: 1, column: 1 };

/** A page is not told the folders that its files came from, so imports go by the last part of their paths. */
export async function compile({ text, language, imports }: TypesetSource): Promise<Typeset> {
  const textOf = (path: string) => imports.get(path.split('/').at(-1)!);
  const fromSpec = (spec: string) => fromKsy(spec, { readImport: (path) => textOf(`${path}.ksy`) });
  function load(name: string): Typeset {
    if (name === '') return parseTypeset(text) as Typeset;
    if (Object.hasOwn(typesets, name)) return typesets[name as FormatName];
    const other = name.startsWith('.') ? textOf(name) : undefined;
    if (other === undefined)
      throw new TypesetError(
        `cannot import ${JSON.stringify(name)}: it is no shipped format, nor a file that is loaded`,
      );
    try {
      return name.endsWith('.ksy') ? fromSpec(other) : (parseTypeset(other) as Typeset);
    } catch (error) {
      throw error instanceof TypesetError ? new TypesetError(`in ${JSON.stringify(name)}: ${error.reason}`) : error;
    }
  }
  const typeset = language === 'json' ? ((await loadLinked('', load, (name) => name)) as Typeset) : fromSpec(text);
  new Binary(0, typeset).getType('jBinary.all');
  return typeset;
}

export function faultOf(error: unknown, { text, language }: TypesetSource): Fault {
  if (!(error instanceof TypesetError)) throw error;
  const { reason, line, column = 1, steps } = error;
  if (line === undefined) return { reason, ...(language === 'json' ? positionOf(steps, text) : START) };
  // The line of a fault in an imported spec is not a line of this text.
  const isImported = language === 'ksy' && reason.startsWith('in "');
  return isImported ? { reason: `${reason} (line ${line} there)`, ...START } : { reason, line, column };
}

/** Where the steps lead in the text, or as many of them as can be followed. */
function positionOf(steps: TypesetError['steps'], text: string): TextPosition {
  let node = parseTree(text, [], { allowTrailingComma: true });
  for (const step of steps) {
    const next = node && findNodeAtLocation(node, [node.type === 'object' ? String(step) : Number(step)]);
    if (!next) break;
    node = next;
  }
  const lines = text.slice(0, node?.offset ?? 0).split('\n');
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}
