import { Option, type Command } from 'commander';
import { isBytes, isScalar, salvage } from '../../editing/entries.js';
import { describePath, formatPath, isMany } from '../../editing/paths.js';
import { opened, type Match } from '../../editing/selection.js';
import { BinaryError, toJson } from '../../index.js';
import { BAD_DATA, badUsage, Failure } from '../failure.js';
import { refuseTerminal, save, savePieces, STANDARD } from '../files.js';
import { addLimitOptions } from '../limits.js';
import { outputOption, parseCount } from '../options.js';
import { addReadingOptions, failIfDamaged, lookOf, readFile, type ReadingFlags } from '../reading.js';
import { report } from '../terminal/messages.js';
import { plural, printable, printableCode } from '../terminal/text.js';
import { chunksOf, type Data } from '../views/bytes.js';
import { ABRIDGED, describeGaps } from '../views/notes.js';
import { Tree } from '../views/tree.js';
import { dumpStream } from './dump-stream.js';
import { examples } from './examples.js';

interface DumpFlags extends ReadingFlags {
  json?: boolean;
  compact?: boolean;
  depth?: number;
  stream?: string;
  raw?: boolean;
  output?: string;
}

export function addDump(program: Command): void {
  const command: Command = program
    .command('dump')
    .summary('show what a file holds, as a tree or as JSON')
    .description('Show what a file holds. Its format is recognised unless --typeset gives it.')
    .usage('[options] <file>')
    .argument('[file]', 'the file, or - for standard input (which --stream takes by default)')
    .option('-j, --json', 'print all of it as JSON, which `build` turns back into the file')
    .addOption(new Option('--compact', 'print the JSON on one line').implies({ json: true }))
    .addOption(
      new Option('-r, --raw', 'write the selected bytes or text as they are').conflicts([
        'json',
        'compact',
        'depth',
        'stream',
      ]),
    )
    .addOption(outputOption().conflicts('stream'))
    .option('--stream <path>', 'print each item of this array as a line of JSON, as it arrives')
    .addOption(
      new Option('-d, --depth <n>', 'levels of the tree to show').argParser(parseCount).conflicts(['json', 'stream']),
    );
  addLimitOptions(addReadingOptions(command, 16), ['maxFields', 'maxItemBytes'])
    .addHelpText(
      'after',
      examples(
        ['bytewright dump photo.png', 'A tree, with offsets and sizes'],
        ["bytewright dump photo.png --select 'chunks[0].data' --json", 'One part, as JSON'],
        ['bytewright dump a.zip -s \'entries[?name == "a.txt"].content\' --raw', 'Extract an entry'],
        ['bytewright dump save.dat --typeset save.json', 'A format of your own, or a .ksy spec'],
        ['tcpdump -U -w - | bytewright dump - --stream packets', 'A line for each packet, as it is captured'],
      ),
    )
    .action((path: string | undefined, flags: DumpFlags) => {
      if (flags.stream !== undefined && !process.stdin.isTTY) path ??= STANDARD;
      if (path === undefined) return command.error("error: missing required argument 'file'");
      if (flags.stream !== undefined) return dumpStream(path, flags.stream, flags);
      if (flags.raw) return dumpRaw(path, flags);
      return flags.json ? dumpJson(path, flags) : dumpTree(path, flags);
    });
}

async function dumpTree(path: string, flags: DumpFlags): Promise<void> {
  const look = lookOf(flags.output === undefined ? flags : { color: false, ...flags });
  const { strong, faint, notice } = look.style;
  const reading = await readFile(path, flags, { isShown: (item) => (item.name as number) < look.items });
  const { name, title, bytes, matches, isPart, gaps, error } = reading;
  const tree = new Tree(bytes, look, flags.depth);

  function* lines(): Generator<string> {
    if (!isPart) yield `${strong(printable(name))}: ${printable(title)}, ${plural(bytes.length, 'byte')}\n\n`;
    if (matches.length > 0) yield `${tree.heading}\n`;
    for (const { entry, steps } of matches) for (const line of tree.lines(entry, formatPath(steps))) yield `${line}\n`;
    if (gaps.length > 0 && !error && !isPart) yield `\n${notice(`${describeGaps(gaps)}.`)}\n`;
    if (reading.closerFormat && !isPart)
      yield `\n${notice(`--typeset ${reading.closerFormat} shows more of this file.`)}\n`;
    if (tree.isAbridged) yield `\n${faint(ABRIDGED)}\n`;
  }
  await savePieces(lines(), flags.output);
  failIfDamaged(reading);
  if (matches.length === 0) report({ message: `nothing matches ${formatPath(flags.select!)}` }, 'warning');
}

async function dumpJson(path: string, flags: DumpFlags): Promise<void> {
  const reading = await readFile(path, flags, { needsField: () => false });
  const { name, matches, isPart, gaps, error } = reading;
  if (error) for (const { entry } of matches) salvage(entry);
  const values = matches.map(({ entry }) => entry.value);
  const value = flags.select?.some(isMany) ? values : values[0];
  try {
    if (!error || value !== undefined)
      await save(`${printableCode(toJson(value, flags.compact ? 0 : 2))}\n`, flags.output);
  } catch (thrown) {
    if (!(thrown instanceof BinaryError && thrown.code === 'LIMIT')) throw thrown;
    const hint = '--compact makes it shorter, --select prints a part, and --stream an item at a time';
    throw new Failure(BAD_DATA, { place: name, message: thrown.message, hint });
  }
  failIfDamaged(reading);
  if (reading.closerFormat && !isPart)
    report({ place: name, message: `--typeset ${reading.closerFormat} shows more of this file` }, 'warning');
  if (gaps.length > 0 && !isPart) {
    report({ place: name, message: `the JSON leaves out ${describeGaps(gaps)}` }, 'warning');
  }
}

async function dumpRaw(path: string, flags: DumpFlags): Promise<void> {
  const needsField = (value: unknown) => value === undefined || !(isScalar(value) || isBytes(value));
  const reading = await readFile(path, flags, { needsField });
  // Half an entry would pass for a whole one.
  if (reading.matches.length === 0 || reading.matches.some(({ entry }) => entry.field?.failed)) failIfDamaged(reading);
  if (reading.matches.length === 0) throw badUsage(`nothing matches ${formatPath(flags.select!)}`);
  const parts = reading.matches.map((match) => rawOf(opened(match), reading.bytes));
  if (parts.some((part) => typeof part !== 'string')) refuseTerminal(flags.output);
  const isShown = flags.output === undefined && process.stdout.isTTY;

  function* pieces(): Generator<Uint8Array | string> {
    for (const part of parts) {
      if (typeof part === 'string') yield isShown ? printableCode(part) : part;
      else yield* part;
    }
  }
  await savePieces(pieces(), flags.output);
  failIfDamaged(reading);
}

/** A blob's bytes, a line for a text or a number, and for anything else the bytes that it takes in the file. */
function rawOf({ entry: { value, field }, steps }: Match, data: Data): Iterable<Uint8Array> | string {
  if (isBytes(value)) return [value];
  if (isScalar(value) && value !== undefined) return `${value}\n`;
  if (!field || field.decoded || field.computed || field.bitOffset % 8 || field.bitSize % 8)
    throw badUsage(`${describePath(steps)} has no whole bytes of its own in the file`, '--json gives its value');
  return chunksOf(data, field.bitOffset / 8, (field.bitOffset + field.bitSize) / 8);
}
