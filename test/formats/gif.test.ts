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

const dataOf = (gif, kind) => gif.blocks.filter(({ type, label }) => (label ?? type) === kind).map(({ data }) => data);
const describeGif = (gif) => runTool(encode('gif', gif), 'a.gif', 'gifsicle', '--color-info', 'a.gif');

describe('gif', () => {
  itRoundTripsEveryFixture('gif');

  it('reads an animation as Gifsicle reports it', () => {
    const gif = read('gif', 'animation.gif');
    expect(gif.version).to.equal('89a');
    expect(gif.screen).to.include({ width: 48, height: 32, colorCount: 8, backgroundIndex: 0 });
    expect(dataOf(gif, 'application')[0]).to.include({ identifier: 'NETSCAPE', loopCount: 0 });
    expect(dataOf(gif, 'comment')).to.deep.equal([['Sunrise', '']]);
    expect(dataOf(gif, 'graphicControl').map(({ delay }) => delay)).to.deep.equal([50, 50, 50]);
    expect(dataOf(gif, 'image').map(({ width }) => width)).to.deep.equal([48, 48, 48]);
  });

  it('reads an interlaced GIF87a', () => {
    const gif = read('gif', 'interlaced.gif');
    expect(gif.version).to.equal('87a');
    expect(gif.screen.colorTable).to.have.length(64);
    expect(dataOf(gif, 'image')[0]).to.include({ width: 40, height: 30, interlaced: true });
  });

  it('reads a local color table and plain text', () => {
    const gif = read('gif', 'plain-text.gif');
    expect(gif.screen).not.to.have.property('colorTable');
    expect(dataOf(gif, 'image')[0].colorTable[1]).to.deep.equal({ red: 255, green: 128, blue: 0 });
    expect(dataOf(gif, 'plainText')[0]).to.deep.include({ left: 1, top: 2, width: 32, text: ['Text', ''] });
  });

  it("keeps an application's data", () => {
    const gif = read('gif', 'animation.gif');
    const gamma = dataOf(gif, 'application').find(({ identifier }) => identifier === 'ImageMag');
    expect(gamma.subBlocks.map(latin1)).to.deep.equal(['gamma=0.454545', '']);
  });

  it('reads XMP as one text', () => {
    const [xmp] = dataOf(read('gif', 'xmp.gif'), 'application');
    expect(xmp).to.include({ identifier: 'XMP Data', authenticationCode: 'XMP' });
    expect(xmp.packet).to.match(/^<\?xpacket begin.*>Rød<.*<\?xpacket end='w'\?>$/s);
  });

  it('takes longer XMP', function () {
    requireTool(this, 'exiftool');
    const gif = read('gif', 'xmp.gif');
    const [xmp] = dataOf(gif, 'application');
    xmp.packet = xmp.packet.replace('Rød', 'Rødgrød');
    expect(runTool(encode('gif', gif), 'a.gif', 'exiftool', '-s3', '-Title', 'a.gif')).to.equal('Rødgrød\n');
  });

  it('keeps XMP that an encoder has cut into sub-blocks', () => {
    const body = fixture('gif', 'interlaced.gif').subarray(0, -1);
    const bytes = concat(body, Buffer.from('!\xff\x0bXMP DataXMP\x04<a/>\0;', 'latin1'));
    expect(dataOf(decode('gif', bytes), 'application')[0].subBlocks.map(latin1)).to.deep.equal(['<a/>', '']);
    expectRoundTrip('gif', bytes);
  });

  it('keeps a missing trailer, stray zeros, unknown extensions and trailing bytes', () => {
    const body = fixture('gif', 'animation.gif').subarray(0, -1);
    for (const end of ['', '\0;', '!\x42\x02hi\0;', '!\xff\x02hi\0;', ';more']) {
      expectRoundTrip('gif', concat(body, Buffer.from(end, 'latin1')));
    }
    expect(decode('gif', concat(body, bytesOf(';more'))).trailing).to.deep.equal(bytesOf('more'));
  });

  it('says where a cut file ends', () => {
    const cut = fixture('gif', 'animation.gif').subarray(0, -10);
    expect(() => decode('gif', cut)).to.throw(/END_OF_DATA at blocks\[\d+\]\.data\.pixels/);
  });

  it('takes a new comment and a longer color table', function () {
    requireTool(this, 'gifsicle');
    const gif = read('gif', 'animation.gif');
    gif.blocks.splice(-1, 0, { type: 'extension', label: 'comment', data: ['The end', ''] });
    gif.screen.colorTable.push(...Array(8).fill({ red: 1, green: 2, blue: 3 }));
    expect(describeGif(gif))
      .to.include('end comment The end')
      .and.include('global color table [16]')
      .and.include('15: #010203');
  });

  it('takes a new local color table', function () {
    requireTool(this, 'gifsicle');
    const gif = read('gif', 'animation.gif');
    dataOf(gif, 'image')[1].colorTable = Array(8).fill({ red: 9, green: 9, blue: 9 });
    expect(describeGif(gif)).to.include('local color table [8]').and.include('7: #090909');
  });

  it('refuses a color table whose length is no power of two', () => {
    const gif = read('gif', 'animation.gif');
    gif.screen.colorTable.pop();
    expect(() => encode('gif', gif)).to.throw(/INVALID_VALUE at screen\.color/);
  });

  it('becomes version 89a when it gains an extension', () => {
    const { screen, blocks } = read('gif', 'interlaced.gif');
    const plain = blocks.filter(({ type }) => type !== 'extension');
    const gif = decode('gif', encode('gif', { version: '87a', screen, blocks: plain }));
    expect(decode('gif', encode('gif', gif)).version).to.equal('87a');
    gif.blocks.unshift({ type: 'extension', label: 'comment', data: ['New', ''] });
    expect(decode('gif', encode('gif', gif)).version).to.equal('89a');
  });
});
