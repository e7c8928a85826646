import type { Command } from 'commander';
import { stepsOf } from '../../editing/paths.js';
import { Binary, BinaryError } from '../../index.js';
import { BAD_DATA, Failure } from '../failure.js';
import { nameOf, refuseTerminal, save } from '../files.js';
import { addLimitOptions, explainError, libraryOptions, type LimitFlags } from '../limits.js';
import {
  encodingOption,
  importPathOption,
  lenientOption,
  outputOption,
  typeOption,
  typesetOption,
  type TypesetFlags,
} from '../options.js';
import { TypesetSource } from '../typesets.js';
import { readValue } from '../value-file.js';
import { examples } from './examples.js';

interface BuildFlags extends TypesetFlags, LimitFlags {
  typeset: string;
  output?: string;
}

export function addBuild(program: Command): void {
  const command = program
    .command('build')
    .summary('make a file from JSON')
    .description('Make a file from JSON as `dump --json` prints it. Sizes, offsets and checksums are filled in.')
    .argument('<value>', 'the JSON file, or - for standard input')
    .addOption(typesetOption().makeOptionMandatory())
    .addOption(typeOption())
    .addOption(importPathOption())
    .addOption(lenientOption())
    .addOption(encodingOption())
    .addOption(outputOption());
  addLimitOptions(command)
    .addHelpText(
      'after',
      examples([
        'bytewright dump photo.png --json > photo.json\n  bytewright build photo.json --typeset png -o edited.png',
        'Take a file apart, edit the JSON, and put it together again',
      ]),
    )
    .action(build);
}

async function build(path: string, flags: BuildFlags): Promise<void> {
  refuseTerminal(flags.output);
  const source = await TypesetSource.open(flags.typeset, flags);
  const { value, file } = await readValue(path);
  const bytes = await source.use((typeset) => {
    try {
      return Binary.encode(value as never, typeset, { ...libraryOptions(flags), type: flags.type });
    } catch (error) {
      if (!(error instanceof BinaryError)) throw error;
      const { message, hint } = explainError(error);
      const problem = file?.problemAt(file.find(stepsOf(error.path)), message) ?? { place: nameOf(path), message };
      throw new Failure(BAD_DATA, { ...problem, hint });
    }
  });
  await save(bytes, flags.output);
}
