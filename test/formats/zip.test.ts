import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, decode, encode, fixture, fixtureNames, hex, latin1, read, runTool, throughJson } from './support.js';

const NUMBERS = Array.from({ length: 100 }, (_, i) => `${i + 1}\n`).join('');

const unzip = (context, bytes, option, ...names) =>
  runTool(bytes, 'a.zip', requireTool(context, 'unzip'), '-P', 'secret', option, 'a.zip', ...names);

/** What must survive when the content is compressed anew. */
const essentials = ({ prefix, entries, end }) => ({
  prefix,
  comment: end.comment,
  entries: entries.map((entry) => [entry.name, entry.flags, entry.modified, entry.unixMode, entry.crc32]),
});

describe('zip', () => {
  for (const name of fixtureNames('zip')) {
    it(`writes ${name} back through JSON`, function () {
      const written = throughJson('zip', fixture('zip', name));
      expect(essentials(decode('zip', written))).to.deep.equal(essentials(read('zip', name)));
      // unzip warns of offsets that were not adjusted.
      if (name !== 'prefixed.zip') expect(unzip(this, written, '-t')).to.include('No errors detected');
    });

    it(`writes ${name} back byte for byte`, () => {
      expect(hex(encode('zip', read('zip', name)))).to.equal(hex(fixture('zip', name)));
    });
  }

  it('reads entries with their content', () => {
    const { entries, end } = read('zip', 'plain.zip');
    expect(entries.map(({ name, method, size, crc32 }) => [name, method, size, crc32])).to.deep.equal([
      ['docs/', 'stored', 0, 0],
      ['docs/numbers.txt', 'deflate', 292, 0x678bf1dc],
      ['grüße.txt', 'stored', 6, 0x363a3020],
    ]);
    expect(latin1(entries[1].content)).to.equal(NUMBERS);
    expect(entries[1].modified).to.deep.equal({ year: 2024, month: 2, day: 29, hour: 12, minute: 34, second: 56 });
    expect(entries[1].extra[0]).to.nested.include({ id: 'timestamps', 'data.times[0]': 1709210096 });
    expect(end.comment).to.equal('An archive');
  });

  it('reads a name that is not UTF-8 as code page 437', () => {
    expect(read('zip', 'cp437.zip').entries[0].name).to.deep.equal({ cp437: 'café.txt' });
  });

  it('reads zip64 records', () => {
    const { entries, end } = read('zip', 'zip64.zip');
    expect([end.zip64.entryCount, entries[0].zip64.size]).to.deep.equal([2n, 292n]);
    expect(latin1(entries[0].content)).to.equal(NUMBERS);
  });

  it('is not misled by the records of an archive that is stored in the archive', () => {
    const inner = read('zip', 'streamed.zip').entries[1];
    expect(inner.descriptor).to.include({ crc32: 0x08c47849, size: 436n });
    expect(decode('zip', inner.content).entries.map(({ name }) => name)).to.eql(['docs/numbers.txt', 'grüße.txt']);
  });

  for (const name of ['prefixed.zip', 'adjusted.zip']) {
    it(`finds the archive behind the script in ${name}`, () => {
      const { prefix, entries } = read('zip', name);
      expect([latin1(prefix), latin1(entries[1].content)]).to.deep.equal(['#!/bin/sh\nexit\n', NUMBERS]);
    });
  }

  for (const name of ['bzip2.zip', 'encrypted.zip']) {
    it(`keeps the content of ${name} as it is stored`, () => {
      const [{ rawContent, compressedSize, content }] = read('zip', name).entries;
      expect([rawContent.length, content]).to.deep.equal([compressedSize, undefined]);
      expect(hex(throughJson('zip', fixture('zip', name)))).to.include(hex(rawContent));
    });
  }

  it('says which entry is damaged', () => {
    const bytes = fixture('zip', 'plain.zip');
    bytes[latin1(bytes).indexOf('hello')] ^= 1;
    expect(() => decode('zip', bytes)).to.throw('entries[2].crc32');
  });

  for (const name of ['plain.zip', 'zip64.zip', 'streamed.zip', 'prefixed.zip']) {
    it(`takes a renamed and grown entry and a new one in ${name}`, function () {
      const archive = read('zip', name);
      const entry = archive.entries.find(({ name }) => name === 'docs/numbers.txt');
      Object.assign(entry, { name: 'a/much/longer/name.txt', content: bytesOf(`${NUMBERS}and many more\n`) });
      archive.entries.unshift({ name: 'new.txt', content: bytesOf('new\n') });
      const written = encode('zip', archive);
      expect(unzip(this, written, '-t')).to.include('No errors detected');
      expect(unzip(this, written, '-p', 'new.txt', entry.name)).to.equal(`new\n${NUMBERS}and many more\n`);
    });
  }

  it('leaves nothing of a dropped entry', function () {
    const archive = read('zip', 'plain.zip');
    archive.entries.splice(0, 2);
    const written = encode('zip', archive);
    expect(unzip(this, written, '-p')).to.equal('hello\n');
    expect(decode('zip', written).entries[0].offset).to.equal(0);
    expect(latin1(written)).not.to.include('docs/');
  });

  it('writes an archive from names and contents alone', function () {
    const entries = [{ name: 'folder/' }, { name: 'folder/é.txt', content: bytesOf('abc') }];
    expect(unzip(this, encode('zip', { entries }), '-l')).to.match(/ 0 .* folder\/\n +3 .* folder\/é\.txt\n/);
  });

  it('keeps the padding with which tools align a file', function () {
    const extra = [{ padding: new Uint8Array(3) }];
    const written = encode('zip', { entries: [{ name: 'a', localHeader: { extra }, content: bytesOf('abc') }] });
    expect(decode('zip', throughJson('zip', written)).entries[0].localHeader.extra).to.deep.equal(extra);
    expect(unzip(this, written, '-p')).to.equal('abc');
  });

  it('becomes zip64 when it is given that end record', function () {
    const archive = read('zip', 'plain.zip');
    archive.end.zip64 = { versionNeeded: 45 };
    const written = encode('zip', archive);
    expect(unzip(this, written, '-t')).to.include('No errors detected');
    expect(decode('zip', written).end).to.nested.include({ entryCount: 3, 'zip64.entryCount': 3n });
  });

  it('writes and reads an empty archive', () => {
    const written = encode('zip', { entries: [] });
    expect(hex(written)).to.equal(`504b0506${'00'.repeat(18)}`);
    expect(decode('zip', written).entries).to.deep.equal([]);
  });
});
