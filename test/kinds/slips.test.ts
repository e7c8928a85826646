import { expect } from 'chai';
import { Binary, parseTypeset } from '../../src/index.js';
import { both, errorOf, hexOf, open, read, readFails, reads, writeFails, writes } from './support.js';

describe('slips', () => {
  const port = { baudRate: ['default', 'uint8', 96], id: ['default', 'uint8', 1] };

  it('refuses a near miss of a field that is left out', () => {
    for (const key of ['buadRate', 'baud_rate', 'baudRates'])
      writeFails({ port }, { port: { [key]: 3 } }, { path: 'port', message: /Did you mean "baudRate"/ });
    writeFails(['extend', { on: 'uint8' }, ['if', 'on', port]], { on: 1, ID: 3 }, { message: /"ID"/ });
  });

  it('lets other properties pass', () => {
    writes(port, { baudRate: 3, baudRates: [3], is: true, selected: true }, '03 01');
    writes(['extend', { name: ['default', 'uint8', 1] }, ['oneOf', { names: 'uint8' }]], { names: 2 }, '01 02');
  });

  it('refuses a collection in place of an object', () => {
    writeFails(port, new Map([['id', 2]]), { message: /found a Map/ });
    writeFails(['flags', 'uint8', { read: 1 }], new Set(['read']), { message: /found a Set/ });
  });

  it('refuses a field of another case beside a default of unknown shape', () => {
    const body = ['switch', 'kind', { 1: { x: 'uint8' }, 2: { x: 'uint8', y: 'uint8' } }, 'blob'];
    writeFails({ kind: 'uint8', body }, { kind: 1, body: { x: 1, y: 2 } }, { path: 'body', message: /"y".*"kind"/ });
  });

  it('matches a label with the case of its number', () => {
    const v = ['switch', 'k', { 1: 'uint8', 2: 'uint16', off: null }, 'blob'];
    both({ k: ['enum', 'uint8', ['off', 'level']], v }, '01 05', { k: 'level', v: 5 });
    const twice = { k: ['enum', 'uint8', ['off', 'on', 'on']], v };
    expect(errorOf(() => read(twice, '01 05')).code).to.equal('INVALID_TYPESET');
  });

  it('keeps a field that is named by a number in its place in a file', () => {
    reads(parseTypeset('{ "jBinary.all": { "a": "uint8", "2": "uint8", "1": "uint8" } }'), '070809', {
      a: 7,
      2: 8,
      1: 9,
    });
  });

  it('never reads the same bits twice', () => {
    const low = ['bitOrder', 'lsb', 4];
    for (const [a, b] of [
      [low, 4],
      [4, low],
      [low, ['bitOrder', 'msb', 4]],
    ])
      readFails({ a, b }, 'a1', { code: 'INVALID_DATA', path: 'b' });
    both({ a: low, b: low, c: 8 }, 'a1 02', { a: 1, b: 10, c: 2 });
  });

  it('words what a while expects', () => {
    writeFails(['while', 'uint8', '_ != 0', 'no item after the zero'], [0, 1], {
      reason: 'expected no item after the zero',
    });
  });
});

describe('strict', () => {
  const strict = { strict: true };
  const type = { n: 'uint8', twice: ['value', 'n * 2'], data: ['blob', 'n'] };

  it('refuses any property that no field takes', () => {
    writeFails(['array', { x: 'uint8' }], [{ x: 1, chosen: true }], { path: '[0]', message: /"chosen"/ }, strict);
    const parts = ['extend', { on: 'uint8' }, ['if', 'on', { n: 'uint8' }], ['oneOf', { m: 'uint8' }]];
    writes(parts, { on: 1, n: 2, m: 3, gone: undefined }, '01 02 03', strict);
    writeFails(parts, { on: 1, n: 2, m: 3, other: 4 }, { message: /"other"/ }, strict);
  });

  it('refuses an edit to a computed field', () => {
    writeFails(type, { n: 1, twice: 9, data: [7] }, { path: 'twice' }, strict);
    writeFails(type, { twice: 9, data: [7] }, { path: 'twice' }, strict);
    writes(type, { twice: 9, data: [7] }, '01 07');
  });

  it('takes a computed field that is right, or only stale', () => {
    writes(type, { twice: 2, data: [7] }, '01 07', strict);
    writes(type, { n: 1, twice: 2, data: [7, 8] }, '02 0708', strict);
    const binary = open({ n: 'uint8', twice: ['value', 'n * 2'] }, '01', strict);
    const value = Object.assign(binary.readAll(), { n: 5 });
    expect(hexOf(Binary.encode(value, binary.typeSet, strict))).to.equal('05');
  });
});
