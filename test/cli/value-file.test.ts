import { expect } from 'chai';
import { parseChunks } from '../../src/cli/value-file.js';
import { toJson } from '../../src/index.js';

const cut = (bytes: Buffer, size: number) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

describe('JSON that is read in pieces', () => {
  const value = {
    blob: Uint8Array.from({ length: 30_001 }, (_, i) => i * 7),
    text: 'a"\\\n€😀\x01'.repeat(3000),
    items: Array.from({ length: 2000 }, (_, n) => ({ n: n * 1.5, big: 2n ** 60n, bytes: Uint8Array.of(n), on: true })),
  };

  it('gives the value wherever the pieces end', () => {
    for (const size of [7, 4099, 10_001, 2 ** 20])
      expect(
        toJson(parseChunks(cut(Buffer.from(toJson(value, 2)), size), 'a.json')) === toJson(value),
        `${size}`,
      ).to.equal(true);
    expect(parseChunks(cut(Buffer.from('\ufeff["é"]', 'utf16le'), 3), 'a.json')).to.deep.equal(['é']);
  });

  it('gives the line and the path of a fault', () => {
    const text = toJson(value.items, 1).replace('"n": 1500,', '"n": x,');
    const line = text.slice(0, text.indexOf('x,')).split('\n').length;
    const problemOf = (json) => {
      try {
        parseChunks(cut(Buffer.from(json), 1000), 'a.json');
      } catch (error) {
        return error.problems[0];
      }
    };
    expect(problemOf(text)).to.deep.equal({
      place: `a.json:${line}`,
      message: '[1000].n: expected a value, found "x"',
    });
    expect(problemOf(`{"$hex": "${'ab'.repeat(9000)}c"}`).message).to.contain('hex digits in pairs');
    expect(problemOf(`["${'a'.repeat(9000)}`).message).to.contain('a closing quote');
  });
});
