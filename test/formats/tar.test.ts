import { expect } from 'chai';
import { Binary } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  decode,
  encode,
  fixture,
  hex,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
  typeset,
} from './support.js';

const LONG_NAME = `${'long-'.repeat(22)}name.txt`;

const tar = (context, value, ...args) =>
  runTool(encode('tar', value), 'a.tar', requireTool(context, 'tar'), '-f', 'a.tar', ...args);

describe('tar', () => {
  itRoundTripsEveryFixture('tar');

  it('reads ustar headers', () => {
    const { entries } = read('tar', 'ustar.tar');
    expect(entries.slice(0, 4).map(({ path, type, size, linkName }) => [path, type, size, linkName])).to.deep.equal([
      ['docs/', 'directory', 0, ''],
      ['docs/hello.txt', 'file', 6, ''],
      ['docs/link', 'symbolicLink', 0, 'hello.txt'],
      ['docs/same.txt', 'hardLink', 0, 'docs/hello.txt'],
    ]);
    expect(entries[1]).to.include({ mode: 0o644, uid: 1000, gid: 50, userName: 'ann', modified: 1700000000 });
    expect(latin1(entries[1].content)).to.equal('hello\n');
    expect(entries[4].path).to.match(/^(folder-\d\d\/){11}leaf\.txt$/);
  });

  it('reads numbers however they are spelt', () => {
    expect(read('tar', 'bsd.tar').entries[0]).to.include({ uid: 501, size: 6, modified: 1700000000 });
    expect(read('tar', 'v7.tar').entries[0]).to.include({ magic: '', uid: 1000, size: 6 });
    expect(read('tar', 'gnu.tar').entries[1]).to.include({ uid: 3000000, modified: -86400 });
  });

  it('applies long names and pax paths', () => {
    const gnu = read('tar', 'gnu.tar').entries;
    expect([gnu[1].path, gnu[2].content, gnu[3].path]).to.deep.equal([LONG_NAME, LONG_NAME, 'far']);
    const [global, ...others] = read('tar', 'pax.tar').entries;
    expect(global.content).to.deep.equal([{ size: 19, key: 'comment', value: 'fixture' }]);
    expect(others.filter(({ type }) => type === 'file').map(({ path }) => path)).to.eql([LONG_NAME, 'grüße.txt']);
  });

  it('tells a Latin-1 name from UTF-8', () => {
    expect(read('tar', 'gnu.tar').entries[4]).to.deep.include({ name: { latin1: 'café.txt' }, path: 'café.txt' });
    expect(read('tar', 'bsd.tar').entries[1].name).to.equal('grüße.txt');
  });

  it('reads the map of a sparse file, which continues after its header', () => {
    const [{ gnu, sparseBlocks }, next] = read('tar', 'sparse.tar').entries;
    const regions = [...gnu.sparseRegions, ...sparseBlocks[0].sparseRegions];
    expect(regions.slice(0, 6).map(({ offset }) => offset / 65536)).to.deep.equal([1, 2, 3, 4, 5, 6]);
    expect([gnu.realSize, next.path]).to.deep.equal([393218, 'grüße.txt']);
  });

  it('refuses content that no longer matches the map of a sparse file', () => {
    const entry = {
      name: 'a',
      magic: 'ustar ',
      type: 'gnuSparseFile',
      gnu: { sparseRegions: [{ offset: 9, size: 3 }] },
    };
    const archive = decode('tar', encode('tar', { entries: [{ ...entry, content: bytesOf('abc') }] }));
    archive.entries[0].content = bytesOf('abcd');
    expect(() => encode('tar', archive)).to.throw('as many bytes as the sparse regions have');
  });

  it('says which header is damaged', () => {
    const bytes = fixture('tar', 'ustar.tar');
    bytes[512] ^= 1;
    expect(() => decode('tar', bytes)).to.throw('entries[1].checksum');
  });

  it('refuses an owner whose name does not fit', () => {
    expect(() => encode('tar', { entries: [{ name: 'a', userName: LONG_NAME }] })).to.throw('entries[0].userName');
  });

  it('gives a new GNU entry the version that GNU tar looks for', function () {
    expect(tar(this, { entries: [{ name: 'a', magic: 'ustar ', userName: 'ann' }] }, '-tv')).to.include('ann/');
  });

  it('reads and writes names in the encoding that the user names', () => {
    const options = { encoding: 'gbk' };
    const bytes = Binary.encode({ entries: [{ name: '文'.repeat(30) }] }, typeset('tar'), options);
    expect(hex(bytes.subarray(0, 4))).to.equal('cec4cec4');
    expect(new Binary(bytes, typeset('tar'), options).readAll().entries[0].path).to.equal('文'.repeat(30));
  });

  for (const name of ['ustar.tar', 'bsd.tar', 'v7.tar']) {
    it(`takes a grown entry and a new one in ${name}`, function () {
      const archive = read('tar', name);
      const text = 'grown\n'.repeat(200);
      archive.entries.find(({ path }) => path === 'docs/hello.txt').content = bytesOf(text);
      archive.entries.push({ name: 'new.txt', content: bytesOf('new\n') });
      expect(tar(this, archive, '-xO', 'docs/hello.txt', 'new.txt')).to.equal(`${text}new\n`);
    });
  }

  it('writes an archive from names and contents alone, with large numbers in base 256', function () {
    const entries = [{ name: 'folder/' }, { name: 'folder/a.txt', uid: 2 ** 31, content: bytesOf('abc') }];
    const listing = tar(this, { entries }, '-tv');
    expect(listing).to.match(/^drwxr-xr-x 0\/0 +0 .* folder\/\n-rw-r--r-- 2147483648\/0 +3 .* folder\/a\.txt\n$/);
  });

  it('counts the digits of a pax record in its own size', function () {
    const paths = [89, 90, 91, 92].map((length) => 'p'.repeat(length));
    const entries = paths.flatMap((value) => [
      { name: 'header', type: 'paxHeader', content: [{ key: 'path', value }] },
      { name: 'short' },
    ]);
    expect(tar(this, { entries }, '-t')).to.equal(`${paths.join('\n')}\n`);
  });
});
