import { expect } from 'chai';
import { both, bytes, isFaulty, open, readFails, reads, writeFails, writes } from './support.js';

describe('conditions', () => {
  it('leave a field out', () => {
    const type = {
      on: 'uint8',
      a: ['if', 'on', 'uint8'],
      b: ['ifNot', 'on', 'uint8'],
      c: ['if_not', 'on', 'uint8', 'uint16'],
    };
    both(type, '01 02 0003', { on: 1, a: 2, c: 3 });
    both(type, '00 02 03', { on: 0, b: 2, c: 3 });
  });

  it('refuse a value that would not be read, and miss one that would', () => {
    const type = { on: 'uint8', a: ['if', 'on', 'uint8'] };
    writeFails(type, { on: 0, a: 1 }, { path: 'a' });
    writeFails(type, { on: 1 }, { path: 'a' });
    writeFails({ t: 'uint8', v: ['switch', 't', { 1: null }] }, { t: 1, v: 5 }, { path: 'v' });
  });

  it('agree with a size that they name', () => {
    const type = { n: 'uint8', d: ['if', 'n', ['blob', 'n']] };
    for (const n of [undefined, 0, 5]) writes(type, { n, d: [1, 2] }, '02 0102');
    for (const value of [{}, { n: 0 }, { n: 2, d: [] }]) writes(type, value, '00');
    const early = { n: 'uint8', wide: ['if', 'n > 1', 'uint16', 'uint8'], d: ['blob', 'n'] };
    writes(early, { n: 1, wide: 300, d: [1, 2] }, '02 012c 0102');
    writeFails(early, { n: 2, wide: 300, d: [1] }, { path: 'wide' });
  });

  it('switch on integers of any width, labels and booleans', () => {
    const wide = { t: 'uint64', v: ['switch', 't', { 1: 'uint8', '0xffffffffffffffff': 'uint16' }] };
    both(wide, '0000000000000001 02', { t: 1n, v: 2 });
    both(wide, 'ffffffffffffffff 0002', { t: 2n ** 64n - 1n, v: 2 });
    both({ t: 'int8', v: ['switch', 't < 0', { true: 'char' }, null] }, 'ff 61', { t: -1, v: 'a' });
    both({ t: 'char', v: ['switch', 't', { 1: 'uint8' }, null] }, '31 02', { t: '1', v: 2 });
    both({ t: 'bit', v: ['switch', 't', { 0: 'bit', 1: 7 }] }, '85', { t: true, v: 5 });
    isFaulty(['switch', 1, { 16: null, '0x10': null }], { message: /two cases/ });
  });
});

describe('oneOf', () => {
  it('takes an alternative that keeps every field', () => {
    const type = ['oneOf', { m: ['magic', [1]], a: 'uint8' }, { m: ['magic', [2]], a: 'uint8', b: 'uint8' }];
    both(type, '020506', { a: 5, b: 6 });
    writeFails(type, { a: 5, b: 600 }, { message: /no alternative fits/ });
  });

  it('refuses bytes that would be read as an earlier alternative', () => {
    writeFails(['oneOf', { a: 'uint8' }, { b: 'uint8' }], { b: 1 }, { message: /earlier alternative/ });
  });

  it('takes back the sizes that a failed alternative filled in', () => {
    const type = {
      n: 'uint8',
      v: ['oneOf', { a: ['blob', 'n'], m: ['magic', [255]], x: 'uint8' }, { a: ['blob', 'n + 1'] }],
    };
    writes(type, { v: { a: [1, 2] } }, '01 0102');
  });

  it('names the alternative that got furthest', () => {
    const type = { v: ['oneOf', ['magic', 'x'], { a: 'uint8', b: ['magic', 'y'] }] };
    readFails(type, '0000', { code: 'INVALID_DATA', path: 'v', offset: 0, message: /fails at v\.b/ });
    readFails(type, '', { code: 'END_OF_DATA' });
  });
});

describe('structs', () => {
  it('look a name up in the innermost struct that has it', () => {
    const type = {
      n: 'uint8',
      inner: {
        before: ['value', 'n'],
        n: 'uint8',
        own: ['value', 'n'],
        up: ['value', '_parent.n + _root.n + _this.n'],
      },
    };
    both(type, '0102', { n: 1, inner: { before: 1, n: 2, own: 2, up: 4 } });
  });

  it('compute fields again on write', () => {
    writes(
      { a: 'uint8', size: (struct) => struct.a * 2, d: ['blob', 'size'] },
      { a: 1, size: 9, d: [1, 2] },
      '01 0102',
    );
  });

  it('may have a prototype', () => {
    const proto = {
      twice() {
        return this.n * 2;
      },
    };
    expect(
      open(['object', { n: 'uint8' }, proto], '04')
        .readAll()
        .twice(),
    ).to.equal(8);
  });

  it('extend into one struct, whichever parts are picked', () => {
    const type = [
      'extend',
      { on: 'uint8' },
      ['if', 'on', { n: 'uint8' }],
      ['oneOf', { m: ['magic', 'a'], a: 'uint8' }, { b: 'uint8' }],
      { d: ['blob', 'n ?? 0'] },
    ];
    both(type, '00 6105', { on: 0, a: 5, d: bytes('') });
    writes(type, { on: 1, b: 5, d: [9] }, '01 01 05 09');
    writeFails(type, { on: 0, n: 1, b: 5, d: [9] });
    readFails(['extend', { a: 'uint8' }, 'uint8'], '0102', { code: 'INVALID_DATA' });
  });

  it('may be given another parent or root', () => {
    const Child = { up: ['value', '_parent.n'], top: ['value', '_root.n'] };
    const typeset = {
      'jBinary.all': {
        n: 'uint8',
        mid: { n: 'uint8', a: ['parent', '_root', 'Child'], b: ['root', { n: 'uint8', c: 'Child' }] },
      },
      Child,
    };
    reads(typeset, '010203', { n: 1, mid: { n: 2, a: { up: 1, top: 1 }, b: { n: 3, c: { up: 3, top: 3 } } } });
  });
});

describe('define', () => {
  it('fills in a size through a parameter', () => {
    const typeset = {
      'jBinary.all': { k: 'uint8', v: ['Run', 'uint8', 'k - 1'] },
      Run: ['define', ['Item', 'n'], ['array', 'Item', 'n']],
    };
    writes(typeset, { v: [7, 8] }, '03 0708');
  });

  it('recurses with type arguments', () => {
    const List = ['define', ['T'], { v: 'T', more: 'uint8', rest: ['if', 'more', ['List', 'T']] }];
    both({ 'jBinary.all': { a: ['List', 'uint8'], b: ['List', ['string', 1]] }, List }, '0501 0600 6100', {
      a: { v: 5, more: 1, rest: { v: 6, more: 0 } },
      b: { v: 'a', more: 0 },
    });
  });
});
