// What the properties have found, each reduced to its smallest case.
import { expect } from 'chai';
import { both, open, read, readFails, write, writeFails, writes } from '../kinds/support.js';

const roundTrip = (type, value) => read(type, write(type, value));

describe('findings of the properties', () => {
  it('writes a root that yields nothing', () => {
    writes(['magic', 'MZ'], undefined, '4d5a', { compile: 'always' });
  });

  it('takes an offset beyond 2^53 for one past the end', () => {
    readFails({ at: 'uint64', data: ['at', 'at', 'uint8'] }, 'ff'.repeat(8), { code: 'END_OF_DATA', path: 'data' });
  });

  it('does not pad wide text with part of a character', () => {
    writes({ size: 'uint8', text: ['string0', 'size', 'utf-16le'] }, { size: 3, text: 'a' }, '04 6100 0000');
    writes({ size: 'uint8', text: ['string0', 'size', 'utf-16le'] }, { size: 5, text: 'a' }, '05 6100 000000');
    writeFails(['string0', 3, 'utf-16le'], 'a');
    writeFails(['string', 5, 'utf-16le'], 'a');
  });

  it('notices that content has changed the field that its own window or place depends on', () => {
    const window = { n: 'uint8', data: ['sized', 'n * 2', { a: 'uint16', b: ['blob', 'n'] }] };
    writeFails(window, { n: 9, data: { a: 1, b: [2] } });
    writes(window, { n: 9, data: { a: 1, b: [2, 3] } }, '02 0001 0203');
    writes({ n: 'uint8', data: ['at', 'n', ['blob', 'n']] }, { n: 7, data: [8, 9] }, '02 00 0809');
  });

  it('sums a byte only when the bit fields after the covered ones are in it', () => {
    const type = { head: { sum: ['checksum', 'uint8', 'xor', 'a'], a: 4 }, b: 4 };
    writes(type, { head: { a: 1 }, b: 2 }, '12 12');
  });

  it('refuses a checksum that would change the byte that it covers', () => {
    writeFails({ a: 4, sum: ['checksum', 4, 'crc32', 'a'] }, { a: 2 }, { path: 'sum' });
  });

  it('corrects a deferred field inside an alternative', () => {
    const table = { n: 'uint8', sizes: ['array', 'uint8', 'n'], items: ['array', ['blob', 'sizes[_index]'], 'n'] };
    const type = ['oneOf', { at: 'uint8', table: ['deferred', ['at', 'at', table]] }, null];
    writes(type, { table: { n: 1, sizes: [1], items: [[7], [8, 9]] } }, '01 02 0102 07 0809');
  });

  it('shortens a table that was left out while its count was stale', () => {
    const type = { n: 'uint8', sizes: ['array', 'uint8', 'n'], items: ['array', ['blob', 'sizes[_index]'], 'n'] };
    writes(type, { n: 3, items: [[7]] }, '01 01 07');
  });

  it('does not take the rest of a byte for an item that starts on a byte', () => {
    both({ a: 4, rest: ['array', 'uint8'] }, '10', { a: 1, rest: [] });
    both(['array', { a: 'uint8', b: 4 }], '01 20', [{ a: 1, b: 2 }]);
  });

  it('refuses an optional field that would appear or vanish', () => {
    writeFails({ a: 4, b: ['optional', 4] }, { a: 1 }, { path: 'b' });
    writeFails({ a: 'uint8', b: ['optional', 'string'] }, { a: 1, b: '' }, { path: 'b' });
  });

  it('refuses bit fields that fill one byte from both ends', () => {
    writeFails({ a: 4, b: ['bitOrder', 'lsb', 4] }, { a: 1, b: 2 }, { path: 'b' });
    both({ a: ['bitOrder', 'lsb', 4], b: ['bitOrder', 'lsb', 4] }, '21', { a: 1, b: 2 });
  });

  it('lets the terminator of a window end the string in it', () => {
    both(['terminated', 'string0', { by: 0 }], '61 00', 'a');
  });

  it('pads content that is smaller than the constant in its size', () => {
    writes({ words: 'uint8', data: ['sized', 'words * 2 + 2', 'string0'] }, { data: '' }, '00 0000');
    writes({ words: 'uint8', data: ['sized', 'words * 2 + 2', {}] }, { data: {} }, '00 0000');
  });

  it('gives up soon on a size that feeds on itself', () => {
    writeFails({ n: 'uint64', b: ['sized', 'n', ['skip', 'n * 8 + 1']] }, {});
  });

  it('lets data grow over the zeros that gaps keeps at the end', () => {
    const type = { list: ['counted', 'uint8', 'uint8'], rest: 'gaps' };
    writes(type, { ...read(type, '00 0000'), list: [7] }, '01 07 00');
  });

  it('refuses pointed bit fields whose spare bits would be read as another', () => {
    writeFails({ at: 'uint8', bits: ['at', 'at', ['array', 4]] }, { bits: [1] }, { path: 'bits' });
  });

  it('counts padding and terminators as they end up', () => {
    const measured = (text) => ['sized', 4, { size: ['derived', 'uint8', 'sizeof(text)'], text }];
    writes(measured(['padded', 'string', 32]), { text: 'a' }, '03 61 2020');
    writes({ n: 'uint8', data: measured('string0').with(1, 'n') }, { n: 2, data: { text: 'a' } }, '03 02 6100');
  });

  it('keeps the terminator that is all there is of an optional field', () => {
    writes({ n: 'uint8', text: ['sized', 'n', ['optional', 'string0']] }, { n: 0, text: '' }, '01 00');
  });

  it('refuses items of many that take no room at the end', () => {
    writeFails(['many', ['blob', 0]], [[]]);
  });

  it('keeps the cursor inside the data when a terminator is dropped', () => {
    const binary = open({ a: 'blob', b: 'string0' }, '');
    expect(binary.writeAll({ a: [7], b: '' })).to.equal(1);
  });

  it('refuses the fields of a branch that is no longer taken', () => {
    const choice = ['switch', 'kind', { 0: { a: 'uint8' }, 1: { a: 'uint8', b: 'uint8' } }];
    writeFails({ kind: 'uint8', body: choice }, { kind: 0, body: { a: 1, b: 2 } }, { path: 'body' });
    writeFails(['extend', { kind: 'uint8' }, choice], { kind: 0, a: 1, b: 2 });
    writes(['extend', { kind: 'uint8' }, choice, { b: 'uint8' }], { kind: 0, a: 1, b: 2 }, '00 01 02');
  });

  it('refuses bits that would lie in the part of a byte that a bitSized leaves out', () => {
    writeFails(['bitSized', 4, ['bitOrder', 'lsb', 4]], 1);
  });

  it('refuses pointed data in which something follows what reads to the end', () => {
    writeFails({ at: 'uint8', data: ['at', 'at', { a: 'blob', b: 'blob' }] }, { data: { a: [1], b: [2] } });
  });

  it('does not pad a window when an earlier field would take the padding in', () => {
    const type = { n: 'uint8', data: ['sized', 'n', { a: 'blob', b: ['padded', 'string', 32] }] };
    writes(type, { n: 3, data: { a: [7], b: '' } }, '01 07');
  });

  it('looks again at a window once a size in it is filled in', () => {
    const after = (head) => ({ head, data: ['blob', 'head.n'] });
    const value = { head: { n: 1 }, data: [7, 8] };
    writeFails(after(['terminated', { n: 'uint8' }, { by: 2 }]), value, { path: 'head' });
    writeFails(after(['sized', 1, ['padded', { n: 'uint8' }, 2]]), value, { path: 'head' });
    writeFails(after(['sized', 1, ['oneOf', ['magic', [2]], { n: 'uint8' }]]), value, { path: 'head' });
    expect(roundTrip(after(['terminated', { n: 'uint8' }, { by: 3 }]), value).head).to.deep.equal({ n: 2 });
  });

  it('writes pointed data for its real place when the missing offset field comes to 0', () => {
    for (const [field, zeros] of [
      ['uint16', '00 00'],
      ['uint64', '00 00 00 00 00 00 00 00'],
    ]) {
      const size = zeros.split(' ').length;
      const pointer = (type) => ({ n: field, data: ['at', `n + ${size}`, type] });
      writes(
        pointer({ a: 'uint8', here: ['derived', 'uint8', 'offsetof(a)'] }),
        { data: { a: 7 } },
        `${zeros} 07 0${size}`,
      );
      const list = { a: 'uint8', items: ['many', ['const', 'uint8', 129, true]], end: 'uint8' };
      writes(pointer(list), { data: { a: 7, items: [129], end: 3 } }, `${zeros} 07 81 03`);
    }
  });

  it('does not drop pointed data that has no offset and no room in an earlier window', () => {
    for (const offset of ['n', 'n + 2']) {
      const type = { box: ['sized', 2, { a: 'uint16' }], n: 'uint8', data: ['at', offset, 'uint8', 'box._io'] };
      writeFails(type, { box: { a: 1 }, data: 9 }, { path: 'data', message: /no room/ });
    }
  });

  it('fills in one missing field for a window and for its content', () => {
    const type = { n: 'uint8', data: ['sized', 'n', ['blob', 'n']] };
    writes(type, { data: [] }, '00');
    writes(type, { data: [7, 8] }, '02 07 08');
  });
});
