import type { Command } from 'commander';
import { formatPath } from '../../editing/paths.js';
import type { Field } from '../../index.js';
import { coverOf } from '../cover.js';
import { badUsage } from '../failure.js';
import { addLimitOptions } from '../limits.js';
import { parseCount } from '../options.js';
import { addReadingOptions, failIfDamaged, isAmongFirst, lookOf, readFile, type ReadingFlags } from '../reading.js';
import { printLines } from '../terminal/output.js';
import { plural } from '../terminal/text.js';
import { HexDump } from '../views/hex.js';
import { ABRIDGED } from '../views/notes.js';
import { rangesOf } from '../views/ranges.js';
import { examples } from './examples.js';

interface HexFlags extends ReadingFlags {
  offset?: number;
  length?: number;
}

const USUAL_LENGTH = 256;

export function addHex(program: Command): void {
  const command = program
    .command('hex')
    .summary('show which bytes are which field')
    .description('Show a hex dump with the field of each range. Bytes that nothing describes are marked ??.')
    .argument('<file>', 'the file, or - for standard input')
    .option('--offset <n>', 'show only a range of the file, from here', parseCount)
    .option('--length <n>', `the length of that range (default: ${USUAL_LENGTH})`, parseCount);
  addLimitOptions(addReadingOptions(command, 32), ['maxFields'])
    .addHelpText(
      'after',
      examples(
        ['bytewright hex archive.zip', 'The whole file, in the order of its bytes'],
        ["bytewright hex capture.pcap --select 'packets[41]' --all", 'Every byte of one packet'],
        ['bytewright hex program.elf --offset 0x3f00 --length 64', 'What is at this offset?'],
      ),
    )
    .action(hex);
}

async function hex(path: string, flags: HexFlags): Promise<void> {
  const hasRange = flags.offset !== undefined || flags.length !== undefined;
  const from = flags.offset ?? 0;
  const to = hasRange ? from + (flags.length ?? USUAL_LENGTH) : Infinity;
  const look = lookOf({ ...flags, all: flags.all || hasRange });
  const isInRange = (field: Field): boolean =>
    (field.bitOffset < to * 8 && field.bitOffset + field.bitSize > from * 8) || field.children.some(isInRange);
  // An item's deferred fields are read after it, so the first items stay wherever they seem to lie.
  const isShown = (item: Field) => (hasRange ? isInRange(item) : flags.all) || (item.name as number) < flags.items;

  const reading = await readFile(path, flags, {
    isShown,
    isWanted: hasRange ? isInRange : isAmongFirst(look.items),
    isEnough: hasRange ? coverOf(from, to) : undefined,
  });
  const { input: bytes, matches, isPart, gaps, error } = reading;
  const { name } = bytes;
  if (from > 0 && from >= bytes.length) throw badUsage(`${name} has only ${plural(bytes.length, 'byte')}`);
  if (matches.length > 0) {
    const ranges = rangesOf(
      matches.flatMap(({ entry }) => entry.field ?? []),
      bytes.length,
      isPart ? undefined : gaps,
    );
    if (ranges.length === 0 && isPart && !error) {
      const part = formatPath(matches[0].steps);
      throw badUsage(`${part} has no bytes of its own in the file`, '`dump --select` shows its value');
    }
    const dump = new HexDump(bytes, look, error !== undefined);
    await printLines(dump.lines(ranges, from, to));
    if (dump.isAbridged) await printLines(['', look.style.faint(ABRIDGED)]);
  }
  failIfDamaged(reading);
}
