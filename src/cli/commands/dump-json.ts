import { salvage } from '../../editing/entries.js';
import { jsonOf } from '../../editing/json.js';
import { isMany } from '../../editing/paths.js';
import { BinaryError } from '../../index.js';
import { BAD_DATA, Failure } from '../failure.js';
import { savePieces } from '../files.js';
import { explainDamage, libraryOptions } from '../limits.js';
import { failIfDamaged, openInput, readFile, reportPassed } from '../reading.js';
import { report } from '../terminal/messages.js';
import { printableCode } from '../terminal/text.js';
import { rootedAt } from '../typesets.js';
import { describeGaps } from '../views/notes.js';
import type { DumpFlags } from './dump.js';

export async function dumpJson(path: string, flags: DumpFlags): Promise<void> {
  // Without the marks of its damage, a value that lacks its end could not be built.
  if (flags.unread || (flags.recover && !flags.select)) return dumpWithUnread(path, { ...flags, unread: true });
  const reading = await readFile(path, flags, { needsField: () => false });
  const { input, matches, isPart, gaps, error, closerFormat } = reading;
  if (error) for (const { entry } of matches) salvage(entry);
  const values = matches.map(({ entry }) => entry.value);
  const value = flags.select?.some(isMany) ? values : values[0];
  if (!error || value !== undefined) await printJson(() => value, input.name, flags);
  failIfDamaged(reading);
  if (isPart) return;
  const place = input.name;
  if (closerFormat) report({ place, message: `--typeset ${closerFormat} shows more of this file` }, 'warning');
  if (gaps.length > 0)
    report({ place, message: `the JSON leaves out ${describeGaps(gaps)}`, hint: '--unread keeps them' }, 'warning');
}

/** Only a plain read gives a value its unread bytes. */
async function dumpWithUnread(path: string, flags: DumpFlags): Promise<void> {
  const passed: BinaryError[] = [];
  const onDamage = flags.recover ? (fault: BinaryError) => void passed.push(fault) : undefined;
  const [input, given] = await openInput(path, flags, { ...libraryOptions(flags), onDamage });
  await (given ?? input.recognize()).use((typeset) =>
    printJson(() => input.as(rootedAt(typeset, flags.type)).readAll(), input.name, flags),
  );
  reportPassed(input.name, passed);
}

async function printJson(read: () => unknown, name: string, { compact, unread, output }: DumpFlags): Promise<void> {
  function* pieces(): Generator<string> {
    for (const piece of jsonOf(read(), compact ? 0 : 2, { unread })) yield printableCode(piece);
    yield '\n';
  }
  try {
    await savePieces(pieces(), output);
  } catch (error) {
    throw error instanceof BinaryError ? new Failure(BAD_DATA, explainDamage(name, error)) : error;
  }
}
