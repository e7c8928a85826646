import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, decode, encode, fixture, itRoundTripsEveryFixture, latin1, read, runTool } from './support.js';

/** Wraps the datagram in a capture and gives the fields that Wireshark finds, then any complaints it has. */
function dissect(datagram, ...fields) {
  const script = `od -Ax -tx1 -v a.bin | text2pcap -q -u 30490,30490 - a.pcap >/dev/null &&
    tshark -n -r a.pcap -d udp.port==30490,someip -T fields -e ${fields.join(' -e ')} -e _ws.expert`;
  return runTool(encode('someip', datagram), 'a.bin', 'sh', '-c', script).trim().split('\t');
}

describe('someip', () => {
  itRoundTripsEveryFixture('someip');

  it('reads two messages as Wireshark reports them', () => {
    const [request, error] = read('someip', 'call.bin').messages;
    expect(request).to.include({ serviceId: 0x1234, methodId: 0x21, length: 13, clientId: 16, messageType: 'request' });
    expect(latin1(request.payload)).to.equal('hello');
    expect(error).to.include({ length: 8, messageType: 'error', returnCode: 'unknownMethod' });
  });

  it('reads a segment', () => {
    const [message] = read('someip', 'segment.bin').messages;
    expect(message.segment).to.include({ offset: 32, moreSegments: true });
    expect(message.payload).to.have.length(16);
  });

  it('reads the segments of acknowledgements, as Wireshark does', function () {
    requireTool(this, 'tshark');
    for (const type of [0x60, 0x61, 0x62, 0xe0, 0xe1]) {
      const datagram = decode('someip', fixture('someip', 'segment.bin').fill(type, 14, 15));
      expect(datagram.messages[0].segment, `type ${type}`).to.include({ offset: 32, moreSegments: true });
      expect(dissect(datagram, 'someip.tp.offset')[0]).to.equal('32');
    }
  });

  it('reads Service Discovery', () => {
    const { flags, entries, options } = read('someip', 'discovery.bin').messages[0].payload;
    expect(flags).to.include({ reboot: true, unicast: true, explicitInitialDataControl: false });
    expect(entries[0]).to.include({ type: 'offerService', secondOptionIndex: 2, ttl: 3, minorVersion: 4 });
    expect(entries[1]).to.include({ type: 'subscribeEventgroup', ttl: 5, counter: 6, eventgroupId: 7 });
    expect(options.map(({ data }) => data)).to.deep.equal([
      { address: '192.0.2.1', reserved: 0, protocol: 'udp', port: 30509 },
      { address: '2001:db8:0:0:0:0:0:1', reserved: 0, protocol: 'tcp', port: 30510 },
      ['name=door', ''],
      { priority: 1, weight: 2 },
    ]);
  });

  it('refuses a message that is cut in its header or its payload', () => {
    expect(() => decode('someip', fixture('someip', 'call.bin').subarray(0, 24))).to.throw(
      'END_OF_DATA at messages[1]',
    );
    expect(() => decode('someip', fixture('someip', 'call.bin').subarray(0, 20))).to.throw(
      'END_OF_DATA at messages[0]',
    );
  });

  it('takes a longer payload before another message', function () {
    requireTool(this, 'tshark');
    const datagram = read('someip', 'call.bin');
    datagram.messages[0].payload = bytesOf('good morning');
    expect(dissect(datagram, 'someip.length', 'someip.returncode')).to.deep.equal(['20,8', '0x00,0x03']);
  });

  it('ends a configuration with one zero, unless it was read without', () => {
    const itemsAfter = (datagram, edit) => {
      edit(datagram.messages[0].payload.options[2].data);
      return decode('someip', encode('someip', datagram)).messages[0].payload.options[2].data;
    };
    const open = () => read('someip', 'discovery.bin');
    expect(itemsAfter(open(), (items) => items.push('b=2'))).to.deep.equal(['name=door', 'b=2', '']);
    expect(itemsAfter(open(), (items) => items.pop())).to.deep.equal(['name=door', '']);
    const bytes = fixture('someip', 'discovery.bin');
    bytes[latin1(bytes).indexOf('name=') - 1]++;
    expect(itemsAfter(decode('someip', bytes), () => {})).to.deep.equal(['name=door\0']);
  });

  it('keeps the runs of an entry on their options', () => {
    const runsAfter = (edit) => {
      const datagram = read('someip', 'discovery.bin');
      edit(datagram.messages[0].payload);
      const [entry] = decode('someip', encode('someip', datagram)).messages[0].payload.entries;
      return [entry.firstOptionIndex, entry.firstOptionCount, entry.secondOptionIndex, entry.secondOptionCount];
    };
    const option = { type: 'loadBalancing', data: { priority: 1, weight: 1 } };
    expect(runsAfter(() => {})).to.deep.equal([0, 2, 2, 2]);
    expect(runsAfter(({ options }) => options.unshift(option))).to.deep.equal([1, 2, 3, 2]);
    expect(runsAfter(({ options }) => options.splice(1, 0, option))).to.deep.equal([0, 3, 3, 2]);
    expect(runsAfter(({ options }) => (options[0] = option))).to.deep.equal([0, 2, 2, 2]);
    expect(runsAfter(({ options, entries }) => (options.pop(), entries[0].secondOptionCount--))).to.eql([0, 2, 2, 1]);
    expect(() => runsAfter(({ options }) => options.shift())).to.throw('still there');
  });

  it('takes a new entry, a new option and a longer one', function () {
    requireTool(this, 'tshark');
    const datagram = read('someip', 'discovery.bin');
    const { entries, options } = datagram.messages[0].payload;
    entries.push({ type: 'findService', serviceId: 9, instanceId: 0xffff, majorVersion: 1, ttl: 8, minorVersion: 0 });
    options[2].data.unshift('side=left');
    options.push({ type: 'ipv4Multicast', data: { address: '239.0.0.1', protocol: 'udp', port: 1 } });
    const fields = ['entry.ttl', 'option.config_string_element', 'option.ipv4address'].map(
      (name) => `someipsd.${name}`,
    );
    expect(dissect(datagram, ...fields)).to.deep.equal(['3,5,8', 'side=left,name=door', '192.0.2.1,239.0.0.1']);
  });
});
