import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { PathError } from '../editing/paths.js';
import { BinaryError } from '../index.js';
import { addBuild } from './commands/build.js';
import { addCheck } from './commands/check.js';
import { addCompile } from './commands/compile.js';
import { addConvert } from './commands/convert.js';
import { addDiff } from './commands/diff.js';
import { addDoc } from './commands/doc.js';
import { addDump } from './commands/dump.js';
import { examples } from './commands/examples.js';
import { addFormats } from './commands/formats.js';
import { addHex } from './commands/hex.js';
import { addInspect } from './commands/inspect.js';
import { addSet } from './commands/set.js';
import { addTypes } from './commands/types.js';
import { BAD_DATA, BAD_USAGE, badUsage, cannot, Failure, INTERNAL_ERROR } from './failure.js';
import { explainError } from './limits.js';
import { report } from './terminal/messages.js';
import { standardOutput } from './terminal/output.js';
import { printableCode } from './terminal/text.js';

const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

const program = new Command('bytewright')
  .description(description)
  .version(version)
  .exitOverride()
  .showHelpAfterError('(--help shows the usage, with examples)')
  .configureOutput({
    writeOut: (text) => standardOutput.write(text),
    outputError: (text, write) => write(printableCode(text)),
  })
  .addHelpText(
    'after',
    examples(
      ['bytewright dump photo.png', 'See what a file holds'],
      ['bytewright hex save.dat --typeset save.json', 'See which bytes a typeset of your own describes'],
      ["bytewright set photo.png 'chunks[2].data.text=Dusk' -o out.png", 'Change a field'],
      ['bytewright dump a.gif --json | bytewright build - -t gif -o b.gif', 'Take a file apart and rebuild it'],
    ) + '\n\nThe exit code is 0 for success, 1 for bad data and 2 for bad usage.',
  );

for (const add of [
  addDump,
  addHex,
  addSet,
  addDiff,
  addBuild,
  addCheck,
  addFormats,
  addConvert,
  addTypes,
  addCompile,
  addDoc,
  addInspect,
])
  add(program);

/** Says what went wrong, and gives the exit code. */
function conclude(error: unknown): number {
  // Commander has had its say already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  if (error instanceof BinaryError) return conclude(new Failure(BAD_DATA, explainError(error)));
  if (error instanceof PathError || Object(error).code === 'FILE_CHANGED')
    return conclude(badUsage((error as Error).message));
  if (error instanceof Failure) {
    for (const problem of error.problems) report(problem);
    return error.exitCode;
  }
  const trace = printableCode(String((error as Error)?.stack ?? error)).split('\n');
  report({ message: 'this is a fault in bytewright', excerpt: trace });
  return INTERNAL_ERROR;
}

// A reader that closes the pipe, as `head` does, has all that it wants.
standardOutput.on('error', (error: NodeJS.ErrnoException) => {
  process.exit(error.code === 'EPIPE' ? 0 : conclude(cannot('write to standard output', error)));
});
// There is nowhere to say that standard error is closed.
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = conclude(error);
}
