import { typesets, type FormatName } from '../../formats/index.js';
import type { TypesetSource } from '../work/compile.js';

/** A typeset as the editor holds it. */
export interface TypesetText {
  name: string;
  text: string;
  /** The shipped format that this is, until it is edited. */
  format?: FormatName;
}

export const FORMAT_NAMES = Object.keys(typesets) as FormatName[];

export const isFormat = (name: unknown): name is FormatName => FORMAT_NAMES.includes(name as FormatName);

export const STARTER: TypesetText = {
  name: 'typeset.json',
  text: `// Describe the file here, or paste a typeset or a Kaitai spec.
// The file is read again as you type.
{
  "jBinary.all": "File",
  "jBinary.littleEndian": true,

  "File": {
    "firstByte": "uint8"
  }
}
`,
};

const LINE_WIDTH = 64;

/** JSON in which whatever fits on a line stays on one. */
function layOut(value: unknown, indent = '', key = ''): string {
  const flat = JSON.stringify(value, null, 1)
    .replace(/(?<=\[)\n *|\n *(?=\])/g, '')
    .replace(/\n */g, ' ');
  const lead = indent + key;
  if (typeof value !== 'object' || value === null || lead.length + flat.length <= LINE_WIDTH) return lead + flat;
  if (!Array.isArray(value)) {
    const lines = Object.entries(value).map(([name, item]) => layOut(item, `${indent}  `, `${JSON.stringify(name)}: `));
    return `${lead}{\n${lines.join(indent ? ',\n' : ',\n\n')}\n${indent}}`;
  }
  // A descriptor's name and plain arguments lead up to the types in it.
  const firstType = value.findIndex((item) => typeof item === 'object' && item !== null);
  if (firstType < 0) return lead + flat;
  const head = value.slice(0, firstType).map((item) => `${JSON.stringify(item)},`);
  const last: unknown = value.at(-1);
  if (firstType === value.length - 1 && !Array.isArray(last))
    return `${layOut(last, indent, `${key}[${head.join(' ')} `)}]`;
  const lines = value.slice(firstType).map((item) => layOut(item, `${indent}  `));
  return `${lead}[${head.join(' ')}\n${lines.join(',\n')}\n${indent}]`;
}

export function shipped(format: FormatName): TypesetText {
  const { $schema: _schema, ...entries } = typesets[format];
  return { name: `${format}.json`, text: `${layOut(entries)}\n`, format };
}

/** A typeset is an object, perhaps after comments. No Kaitai spec starts that way in practice. */
export const languageOf = (text: string): TypesetSource['language'] => (/^\s*([{[/]|$)/.test(text) ? 'json' : 'ksy');

export const stemOf = (fileName: string): string => fileName.replace(/\.[^.]*$/, '');

/** Text in UTF-8, or in UTF-16 with a byte-order mark, as PowerShell saves it. */
export async function readTypesetFile(file: File): Promise<TypesetText> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return { name: file.name, text: new TextDecoder(encoding).decode(bytes) };
}

export function imports(importer: TypesetText, spec: TypesetText): boolean {
  if (languageOf(importer.text) === 'json') {
    const names = Array.from(importer.text.matchAll(/"import"\s*,\s*"\.[^"]*?([^"/]*)"/g), ([, name]) => name);
    return importer !== spec && names.includes(spec.name);
  }
  const [list = ''] = /\bimports:\s*(\[[^\]]*\]|(\s*[-#].*)+)/.exec(importer.text) ?? [];
  return importer !== spec && list.slice('imports:'.length).split(/\W+/).includes(stemOf(spec.name));
}
