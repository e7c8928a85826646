// Where files come from: the user, the sample, and `bytewright inspect`.
import sample from '../../../test/fixtures/png/text.png';
import type { Session } from './session.js';
import { isFormat, readTypesetFile } from './typesets.js';

/** The content of open.json. */
interface Opening {
  fileName?: string;
  format?: string;
  encoding?: string;
  typesetName?: string;
  typesetText?: string;
}

export const openSample = (session: Session): Promise<void> => session.open(new Blob([sample]), 'sample.png', 'png');

export async function openTypesets(session: Session, files: File[]): Promise<void> {
  if (files.length) await session.loadTypesets(await Promise.all(files.map(readTypesetFile)));
}

/** A drop may hold typesets, a file to read, or both. */
export async function openDropped(session: Session, files: File[]): Promise<void> {
  const typesets = files.filter(({ name }) => /\.(ksy|jsonc?)$/i.test(name));
  const data = files.find((file) => !typesets.includes(file));
  await openTypesets(session, typesets);
  if (data) await session.open(data, data.name);
}

async function get(name: string): Promise<Response> {
  const response = await fetch(name, { cache: 'no-store' }).catch(() => undefined);
  if (response?.ok) return response;
  throw new Error(`Could not fetch ${name}. Is "bytewright inspect" still running?`);
}

export async function openFromServer(session: Session): Promise<void> {
  const {
    fileName,
    format,
    typesetName = 'typeset',
    typesetText,
    encoding,
  }: Opening = await (await get('open.json')).json();
  session.encoding = encoding;
  const known = typesetText === undefined && isFormat(format) ? format : undefined;
  if (typesetText !== undefined) await session.loadTypesets([{ name: typesetName, text: typesetText }]);
  if (fileName !== undefined) await session.open(await (await get('open.bin')).blob(), fileName, known);
  else if (known) await session.pickFormat(known);
}
