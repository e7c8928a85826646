import { expect } from 'chai';
import fc from 'fast-check';
import { encodingNames, findEncoding } from '../../src/view/text/index.js';
import { decode, encode } from './support.js';

const BOTH_WAYS = [
  ['binary', '00 41 80 9f ff', '\0A\x80\x9fÿ'],
  ['ascii', '00 41 7f', '\0A\x7f'],
  ['utf-8', 'efbbbf 41 c3a9 e282ac f09f9880', '\ufeffAé€😀'],
  ['utf-16le', 'fffe 4100 3dd800de', '\ufeffA😀'],
  ['utf-16be', 'feff 0041 d83dde00', '\ufeffA😀'],
  ['utf-32le', 'fffe0000 00f60100', '\ufeff😀'],
  ['utf-32be', '00000041 0010ffff', 'A\u{10ffff}'],
  ['cp437', '01 80 b0 e1 fe ff', '\x01Ç░ß■\xa0'],
  ['windows-1252', 'ff 80 81 9f a0', 'ÿ€\x81Ÿ\xa0'],
  ['windows-1251', 'cf f0 e8', 'При'],
  ['ibm866', '1a 1c 7f 80', '\x1a\x1c\x7fА'],
  ['koi8-u', 'ae be', 'ўЎ'],
  ['iso-8859-16', 'a0 aa ff', '\xa0Șÿ'],
  ['shift_jis', '5c 7f 80 82a0 b1 fa5c 81e6 f040', '\\\x7f\x80あｱ纊∵\ue000'],
  ['euc-jp', 'a1a1 a4a2 8eb1 8fb0a1', '\u3000あｱ丂'],
  ['iso-2022-jp', '41 1b2442 2422 1b2849 31 1b284a 5c 1b2842', 'Aあｱ¥'],
  ['euc-kr', 'b0a1 8141 c652 a2e6', '가갂힣€'],
  ['big5', 'a440 a451 f9f9', '一十═'],
  ['big5', '8740 8745 9def c6a1 fefe c969', '\u43f0\u{27267}嘅①秔仝'],
  ['big5', '8866 8862 8864 88a3 88a5 88a7', '\xca\xca\u0304\xca\u030c\xea\u0304\xea\u030c\xea'],
  ['gbk', '80 d6d0 a1a1', '€中\u3000'],
  ['gb18030', 'a2e3 81308130 8431a437 90308130 e3329a35', '€\x80\ufffd\u{10000}\u{10ffff}'],
];

const MALFORMED = {
  ascii: ['80'],
  'utf-8': ['c328', 'c3', 'e282', 'a9', 'c080', 'e08080', 'eda080', 'f4908080', 'f888808080', 'ff'],
  'utf-16le': ['41', '3dd8', '3dd84100', '00de', '3dd800'],
  'utf-32be': ['000041', '0000d800', '00110000', 'ffffffff'],
  'windows-1253': ['aa'],
  'windows-874': ['db'],
  shift_jis: ['82', '8220', 'a0', 'ff'],
  'euc-jp': ['80', '8fb0', '8ee0'],
  'iso-2022-jp': ['80', '1b', '1b2842 0e', '1b2442 24', '1b2442 0a0a', '1b2849 60', '1b2843'],
  'euc-kr': ['80', 'c9a1', 'c653'],
  big5: ['8140', '8766', '8780', '8720', '88', 'ff'],
  gb18030: ['ff', '813081', 'e3329a36'],
};

const UNENCODABLE = {
  binary: 'Ā',
  ascii: 'é',
  'utf-8': '\ud800',
  'utf-16le': '\udc00',
  'utf-32le': '\ud800',
  'windows-1252': '\x80',
  shift_jis: '¥',
  'iso-2022-jp': '\x1b',
  big5: '\u0304',
  gbk: '😀',
  gb18030: '\ud800',
};

