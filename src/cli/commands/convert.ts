import { parse } from 'node:path';
import { Option, type Command } from 'commander';
import { save } from '../files.js';
import { importPathOption, lenientOption, outputOption, type TypesetFlags } from '../options.js';
import { printableCode } from '../terminal/text.js';
import { TypesetSource } from '../typesets.js';
import { typesetJson } from '../../io/typeset-json.js';
import { examples } from './examples.js';

interface ConvertFlags extends TypesetFlags {
  to: 'json' | 'ksy';
  id?: string;
  output?: string;
}

export function addConvert(program: Command): void {
  program
    .command('convert')
    .summary('turn a Kaitai Struct spec into a typeset, or the other way')
    .description(
      'Print the JSON typeset of a Kaitai Struct spec with all that it imports, or of a shipped format. With --to ksy, print a typeset as a spec.',
    )
    .argument('<spec>', 'a .ksy spec, a JSON typeset, a shipped format, or - for standard input')
    .addOption(new Option('--to <form>', 'what to print').choices(['json', 'ksy']).default('json'))
    .option('--id <id>', "the id of the spec (default: the file's name)")
    .addOption(importPathOption())
    .addOption(lenientOption())
    .addOption(outputOption())
    .addHelpText('after', examples(['bytewright convert media/avi.ksy -I . -o avi.json', 'A spec that imports others']))
    .action(async (path: string, flags: ConvertFlags) => {
      const source = await TypesetSource.open(path, flags);
      const { to, id = parse(source.name).name, output } = flags;
      const ksy = to === 'ksy' && (await import('../../ksy/index.js'));
      const text = await source.use((typeset) => (ksy ? ksy.toKsy(typeset, { id }) : `${typesetJson(typeset)}\n`));
      await save(printableCode(text), output);
    });
}
