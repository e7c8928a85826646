import { expect } from 'chai';
import { inspect } from '../../src/index.js';
import { both, bytes, isFaulty, read, readFails, writeFails, writes } from './support.js';

const SUB_BLOCKS = ['until', ['prefixed', 'uint8', 'blob'], '_.length == 0'];
const blocksOf = (type) => ['pieces', SUB_BLOCKS, type, { size: 3, last: 0 }];

const FRAGMENT = { id: ['default', 'uint8', 0xee], bytes: ['prefixed', 'uint8', 'blob'] };
const fragmentsOf = (type, options) => ['pieces', ['array', FRAGMENT], type, { field: 'bytes', ...options }];

describe('pieces', () => {
  it('reads one value across the pieces, and keeps the cuts while it is unchanged', () => {
    both(blocksOf({ a: 'uint16', b: 'uint16' }), '01 01  02 0203  01 04  00', {
      pieces: ['01', '0203', '04', ''].map(bytes),
      value: { a: 0x0102, b: 0x0304 },
    });
  });

  it('cuts a value that is new or changed', () => {
    writes(blocksOf('string'), { value: 'abcd' }, '03 616263  01 64  00');
    writes(blocksOf('string'), { value: '' }, '00');
    writes(blocksOf('string'), { ...read(blocksOf('string'), '01 61 01 62 00'), value: 'abc' }, '03 616263  00');
  });

  it('keeps the other fields of pieces, and the last piece last', () => {
    const type = fragmentsOf('string', { size: 2 });
    const old = read(type, '01 01 61  02 01 62');
    writes(type, { ...old, value: 'abcde' }, '01 02 6162  ee 02 6364  02 01 65');
    writes(type, { ...old, value: 'x' }, '02 01 78');
  });

  it('cuts in steps, and leaves the last piece no more than it has room for', () => {
    const type = fragmentsOf('string', { size: 4, step: 2, last: '_.id' });
    const withRoom = (id) => ({ pieces: [{ id }], value: 'abcdefg' });
    writes(type, withRoom(3), 'ee 04 61626364  03 03 656667');
    writes(type, withRoom(1), 'ee 04 61626364  ee 02 6566  01 01 67');
  });

  it('fills in sizes inside the value and around the pieces', () => {
    const type = { size: 'uint8', body: ['sized', 'size', blocksOf({ n: 'uint8', text: ['string', 'n'] })] };
    writes(type, { body: { value: { text: 'abc' } } }, '07  03 036162  01 63  00');
  });

  it('places a fault in the pieces or in the value', () => {
    readFails(blocksOf('blob'), '01 61 05 62', { code: 'END_OF_DATA', path: 'pieces[1]' });
    readFails(blocksOf({ n: 'uint16' }), '01 61 00', { code: 'END_OF_DATA', path: 'value.n' });
    writeFails(blocksOf({ n: 'uint8' }), { value: { n: 256 } }, { path: 'value.n' });
    writeFails(blocksOf('string'), 'abc', { message: /pieces, value/ });
  });

  it('shows both to inspect', () => {
    const { root } = inspect(bytes('01 01  01 02  00'), { 'jBinary.all': blocksOf({ n: 'uint16' }) });
    expect(root.children.map(({ path }) => path)).to.deep.equal(['pieces', 'value']);
    expect(root.children[1].children[0]).to.include({ path: 'value.n', value: 0x0102, decoded: true });
  });

  it('refuses options with which no cut can be made', () => {
    isFaulty(fragmentsOf('blob', {}), { message: /a size of 1 or more/ });
    isFaulty(fragmentsOf('blob', { size: 2, step: 3 }), { message: /a size of 3 or more/ });
    isFaulty(fragmentsOf('blob', { size: 2, step: 0 }), { message: /above 0/ });
  });
});

describe('bytes in pieces that their content leaves unread', () => {
  it('stay after it', () => {
    const type = ['pieces', ['array', ['prefixed', 'uint8', 'blob']], { s: 'string0' }, { size: 2 }];
    const file = read(type, '02 6100 01 77');
    file.value.s = 'bc';
    writes(type, file, '02 6263 02 0077');
  });
});
