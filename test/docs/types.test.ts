import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { findExamples, PAGES } from './examples.js';

const options: ts.CompilerOptions = {
  strict: true,
  // JavaScript has no annotations, so the parameters of an example's own functions may be anything.
  noImplicitAny: false,
  checkJs: true,
  allowJs: true,
  noEmit: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ESNext,
  types: ['node'],
};

/** Gives each typeset in a variable the `as const` that the manual asks of TypeScript programs. */
function withConstTypesets(code: string): string {
  const { statements } = ts.createSourceFile('example.js', code, ts.ScriptTarget.Latest, true);
  return statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.flatMap(({ initializer }) => initializer ?? []))
    .filter((value) => ts.isObjectLiteralExpression(value) && value.getText().includes("'jBinary.all'"))
    .reduceRight(
      (text, value) =>
        `${text.slice(0, value.getStart())}/** @type {const} */ (${value.getText()})${text.slice(value.end)}`,
      code,
    );
}

/** Each example is a module in the root of the repository, where `bytewright` is the built package. */
const examples = PAGES.flatMap((page) =>
  findExamples(readFileSync(page, 'utf8'), 'js').map(({ line, code }) => ({
    page,
    file: resolve(`${page.replace(/\W/g, '-')}-${line}.mjs`).replaceAll('\\', '/'),
    text: '\n'.repeat(line - 1) + withConstTypesets(code),
  })),
);

describe('the JavaScript examples', () => {
  const faulty = {
    page: '',
    file: resolve('faulty.mjs').replaceAll('\\', '/'),
    text: "import { Binary } from 'bytewright';\nnew Binary(1).read('uint8').length;",
  };
  let program: ts.Program;

  before(() => {
    const texts = new Map([...examples, faulty].map(({ file, text }) => [file, text]));
    const host = ts.createCompilerHost(options);
    host.readFile = (path) => texts.get(path) ?? ts.sys.readFile(path);
    program = ts.createProgram([...texts.keys()], options, host);
  });

  const faultsOf = ({ page, file }) =>
    program.getSemanticDiagnostics(program.getSourceFile(file)).map((fault) => {
      const { line } = fault.file!.getLineAndCharacterOfPosition(fault.start!);
      return `${page}:${line + 1} ${ts.flattenDiagnosticMessageText(fault.messageText, ' ').slice(0, 200)}`;
    });

  for (const page of new Set(examples.map((example) => example.page))) {
    it(`of ${page} have no type errors`, () => {
      expect(
        examples
          .filter((example) => example.page === page)
          .flatMap(faultsOf)
          .join('\n'),
      ).to.equal('');
    });
  }

  it('are judged by a check that can fail', () => {
    expect(faultsOf(faulty)).to.have.length(1);
  });
});
