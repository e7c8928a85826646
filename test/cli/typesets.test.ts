import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { findMismatches } from '../../src/cli/check/mismatches.js';
import { typesets } from '../../src/formats/index.js';
import { bytes, run, scratch, utf16 } from './support.js';

const placesIn = (stderr) => [...stderr.matchAll(/:(\d+:\d+): error: ([^:]+)/g)].map(([, at, path]) => `${at} ${path}`);

describe('bytewright check', () => {
  const file = scratch();

  it('reports every fault at its line and column, whether or not the root reaches it', () => {
    const text = [
      '{ // a comment',
      '"jBinary.littleendian": true,',
      '"jBinary.all": "File",',
      '"File": { "a": "unit8", "b": ["array", "Itme", "a"],',
      '          "c": ["blob", "lenght"] },',
      '"Item": { "x": ["string", 3, "utf-9"] },',
      '"Box": ["define", ["T"], ["sized", "1 +", "T"]],',
      '"Alias": "Nothing",',
      '}',
    ];
    const { stderr, status } = run(['check', file('faulty.json', utf16(text.join('\n')))]);
    expect(placesIn(stderr)).to.deep.equal([
      '2:25 jBinary.littleendian',
      '4:16 File.a',
      '4:40 File.b[1]',
      '5:25 File.c[1]',
      '6:30 Item.x[2]',
      '7:36 Box[2][1]',
      '8:10 Alias',
    ]);
    expect([status, stderr.includes('Did you mean "uint8"?')]).to.deep.equal([1, true]);
  });

  it('accepts entries that make sense only where they are used', () => {
    const typeset = {
      $schema: 'schema',
      about: 'Some words',
      List: 'array',
      Body: ['blob', 'sizeFromOutside'],
      Extended: ['define', ['T', 'n'], ['extend', 'T', { more: ['blob', 'n'] }]],
      Labelled: ['doc', 'Text.', ['define', ['T'], ['enum', 'T', ['a']]]],
    };
    const { stdout, stderr, status } = run(['check', '-'], JSON.stringify(typeset));
    expect([stdout, status]).to.deep.equal(['stdin: ok, 4 named types\n', 0]);
    expect(stderr).to.match(/^stdin: warning: there is no "jBinary.all"/);
  });

  it('finds labels, flags and cases that cannot match', () => {
    const text = [
      '{ "jBinary.all": { "kind": ["enum", "uint8", { "1": "pressure", "300": "wide" }],',
      '"mode": ["flags", 4, { "urgent": 1, "high": 16 }], "tag": ["string", 4], "inner": { "n": 4 },',
      '"a": ["switch", "kind", { "presure": 8, "pressure": 8, "7": 8, "256": 8 }],',
      '"b": ["if", "mode.urgnet || kind == 1 || kind == \'pressure\' || kind == 2", 8],',
      '"c": ["switch", "tag", { "IHDRR": 8, "IEND": 8, "1234": 8 }],',
      '"d": ["until", { "on": ["enum", 8, ["no", "yes"]] }, "includes([\'yes\', \'yse\'], _.on) && inner.n != \'a\'"] } }',
    ];
    const { stderr, status } = run(['check', '-'], text.join('\n'));
    expect([status, ...stderr.match(/(?<=error: \S+ ).*/g)]).to.have.members([
      1,
      'the label "wide" cannot match: its type never gives 300',
      'the flag "high" cannot match: its type never gives 16',
      'this case cannot match: "kind" is never "presure". Did you mean "pressure"?',
      'this case cannot match: "kind" is never 256',
      'there is no flag "urgnet". Did you mean "urgent"?',
      '"kind" reads as "pressure", and never as 1',
      'this case cannot match: "tag" is never "IHDRR"',
      '"on" is never "yse". Did you mean "yes"?',
      '"n" is never "a"',
    ]);
    expect(stderr).to.contain('stdin:3:38: error: jBinary.all.a[2].presure');
  });

  it('finds none in the shipped formats', () => {
    for (const [name, typeset] of Object.entries(typesets))
      expect(
        findMismatches(typeset).map(({ message }) => message),
        name,
      ).to.deep.equal([]);
  });

  it('locates a syntax error, and a file in a code page', () => {
    expect(run(['check', '-'], '{\n "a": 1\n "b": 2 }').stderr).to.match(/^stdin:3:2: error: expected "," or "}"/);
    expect(run(['check', '-'], Buffer.from('{\n"é": 1}', 'latin1')).stderr).to.match(
      /^stdin:2:2: error: .*save it as UTF-8/,
    );
  });
});

