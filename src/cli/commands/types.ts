import type { Command } from 'commander';
import { printDeclarations } from '../../declarations/index.js';
import { Binary } from '../../index.js';
import { save } from '../files.js';
import { importPathOption, outputOption, type TypesetFlags } from '../options.js';
import { printableCode } from '../terminal/text.js';
import { ROOT, TypesetSource } from '../typesets.js';
import { examples } from './examples.js';

interface TypesFlags extends TypesetFlags {
  name?: string;
  defaultExport?: boolean;
  output?: string;
}

export function addTypes(program: Command): void {
  program
    .command('types')
    .summary('print TypeScript declarations for a typeset')
    .description('Print TypeScript declarations: for each type X, an X as it is read and an XInput as it is written.')
    .argument('<typeset>', 'a JSON typeset, a .ksy spec, a shipped format, or - for standard input')
    .option('--name <name>', 'what to call the root type (default: Root)')
    .option('--default-export', 'also declare the typeset itself, as the default export')
    .addOption(importPathOption())
    .addOption(outputOption())
    .addHelpText(
      'after',
      examples(['bytewright types save.json --name Save -o save.d.ts', 'Declare Save and SaveInput']),
    )
    .action(types);
}

async function types(path: string, flags: TypesFlags): Promise<void> {
  const { name, defaultExport, output } = flags;
  const source = await TypesetSource.open(path, flags);
  await source.use((typeset) => {
    // A misspelt type would be declared `unknown` without a word.
    if (ROOT in typeset) new Binary(0, typeset).getType(ROOT);
    return save(printableCode(printDeclarations(typeset, { name, defaultExport })), output);
  });
}
