// Pax headers and GNU long names, which speak for the entry after them.
import { expect } from 'chai';
import { fromJson, streamItems, toJson, writeItems } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  encode,
  expectRoundTrip,
  fixture,
  latin1,
  read,
  runTool,
  typeset,
} from './support.js';

const LONG_NAME = `${'long-'.repeat(22)}name.txt`;
const OTHER = `${'other-'.repeat(30)}näme.txt`;

const run = (context, tool, bytes, option) =>
  runTool(bytes, 'a.tar', requireTool(context, tool), option, 'a.tar').trimEnd().split('\n');

/** The paths that GNU tar lists, once bsdtar and our own reader have agreed. */
function paths(context, archive) {
  const bytes = encode('tar', archive);
  const listed = run(context, 'tar', bytes, '-tf');
  expect(run(context, 'bsdtar', bytes, '-tf')).to.deep.equal(listed);
  expect(files(decode('tar', bytes)).map(({ path }) => path)).to.deep.equal(listed);
  return listed;
}

const details = (context, archive) => run(context, 'tar', encode('tar', archive), '-tvf');
const files = ({ entries }) => entries.filter(({ type }) => !/^(pax|gnuLong|X)/.test(type));

/** A fixture that has been through JSON, without its Latin-1 name, which tools escape in different ways. */
function open(name) {
  const archive = fromJson(toJson(read('tar', name)));
  archive.entries = archive.entries.filter(({ name }) => !name.latin1);
  return archive;
}

const pax = (records, type = 'paxHeader') => ({
  name: 'header',
  type,
  content: records.map(([key, value]) => ({ key, value })),
});
const longName = (content) => ({ name: 'header', type: 'gnuLongName', content });

