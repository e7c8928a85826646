import { expect } from 'chai';
import { Binary } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  encode,
  expectRoundTrip,
  fixture,
  hex,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
  runToolForBytes,
  typeset,
} from './support.js';

const TITLE = { id: 'LIST', data: { listType: 'INFO', chunks: [{ id: 'INAM', data: { text: 'Song' } }] } };

const chunk = (wav, id) => wav.chunks.find((candidate) => candidate.id === id);
const probe = (wav, entries) =>
  runTool(
    encode('wav', wav),
    'a.wav',
    'ffprobe',
    '-v',
    'error',
    '-show_entries',
    entries,
    '-of',
    'default=nw=1',
    'a.wav',
  );

describe('wav', () => {
  itRoundTripsEveryFixture('wav');

  const reportedBySox = {
    'odd.wav': [25, { formatTag: 'pcm', channels: 1, bitsPerSample: 8 }],
    'big-endian.wav': [100, { formatTag: 'pcm', channels: 2, bitsPerSample: 16 }],
    'extensible.wav': [300, { formatTag: 'extensible', channels: 4, bitsPerSample: 24 }],
    'adpcm.wav': [256, { formatTag: 'msAdpcm', channels: 1, bitsPerSample: 4 }],
    'peak.wav': [100, { formatTag: 'float', channels: 1, bitsPerSample: 32 }],
    'streamed.wav': [50, { formatTag: 'pcm', channels: 1, bitsPerSample: 16 }],
    'rf64.wav': [50, { formatTag: 'pcm', channels: 1, bitsPerSample: 16 }],
  };
  for (const [name, [size, format]] of Object.entries(reportedBySox)) {
    it(`reads the format and the samples of ${name}`, () => {
      const wav = read('wav', name);
      expect(chunk(wav, 'fmt ').data).to.include({ sampleRate: 8000, ...format });
      expect(chunk(wav, 'data').data).to.have.length(size);
    });
  }

  it('reads format extensions', () => {
    const { channelMask, subFormat } = chunk(read('wav', 'extensible.wav'), 'fmt ').data.extension;
    expect(subFormat).to.equal('pcm');
    expect(channelMask).to.include({ frontLeft: true, backRight: true, frontCenter: false });
    expect(chunk(read('wav', 'adpcm.wav'), 'fmt ').data.extension.coefficients[1]).to.deep.equal([512, -256]);
  });

  it('reads metadata', () => {
    const { chunks } = chunk(read('wav', 'tagged.wav'), 'LIST').data;
    expect(chunks.map(({ id, data }) => `${id}=${data.text}`)).to.deep.equal(['IART=Sine', 'INAM=Tøne']);
    expect(chunk(read('wav', 'broadcast.wav'), 'bext').data).to.include({ description: 'Tone', timeReference: 48000n });
    expect(chunk(read('wav', 'peak.wav'), 'PEAK').data.peaks).to.have.length(1);
  });

  it('keeps a pad byte that is not zero or not there, trailing bytes, and a cut recording', () => {
    const odd = () => fixture('wav', 'odd.wav');
    expectRoundTrip('wav', odd().fill(0x80, -1));
    expectRoundTrip('wav', odd().subarray(0, -1));
    expectRoundTrip('wav', odd().fill(61, 4, 5).subarray(0, -1));
    expectRoundTrip('wav', odd().fill(61, 4, 5));
    expectRoundTrip('wav', concat(odd(), bytesOf('TAG and more')));
    expectRoundTrip('wav', odd().subarray(0, -10));
    expect(chunk(decode('wav', odd().subarray(0, -10)), 'data')).to.include({ statedSize: 25 });
  });

  it('keeps the empty sizes of piped RF64', () => {
    const bytes = fixture('wav', 'rf64.wav').fill(0, 20, 44);
    expect(chunk(decode('wav', bytes), 'data').data).to.have.length(50);
    expectRoundTrip('wav', bytes);
  });

  it('keeps tags that lack their NUL, have more after it, or are not UTF-8', () => {
    for (const [stored, text] of [
      ['Sines', 'Sines'],
      ['Si\0ne', 'Si'],
      ['Sin\xe9\0', Uint8Array.of(83, 105, 110, 0xe9)],
    ]) {
      const bytes = Buffer.from(latin1(fixture('wav', 'tagged.wav')).replace('Sine\0', stored), 'latin1');
      expect(chunk(decode('wav', new Uint8Array(bytes)), 'LIST').data.chunks[0].data.text).to.deep.equal(text);
      expectRoundTrip('wav', bytes);
    }
  });

  it('takes cue points, their labels and a loop', function () {
    requireTool(this, 'sndfile-info');
    const wav = read('wav', 'odd.wav');
    const sampler = {
      manufacturer: 0,
      product: 0,
      samplePeriod: 125000,
      unityNote: 69,
      pitchFraction: 0,
      smpteFormat: 0,
      smpteOffset: 0,
    };
    wav.chunks.push(
      { id: 'cue ', data: [{ cueId: 7, position: 12 }] },
      { id: 'LIST', data: { listType: 'adtl', chunks: [{ id: 'labl', data: { cueId: 7, text: 'Middle' } }] } },
      { id: 'smpl', data: { ...sampler, loops: [{ cueId: 7, type: 'backward', start: 3, end: 20, playCount: 0 }] } },
    );
    const report = runTool(encode('wav', wav), 'a.wav', 'sndfile-info', 'a.wav').replace(/ +/g, ' ');
    expect(report)
      .to.include('Cue ID : 7 Pos : 12')
      .and.include('labl : 7 : Middle')
      .and.include('Midi Note : 69')
      .and.include('Type : 2 Start : 3 End : 20');
  });

  it('takes a longer tag and a new one', function () {
    requireTool(this, 'ffprobe');
    const wav = read('wav', 'tagged.wav');
    const tags = chunk(wav, 'LIST').data;
    chunk(tags, 'IART').data.text = 'Sine wave';
    tags.chunks.unshift({ id: 'ICMT', data: { text: 'Even' } });
    expect(probe(wav, 'format_tags')).to.equal('TAG:comment=Even\nTAG:artist=Sine wave\nTAG:title=Tøne\n');
  });

  for (const [name, frames] of Object.entries({ 'odd.wav': 37, 'big-endian.wav': 28, 'rf64.wav': 31 })) {
    it(`takes more samples in ${name}`, function () {
      requireTool(this, 'ffprobe');
      const wav = read('wav', name);
      chunk(wav, 'data').data = concat(chunk(wav, 'data').data, new Uint8Array(12));
      wav.chunks.push({ id: 'junk', data: bytesOf('not samples') });
      expect(probe(wav, 'stream=duration_ts')).to.equal(`duration_ts=${frames}\n`);
    });
  }

  it('writes true sizes once the stated ones of a piped recording are deleted', () => {
    const wav = read('wav', 'streamed.wav');
    delete wav.statedRiffSize;
    delete chunk(wav, 'data').statedSize;
    const mended = decode('wav', encode('wav', wav));
    expect([mended.riffSize, chunk(mended, 'data').size]).to.deep.equal([86, 50]);
  });

  it('writes a new file from the least that describes it', function () {
    requireTool(this, 'sox');
    const format = { formatTag: 'pcm', channels: 1, sampleRate: 8000, bitsPerSample: 8 };
    const bytes = encode('wav', {
      chunks: [
        { id: 'fmt ', data: format },
        { id: 'data', data: Uint8Array.of(1, 2, 3) },
      ],
    });
    expect(bytes).to.have.length(48);
    expect(hex(runToolForBytes(bytes, 'a.wav', 'sox', 'a.wav', '-t', 'raw', '-'))).to.equal('010203');
  });

  it('keeps the byte rate, block size, valid bits and sample count in step with the format', () => {
    const wav = read('wav', 'extensible.wav');
    Object.assign(chunk(wav, 'fmt ').data, { sampleRate: 16000, channels: 2, bitsPerSample: 16 });
    const edited = decode('wav', encode('wav', wav));
    expect(chunk(edited, 'fmt ').data).to.nested.include({
      bytesPerSecond: 64000,
      blockAlign: 4,
      'extension.validBitsPerSample': 16,
    });
    expect(chunk(edited, 'fact').data.sampleCount).to.equal(75);
  });

  it('counts the bytes and samples of ADPCM by its blocks', () => {
    const wav = read('wav', 'adpcm.wav');
    chunk(wav, 'fmt ').data.sampleRate = 16000;
    chunk(wav, 'data').data = new Uint8Array(512);
    const edited = decode('wav', encode('wav', wav));
    expect(chunk(edited, 'fmt ').data).to.include({ blockAlign: 256, bytesPerSecond: (16000 * 256) / 500 });
    expect(chunk(edited, 'fact').data.sampleCount).to.equal(1000);
  });

  it('keeps the sample count of RF64 in step', () => {
    const wav = read('wav', 'rf64.wav');
    chunk(wav, 'data').data = new Uint8Array(80);
    expect(chunk(decode('wav', encode('wav', wav)), 'ds64').data).to.include({ dataSize: 80n, sampleCount: 40n });
  });

  it('keeps a byte rate that was wrong', () => {
    const wav = decode('wav', fixture('wav', 'odd.wav').fill(1, 28, 32));
    chunk(wav, 'fmt ').data.sampleRate = 16000;
    expect(chunk(decode('wav', encode('wav', wav)), 'fmt ').data.bytesPerSecond).to.equal(0x01010101);
  });

  for (const riffSize of [4, 20, 28, 32, 36, 46, 70]) {
    it(`reads all samples under a RIFF size of ${riffSize} for 62, and puts it right after an edit`, function () {
      requireTool(this, 'ffprobe');
      const bytes = fixture('wav', 'odd.wav').fill(riffSize, 4, 5);
      const wav = decode('wav', bytes);
      expect(chunk(wav, 'data').data).to.have.length(25);
      expectRoundTrip('wav', bytes);
      wav.chunks.push(TITLE);
      expect(probe(wav, 'format_tags')).to.equal('TAG:title=Song\n');
      expect(decode('wav', encode('wav', wav)).riffSize).to.equal(encode('wav', wav).length - 8);
    });
  }

  it('reads the samples of a recording whose sizes were never filled in', () => {
    for (const riffSize of [0, 36, 62]) {
      const bytes = fixture('wav', 'odd.wav').fill(riffSize, 4, 5).fill(0, 40, 44);
      expect(chunk(decode('wav', bytes), 'data')).to.nested.include({ statedSize: 0, 'data.length': 26 });
      expectRoundTrip('wav', bytes);
    }
  });

  it('gives piped samples their true size when a chunk is put after them', function () {
    requireTool(this, 'ffprobe');
    const wav = read('wav', 'streamed.wav');
    wav.chunks.push(TITLE);
    expect(probe(wav, 'stream=duration_ts:format_tags=title')).to.equal('duration_ts=25\nTAG:title=Song\n');
  });

  it('finds the chunk after an odd one that lacks its padding', () => {
    const odd = fixture('wav', 'odd.wav');
    const bytes = concat(odd.subarray(0, 36), bytesOf('note\x01\0\0\0x'), odd.subarray(36)).fill(71, 4, 5);
    expect(chunk(decode('wav', bytes), 'data').data).to.have.length(25);
    expectRoundTrip('wav', bytes);
  });

  it('keeps the chunks after the empty data of RF64 apart', () => {
    const wav = read('wav', 'rf64.wav');
    chunk(wav, 'data').data = new Uint8Array(0);
    wav.chunks.push(TITLE);
    expect(decode('wav', encode('wav', wav)).chunks.at(-1).data.chunks[0].data.text).to.equal('Song');
  });

  it('reads tags in the encoding that is named', () => {
    const bytes = Buffer.from(latin1(fixture('wav', 'tagged.wav')).replace('Sine', '\xd2\xf4\xc0\xd6'), 'latin1');
    const wav = new Binary(bytes, typeset('wav'), { encoding: 'gbk' }).readAll();
    expect(chunk(wav, 'LIST').data.chunks[0].data.text).to.equal('音乐');
    expect(hex(Binary.encode(wav, typeset('wav'), { encoding: 'gbk' }))).to.equal(hex(bytes));
  });
});
