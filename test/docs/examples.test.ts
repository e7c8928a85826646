import { expect } from 'chai';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findExamples, PAGES, run, withAssertions } from './examples.js';

/** The anchors that GitHub gives the headings of a page. */
const anchorsOf = (page: string) =>
  [...page.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

describe('the runner of examples', () => {
  it('passes true claims and fails false ones', () => {
    expect(run('[1,\n2n]; // → [1, 2n]\n({ a: 1 });\n// → { a: 1 }').status).to.equal(0);
    expect(run('1 + 1; // → 3').stderr).to.contain('AssertionError');
  });

  it('refuses a claim that it cannot check', () => {
    expect(() => withAssertions('const a = 1; // → 1')).to.throw('nothing checks it');
  });

  it('finds blocks by language, in lists too', () => {
    const page = '```sh\nls\n```\n\n- item\n  ```js\n  go();\n  ```\n';
    expect(findExamples(page, 'js')).to.deep.equal([{ line: 7, code: 'go();\n' }]);
  });
});

for (const path of PAGES) {
  describe(path, () => {
    const page = readFileSync(path, 'utf8');

    for (const { line, code } of findExamples(page, 'js')) {
      it(`runs the example at line ${line}`, () => {
        const { status, stderr } = run(code, line);
        expect(status, stderr).to.equal(0);
      });
    }

    it('links only to files and headings that exist', () => {
      const prose = page.replace(/(`+)[^]*?\1/g, '');
      const broken = [...prose.matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)/g)].filter(([, file, anchor]) => {
        const target = file ? join(dirname(path), file) : path;
        return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, 'utf8')).includes(anchor));
      });
      expect(broken.map(([link]) => link)).to.deep.equal([]);
    });
  });
}
