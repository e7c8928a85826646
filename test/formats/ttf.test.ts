import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  editInPlace,
  encode,
  expectRoundTrip,
  fixture,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
} from './support.js';

const tableOf = ({ tables }, tag) => tables.find((table) => table.tag === tag);
const dataOf = (font, tag) => tableOf(font, tag).data;

/** The font as XML. fontTools decodes every table for that, and warns of a wrong checksum. */
const dumpOf = (font, ...options) =>
  runTool(encode('ttf', font), 'a.ttf', 'sh', '-c', `fonttools ttx -q ${options.join(' ')} -o - a.ttf 2>&1`);

/** Checks the sums and the alignment that the specification asks for. */
function expectSound(bytes) {
  const sumOf = (part) => {
    const words = Buffer.from(concat(part, new Uint8Array(-part.length & 3)));
    let sum = 0;
    for (let at = 0; at < words.length; at += 4) sum = (sum + words.readUInt32BE(at)) >>> 0;
    return sum;
  };
  expect([sumOf(bytes), bytes.length % 4]).to.deep.equal([0xb1b0afba, 0]);
  for (const { tag, offset, length, checksum } of decode('ttf', bytes).tables) {
    const table = bytes.slice(offset, offset + length);
    expect([sumOf(tag === 'head' ? table.fill(0, 8, 12) : table), offset % 4], tag).to.deep.equal([checksum, 0]);
  }
}

function rename(font, family) {
  for (const record of dataOf(font, 'name').records) if (record.name === 'family') record.text = family;
}

