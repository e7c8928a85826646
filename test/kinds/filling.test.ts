import { expect } from 'chai';
import { both, bytes, read, write, writeFails, writes } from './support.js';

describe('filling in', () => {
  it('changes the offset of a sum, and not its base', () => {
    for (const offset of ['base + to', 'to + base']) {
      const type = { base: 'uint8', items: ['array', { to: 'uint8', text: ['at', offset, 'string0'] }, 2] };
      const items = [
        { to: 0, text: 'xy' },
        { to: 2, text: 'b' },
      ];
      writes(type, { base: 3, items }, '03 04 02 0000 6200 787900');
      writes(type, { base: 3, items: [{ text: 'a' }, { text: 'b' }] }, '03 00 02 6100 6200');
    }
  });

  it('moves a value to the other branch with its size', () => {
    const inline = { v: ['sized', 2, ['blob', 'n']] };
    const type = ['extend', { n: 'uint8' }, ['if', 'n <= 2', inline, { p: 'uint16', v: ['at', 'p', ['blob', 'n']] }]];
    writes(type, { n: 3, p: 3, v: [7] }, '01 0700');
    writes(type, { n: 3, v: [7] }, '01 0700');
    writes(type, { n: 1, v: [7, 8, 9] }, '03 0003 070809');
  });

  it('reaches a size under stored, which keeps its spelling until it changes', () => {
    const type = { n: ['stored', 'varint'], body: ['blob', 'n.value'] };
    const n = { value: 2, bytes: bytes('828000') };
    both(type, '828000 0102', { n, body: bytes('0102') });
    writes(type, { n, body: [1, 2, 3] }, '03 010203');
    writes(type, { body: [1] }, '01 01');
  });

  it('changes the low bits of a field, and keeps the others', () => {
    const type = { tag: 'uint8', text: ['string', 'tag & 31'] };
    writes(type, { tag: 0xa1, text: 'abc' }, 'a3 616263');
    writeFails(type, { tag: 0xa1, text: 'a'.repeat(32) }, { path: 'text' });
    writeFails(type, { text: 'a' });
  });

  it('spells a size anew in a struct that computes it', () => {
    const group = { more: 'bit', low: 7 };
    const value = ['deferred', ['value', 'groups[0].low + (groups.length > 1 ? groups[1].low * 128 : 0)']];
    const leb = { groups: ['until', group, '!_.more'], value };
    const synchsafe = { high: 'uint8', low: 'uint8', value: ['value', '(high << 7) | low'] };
    for (const [size, old, grown] of [
      [leb, '01', 'c801'],
      [synchsafe, '0001', '0148'],
    ]) {
      const type = { size, text: ['string', 'size.value'] };
      expect(write(type, { ...read(type, `${old} 61`), text: 'a'.repeat(200) })).to.equal(grown + '61'.repeat(200));
    }
    const type = { size: synchsafe, text: ['string', 'size.value'] };
    writeFails(type, { size: { high: 0, low: 1 }, text: 'a'.repeat(2 ** 14) }, { path: 'size' });
  });

  it('does not respell a struct that holds more than the size', () => {
    const type = { head: { kind: 'uint8', n: 'uint8', size: ['value', 'n | 0'] }, text: ['string', 'head.size'] };
    writeFails(type, { head: { kind: 5, n: 1 }, text: 'ab' }, { path: 'head' });
  });

  it('keeps the struct of a converted prefix out of an extend', () => {
    const prefix = ['convert', { n: 'uint8' }, '_.n', '{ n: _ }'];
    both(['extend', { a: 'uint8' }, ['prefixed', prefix, { v: 'blob' }]], '09 01 07', { a: 9, v: bytes('07') });
  });

  it('gives a default the final size or sum', () => {
    writes({ n: 'uint8', copy: ['default', 'uint8', 'n'], data: ['blob', 'n'] }, { data: [7, 8] }, '02 02 0708');
    const copy = ['enum', ['default', 'uint8', 'sum'], ['none']];
    writes({ sum: ['checksum', 'uint8', 'sum', 'a'], copy, a: 'uint8' }, { a: 7 }, '07 07 07');
  });

  it('refuses a size that would read back as a label, or rounded', () => {
    writeFails({ n: ['enum', 'uint8', { 2: 'unknown' }], data: ['blob', 'n'] }, { data: [1, 2] }, { path: 'n' });
    writeFails({ n: 'float16', data: ['blob', 'n'] }, { data: new Uint8Array(2049) }, { path: 'n', message: /2048/ });
  });

  it('knows the width and sign of an integer inside wrappers', () => {
    const sum = ['checksum', ['check', ['endian', true, 'uint8'], '_ > 0'], 'sum', 'data'];
    writes({ data: ['blob', 2], sum }, { data: [255, 3] }, 'ff03 02');
    both(['flags', ['if', true, 'int16le', 'int16be'], { top: 0x8000 }], '0180', { top: true, _rest: 1 });
  });
});
