// Writes a typeset out as a module, for places where code cannot be made at run time.
import { printDeclarations } from '../declarations/index.js';
import { Names } from '../declarations/text.js';
import { parseTypeset } from '../io/parse-typeset.js';
import { typesetJson } from '../io/typeset-json.js';
import type { Typeset } from '../typeset/descriptor.js';
import { requireJson } from './json-only.js';
import { programsOf } from './programs.js';

export interface CompileOptions {
  /** What to call the root type in the declarations. The default is `Root`. */
  name?: string;
}

export interface Compiled {
  /** An ES module that exports `read` and `write`, and imports only `bytewright/runtime`. */
  code: string;
  /** The text of its `.d.mts` file. */
  declarations: string;
}

const HEAD = '// Made by `bytewright compile`. Edit the typeset, and compile it again.';

/**
 * Does what `bytewright compile` does. A typeset that has functions in it is refused, with their places.
 *
 * @example
 * ```js
 * import { compile } from 'bytewright/compile';
 *
 * const { code } = compile({ 'jBinary.all': { x: 'int16', y: 'int16' } }, { name: 'Point' });
 * code.includes('export const { read, write }'); // → true
 * ```
 */
export function compile(typeset: Typeset, { name = 'Root' }: CompileOptions = {}): Compiled {
  requireJson(typeset);
  const json = typesetJson(typeset);
  const functions = programsOf(parseTypeset(json) as Typeset).map(
    ({ key, purpose, source }) => `// ${purpose}\n${key}(constants, signals) {\n${source}\n},`,
  );
  const code = [
    `${HEAD}\nimport { define } from 'bytewright/runtime';`,
    `const typeset = \`${json.replace(/[\\`]|\$\{|<\//g, (special) => (special === '</' ? '<\\/' : `\\${special}`))}\`;`,
    indented(`const functions = {\n${functions.join('\n')}\n};`),
    'export const { read, write } = define(typeset, functions);\n',
  ];
  return { code: code.join('\n\n'), declarations: declarationsOf(typeset, name) };
}

function declarationsOf(typeset: Typeset, name: string): string {
  const [root, runtime] = [Names.from(name), "import('bytewright/runtime')"];
  return `${HEAD}\n${printDeclarations(typeset, { name })}
export function read(bytes: ${runtime}.Bytes, options?: ${runtime}.Options): ${root};
export function write(value: ${root}Input, options?: ${runtime}.Options): Uint8Array;\n`;
}

/** Generated code has a statement to a line, so the braces at the ends of lines give the depth. */
function indented(code: string): string {
  let depth = 0;
  const lines = code.split('\n').map((line) => {
    const text = line.trim();
    if (/^\}|(^|; )\}$/.test(text) && !/\{.*\}$/.test(text)) depth = Math.max(depth - 1, 0);
    const margin = '\t'.repeat(depth);
    if (text.endsWith('{')) depth++;
    return margin + text;
  });
  return lines.join('\n');
}