describe('typesets that import others, on the command line', () => {
  const file = scratch();

  it('finds them by a shipped name and by a relative path, also when they import each other', () => {
    file('parts/tail.json', { 'jBinary.all': { n: 'uint8', next: ['if', 'n', ['import', '../main.json']] } });
    const main = file('main.json', {
      'jBinary.all': { color: ['import', 'png', ['Color', 'uint8']], tail: ['import', './parts/tail.json'] },
    });
    run(['convert', main, '-o', file('whole.json')]);
    for (const typeset of [main, file('whole.json')]) {
      const { stdout } = run(['dump', '-', '-t', typeset, '-js', 'tail.next.color.blue'], bytes('010203 01 040506 00'));
      expect(stdout).to.equal('6\n');
    }
  });

  it('locates a fault in the file that has it', () => {
    file('faulty.json', '{\n"jBinary.all": "unit8" }');
    const { stderr } = run(['check', file('user.json', { 'jBinary.all': ['import', './faulty.json'] })]);
    expect(stderr).to.contain('faulty.json:2:16: error: jBinary.all: unknown type');
  });
});

describe('Kaitai specs on the command line', () => {
  const file = scratch();
  const spec = (id, type, imports = '') =>
    `meta:\n  id: ${id}\n  imports: [${imports}]\nseq:\n  - id: x\n    type: ${type}\n`;
  let main;

  it('reads malformed text with --lenient', () => {
    const text = file('text.ksy', 'meta: { id: t, encoding: UTF-8 }\nseq: [{ id: s, type: str, size: 1 }]');
    const statuses = [[], ['--lenient']].map((args) => run(['dump', '-', '-t', text, ...args], bytes('ff')).status);
    expect(statuses).to.deep.equal([1, 0]);
  });

  before(() => {
    main = file('specs/main.ksy', utf16(spec('main', 'near', 'near')));
    file('specs/near.ksy', spec('near', 'far', '/common/far'));
    file('good/common/far.ksy', spec('far', 'u2le'));
    file('bad/common/far.ksy', spec('far', 'nope'));
  });

  it('reads with a spec, and with what `convert` makes of it', () => {
    const expected = '{"x":{"x":{"x":513}}}\n';
    expect(
      run(['dump', '-', '--compact', '-t', main, '-I', file('none'), '-I', file('good')], bytes('0102')).stdout,
    ).to.equal(expected);
    const converted = file('main.json', run(['convert', main, '--import-path', file('good')]).stdout);
    expect(run(['dump', '-', '--compact', '-t', converted], bytes('0102')).stdout).to.equal(expected);
  });

  it('shows a fault in the imported file that has it', () => {
    const { stderr, status } = run(['check', main, '-I', file('bad')]);
    expect(stderr).to.contain(`${file('bad/common/far.ksy')}:6:5: error: seq[0].type: unknown type "nope"`);
    expect([status, stderr.includes('6 │     type: nope')]).to.deep.equal([1, true]);
  });

  it('names the flag for an import that it cannot find', () => {
    expect(run(['convert', main]).stderr)
      .to.contain('near.ksy:3:13')
      .and.contain('hint: --import-path');
  });

  it('declares the types of a spec from standard input', () => {
    expect(run(['types', '-', '--name', 'Main'], spec('main', 'u8be')).stdout).to.match(
      /export interface Main \{\s+x: bigint;/,
    );
  });
});

describe('shipped formats on the command line', () => {
  const file = scratch();

  it('lists them with what they are', () => {
    const lines = run(['formats']).stdout.trimEnd().split('\n');
    expect(lines.map((line) => /^(\w+) +\S/.exec(line)?.[1])).to.deep.equal(Object.keys(typesets));
  });

  it('copies one into a file', () => {
    run(['convert', 'zip', '-o', file('zip.json')]);
    expect(JSON.stringify(JSON.parse(readFileSync(file('zip.json'), 'utf8')))).to.equal(JSON.stringify(typesets.zip));
  });

  it('declares no types for a faulty typeset', () => {
    expect(run(['types', '-'], '{"jBinary.all": {"a": "unit8"}}')).to.include({ status: 1, stdout: '' });
  });
});
