import { spawn } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { cannot, Failure } from '../failure.js';
import { Input } from '../input.js';
import { encodingOption, importPathOption, typesetOption, type TypesetFlags } from '../options.js';
import { serve, type Resource } from '../server.js';
import { report } from '../terminal/messages.js';
import { printLines } from '../terminal/output.js';
import { TypesetSource } from '../typesets.js';
import { typesetJson } from '../../io/typeset-json.js';
import { examples } from './examples.js';

interface InspectFlags extends TypesetFlags {
  encoding?: string;
  port?: number;
  open?: boolean;
}

/** What the page fetches as `open.json`. If there is a `fileName`, it goes on to fetch `open.bin`. */
interface Opening {
  fileName?: string;
  format?: string;
  encoding?: string;
  typesetName?: string;
  typesetText?: string;
}

/** The bundle that this file becomes part of lies in dist/esm. */
const PAGE_FOLDER = new URL('../inspector/', import.meta.url);

const MOST_HELD = 64 * 2 ** 20;

const PAGE_TYPES = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
  ['.txt', 'text/plain; charset=utf-8'],
]);

export function addInspect(program: Command): void {
  program
    .command('inspect')
    .summary('look into a file and edit it, in the browser')
    .description('Serve the inspector to this computer alone, with a file open in it, and print its address.')
    .argument('[file]', 'the file, or - for standard input')
    .addOption(typesetOption())
    .addOption(importPathOption())
    .addOption(encodingOption())
    .option('-p, --port <port>', 'the port to listen on (default: any free one)', parsePort)
    .option('--open', 'open the address in the browser')
    .addHelpText(
      'after',
      examples(
        ['bytewright inspect photo.png --open', 'A shipped format'],
        ['bytewright inspect save.dat --typeset save.json --port 8080', 'Work out a format of your own'],
      ),
    )
    .action(inspect);
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 0xffff) throw new InvalidArgumentError('Expected a port from 0 to 65535.');
  return Number(text);
}

async function inspect(path: string | undefined, flags: InspectFlags): Promise<void> {
  const { typeset, encoding, port = 0, open } = flags;
  const opening = typeset === undefined ? {} : await openingOf(await TypesetSource.open(typeset, flags));
  const resources = await readPage().catch((error) => Promise.reject(cannot("read the inspector's files", error)));
  if (path !== undefined) {
    const input = await Input.open(path, {});
    const body = input.length > MOST_HELD ? input.file.bytesAt() : input.subarray(0, input.length);
    opening.fileName = basename(input.name);
    if (typeset === undefined) opening.format = input.format;
    resources.set('/open.bin', { type: 'application/octet-stream', body });
  }
  resources.set('/open.json', {
    type: 'application/json',
    body: Buffer.from(JSON.stringify({ ...opening, encoding })),
  });

  const origin = await serve(resources, port).catch((error) => Promise.reject(cannot(`listen on port ${port}`, error)));
  const url = `${origin}/?open`;
  await printLines([url]);
  if (process.stderr.isTTY) process.stderr.write('The inspector is at this address until you press Ctrl+C.\n');
  if (open) openBrowser(url);
}

async function readPage(): Promise<Map<string, Resource>> {
  const resources = new Map<string, Resource>();
  for (const name of await readdir(PAGE_FOLDER)) {
    const type = PAGE_TYPES.get(extname(name));
    if (!type) continue;
    const resource = { type, body: await readFile(new URL(name, PAGE_FOLDER)) };
    resources.set(`/${name}`, resource);
    if (name === 'index.html') resources.set('/', resource);
  }
  return resources;
}

/** The page edits a typeset as its author wrote it, faults and all. But it cannot import, so that is done here. */
async function openingOf(source: TypesetSource): Promise<Opening> {
  const { name, file, imports } = source;
  if (!file) return { format: name };
  if (!source.isKsy) {
    const json = await source
      .use(typesetJson)
      .catch((error) => (error instanceof Failure ? '' : Promise.reject(error)));
    return { typesetName: basename(name), typesetText: (source.linked.size > 0 && json) || file.text };
  }
  const stem = basename(name, extname(name));
  try {
    const json = await source.use(typesetJson);
    if (imports.size > 0) return { typesetName: `${stem}.json`, typesetText: json };
  } catch (error) {
    if (!(error instanceof Failure) || imports.size > 0 || /^\s+imports\s*:/m.test(file.text)) throw error;
  }
  return { typesetName: `${stem}.ksy`, typesetText: file.text };
}

function openBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...args] = openers[process.platform] ?? ['xdg-open'];
  const warn = () => report({ message: `${program} did not open a browser; go to the address yourself` }, 'warning');
  spawn(program, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', warn)
    .on('exit', (status) => status && warn())
    .unref();
}
