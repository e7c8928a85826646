import { deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Binary } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture, fromHex, hex } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool, typeset } from './support.js';

const AUDIO = fixture('mp3', 'untagged-crc.mp3');

const dataOf = (file, id) => file.id3v2.frames.find((frame) => frame.id === id).data;

const sizeOf = (bytes, bits) => Uint8Array.of(0, 0, bytes.length >> bits, bytes.length % 2 ** bits);
const tagFrame = (id, data, flags = 0) => concat(bytesOf(id), sizeOf(data, 8), Uint8Array.of(0, flags), data);

function tagged(version, flags, ...frames) {
  const body = concat(...frames);
  return concat(bytesOf('ID3'), Uint8Array.of(version, 0, flags), sizeOf(body, 7), body, AUDIO);
}

/** Six frames of 417 bytes, with a summary 36 bytes into the first. */
function summarised(header, summary) {
  const bytes = concat(...Array(6).fill(concat(fromHex(header), new Uint8Array(413))));
  bytes.set(fromHex(summary), 36);
  return bytes;
}

/** Prints an expression in which `tag` is the ID3 tag as Mutagen reads it. */
function mutagen(context, file, expression) {
  requireTool(context, 'mid3v2');
  const program = `from mutagen.id3 import ID3; tag = ID3('a.mp3'); print(${expression})`;
  return runTool(encode('mp3', file), 'a.mp3', '/usr/bin/python3', '-c', program).trim();
}

function ffprobe(context, file) {
  const args = ['-v', 'error', '-count_packets', '-show_streams', '-show_format', '-of', 'json', 'a.mp3'];
  return JSON.parse(runTool(encode('mp3', file), 'a.mp3', requireTool(context, 'ffprobe'), ...args));
}

