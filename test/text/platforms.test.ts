import { expect } from 'chai';
import { build } from 'esbuild';
import { withoutBig5Table } from '../../scripts/big5-table.js';
import { encodingNames } from '../../src/view/text/index.js';
import { launchBrowser } from '../support/browser.js';

const LEGACY = encodingNames.filter((name) => !/^(utf|binary|latin1|ascii|iso-2022)/.test(name));

/** Runs on both platforms. For each encoding, it lists every character as `code:character:code written back`. */
const SURVEY = `
  const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  function* codes(name) {
    for (let a = 0; a < 256; a++) yield [a];
    if (!/jis|euc|gb|big/.test(name)) return;
    for (let a = 0x80; a < 256; a++) for (let b = 0x40; b < 256; b++) yield [a, b];
    if (name === 'euc-jp') for (let a = 0xa1; a < 255; a++) for (let b = 0xa1; b < 255; b++) yield [0x8f, a, b];
    if (name !== 'gb18030') return;
    for (const a of [0x81, 0x82, 0x83, 0x84, 0x90]) {
      for (let n = 0; n < 12600; n++) yield [a, 48 + (n / 1260 | 0), 0x81 + (n / 10 | 0) % 126, 48 + n % 10];
    }
  }
  function survey(name, isReference) {
    const encoding = text.findEncoding(name);
    const reference = isReference && name !== 'cp437';
    let decoder = reference && new TextDecoder(name);
    const found = [];
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    for (const code of codes(name)) {
      const bytes = Uint8Array.from(code);
      // Chromium's decoder would carry state over from a cut three-byte character.
      if (name === 'euc-jp') decoder &&= new TextDecoder(name);
      let character;
      try {
        character = reference ? decoder.decode(bytes) : encoding.decode(bytes, 0, bytes.length);
      } catch {
        continue;
      }
      if ([...character].length !== 1 || character === '\\ufffd') continue;
      const written = reference ? [] : encoding.encode(character);
      if (!reference && encoding.decode(written, 0, written.length) !== character) throw new Error(hex(code));
      found.push(hex(code) + ':' + character.codePointAt(0).toString(16) + ':' + hex(written));
    }
    Error.stackTraceLimit = stackTraceLimit;
    return found.join(' ');
  }`;

const without = (entries, others) => {
  const excluded = new Set(others);
  return entries.filter((entry) => !excluded.has(entry));
};
const differences = (a, b) => ({ first: without(a, b).slice(0, 20), second: without(b, a).slice(0, 20) });

describe('legacy encodings in Node and Chromium', () => {
  let browser, page, inNode;

  before(async function () {
    browser = await launchBrowser(this);
    const options = { entryPoints: ['src/view/text/index.ts'], bundle: true, globalName: 'text', write: false };
    const script = async (...plugins) => (await build({ ...options, plugins })).outputFiles[0].text + SURVEY;
    page = await browser.newPage();
    await page.addScriptTag({ content: await script(withoutBig5Table) });
    inNode = new Function(`${await script()}; return survey`)();
  });

  after(() => browser?.close());

  it("reads Big5's four codes for two characters in the browser too", async () => {
    const decode = `text.findEncoding('big5').decode(Uint8Array.of(0x88, 0x62, 0x88, 0x64, 0x88, 0xa3, 0x88, 0xa5), 0, 8)`;
    expect(await page.evaluate(decode)).to.equal('\xca\u0304\xca\u030c\xea\u0304\xea\u030c');
  });

  for (const name of LEGACY) {
    it(`${name} is the same in both, and as the browser's own decoder has it`, async () => {
      const here = inNode(name).split(' ');
      const there = (await page.evaluate(`survey('${name}')`)).split(' ');
      const standard = (await page.evaluate(`survey('${name}', true)`)).split(' ');
      const read = (list) => list.map((entry) => entry.replace(/:\w*$/, ''));
      expect(here.length).to.be.above(200);
      expect(differences(here, there)).to.deep.equal({ first: [], second: [] });
      expect(differences(read(here), read(standard))).to.deep.equal({ first: [], second: [] });
    });
  }
});
