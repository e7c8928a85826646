import { crc32 } from 'node:zlib';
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

const dataOf = (png, type) => png.chunks.filter((chunk) => chunk.type === type).map(({ data }) => data);
const tagsOf = (png, ...tags) => runTool(encode('png', png), 'a.png', 'exiftool', '-s3', ...tags, 'a.png');

describe('png', () => {
  itRoundTripsEveryFixture('png');

  it('reads a palette image as pngcheck reports it', () => {
    const png = read('png', 'text.png');
    expect(png.chunks.map(({ type }) => type)).to.deep.equal(['IHDR', 'PLTE', 'tEXt', 'IDAT', 'IEND']);
    expect(png.chunks[0].data).to.include({ width: 96, height: 64, bitDepth: 2, colorType: 'indexed' });
    expect(png.chunks[1].data).to.have.length(4).and.deep.include({ red: 0xff, green: 0xd1, blue: 0x66 });
    expect(png.chunks[2].data).to.deep.equal({ keyword: 'Title', text: 'Sunrise' });
  });

  it('reads color and density chunks', () => {
    const png = read('png', 'interlaced.png');
    expect(png.chunks[0].data).to.include({ bitDepth: 16, colorType: 'truecolor', interlaceMethod: 'adam7' });
    expect(dataOf(png, 'gAMA')).to.deep.equal([{ gamma: 0.45455 }]);
    expect(dataOf(png, 'cHRM')[0].white).to.deep.equal({ x: 0.3127, y: 0.329 });
    expect(dataOf(png, 'bKGD')).to.deep.equal([{ red: 0x1010, green: 0x2020, blue: 0x3030 }]);
    expect(dataOf(png, 'pHYs')).to.deep.equal([{ x: 4000, y: 4000, unit: 'meter' }]);
  });

  it('reads compressed text, a profile, transparency and a private chunk', () => {
    const png = read('png', 'compressed-text.png');
    const [title, description] = dataOf(png, 'iTXt');
    expect(dataOf(png, 'zTXt')[0].text.value).to.equal('Café '.repeat(20));
    expect(title).to.include({ language: 'ja', translatedKeyword: '題', text: '日の出' });
    expect(description.text.value).to.equal('Восход '.repeat(10));
    expect(latin1(dataOf(png, 'iCCP')[0].profile.value.subarray(36, 40))).to.equal('acsp');
    expect(dataOf(png, 'tRNS')).to.deep.equal([{ alphas: [128] }]);
    expect(dataOf(png, 'prIv')).to.deep.equal([Uint8Array.of(1, 2, 3)]);
  });

  it('reads an animation', () => {
    const png = read('png', 'animation.png');
    expect(dataOf(png, 'acTL')).to.deep.equal([{ frameCount: 2, playCount: 3 }]);
    expect(dataOf(png, 'fcTL')[0]).to.include({ width: 8, height: 6, delayNumerator: 1, delayDenominator: 5 });
    expect(dataOf(png, 'fdAT')[0].sequenceNumber).to.equal(2);
  });

  it('keeps malformed ancillary chunks and trailing bytes', () => {
    const png = read('png', 'text.png');
    const malformed = ['zTXt', 'gAMA', 'tEXt'].map((type) => ({ type, data: bytesOf('wrong') }));
    png.chunks.splice(1, 0, ...malformed);
    const bytes = concat(encode('png', png), bytesOf('more'));
    expect(
      decode('png', bytes)
        .chunks.slice(1, 4)
        .map(({ type, data }) => ({ type, data })),
    ).to.deep.equal(malformed);
    expectRoundTrip('png', bytes);
  });

  it('finds a damaged chunk', () => {
    const bytes = fixture('png', 'text.png');
    bytes[100] ^= 1;
    expect(() => decode('png', bytes)).to.throw('INVALID_DATA at chunks[3].crc');
  });

  it('takes a new text chunk and a shorter one', function () {
    requireTool(this, 'pngcheck');
    const png = read('png', 'text.png');
    png.chunks[2].data.text = 'Dawn';
    png.chunks.splice(3, 0, { type: 'tEXt', data: { keyword: 'Source', text: 'A clear morning' } });
    const report = runTool(encode('png', png), 'a.png', 'pngcheck', '-t', 'a.png');
    expect(report)
      .to.match(/Title:\s+Dawn\n/)
      .and.match(/Source:\s+A clear morning\n/)
      .and.include('OK: a.png');
  });

  it('renumbers an animation that gains a frame', function () {
    requireTool(this, 'ffprobe');
    const png = read('png', 'animation.png');
    png.chunks.splice(-1, 0, ...png.chunks.slice(-3, -1));
    const edited = encode('png', png);
    const count = ['-v', 'error', '-count_frames', '-show_entries', 'stream=nb_read_frames', '-of', 'csv=p=0'];
    expect(runTool(edited, 'a.png', 'ffprobe', ...count, 'a.png')).to.equal('3\n');
    const numbers = decode('png', edited).chunks.flatMap(({ data }) => data?.sequenceNumber ?? []);
    expect(numbers).to.deep.equal([0, 1, 2, 3, 4]);
    expect(dataOf(decode('png', edited), 'acTL')[0].frameCount).to.equal(3);
  });

  it('compresses text that is new or changed', function () {
    requireTool(this, 'exiftool');
    const png = read('png', 'compressed-text.png');
    dataOf(png, 'zTXt')[0].text.value = 'Tea';
    png.chunks.splice(1, 0, { type: 'iTXt', data: { keyword: 'Source', compressed: 1, text: { value: 'Ωmega' } } });
    expect(tagsOf(png, '-Comment', '-Source')).to.equal('Tea\nΩmega\n');
  });

  it('keeps the counts of an animation that were wrong in the file', () => {
    const png = read('png', 'animation.png');
    dataOf(png, 'acTL')[0].frameCount = 9;
    dataOf(png, 'fdAT')[0].sequenceNumber = 7;
    const bytes = encode('png', png);
    expect(dataOf(decode('png', bytes), 'acTL')[0].frameCount).to.equal(9);
    expect(dataOf(decode('png', bytes), 'fdAT')[0].sequenceNumber).to.equal(7);
    expectRoundTrip('png', bytes);
  });

  it('refuses a new keyword that breaks the rules, and keeps one that the file had', () => {
    const png = read('png', 'text.png');
    for (const keyword of ['', 'k'.repeat(80), ' Title', 'Title ', 'Two  spaces', 'Line\nbreak']) {
      png.chunks[2].data.keyword = keyword;
      expect(() => encode('png', png), keyword).to.throw('a keyword of 1 to 79 printable characters');
    }
    const odd = Buffer.from(fixture('png', 'text.png'));
    const at = odd.indexOf('tEXt');
    odd.write(' ', at + 4);
    odd.writeUInt32BE(crc32(odd.subarray(at, at + 17)), at + 17);
    expect(decode('png', odd).chunks[2].data).to.include({ keyword: ' itle', text: 'Sunrise' });
    expectRoundTrip('png', odd);
  });

  it('takes an edit of Exif through its fields or its bytes', function () {
    requireTool(this, 'exiftool');
    const exifOf = ({ chunks }) => chunks.find(({ type }) => type === 'eXIf');
    const [byFields, byBytes] = [read('png', 'exif.png'), read('png', 'exif.png')];
    exifOf(byFields).exif.directories[0].entries[0].value = 'Lumen and Daughters';
    exifOf(byBytes).data = exifOf(decode('png', encode('png', byFields))).data;
    for (const png of [byFields, byBytes]) expect(tagsOf(png, '-Make', '-warning')).to.equal('Lumen and Daughters\n');
  });
});
