import { expect } from 'chai';
import { readFileSync, readdirSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { FORMATS } from '../../scripts/entries.js';
import { printDeclarations } from '../../src/declarations/index.js';
import { compile } from './compiler.js';

const CASES = readdirSync('test/types/cases').filter((name) => name !== 'assert.ts');

describe('inferred types', () => {
  let compiled;
  before(() => {
    compiled = compile(
      Object.fromEntries(CASES.map((name) => [name, readFileSync(`test/types/cases/${name}`, 'utf8')])),
    );
  });

  for (const name of CASES) {
    it(`meet the assertions of ${name}`, () => {
      expect(compiled.errorsIn(name)).to.equal('');
    });
  }

  it('meet those of editing.ts as printed declarations too', () => {
    const source = readFileSync('test/types/cases/editing.ts', 'utf8');
    const [statement, object] = /^const typeset = (.*?) as const;/ms.exec(source)!;
    const printed = compile({
      'use.ts': source.replace(statement, "import typeset from './typeset.js';"),
      'typeset.ts': printDeclarations(runInNewContext(`(${object})`), { defaultExport: true }),
    });
    expect(printed.errorsIn('use.ts')).to.equal('');
  });

  it('show as plain object types, with the fields in order', () => {
    const { InTypeAlias, NoTruncation } = ts.TypeFormatFlags;
    const hover = compiled.checker.typeToString(
      compiled.typeOf('binary.ts', 'log'),
      undefined,
      InTypeAlias | NoTruncation,
    );
    expect(hover).to.contain(
      '{ count: number; entries: { time: bigint; level: number | "info" | "error"; text?: string | undefined; }[] & Adding<',
    );
  });
});

describe('the types of the shipped typesets', () => {
  /** The compiler's own count of its work, which unlike time is the same on every machine. */
  function instantiations(sources: Record<string, string>): number {
    const compiled = compile(sources);
    expect(Object.keys(sources).map(compiled.errorsIn).join('')).to.equal('');
    return compiled.program.getInstantiationCount();
  }

  it('cost the compiler no more than a few two-field typesets', () => {
    const use = `import { Binary } from 'bytewright';
      import typeset from './typeset.js';
      const binary = new Binary(0, typeset);
      binary.writeAll(binary.readAll());`;
    const small = `export default { 'jBinary.all': { n: 'uint8', s: ['string', 'n'] } } as const;`;
    const [largest] = FORMATS.map((name) => readFileSync(`typesets/${name}.json`, 'utf8')).sort(
      (a, b) => b.length - a.length,
    );
    const declared = printDeclarations(JSON.parse(largest), { defaultExport: true });

    expect(instantiations({ 'use.ts': use, 'typeset.ts': declared })).to.be.below(
      8 * instantiations({ 'use.ts': use, 'typeset.ts': small }),
    );
  });
});
