import { expect } from 'chai';
import { TypesetError } from '../../src/errors.js';
import { parseTypeset } from '../../src/io/parse-typeset.js';
import { findEncoding } from '../../src/view/text/index.js';

const TEXT = '// größe\r\n{ /* a */ "jBinary.all": ["magic", "é // \\"😀",], // b\r\n"n": -1.5e1, }\r\n// c';
const TYPESET = { 'jBinary.all': ['magic', 'é // "😀'], n: -15 };

describe('parseTypeset', () => {
  for (const label of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be']) {
    it(`reads ${label} with or without a byte-order mark`, () => {
      for (const mark of ['', '\ufeff']) {
        expect(parseTypeset(findEncoding(label).encode(mark + TEXT))).to.deep.equal(TYPESET);
      }
    });
  }

  it('takes a string or an ArrayBuffer', () => {
    expect(parseTypeset(`\ufeff${TEXT}`)).to.deep.equal(TYPESET);
    expect(parseTypeset(new TextEncoder().encode(TEXT).buffer)).to.deep.equal(TYPESET);
  });

  it('does not take what is no file for an empty one', () => {
    for (const file of [TYPESET, Promise.resolve(TEXT), undefined]) {
      expect(() => parseTypeset(file)).to.throw(TypeError, 'expected text or bytes');
    }
  });

  for (const [text, message] of [
    ['', 'line 1, column 1: expected a value, found the end of the text'],
    ['{\r\n "a": 1\r\n "b": 2}', 'line 3, column 2: expected "," or "}"'],
    ['{\r"a": [1, uint8]}', 'a[1], line 2, column 10: expected a value, found "uint8"'],
    ['{"A": {"x": 1,\n  "x": 2}}', 'A, line 2, column 3: the key "x" is given twice'],
    ["{'a': 1}", 'column 2: expected a key in double quotes'],
    ['{“a”: 1}', 'found U+201C'],
    ['{"a": "b\n}', 'column 9: expected a closing quote, found U+000A'],
    ['{"a": "c:\\x"}', 'column 10: expected a valid escape'],
    ['{"a": 0x10}', 'found "0x10"'],
    ['{"a": [1,,2]}', 'column 10: expected a value'],
    ['{"a": [1}', 'expected "," or "]"'],
    ['{"a" 1}', 'expected ":"'],
    ['{} /* open', 'column 4: expected the end of the text, found a comment that never ends'],
    ['[]', 'expected an object of named types'],
    [Buffer.from('{\n"a": "é"}', 'latin1'), 'line 2, column 7: the file is not valid utf-8'],
  ]) {
    it(`reports ${message}`, () => {
      expect(() => parseTypeset(text)).to.throw(TypesetError, message);
    });
  }

  it('treats __proto__ as a name', () => {
    expect(Object.keys(parseTypeset('{"__proto__": {"a": 1}}'))).to.deep.equal(['__proto__']);
  });
});
