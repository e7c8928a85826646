import type { Command } from 'commander';
import { compile } from '../../compile/index.js';
import { save, STANDARD } from '../files.js';
import { importPathOption, lenientOption, outputOption, type TypesetFlags } from '../options.js';
import { printable } from '../terminal/text.js';
import { TypesetSource } from '../typesets.js';
import { examples } from './examples.js';

interface CompileFlags extends TypesetFlags {
  name?: string;
  output?: string;
}

export function addCompile(program: Command): void {
  program
    .command('compile')
    .summary('write a typeset out as a module that needs no eval')
    .description('Write an ES module that exports read and write, and its declarations beside it.')
    .argument('<typeset>', 'a JSON typeset, a .ksy spec, a shipped format, or - for standard input')
    .option('--name <name>', 'what to call the root type (default: Root)')
    .addOption(importPathOption())
    .addOption(lenientOption())
    .addOption(outputOption())
    .addHelpText('after', examples(['bytewright compile save.json -o save.mjs', 'Write save.mjs and save.d.mts']))
    .action(async (path: string, flags: CompileFlags) => {
      const { name, output = STANDARD } = flags;
      const source = await TypesetSource.open(path, flags);
      const { code, declarations } = await source.use((typeset) => compile(typeset, { name }));
      await save(escaped(code), output);
      const extension = /\.(m?)js$/.exec(output);
      if (extension) await save(escaped(declarations), `${output.slice(0, extension.index)}.d.${extension[1]}ts`);
    });
}

const escaped = (code: string): string => code.replace(/[^\t\n]+/g, printable);