describe('tar, with headers that describe an entry', () => {
  for (const [title, headers, path] of [
    [
      'the last of two records',
      [
        pax([
          ['path', 'one'],
          ['path', 'two'],
        ]),
      ],
      'two',
    ],
    ['a pax path before a long name', [pax([['path', 'pax']]), longName('gnu')], 'pax'],
    ['a pax path after a long name', [longName('gnu'), pax([['path', 'pax']])], 'pax'],
    ['a long name before other records', [longName('gnu'), pax([['uid', '7']])], 'gnu'],
    ['a global path', [pax([['path', 'all']], 'paxGlobalHeader')], 'all'],
    ['the header of Solaris', [pax([['path', 'sun']], 'X')], 'sun'],
  ]) {
    it(`applies ${title} as GNU tar does`, function () {
      const bytes = encode('tar', { entries: [...headers, { name: 'short' }] });
      expect(run(this, 'tar', bytes, '-tf')).to.deep.equal([path]);
      expect(decode('tar', bytes).entries.at(-1).path).to.equal(path);
      expectRoundTrip('tar', bytes);
    });
  }

  it('takes an empty pax path for none', () => {
    const bytes = encode('tar', { entries: [pax([['path', '']]), { name: 'short' }] });
    expect(decode('tar', bytes).entries[1].path).to.equal('short');
  });

  it('applies a pax size past a long name, and drops it when the content is resized', function () {
    const entries = [pax([['size', '3']]), longName('gnu'), { name: 'short', content: bytesOf('abc') }];
    const archive = decode('tar', encode('tar', { entries }));
    expect([archive.entries[2].size, latin1(archive.entries[2].content)]).to.deep.equal([0, 'abc']);
    archive.entries[2].content = bytesOf('abcde');
    expect(details(this, archive)[0]).to.match(/ 5 .* gnu$/);
  });

  it('writes new names and links of any length', function () {
    const names = [LONG_NAME, OTHER, 'é'.repeat(51), 'x'.repeat(100), `${LONG_NAME}/`];
    const link = { path: 'link', type: 'symbolicLink', linkName: OTHER };
    const archive = { entries: [...names.map((name) => ({ name })), link] };
    expect(paths(this, archive)).to.deep.equal([...names, 'link']);
    expect(details(this, archive).slice(4).join()).to.match(new RegExp(`^d.*link -> ${OTHER}$`));
  });

  for (const name of ['gnu.tar', 'pax.tar', 'timed.tar']) {
    const rest = () =>
      files(open(name))
        .slice(1)
        .map(({ path }) => path);

    for (const field of ['name', 'path']) {
      for (const path of ['short.txt', OTHER]) {
        it(`follows a ${field} of ${path.length} characters in ${name}`, function () {
          const archive = open(name);
          for (const entry of files(archive).slice(0, 2)) entry[field] = path;
          expect(paths(this, archive)).to.deep.equal([path, path, ...rest().slice(1)]);
        });
      }
    }

    it(`leaves nothing of a removed entry in ${name}`, function () {
      for (const gone of [0, -1]) {
        const archive = open(name);
        const all = files(archive);
        archive.entries = archive.entries.filter((entry) => entry !== all.at(gone));
        expect(paths(this, archive)).to.deep.equal(all.toSpliced(gone, 1).map(({ path }) => path));
        if (gone === 0 && name !== 'gnu.tar') expect(latin1(encode('tar', archive))).not.to.include('long-');
      }
    });

    it(`keeps long names when the headers of ${name} are filtered out or reordered`, function () {
      const archive = open(name);
      expect(paths(this, { entries: files(archive) })).to.deep.equal([LONG_NAME, ...rest()]);
      archive.entries = archive.entries.filter(({ type }) => type !== 'paxGlobalHeader').reverse();
      expect(paths(this, archive)).to.deep.equal([LONG_NAME, ...rest()].reverse());
    });
  }

  it('renames an entry whose path had a prefix', function () {
    const archive = open('ustar.tar');
    archive.entries.at(-1).path = 'leaf.txt';
    expect(paths(this, archive).at(-1)).to.equal('leaf.txt');
  });

  it('follows a new link name', function () {
    const archive = open('gnu.tar');
    archive.entries.at(-1).linkName = 'near';
    expect(details(this, archive)[1]).to.match(/far -> near$/);
  });

  it('drops the records of an edited time and owner, and keeps the others', function () {
    const archive = open('timed.tar');
    Object.assign(archive.entries[1], { modified: 86400, uid: 5, userName: '' });
    expect(details(this, archive)[0]).to.match(/ 5\/staff .* 1970-01-02 /);
    expect(decode('tar', encode('tar', archive)).entries[0].content.map(({ key }) => key)).to.eql(['path', 'atime']);
  });

  it('lets an edit of the header itself stand', function () {
    const [gnu, posix] = [open('gnu.tar'), open('pax.tar')];
    gnu.entries[0].content = posix.entries[1].content[0].value = OTHER;
    gnu.entries[1].name = posix.entries[2].name = 'other-';
    expect([paths(this, gnu)[0], paths(this, posix)[0]]).to.deep.equal([OTHER, OTHER]);
  });

  it('keeps a header that describes nothing', () =>
    expectRoundTrip('tar', fixture('tar', 'gnu.tar').subarray(0, 1024)));

  describe('in a stream', () => {
    async function copy(edit) {
      const [entries, parts] = [[], []];
      for await (const entry of streamItems([fixture('tar', 'timed.tar')], typeset('tar'), 'entries'))
        entries.push(entry);
      const sink = new WritableStream({ write: (part) => void parts.push(part) });
      await writeItems(sink, edit(entries), typeset('tar'), 'entries');
      return concat(...parts);
    }

    it('copies them', async () => expect(await copy((entries) => entries)).to.deep.equal(fixture('tar', 'timed.tar')));

    it('refuses an entry that a header, which is already written, would override', async () => {
      for (const edit of [
        ([header, entry]) => [header, { ...entry, name: 'new' }],
        ([header, entry]) => [header, { ...entry, modified: 0, content: bytesOf('longer content') }],
        ([header]) => [header, { name: 'new' }],
      ]) {
        expect(String(await copy(edit).catch((error) => error))).to.include('edit or drop that header too');
      }
    });
  });
});
