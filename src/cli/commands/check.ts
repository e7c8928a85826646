import type { Command } from 'commander';
import { findFaults, typeNamesOf } from '../check/faults.js';
import { findMismatches } from '../check/mismatches.js';
import { BAD_DATA, Failure } from '../failure.js';
import { importPathOption, type TypesetFlags } from '../options.js';
import { report } from '../terminal/messages.js';
import { printLines } from '../terminal/output.js';
import { plural, printable } from '../terminal/text.js';
import { ROOT, TypesetSource } from '../typesets.js';
import { examples } from './examples.js';

export function addCheck(program: Command): void {
  program
    .command('check')
    .summary('find the faults in a typeset')
    .description('Find the faults in a typeset or a .ksy spec, each with its line and column. No data is needed.')
    .argument('<typeset>', 'a JSON typeset, a .ksy spec, or - for standard input')
    .addOption(importPathOption())
    .addHelpText(
      'after',
      examples(
        ['bytewright check save.json', 'A typeset'],
        ['bytewright check media/avi.ksy --import-path .', 'A spec that imports others'],
      ),
    )
    .action(check);
}

async function check(path: string, flags: TypesetFlags): Promise<void> {
  const source = await TypesetSource.open(path, flags);
  await source.use(async (typeset) => {
    const faults = findFaults(typeset);
    const mismatches = faults.length === 0 && ROOT in typeset ? findMismatches(typeset) : [];
    // Kaitai's own compiler accepts such a spec.
    if (source.isKsy) for (const fault of mismatches) report(source.explain(fault), 'warning');
    const problems = [...faults, ...(source.isKsy ? [] : mismatches)].map((fault) => source.explain(fault));
    // Places end in a line and a column, so this is the order of the file.
    problems.sort((a, b) => a.place!.localeCompare(b.place!, 'en', { numeric: true }));
    if (problems.length > 0) throw new Failure(BAD_DATA, ...problems);
    if (!(ROOT in typeset)) {
      report({ place: source.name, message: `there is no "${ROOT}", so reading needs --type` }, 'warning');
    }
    await printLines([`${printable(source.name)}: ok, ${plural(typeNamesOf(typeset).length, 'named type')}`]);
  });
}
