import { deflateSync } from 'node:zlib';
import { expect } from 'chai';
import { Binary, inspect } from '../../src/index.js';
import { bytes, hexOf } from '../kinds/support.js';

const flatten = (field) => [field, ...field.children.flatMap(flatten)];
const look = (type, hex, options?) =>
  inspect(bytes(hex), type['jBinary.all'] ? type : { 'jBinary.all': type }, options);
const ranges = ({ root }) => flatten(root).map(({ path, bitOffset, bitSize }) => `${path} ${bitOffset}+${bitSize}`);

describe('inspect', () => {
  it('gives each field its type, documentation, value and bits', () => {
    const typeset = {
      'jBinary.all': [
        'doc',
        'A format',
        {
          kind: ['doc', 'Picks the body', 3],
          rest: 5,
          body: ['switch', 'kind', { 1: 'Pair' }],
          none: ['if', false, 'uint8'],
        },
      ],
      Pair: ['doc', 'Two words', ['array', 'uint16', 2]],
    };
    const inspection = look(typeset, '21 00010002');
    expect(ranges(inspection)).to.deep.equal([
      ' 0+40',
      'kind 0+3',
      'rest 3+5',
      'body 8+32',
      'body[0] 8+16',
      'body[1] 24+16',
    ]);
    const [root, kind, , body] = flatten(inspection.root);
    expect(root.doc).to.equal('A format');
    expect(kind).to.include({ type: '3 bits', doc: 'Picks the body', value: 1 });
    expect(body).to.deep.include({ type: 'Pair', doc: 'Two words', value: [1, 2] });
    expect(inspection).to.deep.include({ gaps: [], error: undefined });
  });

  it('prefers the documentation of a field, then that of the type that was picked', () => {
    const types = { Body: ['doc', 'Any body', ['switch', 1, { 1: 'Word' }]], Word: ['doc', 'A word', 'uint8'] };
    const { root } = look({ 'jBinary.all': { a: 'Body', b: ['doc', 'Mine', 'Body'] }, ...types }, '0102');
    expect(root.children.map(({ type, doc }) => `${type}: ${doc}`)).to.deep.equal(['Word: A word', 'Word: Mine']);
  });

  it('follows pointers and deferred fields, and lists what is left', () => {
    const inspection = look(
      { at: 'uint8', w: ['sized', 2, { v: ['deferred', ['at', 'at', 'uint8', '_root._io']], a: 'uint8' }] },
      '04 01ee ee 07 ee',
    );
    expect(ranges(inspection).slice(2)).to.have.members(['w 8+16', 'w.v 32+8', 'w.a 8+8']);
    expect(inspection.gaps).to.deep.equal([
      { offset: 2, size: 2 },
      { offset: 5, size: 1 },
    ]);
  });

  it('names the type that was passed for a parameter', () => {
    const typeset = {
      'jBinary.all': { a: ['Box', 'uint8'], b: ['Box', 'Id'], c: ['List', ['doc', 'A letter', 'char']] },
      Id: 'uint8',
      Box: ['define', ['T'], { v: ['sized', 1, 'T'] }],
      List: ['define', ['U'], { box: ['Box', ['check', 'U', true]], all: ['array', ['if', true, 'U']] }],
    };
    const leaves = flatten(look(typeset, '01026162').root).filter((field) => field.children.length === 0);
    expect(leaves.map(({ path, type, doc }) => [path, type, doc])).to.deep.equal([
      ['a.v', 'uint8', undefined],
      ['b.v', 'Id', undefined],
      ['c.box.v', 'char', 'A letter'],
      ['c.all[0]', 'char', 'A letter'],
    ]);
  });

  it('shows the fields behind a lazy one, and goes on past one that is damaged', () => {
    const type = { bad: ['lazy', { a: 'uint8', b: 'uint8' }, 1], good: ['lazy', { c: ['blob', 'n'] }, 2], n: 'uint8' };
    const inspection = look(type, '07 08ee 01');
    expect(ranges(inspection).slice(1)).to.deep.equal([
      'bad 0+8',
      'bad.a 0+8',
      'bad.b 8+0',
      'good 8+16',
      'good.c 8+8',
      'n 24+8',
    ]);
    expect(inspection.root.children[0]).to.deep.include({ failed: true, value: { a: 7 } });
    expect(inspection.error).to.include({ code: 'END_OF_DATA', path: 'bad.b' });
    expect(inspection.gaps).to.deep.equal([{ offset: 2, size: 1 }]);
  });

  it('is exact inside unaligned windows, and marks decoded fields', () => {
    expect(ranges(look({ a: 3, w: ['bitSized', 13, { b: 'uint8', c: 5 }] }, '0000')).slice(3)).to.deep.equal([
      'w.b 3+8',
      'w.c 11+5',
    ]);
    const [, z, , b] = flatten(
      look({ z: ['codec', 'zlib', { a: 'uint8', b: 'uint8' }] }, hexOf(deflateSync('ab'))).root,
    );
    expect([z.decoded, b.decoded, b.bitOffset]).to.deep.equal([undefined, true, 8]);
  });

  it('shows nothing of what was only tried', () => {
    const type = { v: ['oneOf', { a: 'uint8', m: ['magic', 'x'] }, { b: 'uint8' }], rest: ['many', 'uint16'] };
    expect(ranges(look(type, '01 0002 03'))).to.deep.equal([' 0+24', 'v 0+8', 'v.b 0+8', 'rest 8+16', 'rest[0] 8+16']);
  });

  it('gives all that was read of a damaged file', () => {
    const { root, error, gaps } = look({ rows: ['array', { a: 'uint8', b: 'uint16' }] }, '010002 0300');
    expect(error).to.include({ code: 'END_OF_DATA', path: 'rows[1].b', offset: 4 });
    expect(root.value).to.deep.equal({ rows: [{ a: 1, b: 2 }, { a: 3 }] });
    expect(
      flatten(root)
        .filter((field) => field.failed)
        .map((field) => field.path),
    ).to.deep.equal(['', 'rows', 'rows[1]', 'rows[1].b']);
    expect(gaps).to.deep.equal([{ offset: 4, size: 1 }]);
  });

  it('bounds its tree', () => {
    expect(look(['array', 'uint8'], '010203', { maxFields: 3 }).error.code).to.equal('LIMIT');
    const { root } = look(['array', 'uint8'], '010203', { maxFields: 3, keepItem: (item) => item.name === 0 });
    expect([root.value, root.children.length]).to.deep.equal([[1, 2, 3], 1]);
  });
});

describe('inspect, of a part of the data', () => {
  it('stops after a field, with what was read so far', () => {
    const typeset = { 'jBinary.all': { head: { n: 'uint8' }, rest: ['blob', 100] } };
    const { root, error, isPartial } = inspect([7], typeset, { stopAfter: ({ path }) => path === 'head' });
    expect([root.value, root.failed, error, isPartial]).to.deep.equal([{ head: { n: 7 } }, undefined, undefined, true]);
  });

  it('leaves the large content of an opened file unread until its value is used', async () => {
    const typeset = { 'jBinary.all': { a: ['blob', 5000], b: ['sized', 5000, { n: 'uint8' }] } };
    const file = await Binary.open(new Uint8Array(10_000).fill(3));
    const [a, b] = inspect(file.view, typeset, { load: () => false }).root.children;
    expect([a.unread, b.unread, b.bitOffset, b.children]).to.deep.equal([true, true, 40_000, []]);
    expect([a.value, b.value]).to.deep.equal([new Uint8Array(5000).fill(3), { n: 3 }]);
    expect(b.children.map(({ path, bitOffset }) => [path, bitOffset])).to.deep.equal([['b.n', 40_000]]);
    await file.close();
  });
});
