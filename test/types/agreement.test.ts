import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { FORMATS } from '../../scripts/entries.js';
import { printDeclarations } from '../../src/declarations/index.js';
import { kinds } from '../../src/kinds/index.js';
import { compile } from './compiler.js';
import { difference } from './difference.js';
import { EVERY_KIND, USES } from './every-kind.js';

const typesets = {
  everyKind: EVERY_KIND,
  ...Object.fromEntries(FORMATS.map((name) => [name, JSON.parse(readFileSync(`typesets/${name}.json`, 'utf8'))])),
};

const sourcesOf = (name, typeset) => [
  [`${name}.printed.ts`, printDeclarations(typeset, { name: 'Whole', defaultExport: true })],
  [
    `${name}.ts`,
    `import type { Infer, Input } from 'bytewright';
    import type declared from './${name}.printed.js';
    const typeset = ${JSON.stringify(typeset)} as const;
    export type Inferred = Infer<typeof typeset>;
    export type InferredInput = Input<typeof typeset>;
    export type Printed = Infer<typeof declared>;
    export type PrintedInput = Input<typeof declared>;
    export const writeBack = (value: Inferred): InferredInput => value;
    export const writeBackPrinted = (value: Printed): PrintedInput => value;`,
  ],
];

describe('printed declarations and Infer', () => {
  let compiled;
  before(() => {
    compiled = compile(
      Object.fromEntries(Object.entries(typesets).flatMap(([name, typeset]) => sourcesOf(name, typeset))),
    );
  });
  const differenceIn = (name, a, b) =>
    difference(compiled.checker, compiled.typeOf(`${name}.ts`, a), compiled.typeOf(`${name}.ts`, b));

  for (const name of Object.keys(typesets)) {
    it(`agree on ${name}, and take back what they give`, () => {
      expect(compiled.errorsIn(`${name}.printed.ts`) + compiled.errorsIn(`${name}.ts`)).to.equal('');
      expect(compiled.checker.typeToString(compiled.typeOf(`${name}.ts`, 'Inferred'))).not.to.equal('unknown');
      expect(differenceIn(name, 'Inferred', 'Printed') ?? '').to.equal('');
      expect(differenceIn(name, 'InferredInput', 'PrintedInput') ?? '').to.equal('');
    });
  }

  it('leave no field of a shipped format unknown; a computed one can state its type', () => {
    for (const name of FORMATS)
      expect(
        printDeclarations(typesets[name]).match(/^ *(export type )?[\w"]+(\??:| =) \(?unknown\b.*/gm),
        name,
      ).to.equal(null);
  });

  it('know every built-in kind', () => {
    expect(Object.keys(USES)).to.have.members([...kinds.keys()]);
    const unknownIn = (exported) =>
      compiled
        .typeOf('everyKind.ts', exported)
        .getProperties()
        .filter((field) => compiled.checker.typeToString(compiled.checker.getTypeOfSymbol(field)) === 'unknown')
        .map(({ name }) => name);
    // What `convert` yields is in an expression, which only the printer can read.
    expect(unknownIn('Inferred')).to.deep.equal(['convert']);
    expect(unknownIn('Printed')).to.deep.equal([]);
  });

  it('are compared by a check that can fail', () => {
    expect(differenceIn('gif', 'Inferred', 'PrintedInput')).to.be.a('string');
  });
});
