import { expect } from 'chai';
import { fromJson, toJson } from '../../src/index.js';
import { requireTool } from '../support/tools.js';
import {
  decode,
  encode,
  expectRoundTrip,
  fixture,
  fromHex,
  itRoundTripsEveryFixture,
  read,
  runTool,
} from './support.js';

/** The fields that Wireshark finds in the message, then any complaints it has. */
function dissect(context, message, ...fields) {
  requireTool(context, 'tshark');
  const script = `od -Ax -tx1 -v a.dns | text2pcap -q -u 53,5300 - a.pcap >/dev/null &&
    tshark -n -r a.pcap -T fields -e dns.${fields.join(' -e dns.')} -e _ws.expert`;
  return runTool(encode('dns', message), 'a.dns', 'sh', '-c', script).trim().split('\t');
}

const ONE_QUESTION = '0001 0000 0001 0000 0000 0000';
const NAMES = 'www.example.org,edge.cdn.example.net,example.net,ns.dns.example.net';

describe('dns', () => {
  itRoundTripsEveryFixture('dns');

  it('reads a query with EDNS', () => {
    const { id, flags, questions, additionals } = read('dns', 'query.dns');
    expect([id, flags.isResponse, flags.recursionDesired]).to.deep.equal([7, false, true]);
    expect(questions[0]).to.include({ name: 'www.example.org', type: 'AAAA', class: 'IN' });
    expect(additionals[0]).to.nested.include({
      name: '',
      payloadSize: 1232,
      'flags.dnssecOk': true,
      'data[0].code': 'cookie',
    });
  });

  it('reads compressed names as dotted text', () => {
    const { answers, authorities, additionals } = read('dns', 'alias.dns');
    expect(answers[0]).to.nested.include({
      name: 'www.example.org',
      namePointer: 12,
      'data.name': 'edge.cdn.example.net',
    });
    expect(answers[1]).to.include({ name: 'edge.cdn.example.net', ttl: 60, data: '192.0.2.1' });
    expect(authorities[0].data).to.include({
      name: 'ns.dns.example.net',
      mailbox: 'keeper.dns.example.net',
      serial: 2024,
    });
    expect(additionals[0].data).to.equal('2001:db8::53');
  });

  it('reads the common records', () => {
    const data = Object.fromEntries(read('dns', 'records.dns').answers.map(({ type, data }) => [type, data]));
    expect(data.MX).to.include({ preference: 10, name: 'mail.example.org' });
    expect(data.TXT).to.deep.equal(['v=spf1 -all', 'caf\udce9']);
    expect(data.SRV).to.include({ priority: 1, weight: 2, port: 5060, name: 'sip.example.org' });
    expect(data.CAA).to.include({ tag: 'issue', value: 'ca.example.net' });
    expect(data.HTTPS.parameters.map(({ value }) => value)).to.deep.equal([['h2', 'h3'], 8443, ['192.0.2.1']]);
    expect(data.NAPTR).to.include({ services: 'SIP+D2U', name: '_sip._udp.example.org' });
    expect([data.DS.keyTag, data.DNSKEY.flags.secureEntryPoint, data.NSEC.name]).to.eql([12345, true, 'a.example.org']);
    expect(data.RRSIG).to.include({ typeCovered: 'MX', inception: 1700000000, name: 'example.org' });
    expect(data.PTR.name).to.deep.equal(['Dr. Who', '_ipp', '_tcp', 'example', 'org']);
    expect(data[999]).to.deep.equal(fromHex('cafe'));
  });

  it('takes an answer before the others, whose pointers follow, through JSON too', function () {
    const message = fromJson(toJson(read('dns', 'alias.dns')));
    message.answers.unshift({ name: 'new.example', type: 'A', ttl: 5, data: '192.0.2.9' });
    expect(dissect(this, message, 'resp.name', 'a', 'soa.rname')).to.deep.equal([
      `new.example,${NAMES}`,
      '192.0.2.9,192.0.2.1',
      'keeper.dns.example.net',
    ]);
    expect(encode('dns', message)).to.have.length(fixture('dns', 'alias.dns').length + 27);
  });

  it('writes a name in full when what it pointed to is renamed or gone', function () {
    const message = read('dns', 'alias.dns');
    message.questions[0].name = 'ftp.example.com';
    expect(dissect(this, message, 'qry.name', 'resp.name')).to.deep.equal(['ftp.example.com', NAMES]);
    message.answers.shift();
    expect(dissect(this, message, 'resp.name', 'soa.mname')).to.deep.equal([NAMES.slice(16), 'ns.dns.example.net']);
  });

  it('writes a query from its question alone', function () {
    const message = { flags: { recursionDesired: true }, questions: [{ name: 'example.org', type: 'MX' }] };
    expect(dissect(this, message, 'qry.name', 'qry.type', 'flags')).to.deep.equal(['example.org', '15', '0x0100']);
  });

  it('keeps odd compression, the bits of multicast DNS, malformed data and trailing bytes', () => {
    const bytes = fromHex(`0000 8400 0001 0003 0000 0000  016100 0001 8001
      016100 0001 8001 00000001 0001 ff  c013 000c 0001 00000001 0002 c021  0162c00e 0005 00ff 00000000 0000  abcd`);
    expectRoundTrip('dns', bytes);
    const { questions, answers, trailing } = decode('dns', bytes);
    expect([questions[0].wantsUnicast, answers[0].flushesCache, trailing]).to.eql([true, true, fromHex('abcd')]);
    expect(answers.map(({ name, data }) => [name, data.name ?? data.length])).to.eql([
      ['a', 1],
      ['a', 'a'],
      ['b', 0],
    ]);
  });

  it('refuses a loop of pointers, and names that are too long', () => {
    expect(() => decode('dns', fromHex(`${ONE_QUESTION} 0161 c00c 0001 0001`))).to.throw(
      'a pointer to an earlier name',
    );
    const write = (name) => () => encode('dns', { questions: [{ name, type: 'A' }] });
    expect(write('x'.repeat(64))).to.throw('a label of 1 to 63 bytes');
    expect(write('a..b')).to.throw('a label of 1 to 63 bytes');
    expect(write(`${'x.'.repeat(127)}x`)).to.throw('a name of at most 255 bytes');
  });
});
