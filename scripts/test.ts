// Runs the tests twice, interpreted and with generated code, side by side. Arguments are passed on to mocha.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';

/** These use only dist, other processes or the compiler, or state the mode themselves. */
const SAME_IN_BOTH_MODES = ['browser', 'cli', 'compile', 'docs', 'inspector', 'package', 'types'];

const mocha = createRequire(import.meta.url).resolve('mocha/bin/mocha.js');

async function run(mode: string, args: string[], show: (output: string | Buffer) => void): Promise<void> {
  show(`\nTests with compile: '${mode}'\n`);
  const env = { ...process.env, BYTEWRIGHT_COMPILE: mode };
  const child = spawn(process.execPath, [mocha, ...args, ...process.argv.slice(2)], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  for (const stream of [child.stdout, child.stderr]) stream.on('data', show);
  const [status] = await once(child, 'close');
  if (status !== 0) process.exitCode = 1;
}

const print = (output: string | Buffer) => process.stdout.write(output);
const held: (string | Buffer)[] = [];
const ignored = SAME_IN_BOTH_MODES.flatMap((area) => ['--ignore', `test/${area}/**`]);

await Promise.all([run('never', [], print), run('always', ignored, (output) => held.push(output))]);
held.forEach(print);
