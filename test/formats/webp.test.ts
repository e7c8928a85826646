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
  read,
  runTool,
  runToolForBytes,
} from './support.js';

const dataOf = ({ chunks }, id) => chunks.find((chunk) => chunk.id === id).data;
const infoOf = (webp) => runTool(encode('webp', webp), 'a.webp', 'webpinfo', '-diag', 'a.webp');
const pixelsOf = (bytes) => hex(runToolForBytes(bytes, 'a.webp', 'dwebp', '-quiet', '-pam', 'a.webp', '-o', '-'));
const exif = { directories: [{ entries: [{ tag: 'artist', type: 'ascii', value: 'A. Painter' }] }] };

describe('webp', () => {
  itRoundTripsEveryFixture('webp');

  it('reads simple images as webpinfo reports them', () => {
    expect(dataOf(read('webp', 'lossy.webp'), 'VP8 ')).to.include({ width: 12, height: 8, isInterframe: false });
    expect(dataOf(read('webp', 'lossless.webp'), 'VP8L')).to.include({ width: 12, height: 8, hasAlpha: true });
  });

  it('reads an animation', () => {
    const { extended, chunks } = read('webp', 'animation.webp');
    expect(extended).to.include({ width: 12, height: 8 });
    expect(chunks[0].data.loopCount).to.equal(3);
    expect(chunks.slice(1).map(({ data }) => data.duration)).to.deep.equal([40, 70]);
    expect(chunks[2].data.chunks.map(({ id }) => id)).to.deep.equal(['ALPH', 'VP8 ']);
  });

  it('reads metadata', () => {
    const webp = read('webp', 'metadata.webp');
    expect(webp.extended.flags).to.deep.equal({ icc: false, alpha: true, exif: true, xmp: true, animation: false });
    expect(dataOf(webp, 'EXIF').exif.directories[0].entries[0]).to.include({ tag: 'make', value: 'Lumen' });
    expect(dataOf(webp, 'XMP ').packet).to.include('Sunrise');
  });

  it('reads Exif that starts as it does in JPEG', () => {
    const webp = read('webp', 'metadata.webp');
    dataOf(webp, 'EXIF').identifier = 'Exif\0\0';
    expect(dataOf(decode('webp', encode('webp', webp)), 'EXIF')).to.deep.equal(dataOf(webp, 'EXIF'));
  });

  describe('that is untidy', () => {
    const lossless = () => fixture('webp', 'lossless.webp');
    const cases = {
      'a trailer': concat(lossless(), bytesOf('more than a chunk header')),
      'a size that is too large': lossless().fill(200, 4, 5),
      'no padding at the end': lossless().subarray(0, -1),
      'padding that is not zero': lossless().fill(7, -1),
      'a chunk that nothing announces': concat(lossless(), bytesOf('JUNK'), fromHex('02000000 0102')).fill(66, 4, 5),
      'wrong flags': fixture('webp', 'metadata.webp').fill(0x21, 20, 21),
    };
    for (const [name, bytes] of Object.entries(cases)) {
      it(`keeps ${name}`, () => {
        expect(decode('webp', bytes).chunks.some(({ data }) => data.width === 12)).to.equal(true);
        expectRoundTrip('webp', bytes);
      });
    }
  });

  for (const name of ['lossy.webp', 'lossless.webp']) {
    it(`adds Exif to ${name}, with the header that announces it`, function () {
      for (const tool of ['webpinfo', 'dwebp', 'exiftool']) requireTool(this, tool);
      const webp = read('webp', name);
      webp.chunks.push({ id: 'EXIF', data: { exif } });
      const bytes = encode('webp', webp);
      expect(infoOf(webp)).to.include('EXIF: 1').and.include('No error detected').and.not.include('Warning');
      expect(runTool(bytes, 'a.webp', 'exiftool', '-s3', '-Artist', 'a.webp')).to.equal('A. Painter\n');
      expect(pixelsOf(bytes)).to.equal(pixelsOf(fixture('webp', name)));
    });
  }

  it('adds Exif to an animation, and drops a frame', function () {
    requireTool(this, 'webpinfo');
    const webp = read('webp', 'animation.webp');
    webp.chunks.splice(2, 1, { id: 'EXIF', data: { exif } });
    expect(infoOf(webp)).to.include('EXIF: 1').and.include('No error detected');
  });

  it('clears the flags of the chunks that go', function () {
    requireTool(this, 'webpinfo');
    const webp = read('webp', 'metadata.webp');
    webp.chunks = webp.chunks.filter(({ id }) => id === 'VP8 ');
    expect(infoOf(webp))
      .to.match(/Alpha: 0\s+EXIF: 0\s+XMP: 0/)
      .and.include('No error detected');
  });

  it('takes an image of another size', function () {
    requireTool(this, 'webpinfo');
    const webp = read('webp', 'metadata.webp');
    webp.chunks.splice(0, 2, ...read('webp', 'animation.webp').chunks[2].data.chunks);
    expect(infoOf(webp)).to.include('Canvas size 12 x 7').and.include('No error detected');
  });

  it('makes the canvas of an animation large enough for its frames', function () {
    requireTool(this, 'webpinfo');
    const webp = read('webp', 'animation.webp');
    Object.assign(webp.chunks[2].data, { left: 4, top: 6 });
    expect(infoOf(webp)).to.include('Canvas size 16 x 13').and.include('No error detected');
    expect(infoOf({ chunks: webp.chunks }))
      .to.match(/Alpha: 1.*Animation: 1.*Canvas size 16 x 13/s)
      .and.include('No error detected');
  });
});
