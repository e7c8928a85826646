// What has to follow an edit of a zip, and what has to stay as it was.
import { expect } from 'chai';
import { Binary, fromJson, toJson } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, fixture, hex, latin1, read, runTool, typeset } from './support.js';

const NOON = { year: 2001, month: 6, day: 15, hour: 12, minute: 0, second: 0 };

const run = (context, archive, tool, ...args) =>
  runTool(encode('zip', archive), 'a.zip', requireTool(context, tool), ...args, 'a.zip');

/** A Python expression about `entry`, the first one, once every entry has passed its test. */
function python(context, archive, expression) {
  const script = `import sys, zipfile
archive = zipfile.ZipFile(sys.argv[1]); entry = archive.infolist()[0]
assert archive.testzip() is None; print(${expression})`;
  return run(context, archive, 'python3', '-c', script).trim();
}

function patched(name, patch) {
  const bytes = Buffer.from(fixture('zip', name));
  patch(bytes);
  return new Uint8Array(bytes);
}

function readExactly(bytes) {
  const archive = decode('zip', bytes);
  expect(hex(encode('zip', archive))).to.equal(hex(bytes));
  return archive;
}

describe('zip, edited', () => {
  it('moves the times in extra fields with a new time', function () {
    for (const name of ['plain.zip', 'windows.zip']) {
      const archive = read('zip', name);
      archive.entries[0].modified = NOON;
      expect(run(this, archive, 'bsdtar', '-tvf')).to.match(/^.* Jun 15 {2}2001 /);
      expect(run(this, archive, '7z', 'l')).to.include('2001-06-15 12:00:00');
    }
  });

  it('keeps the time zone of those times, and mends one that was unrelated', () => {
    const timeAfter = (offset) => {
      const archive = read('zip', 'plain.zip');
      archive.entries[0].extra[0].data.times[0] += offset;
      archive.entries[0].modified = NOON;
      return decode('zip', encode('zip', archive)).entries[0].extra[0].data.times[0] - Date.UTC(2001, 5, 15, 12) / 1000;
    };
    expect([timeAfter(-7200), timeAfter(1e6)]).to.deep.equal([-7200, 0]);
  });

  it('refuses a time of day that would lock an encrypted entry, and takes another date', function () {
    const archive = read('zip', 'encrypted.zip');
    Object.assign(archive.entries[0], { name: 'other.txt' }).modified.year = 2001;
    expect(run(this, archive, 'unzip', '-P', 'secret', '-t')).to.include('No errors');
    archive.entries[0].modified.hour = 9;
    expect(() => encode('zip', archive)).to.throw(/entries\[0\]\.modified.*password/);
  });

  it('flags a new name or comment as UTF-8, unless it is in the code page', function () {
    for (const [change, name, flag] of [
      [{ name: 'žába.txt' }, 'žába.txt', 2048],
      [{ name: { cp437: 'é.txt' }, flags: { utf8: true } }, 'é.txt', 0],
      [{ comment: 'é' }, 'a.txt', 2048],
      [{ name: 'b.txt' }, 'b.txt', 0],
    ]) {
      const archive = read('zip', 'windows.zip');
      Object.assign(archive.entries[0], change);
      expect(python(this, archive, 'entry.orig_filename, entry.flag_bits')).to.equal(`${name} ${flag}`);
    }
  });

  it('drops the Unicode path of an old name', function () {
    const archive = read('zip', 'windows.zip');
    expect(run(this, archive, 'unzip', '-Z1')).to.equal('ä.txt\n');
    archive.entries[0].name = 'new.txt';
    expect(run(this, archive, 'unzip', '-Z1')).to.equal('new.txt\n');
  });

  it('marks an entry from Windows as made on Unix when it gets a mode', function () {
    const archive = read('zip', 'windows.zip');
    archive.entries[0].unixMode = 0o100755;
    expect(run(this, archive, 'bsdtar', '-tvf')).to.match(/^-rwxr-xr-x/);
  });

  it('raises the version that is needed with the method', function () {
    const archive = read('zip', 'cp437.zip');
    archive.entries[0].method = 'deflate';
    expect(python(this, archive, 'entry.extract_version, archive.read(entry)')).to.equal("20 b'hello\\n'");
  });

  it('reads and writes unflagged names in the encoding that the user names', () => {
    const options = { encoding: 'shift_jis' };
    const bytes = patched('cp437.zip', (bytes) => {
      for (const at of [bytes.indexOf('caf'), bytes.lastIndexOf('caf')]) bytes.write('93fa967b', at, 'hex');
    });
    const archive = new Binary(bytes, typeset('zip'), options).readAll();
    expect(archive.entries[0].name).to.equal('日本.txt');
    expect(hex(Binary.encode(archive, typeset('zip'), options))).to.equal(hex(bytes));
    archive.entries[0].name = 'é日.txt';
    expect(decode('zip', Binary.encode(archive, typeset('zip'), options)).entries[0].name).to.equal('é日.txt');
  });

  it('keeps stored content aligned, through JSON too, with no more padding than it takes', function () {
    let archive = read('zip', 'aligned.zip');
    archive.entries.push({ name: 'new.bin', method: 'stored', content: bytesOf('<new>') });
    for (let round = 0; round < 5; round++) {
      archive.entries[0].name += 'x';
      const bytes = encode('zip', fromJson(toJson(archive)));
      const at = (text) => latin1(bytes).indexOf(text);
      expect([at('<table>') % 4, at('<native>'), at('<new>') % 4]).to.deep.equal([0, 1024, 0]);
      archive = decode('zip', bytes);
    }
    expect(python(this, archive, 'len(archive.namelist())')).to.equal('4');
    expect(run(this, archive, 'unzip', '-t')).to.include('No errors');
  });

  it('aligns an entry that asks for it, and no other', () => {
    const entries = ['a', 'b'].map((name) => ({ name, method: 'stored', content: bytesOf(`<${name}>`) }));
    const text = latin1(encode('zip', { entries: [entries[0], { ...entries[1], alignment: 4096 }] }));
    expect([text.indexOf('<a>'), text.indexOf('<b>')]).to.deep.equal([31, 4096]);
  });
});

