import { basename, extname } from 'node:path';
import type { Command } from 'commander';
import { documentOf } from '../doc/page.js';
import { save } from '../files.js';
import { importPathOption, outputOption, type TypesetFlags } from '../options.js';
import { titleOf, TypesetSource } from '../typesets.js';
import { examples } from './examples.js';

export function addDoc(program: Command): void {
  program
    .command('doc')
    .summary('print a page that describes a format')
    .description('Print a Markdown page of a format: a table for each type, bit diagrams, and a graph of the types.')
    .argument('<typeset>', 'a JSON typeset, a .ksy spec, a shipped format, or - for standard input')
    .option('--title <text>', "the page's title (default: the root's documentation, or the file's name)")
    .addOption(importPathOption())
    .addOption(outputOption())
    .addHelpText('after', examples(['bytewright doc sensor.json -o PROTOCOL.md', 'A page to publish']))
    .action(async (path: string, flags: TypesetFlags & { title?: string; output?: string }) => {
      const source = await TypesetSource.open(path, flags);
      const name = basename(source.name, extname(source.name));
      await source.use((typeset) => save(documentOf(typeset, name, flags.title ?? titleOf(typeset)), flags.output));
    });
}
