import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture, hex } from './support.js';
import { itRoundTripsEveryFixture, read, runTool } from './support.js';

const named = (items, name) => items.find((item) => item.name === name);

/** Its warnings go to standard error and leave its status alone, so they are brought into the output. */
function readelf(context, file, options) {
  const command = `"${requireTool(context, 'readelf')}" --wide --all ${options} a.elf 2>&1`;
  const output = runTool(encode('elf', file), 'a.elf', 'sh', '-c', command);
  expect(output).not.to.match(/Warning|Error/);
  return output;
}

describe('elf', () => {
  itRoundTripsEveryFixture('elf');

  it('reads the sections of an object file, with their names', () => {
    const { identification, header, sections } = read('elf', 'x86-64.o');
    expect(identification).to.include({ bits: 64, byteOrder: 'littleEndian' });
    expect(header).to.include({ type: 'relocatable', machine: 'amd64', sectionCount: 11 });
    expect(sections.slice(0, 5).map(({ name, type, size }) => [name, type, size])).to.deep.equal([
      ['', 'null', 0n],
      ['.text', 'programBits', 20n],
      ['.rela.text', 'relocationsWithAddends', 72n],
      ['.data', 'programBits', 4n],
      ['.bss', 'noBits', 400n],
    ]);
    expect(hex(sections[3].data)).to.equal('07000000');
  });

  it('reads symbols and relocations', () => {
    const { sections } = read('elf', 'x86-64.o');
    const symbols = named(sections, '.symtab').data;
    expect(named(symbols, 'scratch')).to.include({ binding: 'global', type: 'object', section: 4, size: 400n });
    expect(named(symbols, 'step').section).to.equal('undefined');
    expect(sections[2].data[0]).to.deep.equal({ offset: 2n, info: { symbol: 4, type: 4 }, addend: -4n });
  });

  it('reads a 32-bit big-endian executable', () => {
    const { header, segments, sections } = read('elf', 'powerpc.elf');
    expect(header).to.include({ type: 'executable', machine: 'powerPc', entry: 0x10000074 });
    expect(segments[1]).to.include({ type: 'load', offset: 0x7c, address: 0x1000008c, fileSize: 4, alignment: 16 });
    expect(segments[1].flags).to.deep.equal({ read: true, write: true, execute: false });
    expect(named(named(sections, '.symtab').data, 'answer')).to.include({ value: 0x1000008c, binding: 'local' });
  });

  it('reads dynamic entries and notes from sections, or else from segments', () => {
    const { sections } = read('elf', 'x86-64.so');
    const dynamic = named(sections, '.dynamic').data;
    const notes = named(sections, '.note.gnu.build-id').data;
    expect(dynamic[4]).to.deep.equal({ tag: 'stringsSize', value: 39n });
    expect(notes[0]).to.include({ owner: 'GNU', type: 3, dataSize: 20 });
    const { segments } = read('elf', 'no-sections.so');
    expect([segments[2].data, segments[3].data]).to.deep.equal([dynamic, notes]);
  });

  it('takes the section count and the index of the names from section 0 when the header cannot hold them', () => {
    const bytes = fixture('elf', 'powerpc.elf');
    const view = new DataView(bytes.buffer);
    const table = view.getUint32(32);
    view.setUint32(48, 0x0000ffff);
    view.setUint32(table + 20, 6);
    view.setUint32(table + 24, 5);
    const names = decode('elf', bytes).sections.map(({ name }) => name);
    expect(names).to.deep.equal(['', '.text', '.data', '.symtab', '.strtab', '.shstrtab']);
    expectRoundTrip('elf', bytes);
  });

  it('keeps bytes that are appended to the file', () => {
    expectRoundTrip('elf', concat(fixture('elf', 'i386.o'), bytesOf('signature'), new Uint8Array(5)));
  });

  for (const name of ['x86-64.o', 'i386.o']) {
    it(`takes a longer section in ${name}`, function () {
      const file = read('elf', name);
      named(file.sections, '.data').data = bytesOf('Far more than the four bytes that were here');
      const output = readelf(this, file, '--string-dump=.data');
      expect(output)
        .to.include('Far more than the four bytes that were here')
        .and.match(/FUNC +GLOBAL .* next\n/);
    });
  }

  it('takes a new section and a new symbol', function () {
    const file = read('elf', 'x86-64.so');
    const append = (table, text) => {
      const section = named(file.sections, table);
      const offset = section.data.length;
      section.data = concat(section.data, bytesOf(`${text}\0`));
      return offset;
    };
    const symbol = { nameOffset: append('.strtab', 'added'), binding: 'global', type: 'none', section: 'absolute' };
    named(file.sections, '.symtab').data.push({ ...symbol, value: 0x2a });
    file.sections.push({ nameOffset: append('.shstrtab', '.extra'), type: 'programBits', data: bytesOf('New here') });
    expect(readelf(this, file, '--string-dump=.extra'))
      .to.include('New here')
      .and.match(/02a +0 .* ABS added\n/);
  });

  for (const name of ['x86-64.o', 'i386.o', 'mips64el.o']) {
    it(`renames and adds sections and symbols of ${name} by their names alone`, function () {
      const file = read('elf', name);
      const symbols = named(file.sections, '.symtab').data;
      named(file.sections, '.data').name = '.größe';
      named(symbols, 'step').name = 'stride';
      symbols.push({ name: 'added', binding: 'global', type: 'none', section: 'absolute', value: 0x2a });
      file.sections.push({ name: '.extra', type: 'programBits', data: bytesOf('New here') });
      expect(readelf(this, file, '--string-dump=.extra'))
        .to.include('New here')
        .and.match(/\] \.gr.+e +PROGBITS/)
        .and.match(/UND stride\n/)
        .and.match(/ABS added\n/);
    });

    it(`keeps the indexes of ${name} right when a section and a symbol are put first`, function () {
      const file = read('elf', name);
      const listings = () => runTool(encode('elf', file), 'a.o', requireTool(this, 'objdump'), '-rt', 'a.o');
      const before = listings();
      file.sections.splice(1, 0, { name: '.first', type: 'programBits', data: [1] });
      const symbol = { name: 'early', binding: 'local', type: 'none', section: 'absolute', value: 0 };
      named(file.sections, '.symtab').data.splice(1, 0, symbol);
      expect(listings()).to.include(' early\n');
      expect(listings().replace(/.* early\n/, '')).to.equal(before);
      expect(readelf(this, file, '')).to.match(/\[ 1\] \.first/);
    });
  }

  it('drops a section, and refuses to drop a section or a symbol that is in use', function () {
    const without = (edit) => {
      const file = read('elf', 'x86-64.o');
      edit((items, name) => items.splice(items.indexOf(named(items, name)), 1), file.sections);
      return readelf(this, file, '');
    };
    expect(without((drop, sections) => drop(sections, '.note.GNU-stack'))).not.to.match(/\] \.note\.GNU-stack/);
    expect(() => without((drop, sections) => drop(sections, '.data'))).to.throw(/data\[5\]\.section.*was removed/);
    expect(() => without((drop, sections) => drop(named(sections, '.symtab').data, 'counter'))).to.throw(
      /data\[1\]\.info.*was removed/,
    );
  });

  it('refuses to rename a dynamic symbol', () => {
    const file = read('elf', 'x86-64.so');
    named(named(file.sections, '.dynsym').data, 'next').name = 'last';
    expect(() => encode('elf', file)).to.throw(/data\[\d+\]\.name/);
  });

  it('reads the relocations of little-endian MIPS64', () => {
    const { sections } = read('elf', 'mips64el.o');
    const [{ info }] = named(sections, '.rela.data').data;
    expect([named(sections, '.symtab').data[info.symbol].name, info.type]).to.deep.equal(['step', 18]);
  });

  it('keeps a name that is not UTF-8, and what follows the owner of a note', () => {
    const { sections } = read('elf', 'mips64el.o');
    expect(named(sections, '.symtab').data[1].name).to.equal('caf\udce9.c');
    const [attribute, go] = named(sections, '.note.odd').data;
    expect([attribute.owner, hex(attribute.ownerRest)]).to.deep.equal(['XY', '0700']);
    expect(go).to.deep.include({ owner: 'Go', ownerSize: 4 }).and.not.to.have.property('ownerRest');
  });

  it('takes the segment count from section 0 when the header cannot hold it', () => {
    const bytes = fixture('elf', 'powerpc.elf');
    const view = new DataView(bytes.buffer);
    view.setUint16(44, 0xffff);
    view.setUint32(view.getUint32(32) + 28, 2);
    expect(decode('elf', bytes).segments).to.have.length(2);
    expectRoundTrip('elf', bytes);
  });

  it('refuses to lengthen a section that a segment loads', () => {
    const file = read('elf', 'powerpc.elf');
    named(file.sections, '.text').data = new Uint8Array(100);
    expect(() => encode('elf', file)).to.throw(/sections\[1\]\.data.*since a segment loads it/);
  });
});
