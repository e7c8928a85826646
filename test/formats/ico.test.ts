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

/** The sizes that icotool lists, and any warning, such as of unused bytes. */
const sizesIn = (ico) =>
  runTool(encode('ico', ico), 'a.ico', 'sh', '-c', 'icotool --list a.ico 2>&1')
    .replace(/.*--width=(\d+) --height=(\d+).*\n/g, '$1x$2 ')
    .trim();

describe('ico', () => {
  itRoundTripsEveryFixture('ico');

  it('reads bitmaps and a PNG as icotool reports them', () => {
    const { type, images } = read('ico', 'three.ico');
    expect(type).to.equal('icon');
    expect(images.map(({ width, height }) => [width, height])).to.deep.equal([
      [16, 16],
      [10, 6],
      [0, 0],
    ]);
    expect(images[0].data).to.include({ width: 16, height: 32, bitsPerPixel: 1 });
    expect(images[0].data.palette).to.have.length(2).and.deep.include({ blue: 0, green: 0, red: 255, reserved: 0 });
    expect(images[1].data.pixels).to.have.length(10 * 6 * 4);
    expect(images[1].data.mask).to.have.length(6 * 4);
    expect(latin1(images[2].data)).to.match(/^\x89PNG/);
  });

  it("reads a cursor's hotspot", () => {
    const { type, images } = read('ico', 'pointer.cur');
    expect(type).to.equal('cursor');
    expect(images[0]).to.include({ hotspotX: 3, hotspotY: 5 });
  });

  it('keeps images that are out of order or shared, and trailing bytes', () => {
    const bytes = concat(fixture('ico', 'three.ico'), bytesOf('more'));
    const [first, , third] = [6, 22, 38].map((offset) => bytes.slice(offset, offset + 16));
    bytes.set(concat(third, first, first), 6);
    expectRoundTrip('ico', bytes);
  });

  for (const [index, rest] of ['10x6 256x256', '16x16 256x256', '16x16 10x6'].entries()) {
    it(`drops image ${index}`, function () {
      requireTool(this, 'icotool');
      const ico = read('ico', 'three.ico');
      ico.images.splice(index, 1);
      expect(sizesIn(ico)).to.equal(rest);
    });
  }

  it('takes a new image', function () {
    requireTool(this, 'icotool');
    const ico = read('ico', 'three.ico');
    ico.images.push({ width: 96, height: 64, bitsPerPixel: 32, data: fixture('png', 'text.png') });
    expect(sizesIn(ico)).to.equal('16x16 10x6 256x256 96x64');
  });

  it('takes a taller bitmap before other images and trailing bytes', function () {
    requireTool(this, 'icotool');
    const ico = decode('ico', concat(fixture('ico', 'three.ico'), bytesOf('more')));
    const { data } = ico.images[1];
    ico.images[1].height *= 2;
    Object.assign(data, {
      height: data.height * 2,
      pixels: concat(data.pixels, data.pixels),
      mask: concat(data.mask, data.mask),
    });
    expect(sizesIn(ico)).to.equal('16x16 10x12 256x256');
    expect(latin1(encode('ico', ico))).to.match(/IEND.{4}more$/s);
  });

  it('packs a scattered file once its gaps are deleted', () => {
    const bytes = fixture('ico', 'three.ico');
    const ico = decode('ico', bytes.fill(2, 4, 5));
    expect(ico.gaps).to.have.length(2);
    delete ico.gaps;
    expect(encode('ico', ico)).to.have.length(6 + 2 * 16 + ico.images[0].size + ico.images[1].size);
  });

  it('moves an image of a scattered file when the directory grows', function () {
    requireTool(this, 'identify');
    const bytes = fixture('ico', 'three.ico');
    bytes.set(concat(bytes.subarray(22, 38), bytes.subarray(6, 22)), 6);
    const ico = decode('ico', bytes);
    ico.images.push({ width: 96, height: 64, bitsPerPixel: 32, data: fixture('png', 'text.png') });
    expect(runTool(encode('ico', ico), 'a.ico', 'identify', '-format', '%w ', 'a.ico')).to.equal('10 16 256 96 ');
  });

  it('fills in an entry from its data', () => {
    const ico = read('ico', 'three.ico');
    const [small, alpha, large] = ico.images;
    [small.data, alpha.data] = [alpha.data, small.data];
    large.data = fixture('png', 'text.png');
    ico.images.push({ data: read('ico', 'three.ico').images[2].data });
    const entries = decode('ico', encode('ico', ico)).images;
    expect(entries[0]).to.include({ width: 10, height: 6, bitsPerPixel: 32, colorCount: 0 });
    expect(entries[1]).to.include({ width: 16, height: 16, bitsPerPixel: 1, colorCount: 2 });
    expect(entries[2]).to.include({ width: 96, height: 64 });
    expect(entries[3]).to.include({ width: 0, height: 0 });
  });

  it('keeps an entry that was wrong in the file', () => {
    expectRoundTrip('ico', fixture('ico', 'three.ico').fill(99, 6, 9));
  });

  it("updates a bitmap's size in the way that it was counted", () => {
    for (const [before, after] of [
      [0, 0],
      [240, 120],
      [264, 132],
      [7, 7],
    ]) {
      const ico = read('ico', 'three.ico');
      ico.images[1].data = { ...ico.images[1].data, imageSize: before, _follows: undefined };
      const { images } = decode('ico', encode('ico', ico));
      Object.assign(images[1].data, { height: 6, pixels: new Uint8Array(120), mask: new Uint8Array(12) });
      expect(decode('ico', encode('ico', { type: 'icon', images })).images[1].data.imageSize).to.equal(after);
    }
  });
});