const LABELS = {
  binary: ['latin1', 'ISO-8859-1', 'iso_8859-1:1987', 'L1', 'IBM819'],
  ascii: ['ASCII', 'US-ASCII', 'ANSI_X3.4-1968'],
  'utf-8': ['utf8', 'UTF-8', 'unicode-1-1-utf-8'],
  'utf-16le': ['utf16le', 'UTF-16LE', 'ucs2'],
  'utf-32be': ['UTF-32BE'],
  cp437: ['IBM437', 'CP-437'],
  ibm866: ['cp866', 'IBM866'],
  shift_jis: ['SJIS', 'Shift-JIS', 'cp932', 'windows-31j'],
  'windows-1252': ['cp1252'],
  'iso-8859-2': ['latin2', 'ISO8859_2'],
  gbk: ['GB2312'],
  big5: ['Big5-HKSCS', 'cp950'],
};

describe('text encodings', () => {
  for (const [label, hex, text] of BOTH_WAYS) {
    it(`reads and writes ${label}`, () => {
      expect(decode(label, hex)).to.equal(text);
      expect(encode(label, text)).to.equal(hex.replaceAll(' ', ''));
    });
  }

  for (const [label, cases] of Object.entries(MALFORMED)) {
    it(`refuses malformed ${label}`, () => {
      for (const hex of cases) expect(() => decode(label, hex), hex).to.throw(`INVALID_DATA: expected ${label} text`);
    });
  }

  for (const [label, character] of Object.entries(UNENCODABLE)) {
    it(`refuses to write what ${label} cannot hold`, () => {
      expect(() => encode(label, `ab${character}`)).to.throw(/INVALID_VALUE.*U\+\w{4,5} at index 2/);
      expect(() => encode(label, 'a'.repeat(99) + character)).to.throw('at index 99');
    });
  }

  it('says where a long string goes wrong', () => {
    expect(() => decode('utf8', `${'41'.repeat(500)}e28241`)).to.throw('bytes [e2 82] at byte 500');
  });

  it('knows the usual labels, and no others', () => {
    for (const [name, labels] of Object.entries(LABELS)) {
      for (const label of labels) expect(findEncoding(label)?.name, label).to.equal(name);
    }
    for (const label of ['', 'utf-7', 'utf-32', 'replacement', '__proto__', 'ASCII\\x']) {
      expect(findEncoding(label), label).to.equal(undefined);
    }
  });

  it('reads and writes ASCII of every short length', () => {
    const bytes = Buffer.from(Array.from({ length: 128 }, (_, i) => 127 - i));
    for (const encoding of encodingNames.map(findEncoding).filter((each) => each.asciiCompatible)) {
      for (let end = 0; end <= 128; end++) {
        const text = bytes.toString('latin1', 0, end);
        expect(encoding.decode(bytes, 0, end)).to.equal(text);
        expect(bytes.subarray(0, end).equals(encoding.encode(text))).to.equal(true);
      }
    }
  });

  it('agrees with TextDecoder on which bytes are UTF-8 and UTF-16', () => {
    const edges = [0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xd8, 0xdc, 0xe0, 0xed, 0xf0, 0xf4];
    const outcome = (action) => {
      try {
        return action();
      } catch {
        return 'refused';
      }
    };
    const samples = fc.sample(fc.array(fc.constantFrom(...edges), { maxLength: 5 }), { seed: 1, numRuns: 3000 });
    for (const label of ['utf-8', 'utf-16le', 'utf-16be']) {
      const reference = new TextDecoder(label, { fatal: true, ignoreBOM: true });
      for (const bytes of samples.map((sample) => Buffer.from(sample))) {
        const hex = bytes.toString('hex');
        expect(outcome(() => decode(label, hex))).to.equal(
          outcome(() => reference.decode(bytes)),
          hex,
        );
      }
    }
  });

  it('takes any text through the Unicode encodings', () => {
    const labels = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be');
    const texts = fc.fullUnicodeString({ maxLength: 80, size: 'max' });
    fc.assert(
      fc.property(labels, texts, (label, text) => decode(label, encode(label, text)) === text),
      { seed: 2, numRuns: 500 },
    );
  });

  it('handles strings far longer than a call can take arguments', () => {
    const text = 'abcé'.repeat(100_000);
    for (const label of ['binary', 'utf-8', 'utf-16be', 'utf-32le', 'cp437']) {
      expect(decode(label, encode(label, text)) === text, label).to.equal(true);
    }
  });
});
