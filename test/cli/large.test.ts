import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zip } from '../../src/formats/index.js';
import { Binary } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import { bytes, fixture, run, scratch } from './support.js';

describe('the command line on large files', () => {
  const file = scratch();

  it('shows the fields around a blob of 5 GB', () => {
    const size = 5 * 2 ** 30;
    const typeset = file('t.json', { 'jBinary.all': { size: 'uint64', data: ['blob', 'size'], end: 'uint8' } });
    const sparse = openSync(file('sparse'), 'w');
    writeSync(sparse, bytes('0000000140000000'));
    writeSync(sparse, Buffer.of(7), 0, 1, 8 + size);
    closeSync(sparse);
    const shown = (...args) => run([...args, file('sparse'), '-t', typeset]).stdout;
    expect(shown('dump')).to.contain('5,368,709,120 bytes').and.contain('end  7').and.contain('not verified');
    expect(shown('hex', '--offset', `${size + 8}`)).to.match(/^140000008 +07 .* end = 7\n$/);
    expect(run(['set', file('sparse'), 'end=8', '-n', '-t', typeset]).stdout).to.equal('~ end: 7 → 8\n');
  });

  it('reads a large window only if it is shown', () => {
    const item = ['sized', 5000, { n: ['check', 'uint8', '_ < 9'], rest: 'blob' }];
    const typeset = file('t.json', { 'jBinary.all': ['array', item] });
    const data = file('windows', Buffer.concat([Buffer.alloc(5000, 9), Buffer.alloc(5000, 1)]));
    expect(run(['dump', data, '-t', typeset, '-s', '[-1].n']).stdout).to.contain('1388       1  [1].n  1');
    expect(run(['dump', data, '-t', typeset, '-s', '[0].n']).stderr).to.contain('INVALID_DATA at [0].n');
  });

  describe('with an archive whose contents are over the limit for decoding', () => {
    const content = Buffer.alloc(100_000, 'log ');
    const limit = ['--limit-decoded', '1k'];
    let archive;
    before(
      () =>
        (archive = file('logs.zip', Binary.encode({ entries: ['a', 'b'].map((name) => ({ name, content })) }, zip))),
    );

    it('lists it, and extracts an entry', () => {
      expect(run(['dump', archive, '-rs', 'entries[*].name', ...limit]).stdout).to.equal('a\nb\n');
      expect(run(['dump', archive, '-rs', 'entries[1].content', ...limit]).bytes.equals(content)).to.equal(true);
    });

    it('renames an entry', function () {
      expect(run(['set', archive, 'entries[0].name=longer', '-o', file('out.zip'), ...limit]).status).to.equal(0);
      expect(execFileSync(requireTool(this, 'unzip'), ['-p', file('out.zip'), 'longer']).equals(content)).to.equal(
        true,
      );
    });

    it('extracts nothing whose checksum is wrong', () => {
      const data = readFileSync(archive);
      data[data.lastIndexOf('PK\x01\x02') + 16] ^= 1;
      const { status, stderr } = run([
        'dump',
        file('bad.zip', data),
        '-rs',
        'entries[1].content',
        '-o',
        file('kept', 'old'),
      ]);
      expect([status, stderr.includes('crc32'), readFileSync(file('kept'), 'utf8')]).to.deep.equal([1, true, 'old']);
    });
  });

  describe('with a tar in a gzip of two members', () => {
    const tar = readFileSync(fixture('tar/ustar.tar'));
    const data = Buffer.concat([gzipSync(tar.subarray(0, 700)), gzipSync(tar.subarray(700))]);

    it('shows both, and keeps to the gzip for JSON', () => {
      expect(run(['dump', '-'], data).stdout)
        .to.contain('members  2 items')
        .and.contain('"docs/hello.txt"');
      expect(JSON.parse(run(['dump', '-', '--json'], data).stdout).members).to.have.length(2);
    });

    it('reads the tar when it is asked to, or when the format or the path means that', () => {
      const plain = run(['dump', '-', '--json'], tar).stdout;
      for (const args of [['-z'], ['-t', 'tar']])
        expect(run(['dump', '-', '--json', ...args], data).stdout).to.equal(plain);
      expect(run(['dump', '-', '-rs', 'entries[1].name'], data).stdout).to.equal('docs/hello.txt\n');
    });

    it('streams its entries, and says if the gzip is cut', () => {
      const args = ['dump', '-', '--stream', 'entries', '-s', 'name'];
      expect(run(args, data).stdout).to.contain('"docs/hello.txt"\n');
      const { status, stderr } = run(args, data.subarray(0, -30));
      expect([status, stderr]).to.deep.equal([1, 'stdin: error: the gzip data is damaged: unexpected end of file\n']);
    });
  });
});
