import { expect } from 'chai';
import { fromJson, toJson } from '../../src/index.js';
import { both, read, write, writeFails, writes } from './support.js';

/** Boxes of a size and a type: 0 holds bytes, and 1 a table of offsets into them. */
const boxes = [
  'array',
  {
    size: 'uint8',
    type: 'uint8',
    data: ['sized', 'size', ['if', 'type', ['pointer', ['array', 'uint8']], 'blob']],
    place: ['anchor', 'size', 'data'],
  },
];
const FILE = '0300 aabbcc 0201 0204';

function edited(type, hex, edit) {
  const value = fromJson<never>(toJson(read(type, hex)));
  edit(value);
  return value;
}

describe('anchor and pointer', () => {
  it('read as a place and as plain numbers', () => {
    both({ a: 'uint8', b: 'uint16', place: ['anchor', 'b'], to: ['pointer', 'uint8'] }, '09 0102 02', {
      a: 9,
      b: 258,
      place: { offset: 1, size: 2 },
      to: 2,
    });
  });

  it('follow bytes inside a blob, earlier or later', () => {
    writes(
      boxes,
      edited(boxes, FILE, (value) => value.reverse()),
      '0201 0608 0300 aabbcc',
    );
    writes(
      boxes,
      edited(boxes, FILE, (value) => value.unshift({ type: 0, data: [1] })),
      '010001 0300 aabbcc 0201 0507',
    );
  });

  it('follow through a table that is a typed array, and update a checksum over it', () => {
    const type = {
      name: 'string0',
      to: ['pointer', ['typedArray', 'uint64', 1]],
      sum: ['checksum', 'uint8', 'sum', 'to'],
      data: ['blob', 2],
      place: ['anchor', 'data'],
    };
    const value = edited(type, '00 000000000000000b 0b aabb', (value) => (value.name = 'ab'));
    writes(type, value, '616200 000000000000000d 0d aabb');
  });

  it('settle when the width of a pointer moves its own target', () => {
    const type = { name: 'string0', to: ['pointer', 'varint'], data: 'uint8', place: ['anchor', 'data'] };
    const value = edited(type, '00 02 07', (value) => (value.name = 'a'.repeat(126)));
    expect(read(type, write(type, value))).to.include({ to: 129 });
  });

  it('do not take a new item for their target in a later pass', () => {
    const item = { n: 'varint', data: ['blob', 'n'], place: ['anchor', 'data'] };
    const type = { to: ['pointer', 'uint8'], items: ['array', item] };
    const value = edited(type, '02 01aa', (value) => value.items.unshift({ data: Array(128).fill(0) }));
    expect(read(type, write(type, value))).to.include({ to: 132 });
  });

  it('count from a base, which moves too', () => {
    const type = {
      a: 'string0',
      to: ['pointer', 'int8', 'own.offset'],
      own: ['anchor', 'to'],
      b: 'string0',
      data: 'uint8',
      place: ['anchor', 'data'],
    };
    writes(
      type,
      edited(type, '00 02 00 07', (value) => (value.a = 'x')),
      '7800 02 00 07',
    );
    writes(
      type,
      edited(type, '00 02 00 07', (value) => (value.b = 'x')),
      '00 03 7800 07',
    );
  });

  it('know their place behind a prefix that has grown', () => {
    const type = {
      to: ['pointer', 'uint8'],
      w: ['prefixed', 'varint', { name: 'string0', data: 'uint8', place: ['anchor', 'data'] }],
    };
    const value = edited(type, '03 02 00 07', (value) => (value.w.name = 'a'.repeat(130)));
    expect(read(type, write(type, value))).to.include({ to: 134 });
  });

  it('work in an alternative that is part of an extend', () => {
    const type = [
      'extend',
      { name: 'string0' },
      ['oneOf', { to: ['pointer', 'uint8'], data: 'uint8', place: ['anchor', 'data'] }],
    ];
    writes(
      type,
      edited(type, '00 02 07', (value) => (value.name = 'a')),
      '6100 03 07',
    );
  });

  it('leave the offsets of new data, and those that lead out of the data', () => {
    writes(
      boxes,
      [
        { type: 0, data: [7] },
        { type: 1, data: [2] },
      ],
      '010007 0101 02',
    );
    writes(
      boxes,
      edited(boxes, '0100aa 0101f0', (value) => value.reverse()),
      '0101f0 0100aa',
    );
  });

  it('refuse a target that is gone, cut short or out of reach', () => {
    writeFails(
      boxes,
      edited(boxes, FILE, (value) => value.shift()),
      { path: '[0].data', message: /gone/ },
    );
    writeFails(
      boxes,
      edited(boxes, FILE, (value) => (value[0].data = [1])),
      { path: '[1].data', message: /cut off/ },
    );
    writeFails(
      boxes,
      edited(boxes, FILE, (value) => value.unshift({ type: 0, data: Array(251).fill(0) })),
      { path: '[2].data[1]' },
    );
  });

  it('show what they point to through a peek', () => {
    const type = {
      pad: 'string0',
      name: 'string0',
      place: ['anchor', 'name'],
      to: ['pointer', 'uint8'],
      rest: ['peek', ['at', 'to', 'string0']],
    };
    writes(
      type,
      edited(type, '00 616200 02', (value) => (value.pad = 'x')),
      '7800 616200 03',
    );
  });
});
