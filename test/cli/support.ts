// Runs the built command as a user does.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { requireTool, skipOrFail } from '../support/tools.js';

export const BIN = resolve('dist/esm/cli.js');

export const fixture = (path: string) => resolve('test/fixtures', path);

export function run(args: string[], input: string | Uint8Array = '', env = {}) {
  const options = { input, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], options);
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Starts the command and leaves its pipes to the test. `ended` gives its exit code and standard error. */
export function start(args: string[], env = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { env: { ...process.env, ...env } });
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  // The command may end without reading all that it is sent.
  child.stdin.on('error', () => {});
  return { child, ended: once(child, 'close').then(([status]) => ({ status, stderr })) };
}

const DEFINE = 'bytewright() { "$BYTEWRIGHT_NODE" "$BYTEWRIGHT_BIN" "$@"; }';
const env = { PATH: process.env.PATH, TERM: 'xterm-256color', BYTEWRIGHT_NODE: process.execPath, BYTEWRIGHT_BIN: BIN };

/** Runs a line of shell with the command as `bytewright`. */
export const inShell = (line: string) => spawnSync('sh', ['-c', `${DEFINE}; ${line}`], { env, encoding: 'utf8' });

/** The same on a pseudo-terminal. It gives what the screen is sent. */
export function inTerminal(context, line: string): string {
  if (process.platform !== 'linux') skipOrFail(context, "a terminal needs util-linux's script");
  const log = join(tmpdir(), `bytewright-terminal-${process.pid}`);
  const args = ['--quiet', '--command', `${DEFINE}; ${line}`, log];
  const { stdout } = spawnSync(requireTool(context, 'script'), args, { env, encoding: 'utf8' });
  rmSync(log, { force: true });
  return stdout.replaceAll('\r\n', '\n');
}

/** A folder for the enclosing suite. The function gives a path in it, and writes the content if there is any. */
export function scratch() {
  let folder: string;
  before(() => void (folder = mkdtempSync(join(tmpdir(), 'bytewright-'))));
  after(() => rmSync(folder, { recursive: true }));
  return (name: string, content?: string | object): string => {
    const path = join(folder, name);
    if (content === undefined) return path;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
    return path;
  };
}

export const bytes = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

/** As PowerShell's `>` saves text. */
export const utf16 = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');

/** Lines of output, for comparing whole screens. */
export const screen = (...lines: string[]) => `${lines.join('\n')}\n`;
