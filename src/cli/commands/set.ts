import { pathToFileURL } from 'node:url';
import { Option, type Command } from 'commander';
import { applyEdits, type Editable, type Outcome } from '../../editing/apply.js';
import type { Change } from '../../editing/change.js';
import type { Edit } from '../../editing/edits.js';
import { Refusal } from '../../editing/refusal.js';
import { BinaryError } from '../../index.js';
import { parseEdits, type EditFlags } from '../edit-arguments.js';
import { BAD_DATA, badUsage, cannot, Failure } from '../failure.js';
import { refuseTerminal, savePieces, STANDARD } from '../files.js';
import { Input, opening } from '../input.js';
import { addLimitOptions, explainDamage, explainError, libraryOptions, type LimitFlags } from '../limits.js';
import { addDataOptions, outputOption, recoverOption, type TypesetFlags } from '../options.js';
import { reportPassed } from '../reading.js';
import { printLines } from '../terminal/output.js';
import { showingProgress } from '../terminal/progress.js';
import { styleFor, type Style } from '../terminal/style.js';
import { rootedAt, TypesetSource } from '../typesets.js';
import { showChange } from '../views/changes.js';
import { showMore } from '../views/values.js';
import { examples } from './examples.js';

interface SetFlags extends TypesetFlags, LimitFlags, EditFlags {
  output?: string;
  inPlace?: boolean;
  dryRun?: boolean;
  quiet?: boolean;
  recover?: boolean;
}

const SHOWN_CHANGES = 20;

const OPERATORS = `
Edits:
  PATH=VALUE    a value, read as the field's type says
  PATH:=JSON    a value as JSON, in which {"$file": "name"} is a file's bytes
  PATH@=FILE    the content of a file
  PATH+=VALUE   a new item at the end of a list; also +:= and +@=
Every path means the file as it was read, so the order of the edits does not matter.`;

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function addSet(program: Command): void {
  const command = program
    .command('set')
    .summary('change fields, and add or remove items')
    .description('Edit a file. Sizes, offsets and checksums follow, and a refused edit writes nothing.')
    .argument('<file>', 'the file, or - for standard input')
    .argument('[edits...]', 'such as chunks[2].data.text=Dusk')
    .addOption(outputOption())
    .addOption(new Option('-i, --in-place', 'replace the file').conflicts('output'))
    .option('-n, --dry-run', 'only say what would change')
    .option('-q, --quiet', 'do not say what changed')
    .addOption(recoverOption())
    .option('--insert <path=value>', 'put a new item before this one (repeatable)', repeated)
    .option('--remove <path>', 'remove items, or a field that may be absent (repeatable)', repeated)
    .option('--duplicate <path>', 'put a copy after this item (repeatable)', repeated)
    .option('--move <path=index>', 'move an item to this index (repeatable)', repeated);
  addLimitOptions(addDataOptions(command))
    .addHelpText('after', OPERATORS)
    .addHelpText(
      'after',
      examples(
        ["bytewright set photo.png 'chunks[2].data.text=Late evening' -o out.png", 'A longer text'],
        ['bytewright set photo.png --remove \'chunks[?type == "tEXt"]\' --in-place', 'Drop all text chunks'],
        ["bytewright set a.zip 'entries[0].content@=notes.txt' -i", "Replace an entry's content"],
      ),
    )
    .action(set);
}

async function set(path: string, assignments: string[], flags: SetFlags): Promise<void> {
  const { inPlace, dryRun, quiet } = flags;
  const output = inPlace ? path : (flags.output ?? STANDARD);
  if (inPlace && path === STANDARD) throw badUsage('standard input cannot be edited in place');
  if (!dryRun) refuseTerminal(output);
  if (!assignments.length && !flags.insert && !flags.remove && !flags.duplicate && !flags.move)
    throw badUsage('no edit is given', 'give PATH=VALUE, or --insert, --remove, --duplicate or --move');

  const given = flags.typeset === undefined ? undefined : await TypesetSource.open(flags.typeset, flags);
  // The file is read before the edits and after them, and may have the same fault both times.
  const passed = new Map<string, BinaryError>();
  const onDamage = flags.recover
    ? (fault: BinaryError) => void passed.set(fault.path, passed.get(fault.path) ?? fault)
    : undefined;
  const input = await Input.open(path, { ...libraryOptions(flags), onDamage });
  const attach = (other: string) =>
    opening(other, async (source) => (source instanceof URL ? input.file.attach(source) : source));
  const edits = await parseEdits(assignments, flags, attach);
  const isOnStandardOutput = dryRun || output !== STANDARD;

  const lines = await (given ?? input.recognize()).use(async (typeset) => {
    const file = input.as(rootedAt(typeset, flags.type));
    const outcome = edit(file, edits, input.name);
    // Old values may lie in the file that is about to be replaced.
    const lines = [...linesOf(outcome, styleFor(isOnStandardOutput ? process.stdout : process.stderr))];
    if (dryRun || (inPlace && outcome.made.length === 0)) return lines;
    if (output === STANDARD) await savePieces(file.bytesAt());
    else {
      const saving = showingProgress('Writing', undefined, (onProgress) =>
        file.saveAs(pathToFileURL(output), undefined, onProgress),
      );
      await saving.catch((error) => Promise.reject(cannot(`write ${output}`, error)));
    }
    return lines;
  });

  reportPassed(input.name, [...passed.values()]);
  if (quiet) return;
  if (isOnStandardOutput) await printLines(lines);
  else process.stderr.write(`${lines.join('\n')}\n`);
}

function edit(file: Editable, edits: Edit[], name: string): Outcome {
  try {
    return applyEdits(file, edits);
  } catch (error) {
    if (error instanceof BinaryError) throw new Failure(BAD_DATA, explainDamage(name, error));
    if (!(error instanceof Refusal)) throw error;
    const hint = error.cause instanceof BinaryError ? explainError(error.cause).hint : undefined;
    throw new Failure(BAD_DATA, { place: name, message: error.message, hint });
  }
}

function* linesOf({ made, updated }: Outcome, style: Style): Generator<string> {
  function* list(changes: Change[]): Generator<string> {
    for (const change of changes.slice(0, SHOWN_CHANGES)) yield showChange(change, style);
    if (changes.length > SHOWN_CHANGES) yield style.faint(showMore(changes.length - SHOWN_CHANGES, 'field'));
  }
  if (made.length === 0) yield 'Nothing changed: each field has that value already.';
  yield* list(made);
  if (updated.length > 0) yield style.faint('Also updated:');
  yield* list(updated);
}
