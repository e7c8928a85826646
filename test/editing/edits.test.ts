import { expect } from 'chai';
import { applyEdits } from '../../src/editing/apply.js';
import { formatPath, parsePath } from '../../src/editing/paths.js';
import { Binary } from '../../src/index.js';

/** The bytes after the edits, each of which is a kind, a path, and perhaps a text or an index. */
function edit(root, bytes: number[], ...edits) {
  const binary = new Binary(Uint8Array.from(bytes), { 'jBinary.all': root });
  const parsed = edits.map(([kind, path, text]) => ({ kind, path: parsePath(path), given: { text }, to: text }));
  return { ...applyEdits(binary, parsed), bytes: [...binary.toBytes()] };
}

const type = (root, bytes: number[], path: string, text: string) => edit(root, bytes, ['set', path, text]);

describe('editing: typed values', () => {
  it('refuses half a byte', () => {
    expect(() => type('blob', [], '.', '0A F')).to.throw('pairs of hex digits');
  });

  it('takes a label or a number for an enum', () => {
    const kind = ['enum', 'uint8', ['off', 'on']];
    expect(type(kind, [0], '.', 'on').bytes).to.deep.equal([1]);
    expect(type(kind, [0], '.', '1').made[0]).to.include({ after: 'on', isAdjusted: true });
    expect(type(kind, [1], '.', '1').bytes).to.deep.equal([1]);
    expect(type(kind, [9], '.', 'on').bytes).to.deep.equal([1]);
    expect(() => type(kind, [0], '.', 'onn')).to.throw('Did you mean "on"');
    expect(
      edit({ a: kind, s: 'char', b: kind }, [0, 0, 0], ['set', 'a', '1'], ['set', 's', '1'], ['set', 'b', '7']).bytes,
    ).to.deep.equal([1, 49, 7]);
  });

  it('takes flags by their names, as a number, or as JSON', () => {
    const flags = ['flags', 'uint8', { a: 1, b: 2, c: 4 }];
    expect(['b | c | 0x80', '5', '{"b": true}', ''].map((text) => type(flags, [1], '.', text).bytes[0])).to.deep.equal([
      0x86, 5, 2, 0,
    ]);
  });

  it('keeps all 64 bits of an integer', () => {
    expect(type('uint64', Array(8).fill(0), '.', '18446744073709551615').bytes).to.deep.equal(Array(8).fill(255));
  });

  it('tells how a float was rounded', () => {
    expect(type('float32', [0, 0, 0, 0], '.', '0.1').made[0]).to.include({ after: Math.fround(0.1), isAdjusted: true });
  });

  it('changes nothing for the same value in other words', () => {
    expect(type('uint8', [16], '.', '0x10').made).to.deep.equal([]);
  });

  it('reads the value of an absent field as its type says', () => {
    const typed = (kind) => type({ a: 'uint8', b: ['optional', kind] }, [1], 'b', '12').bytes;
    expect(['uint8', 'string', 'blob'].map(typed)).to.deep.equal([
      [1, 12],
      [1, 49, 50],
      [1, 0x12],
    ]);
  });

  it('reaches into flags, blobs, typed arrays, and stored, lazy and deferred structs', () => {
    expect(type(['flags', 'uint8', { a: 1, b: 2 }], [1], 'b', 'true').bytes).to.deep.equal([3]);
    expect(type('blob', [1, 2], '[0]', '9').bytes).to.deep.equal([9, 2]);
    expect(type(['typedArray', 'int8'], [1, 2], '[1]', '-1').bytes).to.deep.equal([1, 255]);
    expect(type({ a: ['stored', 'string'] }, [97], 'a', 'b').bytes).to.deep.equal([98]);
    const struct = { b: 'uint8' };
    for (const a of [
      ['stored', struct],
      ['lazy', struct, 1],
      ['deferred', struct],
    ]) {
      expect(type({ a }, [1], 'a.b', '2').bytes, a[0]).to.deep.equal([2]);
    }
  });

  it('refuses what a typed array would wrap, a computed field, and a field that no struct has', () => {
    expect(() => type(['typedArray', 'int8'], [1, 2], '[1]', '300')).to.throw('300');
    expect(() => type({ a: 'uint8', b: ['value', 'a'] }, [1], 'b', '2')).to.throw('computed from others');
    expect(() => edit(['array', { a: 'uint8' }], [], ['append', '.', '{"a": 1, "colour": 2}'])).to.throw('colour');
  });
});

describe('editing: items', () => {
  const list = ['counted', 'uint8', { n: 'uint8' }];

  it('means by each path the value as it was read, and tells where things are now', () => {
    const edits = [
      ['remove', '[0]'],
      ['set', '[2].n', '9'],
      ['insert', '[2]', '{"n": 7}'],
      ['append', '.', '{"n": 8}'],
    ];
    const { bytes, made } = edit(list, [3, 1, 2, 3], ...edits);
    expect(bytes).to.deep.equal([4, 2, 7, 9, 8]);
    expect(made.map(({ from, to }) => formatPath(to ?? from))).to.deep.equal(['[0]', '[2].n', '[1]', '[3]']);
    expect(edit(list, [3, 1, 2, 3], ...edits.reverse()).bytes).to.deep.equal(bytes);
  });

  it('moves an item to the index that is given', () => {
    const moved = (from, to) => edit(list, [3, 1, 2, 3], ['move', `[${from}]`, to]).bytes.slice(1);
    expect([moved(0, 1), moved(0, 2), moved(2, 0), moved(1, 1)]).to.deep.equal([
      [2, 1, 3],
      [2, 3, 1],
      [3, 1, 2],
      [1, 2, 3],
    ]);
  });

  it('refuses an edit that another would undo', () => {
    expect(() => edit(list, [1, 1], ['set', '[0].n', '2'], ['remove', '[0]'])).to.throw('another removes [0]');
  });
});

describe('editing: paths', () => {
  it('takes back what it formats', () => {
    const path = ['a.b', 0, 'c', {}, { condition: 'x[0] == "]"' }, '', 'd=e', -1];
    expect(parsePath(formatPath(path))).to.deep.equal(path);
  });
});
