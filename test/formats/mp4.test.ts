import { expect } from 'chai';
import { fromJson, toJson } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture, fromHex, hex } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool } from './support.js';

const boxAt = (file, path) =>
  path.split('/').reduce((box, type) => box.data.boxes.find((inner) => inner.type === type), { data: file });
const dataAt = (file, path) => boxAt(file, path).data;

const TAGS = 'moov/udta/meta/ilst';
const TABLES = 'moov/trak/mdia/minf/stbl';
const LONG_TITLE = 'A long title ♪'.repeat(40);

function ffmpeg(context, bytes) {
  const run = (tool, ...args) =>
    runTool(bytes, 'a.mp4', requireTool(context, tool), '-v', 'error', '-i', 'a.mp4', ...args);
  const { format } = JSON.parse(run('ffprobe', '-show_format', '-of', 'json'));
  return { tags: format.tags, frames: run('ffmpeg', '-xerror', '-f', 'framemd5', '-') };
}

/** Edits a file that has passed through JSON, checks that its frames decode as before, and gives its tags. */
function tagsAfter(context, before, edit) {
  const file = fromJson(toJson(decode('mp4', before)));
  edit(file);
  const { tags, frames } = ffmpeg(context, encode('mp4', file));
  expect(frames).to.equal(ffmpeg(context, before).frames);
  return tags;
}

const moveMoovForward = ({ boxes }) => boxes.splice(1, 0, boxes.pop());

