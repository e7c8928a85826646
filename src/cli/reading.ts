// What `dump` and `hex` have in common: their options, reading the file, and what is said after it has been shown.
import type { Command } from 'commander';
import { entryOf } from '../editing/entries.js';
import { inspectFile, inspectOnDemand } from '../editing/inspecting.js';
import { isMany, PathError, stepsOf, type Path, type Steps } from '../editing/paths.js';
import { selector, type Match } from '../editing/selection.js';
import { formatPath as pathOfField } from '../errors.js';
import type { BinaryError, Field, Inspection, Options } from '../index.js';
import { BAD_DATA, Failure } from './failure.js';
import { Input, meansInside } from './input.js';
import { explainDamage, libraryOptions, type LimitFlags } from './limits.js';
import * as options from './options.js';
import { report } from './terminal/messages.js';
import { showingProgress } from './terminal/progress.js';
import { columnsOf, styleFor } from './terminal/style.js';
import { titleOf, TypesetSource } from './typesets.js';
import { bytesAround } from './views/bytes.js';
import type { Look } from './views/values.js';

const SHOWN_FAULTS = 20;

export interface ReadingFlags extends options.TypesetFlags, LimitFlags {
  select?: Path;
  all?: boolean;
  items: number;
  bytes: number;
  color?: boolean;
  gunzip?: boolean;
  recover?: boolean;
}

export function addReadingOptions(command: Command, shownBytes: number): Command {
  options
    .addDataOptions(command)
    .option('-s, --select <path>', 'only these parts, such as chunks[0].data or chunks[*].type', options.pathArgument)
    .option('-z, --gunzip', 'read the data inside a gzip file')
    .addOption(options.recoverOption())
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
  input: Input;
  /** What kind of data it is. */
  title: string;
  /** A format that says more of the file than the one that was recognised. */
  closerFormat?: string;
  /** What to show. There is nothing when reading failed before it got to the selected part. */
  matches: Match[];
  /** Whether that is less than the whole. */
  isPart: boolean;
  /** Whether large or compressed content was passed over. */
  hasUnread: boolean;
  /** The faults that `--recover` has gone past. */
  passed: BinaryError[];
}

/** What a command needs of a reading. */
export interface Needs {
  /** Fields take far more memory than values, so only these items, and those that are selected, keep theirs. */
  isShown?(item: Field): boolean;
  /** Whether to read a large struct or array that is not on the way to the selected part. By default it is. */
  isWanted?(field: Field): boolean;
  /** Whether it needs the place of this part, beside its value. By default it does. */
  needsField?(value: unknown): boolean;
  /** Whether nothing after this field is needed. */
  isEnough?(field: Field): boolean;
}

/** The data that the flags mean, and the typeset that they name. */
export async function openInput(
  path: string,
  flags: ReadingFlags,
  settings: Options,
): Promise<[Input, TypesetSource | undefined]> {
  const given = flags.typeset === undefined ? undefined : await TypesetSource.open(flags.typeset, flags);
  const outer = await Input.open(path, settings);
  const isInside = flags.gunzip || meansInside(outer.head, given, flags.select?.[0]);
  return [isInside ? await outer.gunzip(settings) : outer, given];
}

export const readFile = async (path: string, flags: ReadingFlags, needs: Needs): Promise<Reading> =>
  readInput(...(await openInput(path, flags, libraryOptions(flags))), flags, needs);

export function readInput(
  input: Input,
  given: TypesetSource | undefined,
  flags: ReadingFlags,
  needs: Needs,
): Promise<Reading> {
  const source = given ?? input.recognize();
  const { select: wanted = [] } = flags;
  const select = selector(wanted);
  const { isShown, isWanted = () => true, needsField = () => true, isEnough } = needs;
  // Which items a condition or a negative index means is only known when their list has been read.
  const open = wanted.findIndex((step) => isMany(step) || (step as number) < 0);
  const known = waysTo([wanted.slice(0, open < 0 ? undefined : open) as Steps]);
  // An item is read to its end, since that is where the checksum of its content tends to be.
  const lastItem = wanted.slice(0, open < 0 ? undefined : open).findLastIndex((step) => typeof step === 'number');
  const ends = lastItem < 0 ? known : waysTo([wanted.slice(0, lastItem + 1) as Steps]);
  const stopAfter = wanted.length > 0 ? (field: Field) => ends.has(field.path) : isEnough;
  const load = (field: Field) => (wanted.length === 0 ? isWanted(field) : mayMeet(stepsOf(field.path), wanted));
  // Nothing but the selected part is read, even of a small file.
  const inspect = wanted.length > 0 && !flags.recover ? inspectOnDemand : inspectFile;

  return source.use((typeset) => {
    function readWith(ways: Set<string>): Reading {
      const keepItem = (item: Field) => isShown?.(item) || ways.has(item.path);
      const passed: BinaryError[] = [];
      const onDamage = flags.recover ? (fault: BinaryError) => void passed.push(fault) : undefined;
      const settings = { ...libraryOptions(flags), type: flags.type, keepItem, stopAfter, load, onDamage };
      const { bytes, ...inspection }: Inspection & { bytes?: unknown } = showingProgress(
        'Reading',
        input.length,
        (onProgress) => inspect(input.file, typeset, { ...settings, onProgress }),
      );
      const { matches, miss } = select(entryOf(inspection.root));
      if (miss && !inspection.error) throw new PathError(miss);
      const title = flags.type ?? titleOf(typeset) ?? source.name;
      const closerFormat = given ? undefined : input.closerFormat;
      return {
        ...inspection,
        input,
        title,
        closerFormat,
        matches,
        isPart: wanted.length > 0,
        hasUnread: !bytes,
        passed,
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

/** Gives a test of whether a field lies only in the first items of the lists around it. */
export const isAmongFirst =
  (count: number) =>
  (field: Field): boolean =>
    stepsOf(field.path).every((step) => typeof step === 'string' || step < count);

/** Whether a field may be on the way to what a path selects, or inside that. An item counted from the end loads when it is found. */
function mayMeet(steps: Steps, wanted: Path): boolean {
  const [own, others] = [steps, wanted].map((path) => path.filter((step) => step !== 'value'));
  const isOpen = (step: Path[number]) => step === undefined || isMany(step);
  return own.every((step, i) => step === others[i] || isOpen(others[i]));
}

export function reportPassed(name: string, passed: BinaryError[]): void {
  for (const { message } of passed.slice(0, SHOWN_FAULTS)) report({ place: name, message }, 'warning');
  if (passed.length > SHOWN_FAULTS)
    report({ place: name, message: `${passed.length - SHOWN_FAULTS} more faults` }, 'warning');
}

export function failIfDamaged({ input, error, passed }: Reading): void {
  if ((error || passed.length > 0) && process.stderr.isTTY) process.stderr.write('\n');
  reportPassed(input.name, passed);
  if (error)
    throw new Failure(BAD_DATA, { ...explainDamage(input.name, error), excerpt: bytesAround(input, error.offset) });
}
