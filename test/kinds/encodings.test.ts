import { expect } from 'chai';
import { encodingNames, findEncoding } from '../../src/view/text/index.js';
import { both, isFaulty, writeFails } from './support.js';

describe('lenient text', () => {
  const text = (encoding) => ['string', null, `lenient ${encoding}`];

  it('keeps each stray byte as half of a surrogate pair', () => {
    both(text('utf8'), '63 e9 c3a9', 'c\udce9é');
    both(text('utf-16be'), '0041 d800 0042 d83ddc00 43', 'A\udcd8\udc00B\u{1f400}\udc43');
    both(text('shift_jis'), '82a0 82', 'あ\udc82');
  });

  it('writes any bytes back in any encoding', () => {
    let seed = 1;
    const random = () => (seed = (seed * 48271) % 0x7fffffff) & 255;
    for (const name of encodingNames) {
      const { decode, encode } = findEncoding(`lenient ${name}`)!;
      for (const length of [1, 2, 3, 4, 5, 6, 7, 8, 9, 30, 600]) {
        const bytes = Uint8Array.from({ length }, random);
        expect(encode(decode(bytes, 0, length)), name).to.deep.equal(bytes);
      }
    }
  });

  it('keeps the second code of a character that has two', () => {
    both(text('shift_jis'), '8790', '\udc87\udc90');
  });

  it('refuses text that would read back as other text', () => {
    writeFails(text('utf8'), '\udcc3\udca9', { message: /stray bytes/ });
    writeFails(text('latin1'), 'Ā', { message: /U\+0100/ });
  });
});

describe('legacy text', () => {
  it("is in the typeset's encoding unless the user names one", () => {
    both({ 'jBinary.encoding': 'cp437', 'jBinary.all': ['string', 1, 'legacy'] }, '82', 'é');
    both(['ifLegacy', 'string', 'uint8'], '41', 65);
  });
});

describe('settings', () => {
  it('are refused if misspelt, and pass if they are of another kind', () => {
    isFaulty({ 'jBinary.all': 8, 'jBinary.littleendian': true }, { message: /mean "jBinary.littleEndian"/ });
    isFaulty({ 'jBinary.all': 8, 'jbinary.encoding': 'utf8' }, { message: /mean "jBinary.encoding"/ });
    both({ 'jBinary.all': 8, 'jBinary.author': 'me' }, '01', 1);
  });
});