describe('mp4', () => {
  itRoundTripsEveryFixture('mp4');

  it('reads headers and sample tables', () => {
    const file = read('mp4', 'index-first.mp4');
    expect(dataAt(file, 'ftyp').majorBrand).to.equal('isom');
    expect(dataAt(file, 'moov/mvhd')).to.include({ timeScale: 1000, duration: 400, rate: 1, nextTrackId: 3 });
    expect(dataAt(file, 'moov/trak/tkhd')).to.include({ trackId: 1, width: 32, height: 16 });
    expect(dataAt(file, 'moov/trak/mdia/mdhd').language).to.equal('und');
    expect(dataAt(file, 'moov/trak/mdia/hdlr')).to.include({ handlerType: 'vide', name: 'VideoHandler' });
    expect(dataAt(file, `${TABLES}/stsd/avc1/avcC`)).to.include({ profile: 100, lengthSize: 4 });
    expect(dataAt(file, `${TABLES}/stts`).entries).to.deep.equal([{ sampleCount: 4, duration: 1024 }]);
    expect([...dataAt(file, `${TABLES}/stss`).samples]).to.deep.equal([1, 3]);
    expect(dataAt(file, `${TABLES}/stsz`).sizes).to.have.length(4);
  });

  it('reads the tags of iTunes', () => {
    const file = read('mp4', 'tagged.m4a');
    const valueOf = (tag) => dataAt(file, `${TAGS}/${tag}/data`).value;
    expect(['©nam', 'tmpo', 'cpil', '----'].map(valueOf)).to.deep.equal(['Grüße', 120, 1, 'calm']);
    expect([valueOf('trkn'), valueOf('disk')]).to.deep.equal([
      { number: 3, total: 12 },
      { number: 1, total: 2 },
    ]);
    expect(latin1(valueOf('covr'))).to.match(/^\x89PNG/);
    expect(dataAt(file, `${TAGS}/----/name`).text).to.equal('mood');
    expect(dataAt(file, `${TABLES}/stsd/mp4a`)).to.include({ sampleRate: 8000 });
  });

  it('reads QuickTime', () => {
    const file = read('mp4', 'quicktime.mov');
    expect(dataAt(file, 'moov/udta/©nam').texts[0].text).to.equal('Clip');
    expect(dataAt(file, 'moov/trak/mdia/hdlr').countedName).to.equal('VideoHandler');
    dataAt(file, 'moov').boxes.splice(1, 1);
    expect(dataAt(file, `${TABLES}/stsd/mp4a`)).to.include({ version: 1, samplesPerPacket: 1024 });
    expect(dataAt(file, `${TABLES}/stsd/mp4a/wave/frma`).originalFormat).to.equal('mp4a');
  });

  it('reads a meta box without a version', () => {
    const bytes = concat(fixture('mp4', 'tagged.m4a'), fromHex('00000010 6d657461 00000008 696c7374'));
    expect(dataAt(decode('mp4', bytes), 'meta')).to.nested.include({ isQuickTime: true, 'boxes[0].type': 'ilst' });
    expectRoundTrip('mp4', bytes);
  });

  for (const name of ['index-first.mp4', 'index-last.mp4', 'fragmented.mp4', 'segments.mp4', 'tagged.m4a']) {
    it(`takes a longer title in ${name}`, function () {
      const edit = (file) => (dataAt(file, `${TAGS}/©nam/data`).value = LONG_TITLE);
      expect(tagsAfter(this, fixture('mp4', name), edit).title).to.equal(LONG_TITLE);
    });
  }

  it('takes a longer title in QuickTime', function () {
    const edit = (file) => (dataAt(file, 'moov/udta/©nam').texts[0].text = LONG_TITLE);
    expect(tagsAfter(this, fixture('mp4', 'quicktime.mov'), edit).title).to.equal(LONG_TITLE);
  });

  it('takes new tags', function () {
    const tag = (type, data) => ({ type, data: { boxes: [{ type: 'data', data }] } });
    const edit = (file) =>
      dataAt(file, TAGS).boxes.push(
        tag('©ART', { value: 'Dvořák' }),
        tag('trkn', { valueType: 'implicit', value: { number: 2, total: 9 } }),
      );
    expect(tagsAfter(this, fixture('mp4', 'index-first.mp4'), edit)).to.include({ artist: 'Dvořák', track: '2/9' });
  });

  it('moves moov to the front as FFmpeg does', function () {
    tagsAfter(this, fixture('mp4', 'index-last.mp4'), moveMoovForward);
    const file = read('mp4', 'index-last.mp4');
    moveMoovForward(file);
    expect(hex(encode('mp4', file))).to.equal(hex(fixture('mp4', 'index-first.mp4')));
  });

  it('takes 64-bit sizes and offsets', function () {
    tagsAfter(this, fixture('mp4', 'index-first.mp4'), (file) => {
      boxAt(file, 'mdat').size = 1;
      const table = boxAt(file, `${TABLES}/stco`);
      Object.assign(table, { type: 'co64', data: { offsets: Array.from(table.data.offsets, BigInt) } });
    });
  });

  it('keeps runs and the index of fragments right when a fragment grows', function () {
    const edit = (file) => dataAt(file, 'moof').boxes.push({ type: 'free', data: new Uint8Array(9) });
    tagsAfter(this, fixture('mp4', 'fragmented.mp4'), edit);
    const file = read('mp4', 'fragmented.mp4');
    edit(file);
    dataAt(file, 'mfra').boxes.splice(1, 1);
    const bytes = encode('mp4', file);
    const edited = decode('mp4', bytes);
    const targets = dataAt(edited, 'mfra/tfra').entries.map(({ fragmentOffset }) => Number(fragmentOffset));
    expect(targets.map((at) => latin1(bytes.subarray(at + 4, at + 8)))).to.deep.equal(['moof', 'moof']);
    expect(dataAt(edited, 'mfra/mfro').indexSize).to.equal(boxAt(edited, 'mfra').size);
  });

  it('leaves offsets into another file alone', () => {
    const file = read('mp4', 'tagged.m4a');
    dataAt(file, 'moov/trak/mdia/minf/dinf/dref').boxes[0].data = { flags: 0, location: bytesOf('sound.aac\0') };
    const offsetsOf = (value) => dataAt(value, `${TABLES}/stco`).offsets;
    expect(offsetsOf(decode('mp4', encode('mp4', file)))).to.deep.equal(offsetsOf(file));
  });

  it('refuses to drop samples that a table points to', () => {
    const file = read('mp4', 'index-last.mp4');
    boxAt(file, 'mdat').data = new Uint8Array(4);
    expect(() => encode('mp4', file)).to.throw(/INVALID_VALUE at .*offsets/);
  });

  it('keeps a size of 0 while its box is the last', function () {
    const bytes = fixture('mp4', 'index-first.mp4');
    const at = latin1(bytes).indexOf('mdat') - 4;
    bytes.fill(0, at, at + 4);
    expect(boxAt(decode('mp4', bytes), 'mdat').statedSize).to.equal(0);
    expectRoundTrip('mp4', bytes);
    tagsAfter(this, bytes, ({ boxes }) => boxes.push(...boxes.splice(1, 1)));
  });

  it('keeps a cut file, and bytes after the last box', () => {
    const bytes = fixture('mp4', 'index-first.mp4');
    expect(dataAt(decode('mp4', bytes.subarray(0, 700)), 'moov/mvhd').timeScale).to.equal(1000);
    for (const size of [700, -1, -500]) expectRoundTrip('mp4', bytes.subarray(0, size));
    for (const trailer of ['\0\0', 'TAG and more text']) expectRoundTrip('mp4', concat(bytes, bytesOf(trailer)));
  });

  it('refuses what has no box that starts a file', () => {
    expect(() => decode('mp4', bytesOf('plain text'))).to.throw('expected an ftyp, moov, moof or mdat box');
  });

  for (const name of ['red.avif', 'red.heic']) {
    it(`reads the items of ${name}, whose extents follow an edit`, function () {
      const file = read('mp4', name);
      const [item] = dataAt(file, 'meta/iinf').boxes;
      expect(item.data.itemType).to.equal(name === 'red.avif' ? 'av01' : 'hvc1');
      item.data.name = LONG_TITLE;
      const tool = requireTool(this, 'heif-convert');
      const pixelsOf = (bytes) => runTool(bytes, name, 'sh', '-c', `${tool} ${name} a.y4m > log && md5sum < a.y4m`);
      expect(pixelsOf(encode('mp4', file))).to.equal(pixelsOf(fixture('mp4', name)));
    });
  }
});
