// The shipped formats are what generated code is for, so it must not hand them back to the interpreter.
import { expect } from 'chai';
import { readdirSync, readFileSync } from 'node:fs';
import { tally } from '../../src/generate/index.js';
import { Binary, parseTypeset, toJson } from '../../src/index.js';

const fixturesOf = (format) =>
  readdirSync(`test/fixtures/${format}`)
    .filter((name) => !name.startsWith('make'))
    .map((name) => new Uint8Array(readFileSync(`test/fixtures/${format}/${name}`)));

const typesetOf = (format) => parseTypeset(readFileSync(`typesets/${format}.json`));

/** Whether generated code did all of `action` in one go. */
function isGenerated(action) {
  const before = { ...tally };
  action();
  return tally.failures === before.failures && tally.reads + tally.writes > before.reads + before.writes;
}

const always = { compile: 'always' };
const never = { compile: 'never' };

describe('generated code on the shipped formats', () => {
  for (const format of readdirSync('test/fixtures')) {
    it(`gives the interpreter's values, key order and bytes for ${format}`, () => {
      const typeset = typesetOf(format);
      for (const bytes of fixturesOf(format)) {
        const [generated, interpreted] = [always, never].map((options) =>
          new Binary(bytes, typeset, options).readAll(),
        );
        expect(toJson(generated)).to.equal(toJson(interpreted));
        const written = Buffer.from(Binary.encode(generated, typeset, always));
        expect(written.equals(Binary.encode(interpreted, typeset, never))).to.equal(true);
      }
    });
  }

  for (const format of ['gif', 'midi', 'pcap', 'someip', 'tar', 'zip']) {
    it(`reads ${format} without giving up`, () => {
      const typeset = typesetOf(format);
      for (const bytes of fixturesOf(format))
        expect(isGenerated(() => new Binary(bytes, typeset, always).readAll())).to.equal(true);
    });
  }

  // An MP3's summary and a PNG's Exif data are the interpreter's work, which must not cost the other items their code.
  for (const [format, list] of Object.entries({ mp3: 'frames', png: 'chunks' })) {
    it(`reads all but the odd item of ${format}`, () => {
      const typeset = typesetOf(format);
      for (const bytes of fixturesOf(format)) {
        const before = { ...tally };
        const { length } = new Binary(bytes, typeset, always).readAll()[list];
        const isWhole = tally.failures === before.failures;
        expect(tally.reads - before.reads).to.be.at.least(isWhole ? 1 : length - 1);
      }
    });
  }
});
