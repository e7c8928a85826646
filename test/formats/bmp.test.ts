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

const rgbOf = (bytes) => hex(runToolForBytes(bytes, 'a.bmp', 'convert', 'a.bmp', '-depth', '8', 'rgb:-'));

describe('bmp', () => {
  itRoundTripsEveryFixture('bmp');

  const reportedByFile = {
    'rgb.bmp': [102, 54, { size: 40, bitsPerPixel: 24, compression: 'none', imageSize: 48 }],
    'os2.bmp': [86, 74, { size: 12, bitsPerPixel: 4 }],
    'palette.bmp': [130, 118, { size: 40, bitsPerPixel: 4, imageSize: 0 }],
    'rle.bmp': [1096, 1078, { bitsPerPixel: 8, compression: 'rle8', imageSize: 18 }],
    'masks.bmp': [102, 66, { bitsPerPixel: 16, compression: 'bitFields', redMask: 0xf800, blueMask: 0x1f }],
    'profile.bmp': [774, 138, { size: 124, colorSpace: 'embeddedProfile' }],
  };
  for (const [name, [fileSize, pixelOffset, header]] of Object.entries(reportedByFile)) {
    it(`reads ${name} as file(1) reports it`, () => {
      const bmp = read('bmp', name);
      expect(bmp).to.include({ fileSize, pixelOffset }).and.not.have.any.keys('gap', 'trailing');
      expect(bmp.header).to.include({ width: 5, height: 3, ...header });
    });
  }

  it('reads palettes of both widths, and a profile', () => {
    expect(read('bmp', 'os2.bmp').palette).to.have.length(16).and.deep.include({ blue: 0, green: 0, red: 255 });
    expect(read('bmp', 'palette.bmp').palette).to.deep.include({ blue: 0, green: 0, red: 255, reserved: 0 });
    expect(latin1(read('bmp', 'profile.bmp').profile.subarray(36, 40))).to.equal('acsp');
  });

  it('keeps a wrong file size and trailing bytes', () => {
    const bytes = concat(fixture('bmp', 'rgb.bmp'), bytesOf('more'));
    expect(decode('bmp', bytes)).to.deep.include({ fileSize: { stated: 102 }, trailing: bytesOf('more') });
    expectRoundTrip('bmp', bytes);
  });

  it('keeps a short OS/2 palette', () => {
    const bmp = read('bmp', 'os2.bmp');
    bmp.palette.length = 3;
    const bytes = encode('bmp', bmp);
    expect(decode('bmp', bytes).palette).to.deep.equal(bmp.palette);
    expectRoundTrip('bmp', bytes);
  });

  it('reads the short and the long header of OS/2 2', () => {
    const bitmap = (rest) => {
      const header = fromHex(`00000000 01000000 01000000 0100 0100 ${rest}`).fill(16 + fromHex(rest).length, 0, 1);
      const start = Uint8Array.of(66, 77, 0, 0, 0, 0, 0, 0, 0, 0, 14 + header.length + 8, 0, 0, 0);
      return concat(start, header, fromHex('00000000 ffffff00 80000000'));
    };
    const [short, long] = [bitmap(''), bitmap(`03000000 04000000 ${'00'.repeat(40)}`)];
    expect(decode('bmp', long).header).to.include({ size: 64, compression: 'huffman', halftoning: 'none' });
    for (const bytes of [short, long]) {
      expect(decode('bmp', bytes)).to.deep.include({ fileSize: 0, pixels: fromHex('80000000') });
      expectRoundTrip('bmp', bytes);
    }
  });

  it('writes a new top-down image from the least that describes it', function () {
    requireTool(this, 'convert');
    const header = { width: 1, height: -2, bitsPerPixel: 24 };
    const bytes = encode('bmp', { header, palette: [], pixels: fromHex('030201 00 060504 00') });
    expect(rgbOf(bytes)).to.equal('010203040506');
    expect(decode('bmp', bytes).fileSize).to.equal(62);
  });

  it('takes a shorter palette and a gap', function () {
    requireTool(this, 'convert');
    const bmp = read('bmp', 'palette.bmp');
    bmp.palette.length = 3;
    bmp.gap = bytesOf('gap');
    const bytes = encode('bmp', bmp);
    expect(rgbOf(bytes)).to.equal(rgbOf(fixture('bmp', 'palette.bmp')));
    expect(decode('bmp', bytes)).to.include({ fileSize: 81, pixelOffset: 69 });
  });

  it('takes another row before the profile', function () {
    requireTool(this, 'exiftool');
    const bmp = read('bmp', 'profile.bmp');
    bmp.header.height++;
    bmp.pixels = concat(bmp.pixels, new Uint8Array(bmp.header.rowSize));
    const tags = ['-ImageHeight', '-ImageLength', '-ProfileFileSignature'];
    expect(runTool(encode('bmp', bmp), 'a.bmp', 'exiftool', '-s3', ...tags, 'a.bmp')).to.equal('4\n64\nacsp\n');
  });

  it('refuses pixels that do not fill the rows', () => {
    const bmp = read('bmp', 'rgb.bmp');
    expect(() => encode('bmp', { ...bmp, pixels: bmp.pixels.subarray(1) })).to.throw('INVALID_VALUE at pixels');
  });

  describe('that is odd', () => {
    const odd = {
      'counts colors and has no palette': ['rgb.bmp', (bytes) => bytes.fill(1, 49, 50)],
      'has fewer colors than its depth and does not count them': [
        'palette.bmp',
        (bytes) => concat(bytes.subarray(0, 66), bytes.subarray(118)).fill(66, 10, 11).fill(0, 46, 47),
      ],
      'gives no offset of its pixels': ['palette.bmp', (bytes) => bytes.fill(0, 10, 14)],
      'gives no size of its compressed pixels': ['rle.bmp', (bytes) => bytes.fill(0, 34, 38)],
    };
    for (const [how, [name, spoil]] of Object.entries(odd)) {
      it(`finds the pixels of one that ${how}`, () => {
        const bytes = spoil(fixture('bmp', name));
        expect(decode('bmp', bytes).pixels).to.deep.equal(read('bmp', name).pixels);
        expectRoundTrip('bmp', bytes);
      });
    }

    it('does without the padding of the last row, but not without a pixel', () => {
      const bytes = fixture('bmp', 'rgb.bmp');
      expect(decode('bmp', bytes.subarray(0, -1)).pixels).to.have.length(47);
      expectRoundTrip('bmp', bytes.subarray(0, -1));
      expect(() => decode('bmp', bytes.subarray(0, -2))).to.throw('END_OF_DATA at pixels');
    });
  });

  it('keeps track of a profile that lies before the pixels', () => {
    const { header, pixels, profile } = read('bmp', 'profile.bmp');
    const early = { ...header, hasProfile: undefined, profileOffset: 124 + 2 };
    const bytes = encode('bmp', { header: early, palette: [], gap: concat(bytesOf('..'), profile), pixels });
    const bmp = decode('bmp', bytes);
    bmp.palette.push({ red: 1, green: 2, blue: 3 });
    const edited = encode('bmp', bmp);
    const start = 14 + decode('bmp', edited).header.profileOffset;
    expect(edited.subarray(start, start + profile.length)).to.deep.equal(profile);
  });

  it('drops a profile', () => {
    const bmp = decode('bmp', encode('bmp', { ...read('bmp', 'profile.bmp'), profile: undefined }));
    expect(bmp).to.include({ fileSize: 186 });
    expect(bmp.header).to.include({ profileOffset: 0, profileSize: 0 });
  });
});
