import { expect } from 'chai';
import fc from 'fast-check';
import { align } from '../../src/editing/alignment.js';
import { differences } from '../../src/editing/differences.js';
import { formatPath } from '../../src/editing/paths.js';
import { Shape } from '../../src/editing/shape.js';

const found = (root, a, b) =>
  differences(a, b, Shape.of({ 'jBinary.all': root })).map(
    ({ kind, from, to, follows }) => `${kind} ${formatPath(to ?? from)}${follows ? ' follows' : ''}`,
  );

describe('differences', () => {
  it('aligns as many items as two lists have in common', () => {
    const lists = fc.array(fc.nat(3), { maxLength: 12 });
    const property = fc.property(lists, lists, (a, b) => {
      let row = Array(b.length + 1).fill(0);
      for (const item of a)
        row = b.reduce((next, other, j) => [...next, item === other ? row[j] + 1 : Math.max(next[j], row[j + 1])], [0]);
      const pairs = align(a, b, false);
      const rises = ([i, j], n) => n === 0 || (i > pairs[n - 1][0] && j > pairs[n - 1][1]);
      return pairs.length === row.at(-1) && pairs.every(([i, j]) => i in a && a[i] === b[j]) && pairs.every(rises);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('accounts for every item: applying the differences gives the other list', () => {
    const lists = fc.array(fc.record({ x: fc.nat(2), y: fc.nat(2) }), { maxLength: 8 });
    const shape = Shape.of({ 'jBinary.all': ['array', { x: 'uint8', y: 'uint8' }] });
    const property = fc.property(lists, lists, (a, b) => {
      const all = differences(a, b, shape);
      const items = a.map((item) => ({ ...item }));
      for (const { kind, from, after } of all) if (kind === 'changed') items[from[0]][from[1]] = after;
      const result = items.filter((_, i) => !all.some(({ kind, from }) => kind !== 'changed' && from?.[0] === i));
      for (const { kind, to, after } of all) if (kind === 'added' || kind === 'moved') result.splice(to[0], 0, after);
      expect(JSON.stringify(result)).to.equal(JSON.stringify(b));
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('finds thousands of insertions among records', () => {
    const b = Array.from({ length: 6000 }, (_, n) => ({ n }));
    const all = found(
      ['array', { n: 'uint16' }],
      b.filter(({ n }) => n % 3),
      b,
    );
    expect(all).to.deep.equal(b.filter(({ n }) => n % 3 === 0).map(({ n }) => `added [${n}]`));
  });

  it('tells a changed number from an inserted one, and an item that moved', () => {
    expect(found(['array', 'uint8'], [1, 1, 2, 1], [1, 2, 2, 1])).to.deep.equal(['changed [1]']);
    expect(found(['array', 'uint8'], [1, 2, 3, 4], [9, 1, 2, 3, 4])).to.deep.equal(['added [0]']);
    const [p, q, r] = [{ n: 1 }, { n: 2 }, { n: 3 }];
    expect(found(['array', { n: 'uint8' }], [p, q, r], [q, r, p])).to.deep.equal(['moved [2]']);
  });

  it('takes a table of sizes for followers, but not the structs that hold a size', () => {
    const root = { n: 'uint8', heads: ['array', { tag: 'uint8', size: 'uint8' }, 'n'], sizes: ['array', 'uint8', 'n'] };
    const bodies = ['array', { a: ['blob', 'heads[_index].size'], b: ['blob', 'sizes[_index]'] }, 'n'];
    const value = (x) => ({ heads: [{ tag: x, size: x }], sizes: [x] });
    expect(found({ ...root, bodies }, value(1), value(2))).to.deep.equal([
      'changed heads[0].tag',
      'changed heads[0].size follows',
      'changed sizes[0] follows',
    ]);
  });

  it('does not take a field for a size because another of its name is one', () => {
    const root = { font: { size: 'uint8' }, name: { size: 'uint8', text: ['string', 'size'] } };
    const value = (size, text) => ({ font: { size }, name: { size: text.length, text } });
    expect(found(root, value(9, 'a'), value(12, 'ab'))).to.deep.equal([
      'changed font.size',
      'changed name.size follows',
      'changed name.text',
    ]);
  });
});
