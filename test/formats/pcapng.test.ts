import { expect } from 'chai';
import { streamItems, toPlain, writeItems } from '../../src/index.js';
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
  read,
  runTool,
  typeset,
} from './support.js';

/** For each packet, the fields that it has of those named. */
function tshark(context, capture, ...fields) {
  const args = ['-n', '-r', 'a.pcapng', '-o', 'udp.check_checksum:TRUE', '-T', 'fields'];
  args.push(...fields.flatMap((field) => ['-e', field]));
  const lines = runTool(encode('pcapng', capture), 'a.pcapng', requireTool(context, 'tshark'), ...args);
  return lines
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t').filter(Boolean));
}

const packetsOf = ({ blocks }) => blocks.filter(({ data }) => data);
const optionsOf = ({ options }) => Object.fromEntries(options.map(({ code, value }) => [code, value]));

describe('pcapng', () => {
  itRoundTripsEveryFixture('pcapng');

  it('reads comments, and the layers that pcap reads', () => {
    const capture = read('pcapng', 'comments.pcapng');
    const packets = packetsOf(capture);
    expect(optionsOf(capture.blocks[0]).comment).to.equal('A capture');
    expect(packets[1]).to.include({ timestamp: 1700000000250000, seconds: 1700000000, capturedLength: 62 });
    expect(optionsOf(packets[1])).to.deep.equal({ comment: 'Grüße' });
    const layers = (list) => toPlain(list.slice(0, 3).map(({ data }) => data));
    expect(layers(packets)).to.deep.equal(layers(read('pcap', 'mixed.pcap').packets));
  });

  it('reads each packet with the link type and time unit of its interface', () => {
    const packets = packetsOf(read('pcapng', 'two-interfaces.pcapng'));
    expect(packets.map(({ interfaceId, data }) => [interfaceId, data.version ?? data.etherType])).to.deep.equal([
      [0, 4],
      [0, 6],
      [1, 'ipv4'],
      [1, 'ipv4'],
    ]);
    expect(packets[3]).to.include({ timestamp: 1700000000250000000n, seconds: 1700000000 });
  });

  it('reads the rarer blocks, and sections of both byte orders', () => {
    const { blocks } = read('pcapng', 'two-sections.pcapng');
    const [first, card, simple, obsolete, names, statistics, custom, unknown, second] = blocks;
    expect([first.isLittleEndian, second.isLittleEndian]).to.deep.equal([false, true]);
    expect(optionsOf(card)).to.deep.include({ name: 'eth0', timeResolution: { isBinary: true, exponent: 10 } });
    expect(simple).to.nested.include({ capturedLength: 44, originalLength: 47, 'data.payload.protocol': 'udp' });
    expect(obsolete).to.include({ dropCount: 1, seconds: 102, missingLength: 3 });
    expect(names.records[0].value).to.deep.equal({ address: '192.0.2.1', names: ['one.example'] });
    expect(optionsOf(statistics)).to.deep.equal({ received: 2n, 999: bytesOf('?') });
    expect([custom.enterpriseNumber, unknown.type, unknown.body]).to.deep.equal([32473, 0x7777, bytesOf('unknown\0')]);
    expect(blocks.at(-1).interfaces.map(({ layers }) => layers)).to.deep.equal(['rawIp', 'ethernet']);
  });

  it('takes a comment on any packet', function () {
    const capture = read('pcapng', 'comments.pcapng');
    for (const { options } of packetsOf(capture).slice(0, 2)) options.push({ code: 'comment', value: 'Look here' });
    expect(tshark(this, capture, 'frame.comment')).to.deep.equal([['Look here'], ['Grüße,Look here'], []]);
  });

  it('keeps sizes and checksums right in both byte orders, and no longer states a length that is stale', function () {
    const capture = read('pcapng', 'two-sections.pcapng');
    const [simple, obsolete, raw] = packetsOf(capture);
    obsolete.options.push({ code: 'comment', value: 'more' });
    simple.data.payload.payload.sourcePort = 9;
    raw.data.payload.payload = bytesOf('a longer payload');
    capture.blocks.splice(6, 2);
    const found = tshark(this, capture, 'frame.len', 'udp.srcport', 'frame.comment');
    expect(found.slice(0, 3)).to.deep.equal([
      ['47', '9'],
      ['47', '40000', 'no end marker,more'],
      ['44', '40000'],
    ]);
    expect(tshark(this, capture, 'udp.checksum.status')[2]).to.deep.equal(['1']);
    expect(decode('pcapng', encode('pcapng', capture)).blocks[0].sectionLength).to.equal(-1n);
  });

  it('writes a capture from its packets alone', function () {
    const packets = read('pcap', 'raw.pcap').packets.map(({ data }) => ({
      type: 'enhancedPacket',
      timestamp: 5e5,
      data,
    }));
    const blocks = [{ type: 'sectionHeader' }, { type: 'interfaceDescription', linkType: 'rawIp' }, ...packets];
    expect(tshark(this, { blocks }, 'frame.time_epoch', 'udp.length')).to.deep.equal([
      ['0.500000000', '12'],
      ['0.500000000', '11'],
    ]);
  });

  it('reads a block whose size leaves out its padding, as Wireshark does', () => {
    const bytes = Buffer.from(fixture('pcapng', 'two-interfaces.pcapng'));
    const { size } = decode('pcapng', bytes).blocks.at(-1);
    for (const at of [bytes.length - size + 4, bytes.length - 4]) bytes.writeUInt32LE(size - 2, at);
    expectRoundTrip('pcapng', new Uint8Array(bytes));
  });

  it('says in words what is wrong', () => {
    expect(() => decode('pcapng', fixture('pcap', 'mixed.pcap'))).to.throw('starts a pcapng file');
    const bytes = fixture('pcapng', 'comments.pcapng');
    bytes[bytes.length - 4]++;
    expect(() => decode('pcapng', bytes)).to.throw('the same size as at the start');
    const capture = read('pcapng', 'two-interfaces.pcapng');
    capture.blocks.splice(2, 1);
    expect(() => encode('pcapng', capture)).to.throw(/interfaceId.*an interface that an earlier block/);
  });

  for (const name of ['two-interfaces.pcapng', 'two-sections.pcapng']) {
    it(`streams ${name} in and out`, async () => {
      const bytes = fixture('pcapng', name);
      const parts = [];
      const chunks = Array.from(bytes, (byte) => Uint8Array.of(byte));
      const sink = new WritableStream({ write: (part) => void parts.push(part) });
      await writeItems(sink, streamItems(chunks, typeset('pcapng'), 'blocks'), typeset('pcapng'), 'blocks');
      expect(hex(concat(...parts))).to.equal(hex(bytes.fill(0xff, 16, 24)));
    });
  }
});