describe('zip, with oddities', () => {
  it('reads a folder that is marked as deflated but has no bytes', function () {
    const archive = readExactly(
      patched('plain.zip', (bytes) => (bytes[8] = bytes[bytes.indexOf('PK\x01\x02') + 10] = 8)),
    );
    expect(archive.entries[0].content).to.have.length(0);
    archive.entries[0].content = bytesOf('abc');
    expect(python(this, archive, 'archive.read(entry)')).to.equal("b'abc'");
  });

  it('reads a comment that is shorter than stated', () => {
    expect(readExactly(fixture('zip', 'plain.zip').slice(0, -3)).end.comment).to.equal('An arch');
  });

  it('is not misled by signatures in the comment, nor by a long trailer', () => {
    const archive = read('zip', 'plain.zip');
    archive.end.comment = `PK\x05\x06${'x'.repeat(30)}PK\x05\x06`;
    expect(readExactly(encode('zip', archive)).entries).to.have.length(3);
    expect(readExactly(concat(fixture('zip', 'plain.zip'), new Uint8Array(70000))).entries).to.have.length(3);
  });

  it('keeps a local header that differs, until the entry is edited', () => {
    const archive = readExactly(patched('plain.zip', (bytes) => bytes.fill(45, 4, 5).write('\\', 34)));
    archive.entries[1].name = 'other';
    const local = () => decode('zip', encode('zip', archive)).entries[0].localHeader;
    expect(local()).to.include({ versionNeeded: 45, name: 'docs\\' });
    archive.entries[0].name = 'new/';
    expect(local()).to.include({ versionNeeded: 10, name: 'new/' });
  });

  it('keeps unused bytes between entries', function () {
    const archive = read('zip', 'plain.zip');
    archive.entries[1].unused = bytesOf('unused');
    expect(python(this, archive, 'len(archive.namelist())')).to.equal('3');
    expect(latin1(readExactly(encode('zip', archive)).entries[1].unused)).to.equal('unused');
  });

  it('leaves files in another order than that of the directory, until one changes its size', function () {
    const { entries, directoryStart, endOffset } = read('zip', 'plain.zip');
    const bytes = fixture('zip', 'plain.zip');
    const last = endOffset - 46 - entries[2].nameSize - entries[2].extraSize;
    bytes.set(concat(bytes.subarray(last, endOffset), bytes.subarray(directoryStart, last)), directoryStart);
    const archive = readExactly(bytes);
    archive.entries[1].name = 'a/longer/name/';
    expect(python(this, archive, 'entry.header_offset, archive.read(entry)')).to.equal("0 b'hello\\n'");
  });

  it('says that a file which is cut short has no end record', () => {
    expect(() => decode('zip', fixture('zip', 'plain.zip').subarray(0, 500))).to.throw('an end record');
  });
});
