// Finds the examples in a page of Markdown and turns their `// →` comments into assertions.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

export const PAGES = ['.', 'docs', 'docs/formats'].flatMap((folder) =>
  readdirSync(folder).flatMap((name) => (name.endsWith('.md') ? join(folder, name) : [])),
);

export interface Example {
  /** The line of the page that its code starts on. */
  line: number;
  code: string;
}

export function findExamples(page: string, language: string): Example[] {
  return [...page.matchAll(/^( *)(`{3,})(.*)\n([^]*?)^\1\2 *$/gm)]
    .filter((match) => match[3].trim() === language)
    .map((match) => ({
      line: page.slice(0, match.index).split('\n').length + 1,
      code: match[4].replace(new RegExp(`^${match[1]}`, 'gm'), ''),
    }));
}

const CLAIM = /^\s*\/\/ →(.*)/;

/** Makes each `expression; // → literal` an assertion. The comment may also be on the next line. Lines do not move. */
export function withAssertions(code: string): string {
  const file = ts.createSourceFile('example.js', code, ts.ScriptTarget.Latest, true);
  const claims: { statement: ts.ExpressionStatement; expected: string }[] = [];
  const visit = (node: ts.Node): void => {
    const expected = ts.isExpressionStatement(node) && CLAIM.exec(code.slice(node.end))?.[1];
    if (expected) claims.push({ statement: node, expected });
    else node.forEachChild(visit);
  };
  visit(file);
  if (claims.length !== code.split('// →').length - 1) {
    throw new Error('a "// →" comment follows something other than an expression statement, so nothing checks it');
  }

  const checked = claims.reduceRight((text, { statement, expected }) => {
    const assertion = `$claim((${statement.expression.getText()}), (${expected}));`;
    return text.slice(0, statement.getStart()) + assertion + text.slice(statement.end);
  }, code);
  return `import { deepStrictEqual as $claim } from 'node:assert'; ${checked}`;
}

/** Runs code as a module of its own, from the root of the repository. */
export function run(code: string, line = 1) {
  const input = '\n'.repeat(line - 1) + withAssertions(code);
  return spawnSync(process.execPath, ['--input-type=module'], { input, encoding: 'utf8', timeout: 60_000 });
}
