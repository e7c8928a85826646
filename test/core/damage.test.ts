import { expect } from 'chai';
import { Binary, fromJson, streamItems, toJson, toPlain } from '../../src/index.js';
import { bytes, errorOf, hexOf, open, readFails } from '../kinds/support.js';

/** Checks what is read, the places of the faults, and what that is written as, also after a trip through JSON. */
function rescues(type, hex, value, paths, written) {
  const faults: string[] = [];
  const binary = open(type, hex, { onDamage: (fault) => faults.push(fault.path) });
  const found = binary.readAll();
  expect(toPlain(found)).to.deep.equal(value);
  for (const copy of [found, fromJson(toJson(found, 0, { unread: true }))])
    expect(hexOf(Binary.encode(copy, binary.typeSet))).to.equal(written.replaceAll(' ', ''));
  binary.writeAll(found);
  expect(hexOf(binary.toBytes())).to.equal(written.replaceAll(' ', ''));
  expect(faults).to.deep.equal(paths);
}

describe('onDamage', () => {
  it('lets a wrong checksum stay', () => {
    const type = ['array', { v: 'uint8', sum: ['checksum', 'uint8', 'sum', 'v'] }];
    rescues(
      type,
      '0109 0202',
      [
        { v: 1, sum: 9 },
        { v: 2, sum: 2 },
      ],
      ['[0].sum'],
      '0101 0202',
    );
  });

  it('keeps a faulty window as bytes', () => {
    const type = ['array', ['prefixed', 'uint8', { items: ['array', 'uint16'] }]];
    rescues(type, '03 000102 02 0003', [bytes('000102'), { items: [3] }], ['[0].items[1]'], '03 000102 02 0003');
  });

  it('ends an array with the items that are whole', () => {
    const type = { n: 'uint8', rows: ['array', ['array', 'uint8', 2], 'n'], end: ['magic', [255]] };
    rescues(type, '03 0102 03', { n: 3, rows: [[1, 2]] }, ['rows[1][1]'], '01 0102 ff');
    rescues(['until', 'uint16', '_ == 0'], '0001 00', [1], ['[1]'], '0001');
    rescues(['array', 'uint8', 3], '01', [1], ['[1]'], '01');
  });

  it('reads what there is of a window that is cut short', () => {
    const type = ['array', { n: 'uint8', events: ['sized', 'n', ['array', 'uint16']] }];
    rescues(type, '06 0001 00', [{ n: 6, events: [1] }], ['[0].events'], '02 0001');
  });

  it('keeps a cut item that has computed fields after its array', () => {
    const type = ['array', ['prefixed', 'uint8', { events: ['array', 'uint8'], count: ['value', 'events.length'] }]];
    rescues(type, '03 0708', [{ events: [7, 8], count: 2 }], ['[0]'], '02 0708');
  });

  it('drops an item whose window is cut inside a struct', () => {
    const type = ['array', ['prefixed', 'uint8', { a: 'uint8', b: 'uint8' }]];
    rescues(type, '020102 0203', [{ a: 1, b: 2 }], ['[1]'], '020102');
  });

  it('goes on without the fields that are cut off', () => {
    rescues({ a: 'uint8', b: 'uint16', c: { d: 'uint8' } }, '01 02', { a: 1 }, ['b'], '01');
  });

  it('goes on after a faulty field of fixed size', () => {
    rescues({ mark: ['magic', 'AB'], v: 'uint8' }, '4100 07', { v: 7 }, ['mark'], '4142 07');
  });

  it('goes on without pointed data that is missing', () => {
    for (const v of [
      ['at', 'to', 'uint8'],
      ['deferred', ['at', 'to', 'uint8']],
    ])
      rescues({ to: 'uint8', v, end: 'uint8' }, 'f0 09', { to: 240, end: 9 }, ['v'], 'f0 09');
  });

  it('takes a failed alternative for no damage', () => {
    rescues(['oneOf', ['prefixed', 'uint8', 'uint16'], 'blob'], '01 02', bytes('0102'), [], '0102');
  });

  it('still throws at a limit, and whatever the handler throws', () => {
    readFails(['array', null], '01', { code: 'LIMIT' }, { onDamage() {} });
    const rethrow = (fault) => {
      throw fault;
    };
    expect(errorOf(() => open({ rows: ['array', 'uint16'] }, '01', { onDamage: rethrow }).readAll()).path).to.equal(
      'rows[0]',
    );
  });

  it('ends a stream with its whole items', async () => {
    const [items, faults] = [[] as unknown[], [] as string[]];
    const typeset = { 'jBinary.all': { rows: ['array', 'uint16'] } };
    const options = { onDamage: (fault) => faults.push(fault.path) };
    for await (const item of streamItems(bytes('0001 0002 00'), typeset, 'rows', options)) items.push(item);
    expect([items, faults]).to.deep.equal([[1, 2], ['rows[2]']]);
  });
});
