import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { expect } from 'chai';
import * as entry from '../../src/formats/index.js';
import { bytesOf, concat, encode, fixture, fixtureNames, fromHex, typeset } from './support.js';

const { detect, typesets } = entry;
const FORMATS = Object.keys(typesets);

const noise = (seed, size) => createHash('shake128', { outputLength: size }).update(String(seed)).digest();

describe('bytewright/typesets', () => {
  it('exports every typeset by name, alone and in the table', () => {
    const files = readdirSync(new URL('../../typesets/', import.meta.url)).filter((name) => /^\w+\.json$/.test(name));
    expect(FORMATS.map((name) => `${name}.json`)).to.have.members(files);
    expect(entry.default).to.equal(typesets);
    for (const name of FORMATS) expect(entry[name]).to.equal(typesets[name]).and.deep.equal(typeset(name));
  });
});

describe('detect', () => {
  for (const format of FORMATS.filter((name) => name !== 'someip' && name !== 'dns')) {
    it(`recognises each ${format} fixture by its content`, () => {
      expect(fixtureNames(format)).not.to.be.empty;
      for (const name of fixtureNames(format))
        expect(detect(fixture(format, name)), name).to.equal(format === 'pe' ? 'mz' : format);
    });
  }

  it('recognises SOME/IP by the header of Service Discovery, and otherwise only by name', () => {
    expect(detect(fromHex('ffff8100 00000014 00000001 01010200 c0000000 00000000 00000000'))).to.equal('someip');
    const request = fromHex('12340001 00000008 00000001 01010000');
    expect([detect(request), detect(request, 'call.someip')]).to.deep.equal([undefined, 'someip']);
  });

  it('recognises DNS only by name', () => {
    const query = fixture('dns', 'query.dns');
    expect([detect(query), detect(query, 'query.dns')]).to.deep.equal([undefined, 'dns']);
  });

  it('looks behind an ID3 tag and a RIFF header', () => {
    const tag = concat(fromHex('494433 0300 00 00000101'), new Uint8Array(129));
    expect(detect(concat(tag, fixture('flac', 'tagged.flac')))).to.equal('flac');
    expect(detect(concat(bytesOf('RIFF....RMIDdata....'), fixture('midi', 'song.mid')))).to.equal('midi');
  });

  it('does not take a first box of 256 bytes for an icon', () => {
    expect(detect(concat(fromHex('00000100'), bytesOf('ftyp'), new Uint8Array(248).fill(1)))).to.equal('mp4');
  });

  it('recognises a PCX whose window crosses zero, but not one that ends before it starts', () => {
    expect(detect(fixture('pcx', 'off-screen.pcx').fill(0, 8, 12))).to.equal('pcx');
    expect(detect(fixture('pcx', 'planes.pcx').fill(0, 8, 12))).to.equal(undefined);
  });

  it('believes the content over the name', () => {
    expect(detect(fixture('gzip', 'named.gz'), 'archive.tar')).to.equal('gzip');
  });

  it('falls back on the extension, so that a damaged file gets the errors of its format', () => {
    expect(detect(bytesOf('damaged'), 'C:\\Pictures\\PHOTO.PNG')).to.equal('png');
    for (const name of ['png', 'a.txt', 'a.png/b']) expect(detect(bytesOf('damaged'), name)).to.equal(undefined);
  });

  it('lets the name choose between two formats that both fit', () => {
    const program = concat(fixture('elf', 'powerpc.elf'), fixture('zip', 'plain.zip'));
    expect([detect(program), detect(program, 'a.zip')]).to.deep.equal(['elf', 'zip']);
  });

  it('is not misled by the name of the first file in a tar', () => {
    expect(detect(encode('tar', { entries: [{ name: 'GIF89a.txt' }] }))).to.equal('tar');
  });

  it('takes an ArrayBuffer or any view of one', () => {
    const { buffer } = concat(new Uint8Array(3), fixture('midi', 'song.mid'));
    expect([detect(new DataView(buffer, 3)), detect(buffer.slice(3))]).to.deep.equal(['midi', 'midi']);
  });

  it('claims no text', () => {
    for (const start of [
      '',
      '\n',
      'BMW',
      'MZ',
      'ID3 tags',
      'RIFF',
      'PK',
      'MThd',
      'GIF',
      '\ufeff',
      'The free',
      '0',
      'true',
    ]) {
      const text = start + ' is how this ordinary text starts.\n'.repeat(50);
      for (const encoding of ['utf8', 'utf16le']) expect(detect(Buffer.from(text, encoding)), start).to.be.undefined;
    }
  });

  it('claims no empty, constant or random bytes', () => {
    for (const byte of [0, 1, 10, 0xff]) {
      for (const size of [0, 1, 4, 4096]) expect(detect(new Uint8Array(size).fill(byte))).to.be.undefined;
    }
    for (let seed = 0; seed < 200; seed++) {
      expect(detect(noise(seed, 4096)), `seed ${seed}`).to.be.undefined;
      expect(detect(concat(fromHex('fffb9000'), noise(seed, 4096))), `seed ${seed}`).to.be.undefined;
    }
  });
});
