import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture, fromHex, hex } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool, runToolForBytes } from './support.js';

const TAGGED = fixture('flac', 'tagged.flac');

const dataOf = (file, type) => file.blocks.find((block) => block.type === type).data;
const replaced = (from, to) => new Uint8Array(Buffer.from(latin1(TAGGED).replace(from, to), 'latin1'));

/** What metaflac prints, once flac has decoded the file and verified its MD5 sum. */
function metaflac(context, file, ...args) {
  const bytes = encode('flac', file);
  runTool(bytes, 'a.flac', requireTool(context, 'flac'), '--test', '--silent', '--warnings-as-errors', 'a.flac');
  return runToolForBytes(bytes, 'a.flac', 'metaflac', ...args, 'a.flac');
}

describe('flac', () => {
  itRoundTripsEveryFixture('flac');

  it('reads each type of block', () => {
    const file = read('flac', 'tagged.flac');
    expect(dataOf(file, 'streamInfo')).to.include({
      sampleRate: 8000,
      channels: 2,
      bitsPerSample: 16,
      sampleCount: 800,
    });
    expect(dataOf(file, 'seekTable').points[0]).to.deep.equal({ sample: 0n, offset: 0n, sampleCount: 256 });
    expect(dataOf(file, 'comments').comments).to.deep.equal([
      { name: 'TITLE', value: 'Grüße' },
      { name: 'ARTIST', value: 'One' },
      { name: 'ARTIST', value: 'Two' },
    ]);
    expect(dataOf(file, 'cueSheet').tracks.map(({ offset }) => offset)).to.deep.equal([0n, 400n, 800n]);
    expect(dataOf(file, 'picture')).to.include({ pictureType: 'frontCover', description: 'Front', width: 8 });
    expect(hex(file.frames)).to.match(/^fff8/);
  });

  it('keeps comments that have no name or are not UTF-8', () => {
    const [unnamed, legacy] = [replaced('ARTIST=One', 'ARTIST One'), replaced('=One', '=\xd6ne')];
    expect(latin1(dataOf(decode('flac', unnamed), 'comments').comments[1])).to.equal('ARTIST One');
    expect(hex(dataOf(decode('flac', legacy), 'comments').comments[1].value)).to.equal('d66e65');
    for (const bytes of [unnamed, legacy]) expectRoundTrip('flac', bytes);
  });

  it('keeps ID3 tags at either end', () => {
    const bytes = concat(fromHex('494433 0300 00 00000002 0000 00'), TAGGED, bytesOf('TAG'.padEnd(128)));
    expect(dataOf(decode('flac', bytes), 'streamInfo').sampleRate).to.equal(8000);
    expectRoundTrip('flac', bytes);
  });

  it('keeps a file that is cut in or after a block', () => {
    expect(decode('flac', TAGGED.subarray(0, 50)).blocks[1]).to.include({ type: 'seekTable', statedSize: 36 });
    for (const size of [42, 44, 50]) expectRoundTrip('flac', TAGGED.subarray(0, size));
  });

  it('takes longer comments and new ones', function () {
    const file = read('flac', 'tagged.flac');
    const { comments } = dataOf(file, 'comments');
    comments[0].value = '♪'.repeat(30000);
    comments.push({ name: 'ALBUM', value: 'Tones' });
    expect(Buffer.from(metaflac(this, file, '--export-tags-to=-')).toString()).to.equal(
      `TITLE=${comments[0].value}\nARTIST=One\nARTIST=Two\nALBUM=Tones\n`,
    );
  });

  it('moves the mark of the last block to a picture that is added', function () {
    const file = read('flac', 'tagged.flac');
    const { image } = dataOf(file, 'picture');
    file.blocks = file.blocks.filter(({ type }) => type !== 'picture');
    file.blocks.push({ type: 'picture', data: { pictureType: 'backCover', mimeType: 'image/png', image } });
    expect(hex(metaflac(this, file, '--export-picture-to=-'))).to.equal(hex(image));
  });

  it('marks the last block that is left', function () {
    const file = read('flac', 'tagged.flac');
    file.blocks.length = 2;
    expect(latin1(metaflac(this, file, '--list', '--block-number=1'))).to.include('is last: true');
  });
});
