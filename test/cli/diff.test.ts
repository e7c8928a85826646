import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { zip } from '../../src/formats/index.js';
import { Binary } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import { BIN, bytes, fixture, inShell, run, scratch, screen } from './support.js';

const PNG = fixture('png/text.png');
const CHUNK = '{"type": "tEXt", "data": {"keyword": "A", "text": "b"}}';

describe('bytewright diff', () => {
  const file = scratch();
  const edited = (path, ...edits) => file('edited', run(['set', path, ...edits]).bytes);
  const records = (...args) => JSON.parse(run(['diff', '--json', ...args]).stdout);

  it('says nothing of equal files', () => {
    expect(run(['diff', PNG, '-'], readFileSync(PNG))).to.include({ status: 0, stdout: '', stderr: '' });
  });

  it('leaves out sizes and sums that follow, unless all is asked for', () => {
    const other = edited(PNG, 'chunks[2].data.text=Dusk');
    expect(run(['diff', PNG, other])).to.include({
      status: 1,
      stdout: screen(
        '~ chunks[2].data.text: "Sunrise" → "Dusk"',
        'Left out: 2 fields that only follow from these. --all shows everything.',
      ),
    });
    expect(records(PNG, other, '--all').map(({ path, follows }) => [path, follows])).to.deep.equal([
      ['chunks[2].length', true],
      ['chunks[2].data.text', undefined],
      ['chunks[2].crc', true],
    ]);
  });

  it('takes an inserted item as one change, and pairs the changed one after it', () => {
    const [added, changed, ...rest] = records(
      PNG,
      edited(PNG, '--insert', `chunks[1]=${CHUNK}`, 'chunks[2].data.text=Dusk'),
    );
    expect([added.kind, added.path, rest]).to.deep.equal(['added', 'chunks[1]', []]);
    const paths = { path: 'chunks[3].data.text', oldPath: 'chunks[2].data.text' };
    expect(changed).to.deep.equal({ kind: 'changed', ...paths, before: 'Sunrise', after: 'Dusk' });
  });

  it('sees through the offsets of an archive whose first entry is gone', () => {
    const entries = ['a', 'b', 'c'].map((name) => ({ name, content: Buffer.alloc(99, name) }));
    const archive = file('a.zip', Binary.encode({ entries }, zip));
    const found = records(archive, edited(archive, '--remove', 'entries[0]'));
    expect(found.map(({ kind, path }) => `${kind} ${path}`)).to.deep.equal(['removed entries[0]']);
  });

  it('shows a sum that alone differs', () => {
    const other = file('sum.png', readFileSync(PNG).fill(0, 0x1d, 0x21));
    expect(run(['diff', PNG, other, '--no-verify']).stdout).to.match(/^~ chunks\[0\]\.crc: \d+ → 0\n$/);
  });

  it('compares the bytes that the typeset does not describe', () => {
    const typeset = file('t.json', { 'jBinary.all': { a: 'uint8' } });
    const { stdout, status } = run(['diff', file('a', bytes('01 02')), file('b', bytes('01 03')), '-t', typeset]);
    expect([stdout, status]).to.deep.equal(['~ (undescribed bytes): 1 byte 02 → 1 byte 03\n', 1]);
  });

  it('exits with 2 for any trouble', () => {
    const cut = file('cut.png', readFileSync(PNG).subarray(0, 50));
    const faulty = ['-t', file('faulty.json', { 'jBinary.all': 'unit8' })];
    const all = [[cut], ['missing.png'], [fixture('zip/plain.zip')], [PNG, ...faulty], []];
    expect(all.map((args) => run(['diff', PNG, ...args]).status)).to.deep.equal([2, 2, 2, 2, 2]);
  });

  it('serves git as a diff driver', function () {
    requireTool(this, 'git');
    file('repo/.gitattributes', '*.png diff=bytewright\n');
    file('repo/a.png', readFileSync(PNG));
    const driver = `'${process.execPath}' '${BIN}' diff --git --`;
    const { stdout, status } = inShell(
      `cd '${file('repo')}' && git init -q && git add . && git config diff.bytewright.command "${driver}" && ` +
        `bytewright set a.png 'chunks[2].data.text=Dusk' -iq && cp a.png b.png && git add -N b.png && git diff`,
    );
    expect(status).to.equal(0);
    expect(stdout).to.contain('a/a.png b/a.png\n~ chunks[2].data.text: "Sunrise" → "Dusk"').and.contain('is new');
  });
});
