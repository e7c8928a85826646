import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  encode,
  expectRoundTrip,
  fixture,
  fromHex,
  hex,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
  runToolForBytes,
} from './support.js';

const entryOf = ({ entries }, tag) => entries.find((entry) => entry.tag === tag);
const valuesOf = ({ entries }) => Object.fromEntries(entries.map(({ tag, value }) => [tag, value]));

/** What libtiff says, warnings included, once it has decoded every strip or tile. */
const infoOf = (tiff) => runTool(encode('tiff', tiff), 'a.tif', 'sh', '-c', 'tiffinfo -D a.tif 2>&1');
const rgbOf = (bytes) => hex(runToolForBytes(bytes, 'a.tif', 'convert', 'a.tif', '-depth', '8', 'rgb:-'));

/** A big-endian file with one directory of these entries, and then the rest. */
const fileOf = (entries, rest = '00000000') =>
  fromHex(`4d4d002a 00000008 ${entries.length.toString(16).padStart(4, '0')} ${entries.join('')} ${rest}`);

describe('tiff', () => {
  itRoundTripsEveryFixture('tiff');

  it('reads big-endian strips as tiffdump reports them', () => {
    const { byteOrder, directories, gaps } = read('tiff', 'strips.tif');
    const values = valuesOf(directories[0]);
    expect([byteOrder, gaps]).to.deep.equal(['big', []]);
    expect(values).to.deep.include({ imageWidth: [20], bitsPerSample: [8, 8, 8], compression: [5], rowsPerStrip: [2] });
    expect(directories[0].strips.map(({ length }) => length))
      .to.have.length(3)
      .and.deep.equal(values.stripByteCounts);
  });

  it('reads the tiles of a BigTIFF', () => {
    const { version, directories } = read('tiff', 'big-tiles.tif');
    expect(version).to.equal(43);
    expect(entryOf(directories[0], 'bitsPerSample')).to.deep.include({ isInline: true, value: [8, 8, 8] });
    expect(directories[0].tiles.map((tile) => tile[0])).to.deep.equal([0x78, 0x78]);
  });

  it('reads sub-directories, each with the tags of its kind', () => {
    const [page] = read('tiff', 'exif.tif').directories;
    const [exif, gps] = ['exif', 'gps'].map((tag) => valuesOf(entryOf(page, tag).directories[0]));
    expect(exif.exposureTime).to.deep.equal([{ numerator: 1, denominator: 250 }]);
    expect(gps.latitude.map(({ numerator }) => numerator)).to.deep.equal([48, 30, 0]);
    expect(latin1(entryOf(page, 'xmp').value)).to.include('Sunrise');
  });

  describe('that is untidy', () => {
    const cases = {
      'text without a NUL': [fileOf(['010f 0002 00000004 61626364']), { value: { raw: 'abcd' } }],
      'text after a NUL': [fileOf(['010f 0002 00000004 61006300']), { value: { raw: 'a\0c\0' } }],
      'text with spare NULs': [fileOf(['010f 0002 00000004 61000000']), { value: 'a' }],
      'text of no bytes': [fileOf(['010f 0002 00000000 00000000']), { value: { raw: '' } }],
      'text in Latin-1': [fileOf(['010f 0002 00000002 e9000000']), { value: '\udce9' }],
      'bytes after a short value': [fileOf(['0100 0003 00000001 0007abcd']), { value: [7], padding: fromHex('abcd') }],
      'an unknown type': [fileOf(['0100 0063 00000009 01020304']), { type: 99, padding: fromHex('01020304') }],
      'values outside the file': [fileOf(['0100 0004 00000002 00001000']), { offset: 0x1000 }],
      'text outside the file': [fileOf(['010f 0002 00000009 00001000']), { count: 9 }],
      'an absurd count': [fileOf(['0100 0004 ffffffff 00000008']), { count: 0xffffffff }],
      'a directory outside the file': [fileOf(['8769 0004 00000001 00001000']), { value: [0x1000] }],
      'a directory at 0': [fileOf(['8825 0004 00000001 00000000']), { value: [0] }],
      'a directory that holds itself': [fileOf(['8769 0004 00000001 00000008']), { value: [8] }],
      'a cut strip': [
        fileOf(['0111 0004 00000001 00000026', '0117 0004 00000001 00000009'], '00000000 0102'),
        { value: [38] },
      ],
      'strips without sizes': [fileOf(['0111 0004 00000001 0000001a'], '00000000 0102'), { value: [26] }],
      'a chain that loops': [fileOf(['0100 0003 00000001 00070000'], '00000008'), { value: [7] }],
      'a chain that leads outside': [fileOf(['0100 0003 00000001 00070000'], 'deadbeef'), { value: [7] }],
      'a chain without its end': [fileOf(['0100 0003 00000001 00070000'], ''), { value: [7] }],
    };
    for (const [name, [bytes, entry]] of Object.entries(cases)) {
      it(`keeps ${name}`, () => {
        expectRoundTrip('tiff', bytes);
        const tiff = decode('tiff', bytes);
        expect(tiff.directories).to.have.length(1);
        expect(tiff.directories[0].entries[0]).to.deep.include(entry);
      });
    }
  });

  for (const name of ['strips.tif', 'big-tiles.tif', 'pages.tif']) {
    it(`takes a new tag in ${name}`, function () {
      requireTool(this, 'tiffinfo');
      const tiff = decode('tiff', concat(fixture('tiff', name), bytesOf('trailer')));
      const { entries } = tiff.directories[0];
      entries.splice(
        entries.findIndex(({ id }) => id > 315),
        0,
        { tag: 'artist', type: 'ascii', value: 'A. Painter' },
      );
      expect(infoOf(tiff)).to.include('Artist: A. Painter\n').and.not.include('Warning');
      expect(rgbOf(encode('tiff', tiff))).to.equal(rgbOf(fixture('tiff', name)));
      expect(latin1(encode('tiff', tiff))).to.include('trailer');
    });
  }

  for (const [index, rest] of [
    '00ff00'.repeat(2) + '0000ff'.repeat(3),
    'ff0000' + '0000ff'.repeat(3),
    'ff0000' + '00ff00'.repeat(2),
  ].entries()) {
    it(`drops page ${index}, and numbers the others anew`, function () {
      requireTool(this, 'tiffinfo');
      const tiff = read('tiff', 'pages.tif');
      tiff.directories.splice(index, 1);
      expect(infoOf(tiff).match(/Page Number: .*|Warning|Error/g)).to.deep.equal([
        'Page Number: 0-2',
        'Page Number: 1-2',
      ]);
      expect(rgbOf(encode('tiff', tiff))).to.equal(rest);
    });
  }

  it('takes a page from another file', function () {
    requireTool(this, 'convert');
    const tiff = read('tiff', 'pages.tif');
    tiff.directories.push(read('tiff', 'strips.tif').directories[0]);
    expect(rgbOf(encode('tiff', tiff))).to.equal(
      rgbOf(fixture('tiff', 'pages.tif')) + rgbOf(fixture('tiff', 'strips.tif')),
    );
  });

  it('takes another strip', function () {
    requireTool(this, 'convert');
    const tiff = read('tiff', 'pages.tif');
    const [page] = tiff.directories;
    entryOf(page, 'imageLength').value = [2];
    page.strips.push(fromHex('010203'));
    expect(rgbOf(encode('tiff', { ...tiff, directories: [page] }))).to.equal('ff0000010203');
  });

  it('moves text into its entry and out of it', function () {
    requireTool(this, 'tiffinfo');
    let tiff = read('tiff', 'exif.tif');
    for (const make of ['Lumen2', 'Lu', 'Lume', '']) {
      entryOf(tiff.directories[0], 'make').value = make;
      expect(infoOf(tiff)).to.include(`Make: ${make}\n`).and.not.include('null byte');
      tiff = decode('tiff', encode('tiff', tiff));
      expect(entryOf(tiff.directories[0], 'make').value).to.equal(make);
    }
  });

  it('writes a new image from the least that describes it', function () {
    requireTool(this, 'convert');
    const short = (tag, ...value) => ({ tag, type: 'short', value });
    const entries = [
      short('imageWidth', 1),
      short('imageLength', 1),
      short('bitsPerSample', 8, 8, 8),
      short('photometricInterpretation', 2),
      { tag: 'stripOffsets', type: 'long' },
      short('samplesPerPixel', 3),
      { tag: 'stripByteCounts', type: 'long' },
    ];
    expect(rgbOf(encode('tiff', { directories: [{ entries, strips: [fromHex('010203')] }] }))).to.equal('010203');
  });
});
