import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  concat,
  decode,
  editInPlace,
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

const segmentOf = ({ segments }, name) =>
  segments.find(({ marker, data }) => marker === name || data?.identifier === name);
const dataOf = (jpeg, name) => segmentOf(jpeg, name).data;
const entryOf = ({ entries }, tag) => entries.find((entry) => entry.tag === tag);
const XMP = 'http://ns.adobe.com/xap/1.0/';

const tagsOf = (jpeg, ...tags) => runTool(encode('jpeg', jpeg), 'a.jpg', 'exiftool', '-s3', ...tags, 'a.jpg');
const binaryTagOf = (jpeg, tag) => hex(runToolForBytes(encode('jpeg', jpeg), 'a.jpg', 'exiftool', '-b', tag, 'a.jpg'));
const pixelsOf = (bytes) => hex(runToolForBytes(bytes, 'a.jpg', 'djpeg', '-strict', 'a.jpg'));

describe('jpeg', () => {
  itRoundTripsEveryFixture('jpeg');

  it('reads a baseline image as djpeg reports it', () => {
    const jpeg = read('jpeg', 'restarts.jpg');
    expect(jpeg.segments.map(({ marker }) => marker).join(' ')).to.equal(
      'app0 dqt dqt sof0 dht dht dht dht dri sos eoi',
    );
    expect(dataOf(jpeg, 'JFIF')).to.include({ majorVersion: 1, minorVersion: 1, unit: 'none' });
    expect(dataOf(jpeg, 'sof0')).to.include({ precision: 8, width: 32, height: 16 });
    expect(dataOf(jpeg, 'sof0').components[0]).to.include({ horizontalSampling: 2, verticalSampling: 2 });
    expect(dataOf(jpeg, 'dqt')[0].values.slice(0, 3)).to.deep.equal([8, 6, 6]);
    expect(dataOf(jpeg, 'dri')).to.deep.equal({ restartInterval: 1 });
    expect(latin1(segmentOf(jpeg, 'sos').scan)).to.include('\xff\xd0');
  });

  it('reads the scans of a progressive image with arithmetic coding', () => {
    const jpeg = read('jpeg', 'progressive.jpg');
    expect(dataOf(jpeg, 'Adobe')).to.include({ version: 100, transform: 'none' });
    expect(dataOf(jpeg, 'sof10').components).to.have.length(3);
    expect(dataOf(jpeg, 'dac')[0]).to.deep.equal({ class: 'dc', id: 0, value: 0x10 });
    expect(jpeg.segments.filter(({ scan }) => scan)).to.have.length(14);
  });

  it('reads Exif, XMP, IPTC and a comment', () => {
    const jpeg = read('jpeg', 'camera.jpg');
    const [image, thumbnail] = dataOf(jpeg, 'Exif').exif.directories;
    const interoperability = entryOf(entryOf(image, 'exif').directories[0], 'interoperability');
    expect(entryOf(image, 'artist').value).to.equal('Zoë');
    expect(entryOf(interoperability.directories[0], 'index').value).to.equal('R98');
    expect(dataOf(decode('jpeg', thumbnail.jpeg), 'sof0').width).to.equal(8);
    expect(dataOf(jpeg, XMP).packet).to.include('Sunrise');
    expect(dataOf(jpeg, 'Photoshop 3.0').resources[0].data.dataSets[1]).to.include({ tag: 'keyword', value: 'hills' });
    expect(dataOf(jpeg, 'com')).to.deep.equal({ text: 'First light' });
  });

  it('reads a color profile', () => {
    const profile = segmentOf(read('jpeg', 'profile.jpg'), 'app2').profile.value;
    expect(profile).to.include({ deviceClass: 'mntr', colorSpace: 'RGB ' });
    expect(profile.tags[0].data.value.translations[0]).to.include({ language: 'en', text: 'sRGB built-in' });
  });

  describe('that is untidy', () => {
    const bytes = fixture('jpeg', 'restarts.jpg');
    const restart = latin1(bytes).lastIndexOf('\xff\xd0');
    const inserting = (at, digits) => concat(bytes.subarray(0, at), fromHex(digits), bytes.subarray(at));
    const cases = {
      'stray bytes before a marker': inserting(20, '000102'),
      'a stuffed byte among them': inserting(20, '01ff0002'),
      'fill bytes before a marker': inserting(20, 'ffff'),
      'fill bytes before a restart marker': inserting(restart, 'ff'),
      'fill bytes before the end': inserting(bytes.length - 2, 'ffffff'),
      'an empty segment': inserting(2, 'ffe1 0002'),
      'malformed Exif': inserting(2, 'ffe1 000c 457869660000 4d4d002a'),
      'a malformed profile': inserting(2, 'ffe2 0011 4943435f50524f46494c4500 0101 07'),
      'half a profile': inserting(2, 'ffe2 0011 4943435f50524f46494c4500 0102 07'),
      'a malformed table': inserting(2, 'ffc4 0004 0001'),
      'a comment that is not UTF-8': inserting(2, 'fffe 0004 e900'),
      'a missing end': bytes.subarray(0, -5),
      'a trailer': concat(bytes, bytesOf('more')),
    };
    for (const [name, odd] of Object.entries(cases)) {
      it(`keeps ${name}`, () => {
        expect(dataOf(decode('jpeg', odd), 'sos').components).to.have.length(3);
        expectRoundTrip('jpeg', odd);
      });
    }
  });

  it('takes a longer Exif text', function () {
    requireTool(this, 'exiftool');
    requireTool(this, 'djpeg');
    const [jpeg, before] = [read('jpeg', 'camera.jpg'), read('jpeg', 'camera.jpg')];
    entryOf(dataOf(jpeg, 'Exif').exif.directories[0], 'model').value = 'Box 2, with a longer lens';
    expect(tagsOf(jpeg, '-Model', '-Make', '-GPSMapDatum')).to.equal('Box 2, with a longer lens\nLumen\nWGS-84\n');
    expect(tagsOf(jpeg, '-validate', '-warning', '-a')).to.equal(tagsOf(before, '-validate', '-warning', '-a'));
    expect(binaryTagOf(jpeg, '-ThumbnailImage')).to.equal(binaryTagOf(before, '-ThumbnailImage'));
    expect(pixelsOf(encode('jpeg', jpeg))).to.equal(pixelsOf(fixture('jpeg', 'camera.jpg')));
  });

  it('drops the GPS data, and leaves none of its bytes', function () {
    requireTool(this, 'exiftool');
    const dropGps = (jpeg) => {
      const [image] = dataOf(jpeg, 'Exif').exif.directories;
      image.entries = image.entries.filter(({ tag }) => tag !== 'gps');
    };
    const jpeg = read('jpeg', 'camera.jpg');
    dropGps(jpeg);
    expect(tagsOf(jpeg, '-GPS:all', '-ExposureTime', '-ThumbnailLength')).to.match(/^1\/250\n\d+\n$/);
    for (const bytes of [encode('jpeg', jpeg), editInPlace('jpeg', 'camera.jpg', dropGps)]) {
      expect(latin1(bytes)).not.to.include('WGS-84');
    }
  });

  it('takes a larger thumbnail, a keyword and a longer XMP packet', function () {
    requireTool(this, 'exiftool');
    const jpeg = read('jpeg', 'camera.jpg');
    dataOf(jpeg, 'Exif').exif.directories[1].jpeg = fixture('jpeg', 'restarts.jpg');
    dataOf(jpeg, 'Photoshop 3.0').resources[0].data.dataSets.splice(2, 0, { tag: 'keyword', value: 'mist' });
    dataOf(jpeg, XMP).packet = dataOf(jpeg, XMP).packet.replace('Sunrise', 'Late sunrise');
    expect(binaryTagOf(jpeg, '-ThumbnailImage')).to.equal(hex(fixture('jpeg', 'restarts.jpg')));
    expect(tagsOf(jpeg, '-Keywords', '-Title')).to.equal('dawn, hills, mist\nLate sunrise\n');
  });

  it('takes a longer description of its profile', function () {
    requireTool(this, 'exiftool');
    const jpeg = read('jpeg', 'profile.jpg');
    segmentOf(jpeg, 'app2').profile.value.tags[0].data.value.translations[0].text = 'The usual colors of a screen';
    expect(tagsOf(jpeg, '-ProfileDescription', '-warning')).to.equal('The usual colors of a screen\n');
  });

  it('cuts a large profile into segments, and reads it whole', function () {
    requireTool(this, 'exiftool');
    const { value } = segmentOf(read('jpeg', 'profile.jpg'), 'app2').profile;
    value.tags.push({ signature: 'priv', data: { type: 'data', value: new Uint8Array(140_000).fill(0xff) } });
    let jpeg = read('jpeg', 'restarts.jpg');
    jpeg.segments.splice(1, 0, { marker: 'app2', profile: { value } });
    jpeg = decode('jpeg', encode('jpeg', jpeg));

    const { profile } = segmentOf(jpeg, 'app2');
    expect(profile.pieces.map(({ number, count }) => `${number}/${count}`)).to.deep.equal(['1/3', '2/3', '3/3']);
    expect(profile.value.size).to.equal(profile.value.bytes.length);
    expect(binaryTagOf(jpeg, '-ICC_Profile')).to.equal(hex(profile.value.bytes));

    profile.value.bytes = segmentOf(read('jpeg', 'profile.jpg'), 'app2').profile.value.bytes;
    expect(binaryTagOf(jpeg, '-ICC_Profile')).to.equal(hex(profile.value.bytes));
  });

  it('keeps the index of further pictures right', function () {
    requireTool(this, 'exiftool');
    const padded = read('jpeg', 'two-pictures.mpo');
    const second = padded.trailing;
    padded.trailing = concat(new Uint8Array(5), second);
    dataOf(padded, 'MPF').images[1].offset += 5;
    const jpeg = decode('jpeg', encode('jpeg', padded));
    jpeg.segments.splice(2, 0, { marker: 'com', data: { text: 'After the index' } });
    const edited = decode('jpeg', encode('jpeg', jpeg));
    expect(binaryTagOf(jpeg, '-MPImage2')).to.equal(hex(second));
    expect(dataOf(edited, 'MPF').images[0].size).to.equal(dataOf(jpeg, 'MPF').images[0].size + 19);
  });

  it('refuses a segment that is too long, and a scan that holds a marker', () => {
    const jpeg = read('jpeg', 'camera.jpg');
    dataOf(jpeg, 'com').text = 'x'.repeat(65534);
    expect(() => encode('jpeg', jpeg)).to.throw('INVALID_VALUE at segments[4]');
    dataOf(jpeg, 'com').text = '';
    segmentOf(jpeg, 'sos').scan = fromHex('00ffd9');
    expect(() => encode('jpeg', jpeg)).to.throw(/INVALID_VALUE at segments\[\d+\].scan/);
  });
});
