import { bytes, type Case } from '../support.js';

const MAYBE = '{id: n, type: u1, if: false}';

export const looseness: Case[] = [
  {
    name: 'an absent size or count is 0, also after arithmetic',
    spec: `
      seq:
        - ${MAYBE}
        - {id: a, size: n}
        - {id: b, size: n * 2 + 1}
        - {id: c, type: u1, repeat: expr, repeat-expr: n}
        - {id: last, type: u1}`,
    hex: '07',
    value: { a: bytes(''), b: bytes(''), c: [], last: 7 },
  },
  {
    name: 'an absent size that comes from another type, through a parameter',
    spec: `
      seq: [{id: head, type: head}, {id: body, type: body(head.len)}]
      types:
        body: {params: [{id: len, type: u1}], seq: [{id: data, size: len}, {id: last, type: u1}]}
        head: {seq: [{id: code, type: u1}], instances: {len: {value: code - 10, if: code >= 10}}}`,
    hex: '01 07',
    value: { head: { code: 1 }, body: { data: bytes(''), last: 7 } },
  },
  {
    name: 'what is absent is neither less nor more, and is 0 in a mask',
    spec: `
      seq: [${MAYBE}, {id: a, type: u1, if: n < 5}, {id: b, type: u1, if: n + 1 >= 0}, {id: c, type: u1}]
      instances: {mask: {value: n | 4}}`,
    hex: '07',
    value: { c: 7, mask: 4 },
  },
  {
    name: 'empty instances may point past the end',
    spec: `
      seq: [{id: n, type: u1}, {id: ofs, type: u1}]
      instances:
        rows: {pos: ofs, type: u1, repeat: expr, repeat-expr: n}
        data: {pos: ofs, size: n}`,
    hex: '00 ff',
    value: { n: 0, ofs: 255, rows: [], data: bytes('') },
  },
  {
    name: 'the rest, from past the end, is empty',
    spec: 'instances: {rest: {pos: 9, size-eos: true}, items: {pos: 9, type: u1, repeat: eos}}',
    hex: '',
    value: { rest: bytes(''), items: [] },
  },
  {
    name: 'an instance that is not empty may not point past the end',
    spec: 'seq: [{id: n, type: u1}]\ninstances: {data: {pos: 9, size: n}}',
    hex: '01',
    error: 'END_OF_DATA',
    unlikeKaitai: 'the comparison does not use instances that fail',
  },
  {
    name: 'a position is that of the moment when a seq first asks for it, also through other instances',
    spec: `
      seq: [{id: mark, type: mark}, {id: gap, size: 2}, {id: rest, size: left}, {id: last, type: u1}]
      instances: {left: {value: 5 - mark.twice}}
      types: {mark: {instances: {twice: {value: here * 2}, here: {value: _io.pos}}}}`,
    hex: '0000 01 02',
    value: { mark: { twice: 4, here: 2 }, gap: bytes('0000'), rest: bytes('01'), last: 2, left: 1 },
  },
  {
    name: 'a float in a mask loses its fraction',
    spec: 'instances: {v: {value: 3.5 & 1}}',
    hex: '',
    value: { v: 1 },
  },
  {
    name: 'one import needs no list',
    meta: 'imports: part',
    imports: { part: 'meta: {id: part}\nseq: [{id: x, type: u1}]' },
    spec: 'seq: [{id: first, type: part}]',
    hex: '05',
    value: { first: { x: 5 } },
  },
];
