import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { concat, decode, encode, expectRoundTrip, fixture, fromHex, hex } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool } from './support.js';

const within = (element) => [
  element,
  ...(element.children ?? (element.content ? [element.content] : [])).flatMap(within),
];
const elementsOf = (der) => der.elements.flatMap(within);
const one = (text) => decode('der', fromHex(text)).elements[0];
const written = (element) => hex(encode('der', { elements: [element] }));

function openssl(context, der, command: string) {
  const tool = requireTool(context, 'openssl');
  return runTool(encode('der', der), 'a.der', tool, ...command.split(' '), '-inform', 'DER', '-in', 'a.der');
}

describe('der', () => {
  itRoundTripsEveryFixture('der');

  it('reads a certificate as make.sh states it', () => {
    const [version, serial, algorithm, issuer] = read('der', 'certificate.der').elements[0].children[0].children;
    expect(version).to.include({ class: 'context', constructed: true, tag: 0 });
    expect(serial).to.deep.equal({ class: 'universal', constructed: false, tag: 'integer', value: 300 });
    expect(algorithm.children[0]).to.include({ value: '1.2.840.10045.4.3.2', meaning: 'ecdsaWithSha256' });
    const names = issuer.children.map((set) => set.children[0].children);
    expect(names.map(([key, text]) => [key.meaning, text.tag, text.value])).to.deep.equal([
      ['countryName', 'printableString', 'DE'],
      ['organizationName', 'utf8String', 'Hügel'],
      ['commonName', 'utf8String', 'hill.example'],
    ]);
  });

  it('lengthens a nested string, and one inside an extension', function () {
    const der = read('der', 'certificate.der');
    const elements = elementsOf(der);
    elements.findLast(({ value }) => value === 'Hügel').value = 'Hill'.repeat(70);
    elements.find(({ value }) => value === 'For tests').value = 'Long '.repeat(30);
    expect(openssl(this, der, 'x509 -noout -text'))
      .to.match(/Subject: C ?= ?DE, O ?= ?(Hill){70}, CN/)
      .and.include('Long '.repeat(30));
  });

  it('reads and edits what has indefinite lengths', function () {
    const der = read('der', 'streamed.ber');
    const pieces = der.elements[0].children[1].children[0];
    expect(pieces).to.include({ tag: 'octetString', constructed: true, lengthForm: 'indefinite' });
    expect(latin1(pieces.children[0].value)).to.equal('Good morning');
    pieces.children.push({ tag: 'octetString', value: Buffer.from(', all') });
    expect(openssl(this, der, 'cms -data_out')).to.equal('Good morning, all');
    expect(hex(encode('der', der))).to.match(/^3080.*0{12}$/);
  });

  const values = {
    '0101ff': true,
    '010100': false,
    '020100': 0,
    '02020080': 128,
    '020180': -128,
    '0202ff7f': -129,
    '02087fffffffffffffff': 2n ** 63n - 1n,
    '0603883703': '2.999.3',
    '06146983f09da7ebcfdee0c7a1a7b2c0948cc8f9d776': '2.25.329800735698586629295641978511506172918',
    '0d03c27b03': '8571.3',
    '1e0400e420ac': 'ä€',
    '1401e4': 'ä',
  };
  for (const [bytes, value] of Object.entries(values)) {
    it(`takes ${bytes} for ${value}`, () => {
      const { tag, value: found } = one(bytes);
      expect(found).to.equal(value);
      expect(written({ tag, value })).to.equal(bytes);
    });
  }

  const oddities = {
    'a padded integer': '0202 0001',
    'an empty integer': '0200',
    'a long integer': '0209 00ffffffffffffffff',
    'another true': '0101 01',
    'a padded identifier': '0604 2a 808001',
    'a cut identifier': '0602 2a81',
    'an empty identifier': '0600',
    'an empty bit string': '0300',
    'a null with content': '0501 07',
    'malformed text': '3008 0c01ff 1e0100 1300',
    'a printable string that is not': '1303 402ae4',
    'a long tag': '7f8148 04 9f02 01 07',
    'padded lengths': '308400000007 048100 05820000',
    'zeros among children': '3004 0000 0500',
  };
  for (const [name, bytes] of Object.entries(oddities))
    it(`keeps ${name}`, () => expectRoundTrip('der', fromHex(bytes)));

  it('keeps the width of a padded length until the content outgrows it', () => {
    const element = one('8081 01 07');
    expect(element.lengthForm).to.equal(1);
    expect(written({ ...element, value: [1, 2] })).to.equal('8081020102');
    expect(written({ ...element, value: new Uint8Array(256) })).to.match(/^8082010000/);
  });

  it('reads several elements, and keeps the padding after them', () => {
    const bytes = concat(fixture('der', 'certificate.der'), fromHex('0500 000000'));
    const { elements, trailing } = decode('der', bytes);
    expect([elements.length, hex(trailing)]).to.deep.equal([2, '000000']);
    expectRoundTrip('der', bytes);
  });

  it('refuses text that its type cannot hold', () => {
    expect(() => written({ tag: 'printableString', value: 'a@b' })).to.throw('only letters, digits');
    expect(() => written({ tag: 'ia5String', value: 'ä' })).to.throw('elements[0].value');
    expect(() => written({ tag: 'objectIdentifier', value: '1.50' })).to.throw('elements[0].value');
  });

  it('says where a damaged file fails', () => {
    expect(() => one('3005 0500 0c05 61')).to.throw('END_OF_DATA at elements[0].children[1]');
    expect(() => one('3080 0500')).to.throw('END_OF_DATA at elements[0].end');
    expect(() => one('0480 0000')).to.throw('a length of 1 to 8 bytes');
  });
});