describe('mp3', () => {
  itRoundTripsEveryFixture('mp3');

  it('reads frame headers', () => {
    const { frames } = read('mp3', 'untagged-crc.mp3');
    expect(frames).to.have.length(5);
    expect(frames[0]).to.include({ version: 2.5, layer: 3, bitrate: 16, sampleRate: 11025, channelMode: 'mono' });
    expect(frames[0].crc).to.equal((AUDIO[4] << 8) | AUDIO[5]);
    const layer2 = read('mp3', 'layer2.mp2').frames;
    expect(layer2).to.have.length(6);
    expect(layer2[0]).to.include({ version: 1, layer: 2, bitrate: 64, sampleRate: 44100 });
  });

  it('reads ID3v2.3, ID3v1.1 and a Xing header', () => {
    const file = read('mp3', 'id3v23.mp3');
    expect(dataOf(file, 'TIT2')).to.include({ encoding: 'utf16', text: 'Grüße' });
    expect(dataOf(file, 'COMM')).to.include({ description: '', text: 'A tone' });
    expect(dataOf(file, 'APIC').mimeType).to.equal('image/png');
    expect(latin1(dataOf(file, 'APIC').image)).to.match(/^\x89PNG/);
    expect(file.id3v1).to.include({ title: 'Grüße', artist: 'Oscillator', comment: 'A tone', track: 7 });
    expect(file.frames[0].data).to.include({ id: 'Xing', frameCount: 7 });
  });

  it('reads ID3v2.4 and APEv2', () => {
    const file = read('mp3', 'id3v24-ape.mp3');
    expect(dataOf(file, 'TIT2').text).to.equal('音');
    expect(dataOf(file, 'TPE1')).to.nested.include({ text: 'One', 'moreTexts[0].text': 'Two' });
    expect(dataOf(file, 'TXXX')).to.include({ description: 'mood', text: 'calm '.repeat(30) });
    expect(dataOf(file, 'WOAR').url).to.match(/^https:\/\/example\.com\//);
    expect(file.ape.items[0]).to.include({ key: 'Album', value: 'Tones' });
  });

  it('reads ID3v2.2', () => {
    const bytes = concat(fromHex('494433 0200 00 0000000a  545432 000004 00 4f6c64'), AUDIO);
    expect(dataOf(decode('mp3', bytes), 'TT2').text).to.equal('Old');
    expectRoundTrip('mp3', bytes);
  });

  it('reads an extended header, a footer and Lyrics3', () => {
    const header = '0400 50 00000012';
    const tag = fromHex(`494433 ${header}  00000006 0100  54495432 00000002 0000 0341  334449 ${header}`);
    const bytes = concat(tag, AUDIO, bytesOf('LYRICSBEGININD0000200000021LYRICS200'));
    const file = decode('mp3', bytes);
    expect([hex(file.id3v2.extendedHeader), dataOf(file, 'TIT2').text]).to.deep.equal(['0100', 'A']);
    expect([file.frames.length, file.lyrics3.fields]).to.deep.equal([5, 'IND0000200000021']);
    expectRoundTrip('mp3', bytes);
    dataOf(file, 'TIT2').text = 'ABC';
    expect(decode('mp3', encode('mp3', file)).id3v2.footer.size).to.equal(20);
  });

  it('counts a layer I frame in slots of four bytes', () => {
    const { frames } = decode('mp3', concat(fromHex('ffff1200'), new Uint8Array(32)));
    expect(frames).to.have.length(1);
    expect(frames[0]).to.include({ layer: 1, bitrate: 32, sampleRate: 44100, isPadded: true, size: 36 });
  });

  it('finds the frames among junk, and keeps a last frame that is cut short', () => {
    const bytes = concat(fromHex('0000 ff00'), AUDIO, AUDIO.subarray(0, 3));
    const { frames } = decode('mp3', bytes);
    expect(frames.map(({ junk }) => junk && hex(junk)).filter(Boolean)).to.eql([
      '0000',
      'ff00',
      hex(AUDIO).slice(0, 6),
    ]);
    expect(frames.filter(({ junk }) => !junk)).to.have.length(5);
    expectRoundTrip('mp3', bytes);
  });

  it('finds an ID3v1 tag after a frame that is cut short', () => {
    const bytes = concat(AUDIO.subarray(0, -50), fixture('mp3', 'id3v23.mp3').subarray(-128));
    expect(decode('mp3', bytes).id3v1.title).to.equal('Grüße');
    expectRoundTrip('mp3', bytes);
  });

  it('keeps a Xing header that does not agree with the frames', () => {
    expectRoundTrip('mp3', fixture('mp3', 'id3v23.mp3').subarray(0, 1500));
  });

  it('refuses a file with neither a tag nor a frame', () => {
    expect(() => decode('mp3', bytesOf('plain text'))).to.throw('frames');
  });

  for (const name of ['id3v23.mp3', 'id3v24-ape.mp3']) {
    it(`takes a longer title and a new tag frame in ${name}`, function () {
      const file = read('mp3', name);
      const title = 'A long title ♪'.repeat(20);
      dataOf(file, 'TIT2').text = title;
      file.id3v2.frames.push({ id: 'TCOM', data: { text: 'Dvořák' } });
      const { format, streams } = ffprobe(this, file);
      expect(format.tags).to.include({ title, composer: 'Dvořák' });
      expect(streams[0].nb_read_packets).to.equal(name === 'id3v23.mp3' ? '7' : '5');
    });
  }

  it('takes an ID3v1 tag where there was none', function () {
    expect(ffprobe(this, { ...decode('mp3', AUDIO), id3v1: { artist: 'New' } }).format.tags).to.include({
      artist: 'New',
    });
  });

  it('takes an ID3v2 tag where there was none', function () {
    const id3v2 = { version: 4, frames: [{ id: 'TIT2', data: { text: 'New' } }] };
    expect(ffprobe(this, { ...decode('mp3', AUDIO), id3v2 }).format.tags).to.include({ title: 'New' });
  });

  it('drops the tags that are deleted', () => {
    const { frames } = read('mp3', 'id3v23.mp3');
    const file = { ...read('mp3', 'id3v23.mp3'), id3v2: undefined, id3v1: undefined };
    expect(encode('mp3', file)).to.have.length(frames[0].data.byteCount);
  });

  it('keeps a Xing header in step when frames are dropped', function () {
    const file = read('mp3', 'id3v23.mp3');
    file.frames.splice(-2);
    // FFmpeg distrusts a Xing header when the file is a sixteenth longer than it says.
    delete file.id3v1;
    const [stream] = ffprobe(this, file).streams;
    expect(stream.nb_read_packets).to.equal('5');
    expect(Number(stream.duration)).to.be.closeTo((5 * 1152) / 44100, 0.001);
  });

  it('keeps the size and count of an APE tag right', () => {
    const file = read('mp3', 'id3v24-ape.mp3');
    const before = file.ape.footer.size;
    file.ape.items.push({ key: 'Year', value: '2024' });
    const { header, footer } = decode('mp3', encode('mp3', file)).ape;
    for (const frame of [header, footer]) expect(frame).to.include({ itemCount: 2, size: before + 8 + 5 + 4 });
  });

  it('keeps the wrong count of an APE tag', () => {
    expectRoundTrip('mp3', fixture('mp3', 'id3v24-ape.mp3').fill(9, -16, -15));
  });

  it('keeps the size of a Lyrics3 tag right', () => {
    const file = decode('mp3', concat(AUDIO, bytesOf('LYRICSBEGININD0000200000021LYRICS200')));
    file.lyrics3.fields = `ETT00001A${file.lyrics3.fields}`;
    expect(latin1(encode('mp3', file))).to.match(/BEGINETT00001AIND0000200000030LYRICS200$/);
  });

  for (const [version, encoding] of [
    [3, 'utf16'],
    [4, 'utf8'],
  ]) {
    it(`moves text that outgrows Latin-1 to ${encoding} in version 2.${version}`, function () {
      const frames = [tagFrame('TIT2', bytesOf('\0Old\0')), tagFrame('COMM', bytesOf('\0engNote\0Old'))];
      const file = decode('mp3', tagged(version, 0, ...frames, tagFrame('TPE1', bytesOf('\0Old'))));
      dataOf(file, 'TIT2').text = 'Don’t';
      dataOf(file, 'COMM').description = '注';
      dataOf(file, 'TPE1').text = 'Grüße';
      expect(mutagen(this, file, "tag['TIT2'], tag['COMM:注:eng'], tag['TPE1']")).to.equal('Don’t Old Grüße');
      const encodings = decode('mp3', encode('mp3', file)).id3v2.frames.map(({ data }) => data.encoding);
      expect(encodings).to.deep.equal([encoding, encoding, 'latin1']);
    });
  }

  it('takes another encoding for a text', function () {
    const file = read('mp3', 'id3v24-ape.mp3');
    dataOf(file, 'TPE1').encoding = 'utf8';
    expect(mutagen(this, file, "int(tag['TPE1'].encoding), tag['TPE1'].text")).to.equal("3 ['One', 'Two']");
  });

  it('reads Latin-1 text in the encoding that is named, and moves what that lacks to Unicode', function () {
    const options = { encoding: 'gbk' };
    const id3v1 = concat(bytesOf('TAG'), fromHex('d2f4'), new Uint8Array(123));
    const bytes = concat(tagged(3, 0, tagFrame('TIT2', fromHex('00 d2f4c0d6'))), id3v1);
    const file = new Binary(bytes, typeset('mp3'), options).readAll();
    expect([dataOf(file, 'TIT2').text, file.id3v1.title]).to.deep.equal(['音乐', '音']);
    expect(hex(Binary.encode(file, typeset('mp3'), options))).to.equal(hex(bytes));
    dataOf(file, 'TIT2').text = '음악';
    expect(dataOf(decode('mp3', Binary.encode(file, typeset('mp3'), options)), 'TIT2').text).to.equal('음악');
  });

  it('reads version 2.4 with plain sizes, and keeps to them', function () {
    const comment = tagFrame('COMM', bytesOf(`\0eng\0${'x'.repeat(300)}`));
    const bytes = tagged(4, 0, comment, tagFrame('TPE1', bytesOf('\0Band')), new Uint8Array(20));
    expectRoundTrip('mp3', bytes);
    const file = decode('mp3', bytes);
    file.id3v2.frames.push({ id: 'TALB', data: { text: 'y'.repeat(200) } });
    const expression = "len(str(tag['COMM::eng'])), tag['TPE1'], len(str(tag['TALB']))";
    expect(mutagen(this, file, expression)).to.equal('300 Band 200');
  });

  const HI = fromHex('01 fffe 4800 6900');
  const PACKED = {
    'an unsynchronised tag of version 2.3': tagged(3, 0x80, fromHex('54495432 00000007 0000 01 ff00fe 4800 6900')),
    'a tag with more escapes than it needs': tagged(3, 0x80, fromHex('54495432 00000007 0000 01 feff00 0048 0069')),
    'an unsynchronised frame': tagged(4, 0x80, tagFrame('TIT2', fromHex('00000007 01 ff00fe 4800 6900'), 0x03)),
    'a compressed frame of version 2.3': tagged(3, 0, tagFrame('TIT2', concat(sizeOf(HI, 8), deflateSync(HI)), 0x80)),
    'a compressed frame of version 2.4': tagged(4, 0, tagFrame('TIT2', concat(sizeOf(HI, 7), deflateSync(HI)), 0x09)),
  };
  for (const [name, bytes] of Object.entries(PACKED)) {
    it(`reads, keeps and edits ${name}`, function () {
      const file = decode('mp3', bytes);
      expect(dataOf(file, 'TIT2').text).to.equal('Hi');
      expectRoundTrip('mp3', bytes);
      dataOf(file, 'TIT2').text = 'Hÿÿ';
      file.id3v2.frames.push(
        { id: 'APIC', data: { mimeType: 'image/jpeg', pictureType: 'frontCover', image: fromHex('ffd8ff00ffe0ff') } },
        { id: 'MCDI', data: fromHex('ff00ffff') },
      );
      const expression = "tag['TIT2'], tag['APIC:'].data.hex(), tag['MCDI'].data.hex()";
      expect(mutagen(this, file, expression)).to.equal('Hÿÿ ffd8ff00ffe0ff ff00ffff');
    });
  }

  it('writes bytes that are given with format flags as they are', () => {
    const frames = [{ id: 'TIT2', formatFlags: 0x03, data: fromHex('00000007 01 ff00fe 4800 6900') }];
    const id3v2 = { version: 4, flags: { unsynchronised: true }, frames };
    expect(hex(encode('mp3', { ...decode('mp3', AUDIO), id3v2 }))).to.equal(hex(PACKED['an unsynchronised frame']));
  });

  it('keeps the CRC and the size of the padding in an extended header right', () => {
    const crcOf = (bytes) => gzipSync(bytes).subarray(-8, -4).reverse();
    const syncsafeCrcOf = (bytes) =>
      Uint8Array.from([28, 21, 14, 7, 0], (shift) => (crcOf(bytes).readUInt32BE() >>> shift) & 127);
    const headers = {
      3: (frame, padding) => concat(fromHex('0000000a 8000'), sizeOf(padding, 8), crcOf(frame)),
      4: (frame, padding) => concat(fromHex('0000000c 01 20 05'), syncsafeCrcOf(concat(frame, padding))),
    };
    for (const version of [3, 4]) {
      const fileOf = (title, padding) => {
        const frame = tagFrame('TIT2', bytesOf(`\0${title}`));
        return tagged(version, 0x40, headers[version](frame, padding), frame, padding);
      };
      const bytes = fileOf('Old', new Uint8Array(4));
      const file = decode('mp3', bytes);
      dataOf(file, 'TIT2').text = 'Newer';
      file.id3v2.padding = new Uint8Array(2);
      expect(hex(encode('mp3', file))).to.equal(hex(fileOf('Newer', new Uint8Array(2))));
      expectRoundTrip('mp3', bytes);
      expectRoundTrip('mp3', bytes.fill(1, 20, 21));
    }
  });

  it('reads a file that ends inside its tag', () => {
    const bytes = fixture('mp3', 'id3v23.mp3').subarray(0, 200);
    expect(dataOf(decode('mp3', bytes), 'TIT2').text).to.equal('Grüße');
    expectRoundTrip('mp3', bytes);
  });

  for (const [name, [header, summary, at, count]] of Object.entries({
    'a Xing header that has only a frame count': ['fffb9064', '58696e67 00000001 00000005', 44, 3],
    'a Xing header whose byte count is wrong': ['fffb9064', '58696e67 00000003 00000005 00000001', 44, 3],
    'a Xing header after a CRC': ['fffa9064', '58696e67 00000001 00000005', 44, 3],
    'the byte count of a VBRI header': ['fffb9064', '56425249 0001 0000 0000 000009c6 00000005', 46, 4 * 417],
    'the frame count of a VBRI header': ['fffb9064', '56425249 0001 0000 0000 000009c6 00000005', 50, 3],
  })) {
    it(`keeps ${name} in step`, () => {
      expectRoundTrip('mp3', summarised(header, summary));
      const file = decode('mp3', summarised(header, summary));
      file.frames.length -= 2;
      expect(Buffer.from(encode('mp3', file)).readUInt32BE(at)).to.equal(count);
    });
  }

  it("keeps the size and the CRC in LAME's extension right", () => {
    const file = read('mp3', 'id3v23.mp3');
    expect(file.frames[0].data.lame).to.include({ delay: 576, musicSize: file.frames[0].data.byteCount });
    file.frames.pop();
    const { lame, byteCount } = decode('mp3', encode('mp3', file)).frames[0].data;
    expect(lame.musicSize).to.equal(byteCount);
    expect(lame.tagCrc).to.be.a('number').that.is.not.equal(file.frames[0].data.lame.tagCrc);
    expect(file.frames[0].data.lame.tagCrc).to.be.a('number');
  });
});