describe('ttf', () => {
  itRoundTripsEveryFixture('ttf');

  it('reads the tables as fontTools reports them', () => {
    const font = read('ttf', 'peak.ttf');
    expect(font.tables.map(({ tag }) => tag).join()).to.equal('OS/2,cmap,glyf,head,hhea,hmtx,loca,maxp,name,post');
    expect(dataOf(font, 'head')).to.include({ unitsPerEm: 1000, xMax: 500, yMax: 700, indexToLocFormat: 'short' });
    expect(dataOf(font, 'hhea')).to.include({ ascender: 800, descender: -200 });
    expect(dataOf(font, 'maxp')).to.include({ numGlyphs: 4, maxPoints: 3 });
    expect(dataOf(font, 'OS/2')).to.include({ weightClass: 400, vendor: 'TEST' });
    expect(dataOf(font, 'OS/2').embedding).to.include({ editable: true, restricted: false });
    const designers = dataOf(font, 'name').records.filter(({ name }) => name === 'designer');
    expect(designers.map(({ platform, text }) => `${platform} ${text}`)).to.deep.equal([
      'macintosh Zoë',
      'windows Zoë',
    ]);
  });

  it('reads the character maps', () => {
    const maps = dataOf(read('ttf', 'peak.otf'), 'cmap').maps.map(({ map }) => map);
    expect(maps.map(({ format }) => format)).to.deep.equal([4, 14, 4, 12]);
    expect(maps[0]).to.deep.include({ startCodes: [0x41, 0xffff], endCodes: [0x42, 0xffff], idDeltas: [-0x40, 1] });
    expect(maps[3].groups[1]).to.deep.equal({ startCode: 0x1f31e, endCode: 0x1f31e, glyphId: 3 });
  });

  it('reads a collection', () => {
    const { fonts } = read('ttf', 'peak.ttc');
    expect(fonts.map(({ flavor }) => flavor)).to.deep.equal(['trueType', 'cff']);
    expect(dataOf(fonts[1], 'maxp')).to.deep.equal({ version: 0x5000, numGlyphs: 4 });
  });

  describe('that is untidy', () => {
    const font = read('ttf', 'peak.ttf');
    const at = (tag, distance) => tableOf(font, tag).offset + distance;
    const spoilt = (offset, byte) => fixture('ttf', 'peak.ttf').fill(byte, offset, offset + 1);
    const cases = {
      'wrong search hints': spoilt(7, 1),
      'a wrong checksum of a table': spoilt(at('glyf', 0), 9),
      'a wrong checksum of the font': spoilt(at('head', 8), 9),
      'padding that is not zero': spoilt(at('head', 55), 9),
      'a malformed head': spoilt(at('head', 12), 9),
      'a name outside its table': spoilt(at('name', 16), 9),
      'a name that is not UTF-16': spoilt(at('name', 102 + 14), 0xd8),
      'text that no name uses': spoilt(at('name', 6 + 12 + 9), 2),
      'a map of an unknown format': spoilt(at('cmap', 37), 99),
      'no padding at the end': fixture('ttf', 'peak.ttf').subarray(0, -2),
      'a trailer': concat(fixture('ttf', 'peak.ttf'), bytesOf('more')),
    };
    for (const [name, bytes] of Object.entries(cases)) it(`keeps ${name}`, () => expectRoundTrip('ttf', bytes));

    it('shows a wrong checksum', () => {
      const { checksum } = tableOf(decode('ttf', cases['a wrong checksum of a table']), 'glyf');
      expect(checksum).to.deep.equal({ incorrect: tableOf(font, 'glyf').checksum });
    });

    it('takes a new name beside text that no name uses', () => {
      const odd = decode('ttf', cases['text that no name uses']);
      const { records } = dataOf(odd, 'name');
      for (const name of ['description', 'vendorUrl']) records.push({ ...records.at(-1), name, text: name });
      const texts = (of) => dataOf(of, 'name').records.map(({ text }) => text);
      expect(texts(decode('ttf', encode('ttf', odd)))).to.deep.equal(texts(odd));
    });
  });

  for (const [name, family] of [
    ['peak.ttf', 'Peak of Dawn'],
    ['peak.ttf', 'Pk'],
    ['peak.otf', 'Peak of Dawn!'],
  ]) {
    it(`renames the family of ${name} to ${family}`, function () {
      requireTool(this, 'fonttools');
      const font = read('ttf', name);
      const others = dumpOf(font, '-x name -x head');
      rename(font, family);
      const names = dumpOf(font, '-t name').match(/(?<=^ {6}).*/gm);
      expect(names.filter((text) => text === family || text === 'Peak')).to.deep.equal([
        family,
        'Peak',
        family,
        'Peak',
      ]);
      expect(dumpOf(font, '-x name -x head')).to.equal(others);
      expectSound(encode('ttf', font));
      expectSound(editInPlace('ttf', name, (value) => rename(value, family)));
    });
  }

  it('renames one font of a collection', function () {
    requireTool(this, 'fonttools');
    const collection = read('ttf', 'peak.ttc');
    rename(collection.fonts[0], 'Peak of Dawn');
    expect(dumpOf(collection, '-y 0')).to.include('Peak of Dawn');
    expect(dumpOf(collection, '-y 1')).to.include('Light').and.not.include('Dawn');
  });

  it('takes new tables and a new name', function () {
    requireTool(this, 'fonttools');
    const font = read('ttf', 'peak.ttf');
    for (const tag of ['zzz1', 'zzz2', 'zzz3', 'zzz4', 'zzz5', 'zzz6']) font.tables.push({ tag, data: bytesOf('own') });
    const record = { platform: 'windows', encodingId: 1, languageId: 0x409, name: 'license', text: 'Free to use' };
    dataOf(font, 'name').records.push(record);
    expect(dumpOf(font)).to.include('Free to use').and.include('<zzz6');
    expect(decode('ttf', encode('ttf', font))).to.include({ searchRange: 256, entrySelector: 4, rangeShift: 0 });
    expectSound(encode('ttf', font));
  });

  it('drops a table', () => {
    const font = read('ttf', 'peak.ttf');
    font.tables.shift();
    expect(latin1(encode('ttf', font))).not.to.include('TEST');
    expectSound(encode('ttf', font));
  });
});
