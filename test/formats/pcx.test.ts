import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import {
  concat,
  decode,
  encode,
  expectRoundTrip,
  fixture,
  hex,
  itRoundTripsEveryFixture,
  read,
  runToolForBytes,
} from './support.js';

const expand = (runs) => runs.flatMap((run) => (typeof run === 'number' ? run : Array(run.count).fill(run.value)));
const rgbOf = (bytes) => runToolForBytes(bytes, 'a.pcx', 'convert', 'a.pcx', '-depth', '8', 'rgb:-');

describe('pcx', () => {
  itRoundTripsEveryFixture('pcx');

  it('reads the header as file(1) reports it', () => {
    const { header } = read('pcx', 'planes.pcx');
    expect(header).to.include({ version: 'v30', encoding: 'runLength', bitsPerPixel: 1, planes: 2 });
    expect(header).to.include({ width: 10, height: 3 });
    expect(header.window).to.deep.equal({ xMin: 5, yMin: 7, xMax: 14, yMax: 9 });
  });

  it('reads a window that starts off the screen as pcxtoppm reports it', () => {
    const { header } = read('pcx', 'off-screen.pcx');
    expect(header.window).to.deep.equal({ xMin: -20, yMin: -7, xMax: -11, yMax: -5 });
    expect(header).to.include({ width: 10, height: 3 });
    expect(decode('pcx', fixture('pcx', 'off-screen.pcx').fill(0, 8, 12)).header).to.include({ width: 21, height: 8 });
  });

  it('reads an image wider than 32,767 pixels', () => {
    expect(decode('pcx', fixture('pcx', 'rgb.pcx').fill(0x90, 8, 10)).header.width).to.equal(0x9091);
  });

  it('reads runs and a palette that give the pixels ImageMagick sees', function () {
    requireTool(this, 'convert');
    const { pixels, palette } = read('pcx', 'palette.pcx').image;
    const rgb = expand(pixels).flatMap((index) => Object.values(palette[index]));
    expect(hex(rgb)).to.equal(hex(rgbOf(fixture('pcx', 'palette.pcx'))));
  });

  it('leaves uncompressed pixels as bytes', () => {
    expect(hex(read('pcx', 'uncompressed.pcx').image.pixels)).to.equal('ff'.repeat(4 * 2 * 3));
  });

  it('reads an 8-bit image that has no palette', () => {
    const bytes = fixture('pcx', 'palette.pcx').subarray(0, -769);
    expect(decode('pcx', bytes).image).not.to.have.property('palette');
    expect(expand(decode('pcx', bytes).image.pixels)).to.have.length(20 * 16);
    expectRoundTrip('pcx', bytes);
  });

  it('keeps half a run at the end', () => {
    expectRoundTrip('pcx', concat(fixture('pcx', 'rgb.pcx'), Uint8Array.of(0xff)));
  });

  it('takes another row before the palette', function () {
    requireTool(this, 'convert');
    const pcx = read('pcx', 'palette.pcx');
    pcx.header.window.yMax++;
    pcx.image.pixels.push({ count: 19, value: 200 }, 100);
    pcx.image.palette[200] = { red: 1, green: 2, blue: 3 };
    pcx.image.palette[100] = { red: 4, green: 5, blue: 6 };
    const before = hex(rgbOf(fixture('pcx', 'palette.pcx')));
    expect(hex(rgbOf(encode('pcx', pcx)))).to.equal(`${before}${'010203'.repeat(19)}040506`);
  });

  it('refuses what would not read back', () => {
    for (const run of [192, { count: 64, value: 0 }]) {
      expect(() => encode('pcx', { ...read('pcx', 'rgb.pcx'), image: { pixels: [run] } })).to.throw(
        'INVALID_VALUE at image.pixels[0]',
      );
    }
    const pcx = read('pcx', 'palette.pcx');
    pcx.image.palette.pop();
    expect(() => encode('pcx', pcx)).to.throw('INVALID_VALUE at image');
  });

  it('does not take a gray pixel for the marker of a palette', () => {
    const { header } = read('pcx', 'palette.pcx');
    header.window.yMax = 49;
    const pixels = Array.from({ length: 20 * 50 }, (_, index) => (index === 20 * 50 - 769 ? 12 : 100));
    const bytes = encode('pcx', { header, image: { pixels } });
    expect(decode('pcx', bytes).image).to.deep.equal({ pixels, size: 1000 });
  });

  it('finds the palette of an image that has too few rows', () => {
    const bytes = fixture('pcx', 'palette.pcx').fill(99, 10, 11);
    expect(decode('pcx', bytes).image.palette).to.deep.equal(read('pcx', 'palette.pcx').image.palette);
    expectRoundTrip('pcx', bytes);
  });

  for (const [width, line] of [
    [12, 12],
    [11, 11],
    [11, 12],
    [3, 4],
  ]) {
    it(`takes a width of ${width} in lines of ${line} bytes`, function () {
      requireTool(this, 'convert');
      const pcx = read('pcx', 'rgb.pcx');
      pcx.header.window.xMax = width - 1;
      pcx.image.pixels = Array.from({ length: 4 * 3 }, (_, index) => ({ count: line, value: 1 + (index % 3) }));
      expect(hex(rgbOf(encode('pcx', pcx)))).to.equal('010203'.repeat(width * 4));
    });
  }

  it('keeps its lines when only the window shrinks', () => {
    const pcx = read('pcx', 'rgb.pcx');
    Object.assign(pcx.header.window, { xMax: 2, yMax: 1 });
    expect(decode('pcx', encode('pcx', pcx)).header.bytesPerLine).to.equal(pcx.header.bytesPerLine);
  });

  it('refuses a window that an edit leaves without pixels', () => {
    const pcx = read('pcx', 'palette.pcx');
    pcx.header.window.yMax++;
    expect(() => encode('pcx', pcx)).to.throw('pixels for all rows of the window');
  });
});
