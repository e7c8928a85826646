import { expect } from 'chai';
import { Binary } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import { decode, encode, expectRoundTrip, fromHex, hex, itRoundTripsEveryFixture } from './support.js';
import { read, runTool, typeset } from './support.js';

const HEADER = '4d546864 00000006 0000 0001 0060';
const END = '00 ff2f00';

function track(events) {
  return `4d54726b ${fromHex(events).length.toString(16).padStart(8, '0')} ${events}`;
}

const fileOf = (events) => fromHex(HEADER + track(events));
const midicsv = (context, value) => runTool(encode('midi', value), 'a.mid', requireTool(context, 'midicsv'), 'a.mid');

describe('midi', () => {
  itRoundTripsEveryFixture('midi');

  it('reads the header and meta events', () => {
    const { header, tracks } = read('midi', 'song.mid');
    expect(header).to.deep.include({ format: 1, trackCount: 2, division: { ticksPerQuarterNote: 480 } });
    expect(tracks[0].events.map(({ metaType, data }) => [metaType, data])).to.deep.equal([
      ['trackName', 'Three notes'],
      ['smpteOffset', { frameRate: 'fps30', hours: 1, minutes: 2, seconds: 3, frames: 4, hundredthsOfFrame: 5 }],
      ['timeSignature', { numerator: 6, denominatorPower: 3, clocksPerClick: 24, thirtySecondsPerQuarterNote: 8 }],
      ['keySignature', { sharps: -3, mode: 'minor' }],
      ['tempo', { microsecondsPerQuarterNote: 600000 }],
      ['endOfTrack', undefined],
    ]);
  });

  it('reads channel messages, with and without their status byte', () => {
    const { events } = read('midi', 'song.mid').tracks[1];
    expect(hex(events[0].data)).to.equal('7e7f0901f7');
    expect(events.slice(1, 10)).to.deep.equal([
      { deltaTime: 0, runningStatus: false, type: 'programChange', channel: 2, program: 19 },
      { deltaTime: 0, runningStatus: false, type: 'controlChange', channel: 2, controller: 7, value: 100 },
      { deltaTime: 0, runningStatus: false, type: 'noteOn', channel: 2, note: 60, velocity: 90 },
      { deltaTime: 240, runningStatus: true, type: 'noteOn', channel: 2, note: 63, velocity: 80 },
      { deltaTime: 240, runningStatus: true, type: 'noteOn', channel: 2, note: 67, velocity: 70 },
      { deltaTime: 20, runningStatus: false, type: 'pitchBend', channel: 2, bend: 9000 },
      { deltaTime: 100, runningStatus: false, type: 'keyPressure', channel: 2, note: 67, pressure: 30 },
      { deltaTime: 100, runningStatus: false, type: 'channelPressure', channel: 2, pressure: 40 },
      { deltaTime: 19300, runningStatus: false, type: 'noteOff', channel: 2, note: 60, velocity: 0 },
    ]);
  });

  it('reads an SMPTE division', () => {
    expect(read('midi', 'smpte.mid').header.division).to.deep.equal({ framesPerSecond: 25, ticksPerFrame: 40 });
  });

  it('carries running status across meta and system exclusive events', () => {
    const bytes = fileOf(`00 913c40  00 ff010141  00 f001f7  10 3e40  ${END}`);
    expect(decode('midi', bytes).tracks[0].events[3]).to.include({ type: 'noteOn', channel: 1, note: 62 });
    expectRoundTrip('midi', bytes);
  });

  it('keeps numbers that are written in more bytes than they need', () => {
    const bytes = fileOf(`80808060 903c40  00 ff01 8001 41  ${END}`);
    const [note, text] = decode('midi', bytes).tracks[0].events;
    expect([note.deltaTime, text.data]).to.deep.equal([96, 'A']);
    expectRoundTrip('midi', bytes);
  });

  it('keeps unknown chunks, a tempo of the wrong size, and bytes after the end of a track and of the file', () => {
    const bytes = fromHex(`${HEADER} 4a756e6b 00000001 07 ${track(`00 ff5104 01020304 ${END} 0000`)} 1a`);
    const { tracks, trailing } = decode('midi', bytes);
    expect(tracks[0].unknownChunks[0].type).to.equal('Junk');
    expect([tracks[0].events[0].data, tracks[0].trailing, trailing].map(hex)).to.deep.equal(['01020304', '0000', '1a']);
    expectRoundTrip('midi', bytes);
  });

  it('refuses running status with no status before it', () => {
    expect(() => decode('midi', fileOf(`00 3c40 ${END}`))).to.throw('tracks[0].events[0]');
  });

  it('refuses to write a note that would read as a status byte', () => {
    const song = read('midi', 'song.mid');
    song.tracks[1].events[3].note = 128;
    expect(() => encode('midi', song)).to.throw('tracks[1].events[3].note');
  });

  it('gives an event its status byte back when another kind is put before it', function () {
    const song = read('midi', 'song.mid');
    song.tracks[1].events.splice(4, 0, { deltaTime: 0, type: 'programChange', channel: 5, program: 1 });
    expect(midicsv(this, song)).to.include('2, 0, Program_c, 5, 1\n2, 240, Note_on_c, 2, 63, 80\n');
  });

  it('takes a longer name and a new track', function () {
    const song = read('midi', 'song.mid');
    const name = 'la'.repeat(100);
    song.tracks[0].events[0].data = name;
    song.tracks.push({
      events: [
        { deltaTime: 200, type: 'noteOn', channel: 9, note: 36, velocity: 127 },
        { deltaTime: 0, type: 'meta', metaType: 'endOfTrack' },
      ],
    });
    const csv = midicsv(this, song);
    expect(csv).to.include('Header, 1, 3, 480').and.include(`"${name}"`).and.include('3, 200, Note_on_c, 9, 36, 127');
  });

  it('reads data bytes above 127, and writes them back', () => {
    const bytes = fileOf(`00 b00aff  00 c080  00 e0ff80  00 903c40  ${END}`);
    const [control, program, bend, note] = decode('midi', bytes).tracks[0].events;
    expect([control.value, program.program, hex(bend.bendBytes), note.note]).to.deep.equal([255, 128, 'ff80', 60]);
    expectRoundTrip('midi', bytes);
  });

  it('refuses a track that is new or edited and lacks its end', () => {
    const song = read('midi', 'song.mid');
    song.tracks[1].events.pop();
    const message = 'expected events that end with an endOfTrack';
    expect(() => encode('midi', song)).to.throw(message);
    expect(() => encode('midi', { ...song, tracks: [{ events: song.tracks[1].events }] })).to.throw(message);
  });

  it('refuses an event after the end of a track', () => {
    const song = read('midi', 'song.mid');
    song.tracks[1].events.push(song.tracks[1].events[3]);
    expect(() => encode('midi', song)).to.throw('expected no event after the endOfTrack');
  });

  it('keeps a track that was read without its end', () => {
    expect(decode('midi', fileOf('00 903c40')).tracks[0].hasEnd).to.equal(false);
    expectRoundTrip('midi', fileOf('00 903c40'));
  });

  it('leaves format 0 when it gets a second track', function () {
    const song = decode('midi', fileOf(END));
    song.tracks.push(song.tracks[0]);
    expect(midicsv(this, song)).to.include('Header, 1, 2, 96');
    expectRoundTrip('midi', fromHex(HEADER.replace('0001', '0002') + track(END) + track(END)));
  });

  it('reads and writes text in the encoding that is named', () => {
    const options = { encoding: 'shift_jis' };
    const song = new Binary(fileOf(`00 ff0302 89cc ${END}`), typeset('midi'), options).readAll();
    expect(song.tracks[0].events[0].data).to.equal('歌');
    song.tracks[0].events[0].data = '音';
    expect(hex(Binary.encode(song, typeset('midi'), options))).to.equal(hex(fileOf(`00 ff0302 89b9 ${END}`)));
  });

  it('keeps the sizes and the padding of a RIFF wrapper right', () => {
    const wrapped = (sizes, events, padding) =>
      fromHex(`52494646 ${sizes[0]} 524d4944 64617461 ${sizes[1]} ${hex(fileOf(events))} ${padding} 4a554e4b 00000000`);
    const song = decode('midi', wrapped(['2e000000', '1a000000'], END, ''));
    song.tracks[0].events.unshift({ deltaTime: 0, type: 'programChange', channel: 0, program: 1 });
    expect(hex(encode('midi', song))).to.equal(hex(wrapped(['32000000', '1d000000'], `00 c001 ${END}`, '00')));
  });
});
