import { Option, type Command } from 'commander';
import { differences, type Difference } from '../../editing/differences.js';
import { inspectFile } from '../../editing/inspecting.js';
import { formatPath } from '../../editing/paths.js';
import { Shape } from '../../editing/shape.js';
import { BinaryError, toJson, type Typeset } from '../../index.js';
import { sameBytes } from '../../view/bytes.js';
import { paged } from '../../view/paged.js';
import { Rope } from '../../view/rope.js';
import { BAD_USAGE, badUsage, Failure, type Problem } from '../failure.js';
import { nameOf, save } from '../files.js';
import { Input } from '../input.js';
import { addLimitOptions, explainDamage, explainError, libraryOptions, type LimitFlags } from '../limits.js';
import { addColorOptions, addDataOptions, type TypesetFlags } from '../options.js';
import { report } from '../terminal/messages.js';
import { printLines } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { plural, printable, printableCode } from '../terminal/text.js';
import { rootedAt, TypesetSource } from '../typesets.js';
import { showChange } from '../views/changes.js';
import { examples } from './examples.js';

interface DiffFlags extends TypesetFlags, LimitFlags {
  all?: boolean;
  json?: boolean;
  git?: boolean;
  color?: boolean;
}

/** A file, and the name that messages call it by. */
interface Side {
  path: string;
  name: string;
}

/** The exit codes of diff(1). */
const DIFFERENT = 1;
const TROUBLE = BAD_USAGE;

const MOST_PADDING = 2 ** 24;

/** The place of the bytes that no field describes, which are compared as one blob. */
const UNDESCRIBED = '(undescribed bytes)';

export function addDiff(program: Command): void {
  const command: Command = program
    .command('diff')
    .summary('show the fields in which two files differ')
    .description(
      'Compare two files field by field. The exit code is 0 if none differ, 1 if some do, and 2 for trouble.',
    )
    .usage('[options] <a> <b>')
    .argument('<files...>', 'the two files; one may be - for standard input')
    .option('-a, --all', 'also show sizes, offsets and checksums that follow from other changes')
    .option('-j, --json', 'print the differences as JSON')
    .addOption(new Option('--git', 'take the arguments that git gives to a diff driver').conflicts('json'));
  addLimitOptions(addColorOptions(addDataOptions(command)))
    .addHelpText(
      'after',
      examples(
        ['bytewright diff old.png new.png', 'What has changed?'],
        [
          "git config diff.bytewright.command 'bytewright diff --git --'",
          'For the files that .gitattributes gives diff=bytewright',
        ],
      ),
    )
    .action(async (files: string[], flags: DiffFlags) => {
      if (flags.git) return diffForGit(files, flags);
      if (files.length !== 2) return command.error(`error: expected two files, found ${files.length}`);
      const [a, b] = files.map((path) => ({ path, name: nameOf(path) }));
      try {
        if (await diff(a, b, flags)) process.exitCode = DIFFERENT;
      } catch (error) {
        throw new Failure(TROUBLE, ...problemsOf(error));
      }
    });
}

/** A fault in content that is read late comes as it is. */
function problemsOf(error: unknown): Problem[] {
  if (error instanceof BinaryError) return [explainError(error)];
  if (error instanceof Failure) return error.problems;
  throw error;
}

/** Git gives up on all other files if its driver fails, so trouble with one is only told. */
async function diffForGit([name, oldPath, , , newPath, , , newName = name]: string[], flags: DiffFlags): Promise<void> {
  const { strong } = styleFor(process.stdout, flags.color);
  const [a, b] = [
    { path: oldPath, name: `a/${name}` },
    { path: newPath, name: `b/${newName}` },
  ];
  await printLines([strong(printable(`diff --bytewright ${a.name} ${b.name}`))]);
  if (newPath === undefined) return printLines(['The file is not merged.']);
  if (oldPath === '/dev/null' || newPath === '/dev/null')
    return printLines([`The file is ${oldPath === '/dev/null' ? 'new' : 'deleted'}.`]);
  try {
    await diff(a, b, flags);
  } catch (error) {
    for (const problem of problemsOf(error)) report(problem, 'warning');
  }
}

/** Prints the differences, and tells whether there are any. */
async function diff(a: Side, b: Side, flags: DiffFlags): Promise<boolean> {
  const given = flags.typeset === undefined ? undefined : await TypesetSource.open(flags.typeset, flags);
  const open = ({ path, name }: Side) => Input.open(path, libraryOptions(flags), name);
  const [first, second] = [await open(a), await open(b)];
  const source = given ?? first.recognize();
  const other = given ? undefined : second.format;
  if (other && other !== source.name)
    throw badUsage(`${a.name} is ${source.name}, and ${b.name} is ${other}`, '--typeset reads both with one typeset');

  const all = await source.use((typeset) => {
    const rooted = rootedAt(typeset, flags.type);
    const [before, after] = [read(first, rooted, flags), read(second, rooted, flags)];
    const found = differences(before.value, after.value, Shape.of(rooted));
    if (sameBytes(before.rest, after.rest)) return found;
    return [
      ...found,
      { kind: 'changed' as const, to: [UNDESCRIBED], before: before.rest, after: after.rest, follows: false },
    ];
  });
  // A field cannot merely follow when nothing else has changed.
  const shown = flags.all || all.every(({ follows }) => follows) ? all : all.filter(({ follows }) => !follows);
  if (flags.json) await save(`${printableCode(toJson(shown.map(asRecord), 2))}\n`);
  else await printLines(linesOf(shown, all.length - shown.length, flags));
  if (all.length === 0 && !sameBytes(first.file.bytesAt().bytes, second.file.bytesAt().bytes))
    report({ message: 'no field differs, but the same values are stored in other bytes' }, 'warning');
  return all.length > 0;
}

function read(input: Input, typeset: Typeset, flags: DiffFlags) {
  const { root, gaps, error } = inspectFile(input.file, typeset, { ...libraryOptions(flags), keepItem: () => false });
  if (error) throw new Failure(TROUBLE, explainDamage(input.name, error));
  // Zeros between fields are padding, which comes and goes as the fields move.
  const isPadding = ({ offset, size }: (typeof gaps)[number]) =>
    offset + size < input.length &&
    size <= MOST_PADDING &&
    input.subarray(offset, offset + size).every((byte) => byte === 0);
  const runs = gaps.filter((gap) => !isPadding(gap));
  const { bytes } = input.file.bytesAt();
  const rest = paged(
    new Rope(),
    0,
    runs.reduce((sum, { size }) => sum + size, 0),
  );
  runs.reduce((at, { offset, size }) => (rest.set(bytes.subarray(offset, offset + size), at), at + size), 0);
  return { value: root.value, rest };
}

function* linesOf(shown: Difference[], hidden: number, { color }: DiffFlags): Generator<string> {
  const style = styleFor(process.stdout, color);
  for (const difference of shown) yield showChange(difference, style);
  if (hidden > 0)
    yield style.faint(
      `Left out: ${plural(hidden, 'field')} that only follow${hidden === 1 ? 's' : ''} from these. --all shows everything.`,
    );
}

function asRecord({ kind, from, to, before, after, follows }: Difference) {
  const [path, oldPath] = [formatPath((to ?? from)!), from && formatPath(from)];
  return { kind, path, oldPath: oldPath === path ? undefined : oldPath, before, after, follows: follows || undefined };
}
