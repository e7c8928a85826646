// The types are only claims. Here real values are written out as literals, and the compiler judges them.
import { expect } from 'chai';
import { readFileSync, readdirSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { FORMATS } from '../../scripts/entries.js';
import { printDeclarations } from '../../src/declarations/index.js';
import { Binary, BinaryError } from '../../src/index.js';
import { integerKey } from '../../src/kinds/switch.js';
import { isNote } from '../../src/typeset/descriptor.js';
import { compile } from './compiler.js';
import { EVERY_KIND, USES } from './every-kind.js';

/** The cases of a typeset's switches, by their keys. */
function casesOf(typeset) {
  const cases = new Map<string, unknown[]>();
  JSON.stringify(typeset, (_, part) => {
    const names = part?.[0] === 'switch' ? Object.keys(part[2]).flatMap((name) => [name, integerKey(name)]) : [];
    if (names.length > 0) cases.set(part[1], [...(cases.get(part[1]) ?? []), ...names]);
    return part;
  });
  return cases;
}

/** The compiler knows only some of the keys that are no case, so those may stand in any member of a union. */
function keyOf(value, cases: unknown[]): string {
  if (typeof value === 'bigint') return cases.includes(Number(value)) ? `${value}n` : '0 as never';
  return typeof value === 'boolean' || cases.includes(value) ? JSON.stringify(value) : '0 as never';
}

/** Other numbers are all alike to the compiler, so long arrays shrink to their few distinct items. */
function literalOf(value, cases: Map<string, unknown[]>): string {
  if (typeof value === 'number') return '0';
  if (typeof value === 'bigint') return '0n';
  if (ArrayBuffer.isView(value)) return `new ${value.constructor.name}()`;
  if (Array.isArray(value)) return `[${[...new Set(value.map((item) => literalOf(item, cases)))]}]`;
  if (value instanceof Binary) return 'new Binary()';
  if (typeof value === 'function') return `Object.assign(() => ${literalOf(value(), cases)}, { binary: new Binary() })`;
  if (typeof value !== 'object' || value === null) return String(JSON.stringify(value));
  const literalIn = (name, field) =>
    cases.has(name) && typeof field !== 'object' ? keyOf(field, cases.get(name)!) : literalOf(field, cases);
  const fields = Object.entries(value).filter(([name, field]) => !isNote(name) && field !== null);
  return `{ ${fields.map(([name, field]) => `${JSON.stringify(name)}: ${literalIn(name, field)}`)} }`;
}

/** What each of the inputs that can be read gives. */
function literalsOf(inputs: Uint8Array[], typeset): string[] {
  return inputs.flatMap((bytes) => {
    try {
      return literalOf(new Binary(bytes, typeset).readAll(), casesOf(typeset));
    } catch (error) {
      if (error instanceof BinaryError) return [];
      throw error;
    }
  });
}

const INPUTS = [
  [0, 7],
  [1, 1],
  [2, 0x7f],
  [1, 2, 13, 10],
  [1, ...deflateSync('text')],
].flatMap((start) => [Uint8Array.from(start), Uint8Array.of(...start, ...Array(16).fill(0))]);

const cases = {
  ...Object.fromEntries(
    FORMATS.map((name) => {
      const files = readdirSync(`test/fixtures/${name}`, { withFileTypes: true }).filter(
        (file) => file.isFile() && file.name !== 'make.sh',
      );
      const inputs = files.map((file) => new Uint8Array(readFileSync(`test/fixtures/${name}/${file.name}`)));
      return [`format ${name}`, { typeset: JSON.parse(readFileSync(`typesets/${name}.json`, 'utf8')), inputs }];
    }),
  ),
  ...Object.fromEntries(
    Object.entries(USES).map(([kind, use]) => [
      `kind ${kind}`,
      { typeset: { ...EVERY_KIND, 'jBinary.all': { n: 'uint8', use } }, inputs: INPUTS },
    ]),
  ),
};

describe('what is read fits its declared type', () => {
  const literals = {};
  let compiled;

  before(() => {
    const sources = Object.entries(cases).map(([name, { typeset, inputs }]) => {
      literals[name] = literalsOf(inputs, typeset);
      return [
        `${name}.ts`,
        `import { Binary } from 'bytewright';
        ${printDeclarations(typeset, { name: 'Whole' })}
        export const values: Whole[] = [${literals[name].join(',\n')}];`,
      ];
    });
    compiled = compile(Object.fromEntries(sources));
  });

  for (const name of Object.keys(cases)) {
    it(`for the ${name}`, () => {
      expect(literals[name]).not.to.be.empty;
      expect(compiled.errorsIn(`${name}.ts`)).to.equal('');
    });
  }
});
