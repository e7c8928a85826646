import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { requireTool } from '../support/tools.js';
import { bytes, fixture, run, scratch, screen } from './support.js';

const PNG = fixture('png/text.png');

describe('bytewright set', () => {
  const file = scratch();
  const tool = (context, name, ...args) => `${execFileSync(requireTool(context, name), args)}`;
  const set = (root, data, ...args) =>
    run(['set', '-', '-t', file('t.json', { 'jBinary.all': root }), ...args], bytes(data));

  it('changes a field, and says what else it updated', function () {
    const { stdout, status } = run(['set', PNG, 'chunks[2].data.text=Late evening', '-o', file('out.png')]);
    expect([stdout, status]).to.deep.equal([
      screen(
        '~ chunks[2].data.text: "Sunrise" → "Late evening"',
        'Also updated:',
        '~ chunks[2].length: 13 → 18',
        '~ chunks[2].crc: 126987314 → 1669021548',
      ),
      0,
    ]);
    expect(tool(this, 'pngcheck', '-t', file('out.png'))).to.contain('Late evening');
  });

  it('takes text as it is, whatever it looks like', () => {
    for (const text of ['123', 'true', '@home', 'a=b', '"quoted"', '{"a": 1}', '[1]', ' ', ''])
      expect(`${set({ s: 'string' }, '78', `s=${text}`).bytes}`).to.equal(text);
  });

  it('inserts and removes chunks, with every path as the file was read', function () {
    const chunk = '{"type": "tEXt", "data": {"keyword": "Author", "text": "Nobody"}}';
    run(['set', PNG, '--insert', `chunks[-1]=${chunk}`, '--remove', 'chunks[?type == "tEXt"]', '-o', file('out.png')]);
    expect(tool(this, 'pngcheck', '-t', file('out.png')))
      .to.contain('Nobody')
      .and.not.contain('Sunrise');
  });

  it('adds and replaces entries of an archive from files, in place', function () {
    const zip = file('a.zip', readFileSync(fixture('zip/plain.zip')));
    const added = JSON.stringify({ name: 'new.txt', content: { $file: file('new.txt', 'added\n') } });
    const replaced = `entries[?name == "docs/numbers.txt"].content@=${file('other.txt', 'replaced\n')}`;
    expect(run(['set', zip, `entries+=${added}`, replaced, '--in-place']).status).to.equal(0);
    expect(tool(this, 'unzip', '-p', zip, 'docs/numbers.txt', 'new.txt')).to.equal('replaced\nadded\n');
  });

  it('gives an absent field a value, and removes one', () => {
    const gzip = fixture('gzip/named.gz');
    const result = run(['set', gzip, 'members[0].comment=123', '--remove', 'members[0].name']).bytes;
    expect(gunzipSync(result)).to.deep.equal(gunzipSync(readFileSync(gzip)));
    expect([result[3], result.toString('latin1', 10, 14)]).to.deep.equal([0x10, '123\0']);
  });

  it('moves and copies items', () => {
    const root = { list: ['counted', 'uint8', 'uint8'] };
    expect(set(root, '03 0a0b0c', '--move', 'list[0]=-1', '--duplicate', 'list[1]').bytes).to.deep.equal(
      bytes('04 0b0b0c0a'),
    );
  });

  it('keeps bytes that the typeset does not describe', () => {
    expect(set({ a: 'uint8' }, '01 eeff', 'a=0x10').bytes).to.deep.equal(bytes('10 eeff'));
  });

  for (const [edit, status, message] of [
    ['chunks[0].data.bitDepth=300', 1, 'chunks[0].data.bitDepth: expected'],
    ['chunks[0].data.colorType=indexd', 1, 'Did you mean "indexed"?'],
    ['chunks[0].crc=1', 1, 'recomputed'],
    ['chunks[3].data=xyz', 1, 'pairs of hex digits'],
    ['chunks[0].data.widht=1', 2, 'chunks[0].data has no field "widht"; it has width, height'],
    ['chunks[9].type=a', 2, 'chunks has no item 9'],
    ['chunks[?type == "none"].type=a', 2, 'nothing matches'],
    ['chunks[0].data.width', 2, 'expected PATH=VALUE'],
    ['chunks[3].data@=missing.bin', 2, 'cannot read missing.bin'],
  ] as const) {
    it(`refuses ${edit}, and leaves the file as it was`, () => {
      const path = file('copy.png', readFileSync(PNG));
      const result = run(['set', path, 'chunks[2].data.text=Fine', edit, '-i']);
      expect([result.status, result.stdout]).to.deep.equal([status, '']);
      expect(result.stderr).to.contain(message);
      expect(readFileSync(path)).to.deep.equal(readFileSync(PNG));
    });
  }

  it('writes nothing on a dry run', () => {
    const { stdout } = run(['set', PNG, 'chunks[0].data.width=5', '-n', '-o', file('none.png')]);
    expect([stdout.includes('96 → 5'), existsSync(file('none.png'))]).to.deep.equal([true, false]);
  });
});
