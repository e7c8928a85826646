import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { FORMATS } from '../../scripts/entries.js';
import { importsFor } from '../../scripts/imports.js';
import { loadLinked } from '../../src/typeset/imports.js';
import { both, isFaulty, writes } from './support.js';

describe('a typeset inside another', () => {
  const inner = {
    'jBinary.littleEndian': true,
    'jBinary.encoding': 'utf8',
    'jBinary.all': { n: 'Word' },
    Word: 'uint16',
  };
  const using = (type, imports = { inner } as object) => ({
    'jBinary.all': type,
    'jBinary.imports': imports,
    Word: 'uint8',
  });

  it('keeps its own names and settings', () => {
    const value = { a: 1, b: { n: 2 }, c: 3 };
    both(using({ a: 'Word', b: inner, c: 'uint16' }), '01 0200 0003', value);
    both(using({ a: 'Word', b: ['import', 'inner'], c: 'uint16' }), '01 0200 0003', value);
    both(using(['import', 'inner', 'string']), 'c3a9', 'é');
    both({ 'jBinary.littleEndian': true, 'jBinary.all': { v: { 'jBinary.all': 'uint16' } } }, '0001', { v: 1 });
  });

  it('is its own root, and counts its offsets from its start', () => {
    const pointing = { 'jBinary.all': { to: 'uint8', part: { s: ['at', '_root.to', 'string0'] } } };
    both({ to: 'uint8', rest: pointing }, '09 01 6100', { to: 9, rest: { to: 1, part: { s: 'a' } } });
    writes({ to: 'uint8', rest: pointing }, { to: 9, rest: { part: { s: 'a' } } }, '09 01 6100');
  });

  it('does not see the fields around it', () => {
    isFaulty({ n: 'uint8', b: { 'jBinary.all': ['blob', 'n'] } }, { message: /"n" is not in reach/ });
    const lacking = { 'jBinary.all': { n: ['if', false, 'uint8'], seen: ['value', 'n ?? 0'] } };
    both({ n: 'uint8', b: lacking }, '07', { n: 7, b: { seen: 0 } });
  });

  it('takes arguments for one of its entries', () => {
    const tables = {
      'jBinary.littleEndian': true,
      Table: ['define', ['Row', 'count'], ['array', 'Row', 'count']],
      Word: 'uint32',
    };
    const type = using({ n: 'uint8', rows: ['import', 'tables', ['Table', 'Word', 'n']] }, { tables });
    both(type, '02 07 08', { n: 2, rows: [7, 8] });
    writes(type, { rows: [7] }, '01 07');
  });

  it('is faulted at its own place', () => {
    isFaulty(using(['import', 'x'], { x: { 'jBinary.all': { n: 'unit8' } } }), {
      path: 'jBinary.imports.x.jBinary.all.n',
    });
    isFaulty({ part: { 'jBinary.all': 'A', A: ['blob', -1] } }, { path: 'jBinary.all.part.A[1]' });
    isFaulty(using(['import', 'iner']), { message: /Did you mean "inner"/ });
  });

  it('is loaded with all that it imports, in a circle too', async () => {
    const files = {
      a: { 'jBinary.all': { more: 'uint8', b: ['if', 'more', ['import', './b']] } },
      b: { 'jBinary.all': { a: ['import', './a'] } },
    };
    const typeset = await loadLinked(
      'a',
      (place) => files[place],
      (name) => name.slice(2),
    );
    both(typeset, '01 00', { more: 1, b: { a: { more: 0 } } });
  });

  it('is up to date in each shipped typeset; if not, run scripts/link-typesets.ts', () => {
    for (const name of FORMATS) {
      const typeset = JSON.parse(readFileSync(`typesets/${name}.json`, 'utf8'));
      expect(typeset['jBinary.imports'], name).to.deep.equal(importsFor(typeset));
    }
  });
});
