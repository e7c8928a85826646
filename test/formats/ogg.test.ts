import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture, hex } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool } from './support.js';

const VORBIS = fixture('ogg', 'vorbis.ogg');
const CODECS = { 'vorbis.ogg': 'vorbis', 'cover.opus': 'opus', 'flac.oga': 'flac', 'theora-speex.ogv': 'theora' };

const commentsOf = (file) => file.pages.find((page) => page.packet).packet.value.comments;
const titleOf = (file) => commentsOf(file).find(({ name }) => name.toLowerCase() === 'title');
const pagesOf = (file) => file.pages.flatMap((page) => page.packet?.pieces ?? page);

function ffmpeg(context, bytes) {
  const run = (tool, ...args) =>
    runTool(bytes, 'a.ogg', requireTool(context, tool), '-v', 'error', '-i', 'a.ogg', ...args);
  const { streams } = JSON.parse(run('ffprobe', '-show_streams', '-of', 'json'));
  return { title: streams[0].tags.title ?? streams[0].tags.TITLE, sum: run('ffmpeg', '-xerror', '-f', 'md5', '-') };
}

describe('ogg', () => {
  itRoundTripsEveryFixture('ogg');

  it('reads the first packet of each codec', () => {
    const first = (name, index = 0) => read('ogg', name).pages[index].data;
    expect(first('vorbis.ogg')).to.include({ codec: 'vorbis', channels: 1, sampleRate: 8000 });
    expect(first('cover.opus')).to.include({ codec: 'opus', channels: 1, sampleRate: 8000, preSkip: 312 });
    expect(first('flac.oga').streamInfo).to.include({ sampleRate: 8000, sampleCount: 1600 });
    expect(first('theora-speex.ogv')).to.include({ codec: 'theora', width: 32, height: 16 });
    expect(first('theora-speex.ogv', 1)).to.include({ codec: 'speex', sampleRate: 8000, mode: 'narrowband' });
  });

  it('reads comments', () => {
    expect(commentsOf(read('ogg', 'vorbis.ogg'))).to.deep.equal([
      { name: 'title', value: 'Grüße' },
      { name: 'artist', value: 'Oscillator' },
    ]);
  });

  it('reads a cover, and takes another', function () {
    const file = read('ogg', 'cover.opus');
    const picture = commentsOf(file).find(({ name }) => name === 'METADATA_BLOCK_PICTURE').value;
    expect(latin1(picture.image)).to.match(/^\x89PNG/);
    Object.assign(picture, { description: 'Larger', image: concat(picture.image, new Uint8Array(70000)) });
    const report = runTool(encode('ogg', file), 'a.opus', requireTool(this, 'opusinfo'), 'a.opus');
    expect(report).to.match(new RegExp(`3\\|image/png\\|Larger\\|.*${picture.image.length} bytes`));
  });

  for (const [name, codec] of Object.entries(CODECS)) {
    it(`spills a long comment of ${codec} into new pages, and takes it back`, function () {
      const file = read('ogg', name);
      const { value: short } = titleOf(file);
      const title = (titleOf(file).value = 'la'.repeat(70000));
      const bytes = encode('ogg', file);
      expect(ffmpeg(this, bytes)).to.deep.equal({ title, sum: ffmpeg(this, fixture('ogg', name)).sum });

      const grown = decode('ogg', bytes);
      const stream = pagesOf(grown).filter(({ serial }) => serial === grown.pages[0].serial);
      expect(pagesOf(grown)).to.have.length(pagesOf(file).length + 2);
      expect(stream.map(({ sequence }) => sequence)).to.deep.equal([...stream.keys()]);
      titleOf(grown).value = short;
      expect(pagesOf(decode('ogg', encode('ogg', grown)))).to.have.length(pagesOf(file).length);
    });
  }

  it('writes pages that ogginfo accepts at each size where the cut changes', function () {
    const { bytes, segments } = read('ogg', 'vorbis.ogg').pages[1].packet.pieces[0];
    const room = (255 - segments.others.length) * 255;
    for (const size of [254, 255, room - 1, room, 65024, 65025, 65026]) {
      const file = read('ogg', 'vorbis.ogg');
      titleOf(file).value += 'x'.repeat(size - bytes.length);
      const report = runTool(encode('ogg', file), 'a.ogg', requireTool(this, 'ogginfo'), 'a.ogg');
      expect(report)
        .to.include(`title=${titleOf(file).value}\n`)
        .and.not.match(/warning/i);
      expect(decode('ogg', encode('ogg', file)).pages[1].packet.pieces).to.have.length(size < room ? 1 : 2);
    }
  });

  it('numbers each stream of a chain by itself', () => {
    const file = decode('ogg', concat(VORBIS, VORBIS));
    titleOf(file).value = 'x'.repeat(70000);
    const pages = pagesOf(decode('ogg', encode('ogg', file)));
    expect(pages.map(({ sequence }) => sequence)).to.deep.equal([0, 1, 2, 3, 0, 1, 2]);
  });

  it('keeps tags around the pages, a cut page, a lost page and a wrong sum', () => {
    const tagged = concat(bytesOf('ID3 and so on'), VORBIS, bytesOf('TAG'));
    const junkOf = (bytes) => decode('ogg', bytes).pages.flatMap(({ junk }) => (junk ? latin1(junk) : []));
    expect(junkOf(tagged)).to.deep.equal(['ID3 and so on', 'TAG']);
    expect(junkOf(VORBIS.subarray(0, 62))).to.deep.equal(['OggS']);
    const spoilt = VORBIS.slice().fill(0, -2);
    expect(decode('ogg', spoilt).pages.at(-1).crc).to.have.keys('incorrect');
    const lost = concat(VORBIS.subarray(0, 58), VORBIS.subarray(latin1(VORBIS).lastIndexOf('OggS')));
    for (const bytes of [tagged, spoilt, lost, VORBIS.subarray(0, 500)]) expectRoundTrip('ogg', bytes);
  });

  it('takes a longer first packet', () => {
    const file = read('ogg', 'cover.opus');
    Object.assign(file.pages[0].data, { mappingFamily: 1, mapping: { streamCount: 1, coupledCount: 0, table: [0] } });
    expect(hex(decode('ogg', encode('ogg', file)).pages[0].segments)).to.equal('16');
  });

  it('refuses a file without a page', () => {
    expect(() => decode('ogg', bytesOf('plain text'))).to.throw('expected at least one Ogg page');
  });
});
