import type { Encoding } from './encoding.js';
import { ISO_2022_JP } from './iso-2022-jp.js';
import { ASCII, BINARY } from './latin1.js';
import { lenient } from './lenient.js';
import { MULTI_BYTE } from './multi-byte.js';
import { SINGLE_BYTE } from './single-byte.js';
import { UTF8, WIDE } from './unicode.js';

export { BINARY, type Encoding };

const ENCODINGS = [BINARY, ASCII, UTF8, ...WIDE, ...SINGLE_BYTE, ...MULTI_BYTE, ISO_2022_JP];

export const encodingNames: string[] = [...ENCODINGS.map(({ name }) => name), 'latin1'];

/** Labels that TextDecoder lacks, or takes for windows-1252, in the form that `simplify` gives. */
const ALIASES: Record<string, string> = {
  binary: 'latin1 l1 iso88591 iso885911987 isoir100 csisolatin1 cp819',
  ascii: 'usascii ansix341968',
  'utf-16le': 'utf16 ucs2',
  cp437: '437 cspc8codepage437',
  'iso-8859-15': 'latin9',
  macintosh: 'macroman',
  shift_jis: 'cp932',
  gbk: 'cp936',
  'euc-kr': 'cp949',
  big5: 'cp950',
  'windows-1252': 'xcp1252',
  'x-mac-cyrillic': 'maccyrillic',
};

const simplify = (label: string): string =>
  label
    .toLowerCase()
    .replace(/[-_.:\s]/g, '')
    .replace(/^(windows|ibm)/, 'cp');

const byLabel = new Map<string, Encoding>();
for (const encoding of ENCODINGS) {
  const { name } = encoding;
  for (const label of [name, simplify(name), ...(ALIASES[name]?.split(' ') ?? [])]) byLabel.set(label, encoding);
}

const lenientOnes = new Map<Encoding, Encoding>();

/** The encoding with this name or alias, whatever its case and punctuation. The word `lenient` may come first. */
export function findEncoding(label: string): Encoding | undefined {
  if (/^lenient /.test(label)) {
    const strict = findEncoding(label.replace(/^(lenient )+/, ''));
    return strict && (lenientOnes.get(strict) ?? lenientOnes.set(strict, lenient(strict)).get(strict));
  }
  try {
    return byLabel.get(label) ?? byLabel.get(simplify(label)) ?? byLabel.get(new TextDecoder(label).encoding);
  } catch {
    return undefined;
  }
}
