import { expect } from 'chai';
import ts from 'typescript';
import { ENTRIES, FORMATS } from '../../scripts/entries.js';
import { findExamples, run } from './examples.js';

/** Only compiled modules import the runtime. */
const SOURCES = Object.entries(ENTRIES).flatMap(([name, source]) => (name === 'runtime' ? [] : `src/${source}.ts`));

/** The `@example`s of each value that the package exports. A format has its page in their place. */
function examplesByExport(): Map<string, string[]> {
  const program = ts.createProgram(SOURCES, { module: ts.ModuleKind.Preserve, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const examples = new Map<string, string[]>();
  for (const source of SOURCES) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(source)!)!)) {
      if (FORMATS.includes(exported.name) || exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration))
        continue;
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      if (!(symbol.flags & ts.SymbolFlags.Value)) continue;
      const tags = symbol.getJsDocTags().filter(({ name }) => name === 'example');
      const blocks = tags.flatMap(({ text }) => findExamples(ts.displayPartsToString(text), 'js'));
      examples.set(
        symbol.name,
        blocks.map(({ code }) => code),
      );
    }
  }
  return examples;
}

describe('the example of the export', () => {
  for (const [name, examples] of examplesByExport()) {
    it(`${name} claims something, and runs`, () => {
      expect(examples.join('')).to.contain('// →');
      for (const code of examples) {
        const { status, stderr } = run(code);
        expect(status, stderr).to.equal(0);
      }
    });
  }
});
