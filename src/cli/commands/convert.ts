import type { Command } from 'commander';
import { save } from '../files.js';
import { importPathOption, lenientOption, outputOption, type TypesetFlags } from '../options.js';
import { printableCode } from '../terminal/text.js';
import { TypesetSource } from '../typesets.js';
import { typesetJson } from '../../io/typeset-json.js';
import { examples } from './examples.js';

export function addConvert(program: Command): void {
  program
    .command('convert')
    .summary('turn a Kaitai Struct spec into a typeset')
    .description('Print the JSON typeset of a Kaitai Struct spec with all that it imports, or of a shipped format.')
    .argument('<spec>', 'a .ksy spec, a shipped format, or - for standard input')
    .addOption(importPathOption())
    .addOption(lenientOption())
    .addOption(outputOption())
    .addHelpText('after', examples(['bytewright convert media/avi.ksy -I . -o avi.json', 'A spec that imports others']))
    .action(async (path: string, flags: TypesetFlags & { output?: string }) => {
      const source = await TypesetSource.open(path, flags);
      await source.use((typeset) => save(`${printableCode(typesetJson(typeset))}\n`, flags.output));
    });
}
