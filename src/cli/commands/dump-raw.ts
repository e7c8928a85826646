import { isBytes, isScalar } from '../../editing/entries.js';
import { describePath, formatPath } from '../../editing/paths.js';
import { opened, type Match } from '../../editing/selection.js';
import { LargeBytes } from '../../file/large-bytes.js';
import { badUsage } from '../failure.js';
import { refuseTerminal, savePieces } from '../files.js';
import { failIfDamaged, readFile } from '../reading.js';
import { printableCode } from '../terminal/text.js';
import { chunksOf, type Data } from '../views/bytes.js';
import type { DumpFlags } from './dump.js';

export async function dumpRaw(path: string, flags: DumpFlags): Promise<void> {
  const needsField = (value: unknown) => value === undefined || !(isScalar(value) || isBytes(value));
  const reading = await readFile(path, flags, { needsField });
  // Half an entry, or one with a wrong checksum, would pass for a sound one.
  if (reading.error) failIfDamaged(reading);
  if (reading.matches.length === 0) throw badUsage(`nothing matches ${formatPath(flags.select!)}`);
  const parts = reading.matches.map((match) => rawOf(opened(match), reading.input));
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
  if (isBytes(value)) return new LargeBytes(value);
  if (isScalar(value) && value !== undefined) return `${value}\n`;
  if (!field || field.decoded || field.computed || field.bitOffset % 8 || field.bitSize % 8)
    throw badUsage(`${describePath(steps)} has no whole bytes of its own in the file`, '--json gives its value');
  return chunksOf(data, field.bitOffset / 8, (field.bitOffset + field.bitSize) / 8);
}
