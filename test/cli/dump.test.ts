import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { bytes, fixture, run, scratch, screen } from './support.js';

const PNG = fixture('png/text.png');

describe('bytewright dump', () => {
  const file = scratch();
  const dump = (root, data, ...args) =>
    run(['dump', '-', '-t', file('t.json', { 'jBinary.all': root }), ...args], data);

  it('draws a tree with the place of each field', () => {
    const root = {
      magic: ['magic', [0x89, 1]],
      high: 3,
      low: 5,
      mode: ['flags', 'uint8', { read: 1, write: 2, run: 4 }],
      double: ['value', 'low * 2'],
      points: ['array', { x: 'int8', y: 'int8' }, 2],
      hidden: ['sized', 2, ['codec', ['xor', 1], { id: 'uint16' }]],
      rest: ['blob', 2],
    };
    expect(dump(root, bytes('8901 25 0d 01ff0203 1101 00ff eeee')).stdout.split('\n').slice(2).join('\n')).to.equal(
      screen(
        ' offset size',
        ' 0000     12  root',
        ' 0000      2  ├─ magic  <89 01>',
        ' 0002     3b  ├─ high  1',
        ' 0002.3   5b  ├─ low  5',
        ' 0003      1  ├─ mode  read | run | 0x8',
        '              ├─ double  10',
        ' 0004      4  ├─ points  2 items',
        ' 0004      2  │  ├─ [0]  { x: 1, y: -1 }',
        ' 0006      2  │  └─ [1]  { x: 2, y: 3 }',
        ' 0008      2  ├─ hidden',
        '+0000      2  │  └─ id  4096 (0x1000)',
        ' 000a      2  └─ rest  2 bytes  00 ff',
        '',
        '2 bytes not described by the typeset, at 0xc.',
      ),
    );
  });

  it('gives no type to a struct that has no name', () => {
    const root = {
      a: ['extend', { n: 'uint8' }],
      b: ['convert', 'uint8', '{ n: _ }', '_.n'],
      c: ['value', '{ n: 3 }'],
    };
    expect(dump(root, bytes('0102')).stdout)
      .to.contain('─ a\n')
      .and.contain('─ b\n')
      .and.contain('─ c\n');
  });

  it('recognises a format by its content, and selects a part', () => {
    const { stdout, status } = run(['dump', '-', '--json', '--select', 'chunks[2].data'], readFileSync(PNG));
    expect([JSON.parse(stdout), status]).to.deep.equal([{ keyword: 'Title', text: 'Sunrise' }, 0]);
  });

  it('gives the place of an item that is counted from the end and lies past those shown', () => {
    expect(run(['dump', PNG, '--items', '1', '-s', 'chunks[-1].type']).stdout).to.contain(
      '0109      4  chunks[4].type  "IEND"',
    );
  });

  it('says what there is when the selected part is not', () => {
    const { stderr, status } = run(['dump', PNG, '-s', 'chunks[0].dat']);
    expect([stderr, status]).to.deep.equal([
      'error: chunks[0] has no field "dat"; it has length, type, data, crc\n',
      2,
    ]);
  });

  describe('with a selection', () => {
    const root = { items: ['array', { kind: 'char', size: 'uint8', body: ['blob', 'size'] }] };
    const data = bytes('61 01 00  62 02 ff0a  61 00');
    const selected = (path) => JSON.parse(dump(root, data, '--json', '-s', path).stdout);

    it('gives a list of all items, or of those that meet a condition', () => {
      expect(selected('items[*].size')).to.deep.equal([1, 2, 0]);
      expect(selected('items[?kind == "a" && _index > 0].size')).to.deep.equal([0]);
      expect(selected('items[?body[1] + 1 == 11].kind')).to.deep.equal(['b']);
      expect(selected('items[*].body[?_ > 0]')).to.deep.equal([255, 10]);
      expect(selected('items[?size > 9]')).to.deep.equal([]);
    });

    it('shows each part with its path and its place, also past the items that are shown', () => {
      expect(dump(root, data, '--items', '1', '-s', 'items[?kind == "a"].size').stdout).to.equal(
        screen(' offset size', ' 0001      1  items[0].size  1', ' 0008      1  items[2].size  0'),
      );
    });

    it('says what is wrong with a condition', () => {
      expect(dump(root, data, '-s', 'items[?knid == "a"]').stderr).to.contain('Did you mean "kind"?');
      expect(dump(root, data, '-s', 'items[?kind ==]')).to.include({ status: 2 });
    });

    it('writes blobs raw, text by the line, and a struct as the bytes that it takes', () => {
      const raw = (path) => dump(root, data, '--raw', '-s', path).bytes;
      expect([raw('items[*].body'), raw('items[*].kind'), raw('items[-2]')]).to.deep.equal([
        bytes('00ff0a'),
        Buffer.from('a\nb\na\n'),
        bytes('6202ff0a'),
      ]);
    });

    it('extracts an entry of an archive to a file', () => {
      run(['dump', fixture('zip/plain.zip'), '-rs', 'entries[?name == "grüße.txt"].content', '-o', file('entry')]);
      expect(readFileSync(file('entry'), 'utf8')).to.equal('hello\n');
    });

    it('reads no further than the selected part', () => {
      const cut = { header: { n: 'uint8' }, rest: ['blob', 100] };
      expect(dump(cut, bytes('07'), '-js', 'header.n')).to.include({ status: 0, stdout: '7\n' });
    });

    it('reads on while what follows may change the selected part', () => {
      const first = (type) => dump(type, bytes('01 02'), '-js', 'a.n').stdout;
      expect(first(['oneOf', { a: { n: 'uint8' }, b: 'uint32' }, { a: { n: 'uint16' } }])).to.equal('258\n');
      expect(first({ a: { n: ['deferred', ['value', '_root.b']] }, b: 'uint8' })).to.equal('1\n');
      expect(first({ a: ['convert', { n: 'uint8' }, '{ n: _.n * 5 }', '{ n: _.n / 5 }'] })).to.equal('5\n');
    });
  });

  it('points to pe for a PE file, and not for a DOS program', () => {
    const hints = ['pe/count.dll', 'mz/program.exe'].map((name) =>
      run(['dump', fixture(name)]).stdout.includes('--typeset pe'),
    );
    expect(hints).to.deep.equal([true, false]);
  });

  it('reads legacy text in the encoding that is named', () => {
    const name = ['string', null, 'legacy'];
    expect(dump(name, bytes('d6d0'), '--json', '--encoding', 'gbk').stdout).to.equal('"中"\n');
    expect(dump(name, bytes('d6d0'), '--encoding', 'nonesuch')).to.include({ status: 2 });
  });

  it('cuts long arrays and blobs short, unless all is asked for', () => {
    const root = { list: ['array', { n: 'uint8' }, 1000], numbers: ['array', 'uint8', 1000], blob: 'blob' };
    const data = Buffer.alloc(12_000, 200);
    const short = dump(root, data).stdout;
    expect(short.match(/… 936 more items/g)).to.have.length(2);
    expect(short).to.contain('10,000 bytes').and.contain('--all').and.have.length.below(5000);
    const all = dump(root, data, '--all').stdout;
    expect(all).to.contain('[999]  { n: 200 }').and.not.contain('…');
    expect(all.match(/ 200\b/g)).to.have.length(2000);
    expect(all.match(/ c8\b/g)).to.have.length(10_000);
  });

  it('keeps the places of only those items that it shows', () => {
    const { stdout, status } = dump(['array', { n: 'uint8' }], Buffer.alloc(5000), '--limit-fields', '200');
    expect([status, stdout.includes('… 4,936 more items')]).to.deep.equal([0, true]);
  });

  it('shows a struct that contains itself once', () => {
    expect(dump({ n: 'uint8', child: { up: ['value', '_parent'] } }, bytes('01')).stdout).to.contain(
      'up  the same as the root',
    );
  });

  it('warns that JSON leaves out bytes which nothing describes', () => {
    const { stdout, stderr, status } = dump({ n: 'uint64' }, bytes('ffffffffffffffff 0102'), '--compact');
    expect([stdout, status]).to.deep.equal(['{"n":{"$int":"18446744073709551615"}}\n', 0]);
    expect(stderr).to.contain('warning: the JSON leaves out 2 bytes');
  });

  it('carries those bytes through build with --unread, in their windows', () => {
    const root = { size: 'uint8', body: ['sized', 'size', { name: 'string0' }] };
    const json = dump(root, bytes('03 6100 ee ff'), '--unread').stdout.replace('"a"', '"abc"');
    expect(run(['build', '-', '-t', file('t.json')], json).bytes).to.deep.equal(bytes('05 61626300 ee ff'));
  });

  describe('of a damaged file', () => {
    it('gives what is whole with --recover, which build and set then take', function () {
      const cut = readFileSync(fixture('pcap/mixed.pcap')).subarray(0, -55);
      const { stdout, stderr, status } = run(['dump', '-', '--recover', '--json'], cut);
      expect([status, JSON.parse(stdout).packets.length]).to.deep.equal([0, 7]);
      expect(stderr).to.match(/^stdin: warning: END_OF_DATA at packets\[7\]/);
      const built = run(['build', '-', '-t', 'pcap'], stdout).bytes;
      const edited = run(['set', '-', '--recover', '--remove', 'packets[0]'], cut).bytes;
      const countIn = (data) => run(['dump', '-', '-rs', 'packets[*].seconds'], data);
      expect(
        [built, edited].map(countIn).map(({ status, stdout }) => [status, stdout.split('\n').length - 1]),
      ).to.deep.equal([
        [0, 7],
        [0, 6],
      ]);
    });

    it('builds a PNG without its end again from recovered JSON', () => {
      const cut = readFileSync(PNG).subarray(0, -12);
      const json = run(['dump', '-', '--recover', '--json'], cut).stdout;
      expect(JSON.parse(json).chunks.map(({ type }) => type)).to.deep.equal(['IHDR', 'PLTE', 'tEXt', 'IDAT']);
      expect(run(['build', '-', '-t', 'png'], json).bytes).to.deep.equal(cut);
    });

    it('shows what was read, the item that failed, and the bytes around the fault', () => {
      const { stdout, stderr, status } = run(['dump', '-', '--items', '1'], readFileSync(PNG).subarray(0, 0x58));
      expect(stdout).to.contain('width  96').and.contain('… 2 more items').and.contain('type  ✗ cannot be read');
      expect(stderr.split('\n')[0]).to.match(/^stdin: error: END_OF_DATA at chunks\[3\]\.type \(offset 86\)/);
      expect(stderr).to.contain(
        screen(
          '  0050  ac 32 00 00 00 a7 49 44                          .2....ID',
          `${' '.repeat(26)}^^ offset 86 (0x56)`,
        ),
      );
      expect(status).to.equal(1);
    });

    it('prints what was read as JSON, deferred fields included', () => {
      const items = ['array', { far: ['deferred', ['at', 50, 'uint8']], n: 'uint8' }, 2];
      const root = { items, last: ['deferred', ['at', 1, { a: 'uint8', b: 'uint8' }]] };
      const { stdout, status } = dump(root, bytes('0102'), '--json');
      expect([JSON.parse(stdout), status]).to.deep.equal([{ items: [{ n: 1 }, { n: 2 }], last: { a: 2 } }, 1]);
    });

    it('names the flag that accepts a wrong checksum', () => {
      const data = readFileSync(PNG);
      data.write('set', 0x4a);
      expect(run(['dump', '-'], data).stderr)
        .to.contain('chunks[2].crc')
        .and.contain('hint: --no-verify');
      expect(run(['dump', '-', '--no-verify', '-js', 'chunks[2].data.text'], data).stdout).to.equal('"Sunsete"\n');
    });

    it('names the flag that lifts a limit', () => {
      const gzip = fixture('gzip/named.gz');
      const { stderr, status } = run(['dump', gzip, '--limit-decoded', '100']);
      expect(stderr)
        .to.contain('LIMIT at members[0].content')
        .and.contain('--limit-decoded N')
        .and.not.contain('limits.');
      expect([status, run(['dump', gzip, '--limit-decoded', '1k']).status]).to.deep.equal([1, 0]);
    });
  });
});
