import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool } from './support.js';

const named = (items, name) => items.find((item) => item.name === name);
const table = (pe, name) => pe.sections.find((section) => section[name])[name];
const resource = (pe, kind) =>
  table(pe, 'resources').entries.find((entry) => entry.kind === kind).directory.entries[0].directory.entries[0]
    .resource;

function binutil(context, pe, tool: string, options: string) {
  const command = `"${requireTool(context, `x86_64-w64-mingw32-${tool}`)}" ${options} a.dll 2>&1`;
  return runTool(encode('pe', pe), 'a.dll', 'sh', '-c', command);
}

const JUDGE = `import pefile
pe = pefile.PE('a.dll')
print(pe.verify_checksum(), [warning for warning in pe.get_warnings() if 'makes up' not in warning])`;

/** pefile checks the sum, and warns of sizes and offsets that a loader may refuse. Debian has it for its own Python. */
function expectSound(context, pe) {
  requireTool(context, 'python3');
  expect(runTool(encode('pe', pe), 'a.dll', '/usr/bin/python3', '-c', JUDGE).trim()).to.equal('True []');
}

describe('pe', () => {
  itRoundTripsEveryFixture('pe');

  it('reads a 64-bit library as make.sh states it', () => {
    const pe = read('pe', 'count.dll');
    expect(pe.header.machine).to.equal('amd64');
    expect(pe.optionalHeader).to.include({ bits: 64, entry: 0x1000, fileAlignment: 512 });
    expect(latin1(pe.sections.find(({ longName }) => longName === '.long_name').data)).to.match(/^text/);
    const { library, names, functions } = table(pe, 'exports');
    expect([library, ...names.map(({ name }) => name)]).to.deep.equal(['count.dll', 'first', 'second', 'third']);
    expect(functions[names[2].index].forwardsTo).to.equal('clock.Tick');
    const [clock] = table(pe, 'imports');
    expect(clock.library).to.equal('clock.dll');
    expect(clock.functions.map(({ name, id }) => name ?? id)).to.deep.equal(['Tick', 7]);
    expect(table(pe, 'debug')[0].data.path).to.equal('count.pdb');
    expect(pe.optionalHeader.checksum).to.be.a('number');
  });

  it('reads the resource tree', () => {
    const pe = read('pe', 'count.dll');
    const [notes] = table(pe, 'resources').entries;
    expect([notes.name, notes.directory.entries[0].name]).to.deep.equal(['NOTES', 'README']);
    expect(resource(pe, 'stringTable').data[1]).to.equal('Open');
    expect(resource(pe, 'version').data.value.fileVersion).to.include({ major: 1, revision: 4 });
  });

  it('reads a 32-bit program', () => {
    const pe = read('pe', 'start32.exe');
    expect(pe.optionalHeader).to.include({ bits: 32, imageBase: 0x400000 });
    expect(named(pe.sections, '.bss')).to.include({ kind: 'zeros', virtualSize: 100, hasData: false });
    expect(table(pe, 'imports')[0].functions[0].name).to.equal('Tick');
  });

  for (const name of ['count.dll', 'start32.exe']) {
    it(`adds a section to ${name}`, function () {
      const pe = read('pe', name);
      pe.sections.push({ name: '.extra', data: bytesOf('New here') });
      expect(binutil(this, pe, 'objdump', '-s -j .extra')).to.include('New here');
      expectSound(this, pe);
      const { imageSize, dataSize } = decode('pe', encode('pe', pe)).optionalHeader;
      expect([imageSize, dataSize]).to.deep.equal([
        pe.optionalHeader.imageSize + 4096,
        pe.optionalHeader.dataSize + 512,
      ]);
    });
  }

  it('moves the sections, the symbols and the debug data when the headers grow', function () {
    const pe = read('pe', 'count.dll');
    for (let i = 0; i < 20; i++) pe.sections.push({ name: `.s${i}`, data: [i] });
    expect(binutil(this, pe, 'objdump', '-x'))
      .to.include('.long_name')
      .and.include('pdb count.pdb')
      .and.match(/ second\n[^]*\) 0x0+5 second\n/);
    expectSound(this, pe);
  });

  it('takes a longer version string and new resources, and moves the relocations out of their way', function () {
    const pe = read('pe', 'count.dll');
    resource(pe, 'version').data.children[0].children[0].children[0].value = 'Sunrise over the hill';
    const languages = { entries: [{ id: 1033, resource: { data: new Uint8Array(5000).fill(7) } }] };
    table(pe, 'resources').entries.splice(2, 0, {
      id: 10,
      directory: { entries: [{ name: 'BIG', directory: languages }] },
    });
    expect(binutil(this, pe, 'windres', '-O rc -J coff -i'))
      .to.include('"ProductName", "Sunrise over the hill"')
      .and.include('"BIG" RCDATA')
      .and.include('17, "Open"');
    expect(binutil(this, pe, 'objdump', '-p')).to.include('DIR64');
    expectSound(this, pe);
  });

  it('drops the resources with their section', function () {
    const pe = read('pe', 'count.dll');
    pe.sections = pe.sections.filter(({ name }) => name !== '.rsrc');
    expect(binutil(this, pe, 'objdump', '-p'))
      .to.match(/ 0+ 0+ Resource Directory/)
      .and.match(/ 0+7000 0+c Base Relocation/);
    expectSound(this, pe);
  });

  it('renames an import, its library and an export', function () {
    const pe = read('pe', 'count.dll');
    const [clock] = table(pe, 'imports');
    clock.library = 'a-better-clock.dll';
    clock.functions[0].name = 'TickOnceMore';
    table(pe, 'exports').names[0].name = 'firstOfAll';
    expect(binutil(this, pe, 'objdump', '-p'))
      .to.include('DLL Name: a-better-clock.dll')
      .and.include('TickOnceMore')
      .and.include('[   0] firstOfAll');
    expectSound(this, pe);
  });

  const refusals = {
    'ascending order': (pe) => (table(pe, 'exports').names[0].name = 'zeroth'),
    'the slot through which': (pe) => table(pe, 'imports')[0].functions.shift(),
    'have not grown past': (pe) => (pe.sections[0].data = new Uint8Array(5000)),
  };
  for (const [words, edit] of Object.entries(refusals)) {
    it(`refuses an edit that would break the program: "${words}"`, () => {
      const pe = read('pe', 'count.dll');
      edit(pe);
      expect(() => encode('pe', pe)).to.throw(words);
    });
  }

  it('keeps a checksum of 0, and sums a file of an odd size', function () {
    const pe = read('pe', 'start32.exe');
    pe.overlay = bytesOf('odd');
    expectSound(this, pe);
    const unsummed = encode('pe', pe).fill(0, 216, 220);
    expect(decode('pe', unsummed).optionalHeader.checksum).to.deep.equal({ incorrect: 0 });
    expectRoundTrip('pe', unsummed);
  });

  it('keeps what is in the padding, and a file that ends early', () => {
    const bytes = fixture('pe', 'start32.exe');
    const { rawOffset, virtualSize } = read('pe', 'start32.exe').sections.at(-1);
    expectRoundTrip(
      'pe',
      concat(bytes, bytesOf('more'))
        .fill(0xcc, rawOffset - 9, rawOffset)
        .fill(1, 1000, 1010),
    );
    for (const size of [virtualSize + 3, virtualSize, 3]) expectRoundTrip('pe', bytes.subarray(0, rawOffset + size));
  });

  it('keeps sections that are out of order, apart, or on the same bytes', () => {
    const { sections } = read('pe', 'count.dll');
    for (const offsets of [
      [1, 0],
      [0, 0],
      [3, 0],
    ]) {
      const bytes = fixture('pe', 'count.dll');
      offsets.forEach((from, i) =>
        new DataView(bytes.buffer).setUint32(392 + i * 40 + 20, sections[from].rawOffset, true),
      );
      expectRoundTrip('pe', bytes);
    }
  });

  it('leaves a resource tree that runs in a circle as bytes', () => {
    const bytes = fixture('pe', 'count.dll');
    const { rawOffset } = named(read('pe', 'count.dll').sections, '.rsrc');
    bytes.set([0, 0, 0, 0x80], rawOffset + 20);
    expect(named(decode('pe', bytes).sections, '.rsrc')).to.have.property('data');
    expect(named(decode('pe', bytes).sections, '.rsrc')).not.to.have.property('resources');
    expectRoundTrip('pe', bytes);
  });
});
