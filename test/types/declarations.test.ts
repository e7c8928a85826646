import { expect } from 'chai';
import ts from 'typescript';
import { printDeclarations } from '../../src/declarations/index.js';
import { compile } from './compiler.js';

/** The declarations of what is read, on one line. */
const printed = (typeset, options?) =>
  printDeclarations(typeset, options)
    .split('\n\n')
    .filter((statement) => !/^export \w+ \w+Input /m.test(statement))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();

function compiled(typeset) {
  const result = compile({ 'printed.ts': printDeclarations(typeset, { defaultExport: true }) });
  expect(result.errorsIn('printed.ts')).to.equal('');
  return result;
}

describe('printDeclarations', () => {
  it('declares each type as it is read and as it is written', () => {
    const typeset = {
      $schema: './typeset.schema.json',
      'jBinary.littleEndian': true,
      'jBinary.all': ['array', 'log_entry'],
      log_entry: ['doc', 'One line.', { size: 'uint8', 'the text': ['doc', 'In ASCII.', ['string', 'size']] }],
    };
    expect(printDeclarations(typeset, { name: 'log' })).to
      .equal(`export type Log = LogEntry[] & import('bytewright').Adding<LogEntryInput>;

/** One line. */
export interface LogEntry {
  size: number;
  /** In ASCII. */
  "the text": string;
}

export type LogInput = readonly LogEntryInput[];

/** One line. */
export interface LogEntryInput {
  size?: number;
  /** In ASCII. */
  "the text": string;
}
`);
  });

  it('does not repeat a root that only names a type of the same name', () => {
    expect(printed({ 'jBinary.all': 'Log', Log: 'string' }, { name: 'log' })).to.equal('export type Log = string;');
  });

  it('declares a define once for each type that it is given', () => {
    const typeset = {
      'jBinary.all': { a: ['List', 'char'], b: ['List', 'int64'], c: ['List', 'char'] },
      List: ['define', ['Item'], ['array', 'Item']],
    };
    expect(printed(typeset)).to.equal(
      'export interface Root { a: ListOfChar; b: ListOfInt64; c: ListOfChar; } ' +
        'export type ListOfChar = string[]; export type ListOfInt64 = bigint[];',
    );
  });

  describe('types computed fields from their expressions', () => {
    const fields = {
      n: 'uint8',
      big: 'uint64',
      s: 'string0',
      maybe: ['if', 'n', 'char'],
      mode: ['flags', 'uint8', { read: 1 }],
      rows: ['array', { id: 'int64' }],
    };
    const cases = {
      'n * 2 + 1': ': number',
      'big >> 4': ': number | bigint',
      'n > 1 && !s': ': boolean',
      "s + '!'": ': string',
      'n ? s : 0': ': string | number',
      'n ? s : null': '?: string',
      maybe: '?: string',
      "maybe ?? ''": ': string',
      'rows[0].id': ': bigint',
      'rows.length + _io.pos': ': number',
      'hex(bytes([n]))': ': string',
      '[8, 16, null][n]': '?: number',
      '{ high: n >> 4, text: s }': ': { high: number; text: string; }',
      "find(rows, 'id', 1).id": '?: bigint',
      '_parent.x': '?: unknown',
      '(_previous.result ?? 0) + 1': ': number',
      '{ 1: s, 2: big }[n]': '?: string | bigint',
      'mode.read': ': boolean',
      '_parent.big': '?: bigint',
      "pluck(rows, 'id')": ': bigint[]',
    };
    for (const [expression, type] of Object.entries(cases)) {
      it(expression, () => {
        expect(printed({ 'jBinary.all': { ...fields, result: ['value', expression] } })).to.contain(
          ` result${type}; }`,
        );
      });
    }

    it('and converted ones', () => {
      const octal = ['convert', 'string', 'parseInt(_, 8)', 'toString(_, 8)'];
      expect(printed({ 'jBinary.all': octal })).to.equal('export type Root = number;');
    });
  });

  it('keeps names, labels and documentation as text', () => {
    const hostile = '*/ export const injected = 1; /* "; \u2028 \u001b[2J \\';
    const typeset = JSON.parse(
      JSON.stringify({
        'jBinary.all': [
          'doc',
          `${hostile}\n@deprecated`,
          { [hostile]: ['enum', 8, [hostile]], PROTO: ['flags', 8, { [hostile]: 1 }] },
        ],
        'jBinary.mimeType': hostile,
        [hostile]: ['define', ['T'], ['doc', hostile, 'T']],
        PROTO: 'constructor',
      }).replaceAll('PROTO', '__proto__'),
    );
    const { exportsOf, typeOf, fileOf } = compiled(typeset);

    expect(exportsOf('printed.ts').map(({ name }) => name)).to.have.members([
      'Root',
      'RootInput',
      'Proto',
      'ProtoInput',
      'default',
    ]);
    expect(
      typeOf('printed.ts', 'Root')
        .getProperties()
        .map(({ name }) => name),
    ).to.deep.equal([hostile, '__proto__']);
    expect(ts.getJSDocTags(fileOf('printed.ts').statements[0])).to.have.length(0);
    expect(fileOf('printed.ts').text).not.to.contain('\u001b');
  });

  it('finds valid, distinct names', () => {
    const names = ['a_b', 'AB', 'ABInput', '3d', '表', 'Uint8Array', 'Root'];
    const { exportsOf } = compiled({
      'jBinary.all': 'blob',
      ...Object.fromEntries(names.map((name) => [name, 'blob'])),
    });
    expect(exportsOf('printed.ts')).to.have.length(2 * (names.length + 1) + 1);
  });

  it('ends on types that refer to themselves in any way', () => {
    const { exportsOf } = compiled({
      A: 'B',
      B: 'A',
      Wider: ['extend', 'Wider', { next: ['extend', 'Wider', { last: 8 }] }],
      Nest: ['define', ['T'], { item: 'T', deeper: ['Nest', ['array', 'T']] }],
      Start: ['Nest', 'uint8'],
      Forwarded: ['A', 1],
    });
    expect(exportsOf('printed.ts').map(({ name }) => name)).to.include.members(['A', 'Wider', 'NestOfUint8']);
  });
});
