import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  encode,
  expectRoundTrip,
  fixture,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
} from './support.js';

const DOSBOX = `HOME=. SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy timeout 60 \
  dosbox -c 'mount c .' -c c: -c 'a.exe > out.txt' -c exit >/dev/null && cat OUT.TXT`;
const outputOf = (mz) => runTool(encode('mz', mz), 'a.exe', 'sh', '-c', DOSBOX);

describe('mz', () => {
  itRoundTripsEveryFixture('mz');

  it('reads a program as make.asm lays it out', () => {
    const mz = read('mz', 'program.exe');
    expect(mz.header).to.include({ bytesInLastPage: 70, pages: 1, headerParagraphs: 3, relocationTableOffset: 30 });
    expect(mz.header).to.include({ initialSs: 3, initialSp: 256, minExtraParagraphs: 16 });
    expect(mz.relocations).to.deep.equal([{ offset: 1, segment: 0 }]);
    expect(latin1(mz.image)).to.match(/^\xb8.*Hello\$$/s);
    expect(latin1(mz.overlay)).to.equal('overlay');
  });

  it('ends a stub at the PE header, whatever size it states', () => {
    const mz = read('mz', 'stub.exe');
    expect(mz.header).to.include({ bytesInLastPage: 144, pages: 3 });
    expect(mz.extendedHeader.newHeaderOffset).to.equal(128);
    expect(latin1(mz.image)).to.have.length(64).and.include('cannot be run in DOS mode');
    expect(latin1(mz.overlay)).to.match(/^PE\0\0/);
  });

  it('keeps a stub whose DOS fields are all zero, as in UEFI programs', () => {
    expectRoundTrip('mz', fixture('mz', 'stub.exe').fill(0, 2, 60));
  });

  it("starts a stub's image after its header, however long that is", () => {
    const bytes = fixture('mz', 'stub.exe');
    bytes.copyWithin(96, 64, 96).fill(0, 64, 96);
    bytes[8] = 6;
    expect(decode('mz', bytes).image).to.deep.equal(bytes.subarray(96, 128));
    expectRoundTrip('mz', bytes);
  });

  it('moves the newer header after a longer stub', () => {
    const bytes = encode('mz', { ...read('mz', 'stub.exe'), image: new Uint8Array(200) });
    expect(decode('mz', bytes).extendedHeader).to.include({ newHeaderOffset: 264, newSignature: 'PE' });
  });

  it('does not take a relocation for the offset of a newer header', () => {
    const program = read('mz', 'program.exe');
    const relocations = Array(9).fill({ offset: 66, segment: 0 });
    const bytes = encode('mz', { header: program.header, relocations, image: bytesOf('FI..') });
    bytes.set(bytesOf('LE'), 66);
    expect(decode('mz', bytes)).to.deep.include({ relocations, image: bytesOf('FILE') });
    expectRoundTrip('mz', bytes);
  });

  it('says where a damaged file fails', () => {
    expect(() => decode('mz', fixture('mz', 'program.exe').subarray(0, 60))).to.throw(
      'END_OF_DATA at image (offset 48)',
    );
    // The relocations would lie among the header's own fields.
    expect(() => decode('mz', fixture('mz', 'program.exe').fill(2, 24, 25))).to.throw(
      /at linkerData.*the relocations to start after/,
    );
    expect(() => decode('mz', fixture('mz', 'program.exe').fill(1, 8, 9))).to.throw('a header that is large enough');
    expect(() => decode('mz', fixture('mz', 'program.exe').fill(9, 2, 3))).to.throw('as large as its header');
  });

  it('keeps a last page of more than 512 bytes', () => {
    const bytes = encode('mz', { ...read('mz', 'program.exe'), image: new Uint8Array(600 - 48) });
    bytes.set([600 % 256, 600 >> 8, 1, 0], 2);
    expectRoundTrip('mz', bytes);
  });

  it('states a full last page as 0, and keeps it as 512', () => {
    const bytes = encode('mz', { ...read('mz', 'program.exe'), image: new Uint8Array(1024 - 48) });
    expect(decode('mz', bytes).header).to.include({ bytesInLastPage: 0, pages: 2 });
    bytes.set([0, 2], 2);
    expectRoundTrip('mz', bytes);
  });

  it('writes a program whose sizes and offsets are left out', () => {
    const { bytesInLastPage, pages, relocationCount, headerParagraphs, relocationTableOffset, ...header } = read(
      'mz',
      'program.exe',
    ).header;
    const bytes = encode('mz', { header, relocations: [{ offset: 1, segment: 0 }], image: bytesOf('abc') });
    expect(decode('mz', bytes).header).to.include({
      bytesInLastPage: 35,
      pages: 1,
      relocationCount: 1,
      headerParagraphs: 2,
      relocationTableOffset: 28,
    });
  });

  it('keeps a right checksum right, and a wrong one as it is', () => {
    const sumOf = (bytes) => bytes.reduce((sum, byte, i) => sum + (i % 2 ? byte << 8 : byte), 0) % 0x10000;
    const edited = (bytes) => encode('mz', { ...decode('mz', bytes), image: bytesOf('of an odd length.') });
    const bytes = fixture('mz', 'program.exe').slice(0, 70);
    expect(decode('mz', edited(bytes)).header.checksum).to.equal(0);
    new DataView(bytes.buffer).setUint16(18, 0xffff - sumOf(bytes), true);
    expect(sumOf(edited(bytes))).to.equal(0xffff);
  });

  it('drops all relocations', () => {
    const mz = { ...read('mz', 'program.exe'), relocations: [] };
    expect(decode('mz', encode('mz', mz))).to.deep.include({
      relocations: [],
      linkerData: mz.linkerData,
      image: mz.image,
    });
  });

  it('still runs with more relocations and a longer image', function () {
    requireTool(this, 'dosbox');
    const mz = read('mz', 'program.exe');
    const greeting = 'Good morning. '.repeat(50);
    const code = mz.image.subarray(0, -'Hello$'.length);
    mz.image = concat(code, bytesOf(`${greeting}$`), new Uint8Array(2));
    mz.relocations.unshift(...Array(10).fill({ offset: mz.image.length - 2, segment: 0 }));
    mz.header.initialSs = 48;
    expect(outputOf(mz)).to.equal(greeting);
    expect(latin1(decode('mz', encode('mz', mz)).overlay)).to.equal('overlay');
  });
});
