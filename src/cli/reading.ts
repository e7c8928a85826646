// What `dump` and `hex` have in common: their options, reading the file, and what is said after it has been shown.
import type { Command } from 'commander';
import { closerFormat } from '../editing/closer-format.js';
import { entryOf } from '../editing/entries.js';
import { isMany, PathError, type Path, type Steps } from '../editing/paths.js';
import { selector, type Match } from '../editing/selection.js';
import { formatPath as pathOfField } from '../errors.js';
import { inspect, type BinaryError, type Field, type Inspection, type InspectOptions, type Typeset } from '../index.js';
import { BAD_DATA, Failure, type Problem } from './failure.js';
import { nameOf, readBytes } from './files.js';
import { explainError, libraryOptions, type LimitFlags } from './limits.js';
import * as options from './options.js';
import { Progress, shareOf } from './terminal/progress.js';
import { columnsOf, styleFor } from './terminal/style.js';
import { titleOf, TypesetSource } from './typesets.js';
import { bytesAround, type Data } from './views/bytes.js';
import type { Look } from './views/values.js';

export interface ReadingFlags extends options.TypesetFlags, LimitFlags {
  select?: Path;
  all?: boolean;
  items: number;
  bytes: number;
  color?: boolean;
}

export function addReadingOptions(command: Command, shownBytes: number): Command {
  options
    .addDataOptions(command)
    .option('-s, --select <path>', 'only these parts, such as chunks[0].data or chunks[*].type', options.pathArgument)
    .option('-a, --all', 'show every item and every byte')
    .option('--items <n>', 'items to show of each array', options.parseCount, 64)
    .option('--bytes <n>', 'bytes to show of each field', options.parseCount, shownBytes);
  return options.addColorOptions(command);
}

export const lookOf = ({ all, items, bytes, color }: ReadingFlags): Look => ({
  style: styleFor(process.stdout, color),
  columns: columnsOf(process.stdout),
  items: all ? Infinity : items,
  bytes: all ? Infinity : bytes,
});

export interface Reading extends Inspection {
  name: string;
  bytes: Data;
  /** What kind of data it is. */
  title: string;
  /** A format that says more of the file than the one that was recognised. */
  closerFormat?: string;
  /** What to show. There is nothing when reading failed before it got to the selected part. */
  matches: Match[];
  /** Whether that is less than the whole. */
  isPart: boolean;
}

/** What a command needs of a reading. */
export interface Needs {
  /** Fields take far more memory than values, so only these items, and those that are selected, keep theirs. */
  isShown?(item: Field): boolean;
  /** Whether it needs the place of this part, beside its value. By default it does. */
  needsField?(value: unknown): boolean;
  /** Whether nothing after this field is needed. */
  isEnough?(field: Field): boolean;
}

export async function readFile(path: string, flags: ReadingFlags, needs: Needs): Promise<Reading> {
  const given = flags.typeset === undefined ? undefined : await TypesetSource.open(flags.typeset, flags);
  const bytes = await readBytes(path);
  const source = given ?? TypesetSource.recognize(bytes, path);
  const { select: wanted = [] } = flags;
  const select = selector(wanted);
  const { isShown, needsField = () => true, isEnough } = needs;
  // Which items a condition or a negative index means is only known when their list has been read.
  const open = wanted.findIndex((step) => isMany(step) || (step as number) < 0);
  const known = waysTo([wanted.slice(0, open < 0 ? undefined : open) as Steps]);
  const stopAfter = wanted.length > 0 ? (field: Field) => known.has(field.path) : isEnough;

  return source.use((typeset) => {
    function readWith(ways: Set<string>): Reading {
      const keepItem = (item: Field) => isShown?.(item) || ways.has(item.path);
      const settings = { ...libraryOptions(flags), type: flags.type, keepItem, stopAfter };
      const inspection = inspectWithProgress(bytes, typeset, settings);
      const { matches, miss } = select(entryOf(inspection.root));
      if (miss && !inspection.error) throw new PathError(miss);
      const title = flags.type ?? titleOf(typeset) ?? source.name;
      return {
        ...inspection,
        name: nameOf(path),
        bytes,
        title,
        closerFormat: given ? undefined : closerFormat(source.name, bytes),
        matches,
        isPart: wanted.length > 0,
      };
    }
    const first = readWith(known);
    const lacksFields = open >= 0 && first.matches.some(({ entry }) => !entry.field && needsField(entry.value));
    return lacksFields ? readWith(waysTo(first.matches.map(({ steps }) => steps))) : first;
  });
}

/** The paths of the fields on the way to each of these places. The `value` of a `stored` is no field. */
function waysTo(places: Steps[]): Set<string> {
  const spellings = places.flatMap((steps) => [steps, steps.filter((step) => step !== 'value')]);
  return new Set(spellings.flatMap((steps) => steps.map((_, i) => pathOfField(steps.slice(0, i + 1)))));
}

function inspectWithProgress(bytes: Uint8Array, typeset: Typeset, options: InspectOptions): Inspection {
  let reached = 0;
  const progress = new Progress(() => `Reading ${shareOf(reached, bytes.length)}`);
  function onProgress(bytesRead: number): void {
    reached = bytesRead;
    progress.update();
  }
  try {
    return inspect(bytes, typeset, { ...options, onProgress });
  } finally {
    progress.clear();
  }
}

/** A fault in the data that is being read, with the flag that gets past it, if there is one. */
export function explainDamage(name: string, error: BinaryError): Problem {
  const isChecksum = /^expected the \S+ 0x[\da-f]+, found 0x/.test(error.reason);
  return { place: name, ...explainError(error), ...(isChecksum && { hint: '--no-verify reads past wrong checksums' }) };
}

export function failIfDamaged({ name, bytes, error }: Reading): void {
  if (error && process.stderr.isTTY) process.stderr.write('\n');
  if (error) throw new Failure(BAD_DATA, { ...explainDamage(name, error), excerpt: bytesAround(bytes, error.offset) });
}
