import { Option, type Command } from 'commander';
import { formatPath } from '../../editing/paths.js';
import { detect } from '../../formats/index.js';
import type { Field } from '../../index.js';
import { savePieces, STANDARD } from '../files.js';
import type { Input } from '../input.js';
import { addLimitOptions, libraryOptions } from '../limits.js';
import { outputOption, parseCount } from '../options.js';
import { addReadingOptions, failIfDamaged, isAmongFirst, lookOf, readFile, readInput } from '../reading.js';
import type { Needs, Reading, ReadingFlags } from '../reading.js';
import { report } from '../terminal/messages.js';
import { plural, printable } from '../terminal/text.js';
import { ABRIDGED, describeGaps, UNVERIFIED } from '../views/notes.js';
import { Tree } from '../views/tree.js';
import { dumpJson } from './dump-json.js';
import { dumpRaw } from './dump-raw.js';
import { dumpStream } from './dump-stream.js';
import { examples } from './examples.js';

export interface DumpFlags extends ReadingFlags {
  json?: boolean;
  compact?: boolean;
  unread?: boolean;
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
    .addOption(
      new Option('--unread', 'put the bytes that nothing describes in the JSON too, for `build`')
        .implies({ json: true })
        .conflicts(['select', 'stream']),
    )
    .addOption(outputOption().conflicts('stream'))
    .addOption(
      new Option('--stream <path>', 'print each item of this array as a line of JSON, as it arrives').conflicts(
        'recover',
      ),
    )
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
  const needs = { isShown: (item: Field) => (item.name as number) < look.items, isWanted: isAmongFirst(look.items) };
  const reading = await readFile(path, flags, needs);
  const inner =
    flags.typeset === undefined && !reading.isPart && !reading.error
      ? await readInside(reading.input, flags, needs)
      : undefined;

  function* lines(): Generator<string> {
    const { strong, faint, notice } = look.style;
    let isAbridged = false;
    for (const { input, title, matches, isPart, gaps, error, closerFormat } of inner ? [reading, inner] : [reading]) {
      const tree = new Tree(input, look, flags.depth);
      const lead = input === reading.input ? '' : '\nInside it, as --gunzip shows it alone: ';
      if (!isPart)
        yield `${lead}${strong(printable(input.name))}: ${printable(title)}, ${plural(input.length, 'byte')}\n\n`;
      if (matches.length > 0) yield `${tree.heading}\n`;
      for (const { entry, steps } of matches)
        for (const line of tree.lines(entry, formatPath(steps))) yield `${line}\n`;
      if (gaps.length > 0 && !error && !isPart) yield `\n${notice(`${describeGaps(gaps)}.`)}\n`;
      if (closerFormat && !isPart) yield `\n${notice(`--typeset ${closerFormat} shows more of this file.`)}\n`;
      isAbridged ||= tree.isAbridged;
    }
    if (isAbridged) yield `\n${faint(ABRIDGED)}\n`;
    if (reading.hasUnread && !reading.isPart) yield faint(`${isAbridged ? '' : '\n'}${UNVERIFIED}`) + '\n';
  }
  await savePieces(lines(), flags.output);
  failIfDamaged(reading);
  if (reading.matches.length === 0) report({ message: `nothing matches ${formatPath(flags.select!)}` }, 'warning');
}

/** The data in a gzip file, if that is in a shipped format and sound. The gzip file is no worse if it is not. */
async function readInside(outer: Input, flags: DumpFlags, needs: Needs): Promise<Reading | undefined> {
  if (outer.format !== 'gzip' || flags.type !== undefined || flags.recover) return undefined;
  const input = await outer.gunzip(libraryOptions(flags));
  const reading = detect(input.head) && (await readInput(input, undefined, flags, needs));
  return reading && !reading.error ? reading : undefined;
}
