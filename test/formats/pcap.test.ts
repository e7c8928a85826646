import { expect } from 'chai';
import { toJson } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import {
  bytesOf,
  decode,
  encode,
  expectRoundTrip,
  fixture,
  itRoundTripsEveryFixture,
  latin1,
  read,
  runTool,
} from './support.js';

const VERIFY = ['ip', 'tcp', 'udp'].flatMap((protocol) => ['-o', `${protocol}.check_checksum:TRUE`]);
const GOOD = '1';

/** For each packet, the fields that it has of those named. */
function tshark(context, capture, ...fields) {
  const args = ['-n', '-r', 'a.pcap', ...VERIFY, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const lines = runTool(encode('pcap', capture), 'a.pcap', requireTool(context, 'tshark'), ...args).trimEnd();
  return lines.split('\n').map((line) => line.split('\t').filter(Boolean));
}

const layers = (name) => read('pcap', name).packets.map(({ data }) => data);

describe('pcap', () => {
  itRoundTripsEveryFixture('pcap');

  it('reads both byte orders and time units', () => {
    const little = read('pcap', 'mixed.pcap');
    const big = read('pcap', 'big-endian-nano.pcap');
    expect(little).to.include({ isLittleEndian: true, timeUnit: 'microseconds' });
    expect(big).to.include({ isLittleEndian: false, timeUnit: 'nanoseconds' });
    expect(little.packets[1]).to.include({ seconds: 1700000000, fraction: 250000, capturedLength: 62 });
    expect(big.packets[1]).to.deep.include({ fraction: 250000000, data: little.packets[1].data });
  });

  it('reads Ethernet, IPv4, UDP and TCP', () => {
    const [udp, syn] = layers('mixed.pcap');
    expect(udp).to.include({ source: '02:00:00:00:00:01', destination: '02:00:00:00:00:0b', etherType: 'ipv4' });
    expect(udp.payload).to.include({ sourceAddress: '192.0.2.1', destinationAddress: '198.51.100.7', protocol: 'udp' });
    expect(latin1(udp.payload.payload.payload)).to.equal('hello');
    expect(syn.payload.payload).to.nested.include({ destinationPort: 40003, sequenceNumber: 1000, 'flags.syn': true });
    expect(syn.payload.payload.options).to.deep.equal([
      { kind: 'maximumSegmentSize', length: 4, data: 1460 },
      { kind: 'noOperation' },
      { kind: 'windowScale', length: 3, data: 7 },
    ]);
  });

  it('reads ARP, VLAN, IPv6, its extension headers and ICMP', () => {
    const [, , , arp, tagged, ping, ping6] = layers('mixed.pcap').map(({ payload }) => payload);
    expect(arp).to.include({ operation: 'request', targetAddress: '192.0.2.2' });
    expect(tagged).to.nested.include({ id: 42, 'payload.destinationAddress': '2001:db8:0:0:0:0:0:beef' });
    expect(ping).to.nested.include({ headerWords: 6, 'payload.type': 'echoRequest' });
    expect(ping6).to.nested.include({ nextHeader: 'hopByHopOptions', 'payload.payload.type': 'echoRequest' });
  });

  it('reads other link types', () => {
    expect(layers('cooked.pcap')[0].payload.payload.sourcePort).to.equal(40000);
    expect(layers('raw.pcap').map(({ version }) => version)).to.deep.equal([4, 6]);
  });

  it('reads the headers of a packet that the snap length cut short', () => {
    const packet = read('pcap', 'snapped.pcap').packets[2];
    expect(packet).to.include({ capturedLength: 60, originalLength: 97, missingLength: 37 });
    expect(packet.data.payload.totalLength).to.equal(83);
    expect(latin1(packet.data.payload.payload.payload)).to.equal('The qu');
  });

  it('finds the checksums of sound packets right', () => {
    expect(toJson(read('pcap', 'mixed.pcap')))
      .to.include('checksum')
      .and.not.include('incorrect');
  });

  it('marks wrong checksums, and leaves fragments and malformed packets as bytes', () => {
    const [offloaded, unsummed, , fragment, malformed] = layers('odd-packets.pcap').map(({ payload }) => payload);
    expect(offloaded.checksum).to.deep.equal({ incorrect: 0 });
    expect(offloaded.payload.checksum).to.deep.equal({ incorrect: 0x1234 });
    expect(unsummed.payload.checksum).to.equal('none');
    expect(fragment.fragmentOffset).to.equal(32);
    expect(fragment.payload).to.be.instanceOf(Uint8Array);
    expect(malformed).to.be.instanceOf(Uint8Array);
  });

  it('says in which packet a file is cut off', () => {
    expect(() => decode('pcap', fixture('pcap', 'mixed.pcap').subarray(0, 110))).to.throw('packets[1]');
  });

  it('keeps lengths and checksums right in every layer', function () {
    const capture = read('pcap', 'mixed.pcap');
    const [udp, syn, tcp, , tagged, ping, ping6] = capture.packets.map(({ data }) => data.payload);
    udp.payload.payload = bytesOf('hello again');
    syn.payload.options.pop();
    syn.payload.options.pop();
    tcp.sourceAddress = '203.0.113.9';
    tcp.payload.payload = bytesOf('short');
    tagged.payload.payload.payload = bytesOf('sixty-six');
    ping.payload.payload = new Uint8Array(9);
    ping6.payload.payload.payload = new Uint8Array(9);
    const sums = ['ip', 'tcp', 'udp', 'icmp', 'icmpv6'].map((protocol) => `${protocol}.checksum.status`);
    expect(tshark(this, capture, 'frame.len', 'ip.len', 'ipv6.plen', 'udp.length', 'tcp.len', ...sums)).to.deep.equal([
      ['53', '39', '19', GOOD, GOOD],
      ['58', '44', '0', GOOD, GOOD],
      ['59', '45', '5', GOOD, GOOD],
      ['60'],
      ['75', '17', '17', GOOD],
      ['51', '37', GOOD, GOOD],
      ['75', '21', GOOD],
      ['52'],
    ]);
  });

  it('sums routed packets with the ends of their routes', function () {
    const capture = read('pcap', 'routed.pcap');
    expect(toJson(capture)).not.to.include('incorrect');
    for (const { data } of capture.packets) (data.version === 4 ? data : data.payload).payload.payload = bytesOf('new');
    expect(tshark(this, capture, 'udp.checksum.status', 'tcp.checksum.status')).to.deep.equal(Array(5).fill([GOOD]));
  });

  it('dissects a packet whose length was left to the network card, and leaves that 0', () => {
    for (const [name, index, at, layer] of [
      ['mixed.pcap', 2, 16, (data) => data.payload],
      ['routed.pcap', 1, 4, (data) => data],
    ]) {
      const capture = read('pcap', name);
      capture.packets = [capture.packets[index]];
      const ip = layer(capture.packets[0].data);
      if (ip.version === 6) Object.assign(ip, { nextHeader: 'tcp', payload: ip.payload.payload });
      const offloaded = decode('pcap', encode('pcap', capture).fill(0, 40 + at, 42 + at));
      layer(offloaded.packets[0].data).payload.payload = new Uint8Array(70000);
      const found = layer(decode('pcap', encode('pcap', offloaded)).packets[0].data);
      expect([found.totalLength ?? found.payloadLength, found.payload.payload.length]).to.deep.equal([0, 70000]);
    }
  });

  it('keeps the lengths in a packet that was cut short, and an 802.3 length, right', function () {
    const capture = read('pcap', 'snapped.pcap');
    capture.packets[2].data.payload.payload.payload = bytesOf('Th');
    capture.packets[7].data.payload = Uint8Array.of(...capture.packets[7].data.payload, 0, 0);
    const lengths = tshark(this, capture, 'frame.len', 'frame.cap_len', 'ip.len', 'eth.len');
    expect([lengths[2], lengths[7]]).to.deep.equal([
      ['93', '56', '79'],
      ['54', '54', '40'],
    ]);
  });

  it('makes a whole packet of one that was cut short', () => {
    const capture = read('pcap', 'snapped.pcap');
    capture.packets[2].missingLength = 0;
    expect(decode('pcap', encode('pcap', capture)).packets[2].data.payload.totalLength).to.equal(46);
  });

  it('keeps a frame check sequence right if the file states one', function () {
    const capture = read('pcap', 'mixed.pcap');
    capture.header.linkType = 0x24000001;
    capture.packets = capture.packets.slice(2, 3);
    const bytes = encode('pcap', capture);
    expectRoundTrip('pcap', bytes);
    const edited = decode('pcap', bytes);
    edited.packets[0].data.payload.payload.payload = new Uint8Array(100);
    const args = ['-r', 'a.pcap', '-o', 'eth.check_fcs:TRUE', '-T', 'fields', '-e', 'eth.fcs.status'];
    expect(runTool(encode('pcap', edited), 'a.pcap', requireTool(this, 'tshark'), ...args).trim()).to.equal(GOOD);
  });

  it('says in words what is wrong', () => {
    expect(() => decode('pcap', fixture('pcapng', 'comments.pcapng'))).to.throw('pcapng');
    const capture = read('pcap', 'mixed.pcap');
    capture.packets[1].data.payload.payload.options.pop();
    expect(() => encode('pcap', capture)).to.throw('add noOperation');
  });

  it('takes a new packet with no lengths or checksums', function () {
    const capture = read('pcap', 'big-endian-nano.pcap');
    const udp = { sourcePort: 40004, destinationPort: 40005, payload: bytesOf('new') };
    const ip = { protocol: 'udp', sourceAddress: '192.0.2.8', destinationAddress: '192.0.2.9', payload: udp };
    const data = { source: '02:00:00:00:00:08', destination: '02:00:00:00:00:09', etherType: 'ipv4', payload: ip };
    capture.packets.push({ seconds: 1700000001, data });
    const fields = ['frame.len', 'ip.dst', 'udp.payload', 'ip.checksum.status', 'udp.checksum.status'];
    expect(tshark(this, capture, ...fields)[2]).to.deep.equal(['45', '192.0.2.9', '6e6577', GOOD, GOOD]);
  });
});
