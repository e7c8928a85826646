import { expect } from 'chai';
import { fromJson, toJson } from '../../src/index.js';
import { read, readFails, reads, writeFails, writes } from './support.js';

/** Reads, passes the value through JSON, edits it and checks what is written. */
function edits(type, before, edit, after) {
  const value = fromJson(toJson(read(type, before)));
  edit(value);
  writes(type, value, after);
}

describe('follows', () => {
  const early = { n: 'uint8', twice: ['follows', 'uint8', 'n * 2'] };
  const late = { head: { count: ['follows', 'uint8', 'items.length'] }, items: ['array', 'uint8'] };

  it('notes a field that is right, and only that', () => {
    reads(early, '02 04', { n: 2, twice: 4, _follows: { twice: 4 } });
    reads(early, '02 05', { n: 2, twice: 5 });
    reads(late, '01 07', { head: { count: 1, _follows: { count: 1 } }, items: [7] });
  });

  it('follows an edit if it was right', () => {
    edits(early, '02 04', (value) => (value.n = 3), '03 06');
    edits(late, '01 07', (value) => value.items.push(8), '02 07 08');
  });

  it('stays if it was wrong, or has no note', () => {
    edits(early, '02 05', (value) => (value.n = 3), '03 05');
    edits(late, '09 07', (value) => value.items.push(8), '09 07 08');
    writes(early, { n: 3, twice: 4 }, '03 04');
  });

  it('takes an edit of its own, and is worked out if left out', () => {
    edits(early, '02 04', (value) => Object.assign(value, { n: 3, twice: 9 }), '03 09');
    edits(late, '01 07', (value) => (value.head.count = 5), '05 07');
    edits(late, '09 07', (value) => delete value.head.count, '01 07');
  });

  it('keeps following through several passes', () => {
    const type = { total: ['follows', 'varint', 'sizeof(total) + n'], n: 'varint', body: ['blob', 'n'] };
    edits(type, '02 01 00', (value) => (value.body = new Uint8Array(200)), `ca01 c801 ${'00'.repeat(200)}`);
  });

  it('has no rule where the formula gives nothing or fails', () => {
    const type = { n: 'uint8', part: ['follows', 'uint8', 'n == 9 ? null : 8 // n'] };
    edits(type, '02 04', (value) => (value.n = 9), '09 04');
    edits(type, '00 04', (value) => (value.n = 1), '01 04');
    writeFails(type, { n: 0, part: 4, _follows: { part: 4 } }, { path: 'part' });
  });

  it('follows in just the keys that an object gives', () => {
    const flags = ['follows', ['flags', 'uint8', { shift: 1, last: 128 }], '{ last: _index == keys.length - 1 }'];
    const type = { keys: ['until', { flags }, '_.flags.last'] };
    const edit = ({ keys }) => {
      keys[1].flags.shift = true;
      keys.push({ flags: { shift: true } });
    };
    edits(type, '00 80', edit, '00 01 81');
    edits(type, '00 80', ({ keys }) => keys.pop(), '80');
  });

  it('sees an edit that is made in place', () => {
    const type = { n: 'uint8', pair: ['follows', ['array', 'uint8', 2], '[n, n]'] };
    const value = read(type, '01 01 01');
    value.pair[0] = 7;
    writes(type, value, '01 07 01');
  });

  it('mends a value that differed once its source changes, if asked to', () => {
    const type = { local: 'uint8', utc: ['follows', 'uint8', 'local', true] };
    edits(type, '0a 08', () => {}, '0a 08');
    edits(type, '0a 08', (value) => (value.local = 11), '0b 0b');
    edits(type, '0a 08', (value) => Object.assign(value, { local: 11, utc: 9 }), '0b 09');
  });

  it('works in any part of an extend', () => {
    const part = (name) => ['oneOf', { [name]: ['follows', 'uint8', 'n'] }];
    const type = ['extend', part('a'), part('b'), ['if', true, { c: ['follows', 'uint8', 'n'] }], { n: 'uint8' }];
    expect(read(type, '01 01 01 01')._follows).to.deep.equal({ a: 1, b: 1, c: 1 });
    edits(type, '01 01 05 01', (value) => (value.n = 2), '02 02 05 02');
  });

  it('is written once though its type names a later field', () => {
    writes({ a: ['follows', ['check', 'uint8', 'b == null'], 7], b: 'uint8' }, { b: 1 }, '07 01');
  });

  it('has to be a field', () => {
    readFails(['array', ['follows', 'uint8', 1]], '01', { code: 'INVALID_TYPESET', message: /field of a struct/ });
  });
});

describe('a check with words of its own', () => {
  const type = { n: ['check', 'uint8', '_ % 2 == 0', 'an even number'] };

  it('may bind only edits', () => {
    const lax = { n: [...type.n, true], m: 'uint8' };
    reads(lax, '02 01', { n: 2, m: 1 });
    edits(lax, '03 01', (value) => (value.m = 2), '03 02');
    writeFails(lax, { ...read(lax, '03 01'), n: 5 }, { path: 'n' });
    writeFails(lax, { n: 3, m: 1 }, { path: 'n' });
  });

  it('shows them in place of the condition', () => {
    readFails(type, '03', { path: 'n', reason: 'expected an even number, found 3' });
    writeFails(type, { n: 3 }, { path: 'n', reason: 'expected an even number, found 3' });
  });
});
