import { expect } from 'chai';
import { Binary, fromJson, toJson, toPlain } from '../../src/index.js';
import { errorOf, hexOf, open, read, readFails, writeFails, writes } from '../kinds/support.js';

const throughJson = (value) => fromJson(toJson(value, 2, { unread: true }));

/** Each way in which a value that was read can be edited and written. */
const WAYS = {
  writeAll: (binary, edit) => (binary.writeAll(edit(binary.readAll())), binary.toBytes()),
  encode: (binary, edit) => Binary.encode(edit(binary.readAll()), binary.typeSet),
  toPlain: (binary, edit) => Binary.encode(edit(toPlain(binary.readAll())), binary.typeSet),
  json: (binary, edit) => Binary.encode(edit(throughJson(binary.readAll())), binary.typeSet),
};

function each(type, hex, change, judge, ways = Object.keys(WAYS)) {
  for (const way of ways) judge(() => hexOf(WAYS[way](open(type, hex), (value) => (change(value), value))), way);
}

const becomes = (type, hex, change, result, ways?) =>
  each(type, hex, change, (write, way) => expect(write(), way).to.equal(result.replaceAll(' ', '')), ways);
const stays = (type, hex, ways?) => becomes(type, hex, () => {}, hex, ways);
const isRefused = (type, hex, change, path, ways?) =>
  each(
    type,
    hex,
    change,
    (write, way) => expect(errorOf(write), way).to.include({ code: 'INVALID_VALUE', path }),
    ways,
  );

describe('unread bytes', () => {
  const named = { name: 'string0' };
  const records = ['array', { n: 'uint8', body: ['sized', 'n', { kind: 'uint8' }] }];

  it('are no part of the value', () => {
    expect(open(records, '02 07aa').readAll()).to.deep.equal([{ n: 2, body: { kind: 7 } }]);
    expect(toJson(open(records, '02 07aa').readAll())).to.equal('[{"n":2,"body":{"kind":7}}]');
  });

  it('follow the content of the file, zeros too', () => {
    for (const rest of ['aabb', '0000']) {
      becomes(named, `6100 ${rest}`, (value) => (value.name = 'abc'), `61626300 ${rest}`);
      becomes(named, `6100 ${rest}`, (value) => (value.name = ''), `00 ${rest}`);
    }
  });

  it('follow the content of each kind of window', () => {
    const grow = (value) => (value.w.name = 'ab');
    becomes({ n: 'uint8', w: ['sized', 'n', named] }, '03 6100aa', grow, '04 616200aa');
    becomes({ n: 'uint8', w: ['sized', 'n', named] }, '05 61626300aa', grow, '04 616200aa');
    becomes({ w: ['prefixed', 'varint', named] }, '03 6100aa', grow, '04 616200aa');
    becomes({ w: ['terminated', named, { by: 255 }] }, '6100aa ff', grow, '616200aa ff');
    becomes({ w: ['codec', ['xor', 1], named] }, '6001ab', grow, '606301ab');
    becomes({ w: ['prefixed', 'uint8', ['prefixed', 'uint8', named]] }, '05 03 6100aa bb', grow, '06 04 616200aa bb');
    becomes({ n: ['derived', 'uint8', 'sizeof(w)'], w: ['sized', 'n', named] }, '04 6100aa00', grow, '05 616200aa00');
  });

  it('stay apart in the parts of an extend', () => {
    const type = ['extend', ['prefixed', 'uint8', named], ['prefixed', 'uint8', { b: 'uint8' }]];
    becomes(type, '03 6100aa 02 07bb cc', (value) => (value.name = ''), '02 00aa 02 07bb cc');
  });

  it('go with their record', () => {
    becomes(records, '03 07a1a2', (value) => value.unshift({ body: { kind: 9 } }), '0109 0307a1a2');
    becomes(records, '0207aa 0108 0209bb', (value) => value.reverse(), '0209bb 0108 0207aa');
    becomes(records, '0207aa 0108', (value) => value.shift(), '0108');
  });

  it('go with a number or text in a window', () => {
    const numbers = ['array', ['prefixed', 'uint8', 'uint8']];
    becomes({ v: ['prefixed', 'uint8', 'string0'] }, '03 6100aa', (value) => (value.v = ''), '02 00aa');
    becomes(numbers, '0207aa 0108', (value) => value.unshift(1), '0101 0207aa 0108');
    becomes(numbers, '0207aa 0108', (value) => (value[0] = 1), '0201aa 0108');
    isRefused(numbers, '0207aa 0108', (value) => value.splice(0, 1, 1, 2), '');
  });

  it('take up zeros in a window of fixed size, and are refused beyond that', () => {
    const type = { w: ['sized', 4, named] };
    becomes(type, '6100aa00', (value) => (value.w.name = 'ab'), '616200aa');
    isRefused(type, '6100aa00', (value) => (value.w.name = 'abc'), 'w');
  });

  it('come back in a skip, wherever that moves', () => {
    const type = { name: 'string0', _: ['skip', 2], more: ['skip', 1], end: 'uint8' };
    becomes(type, '6100 aabb 00 09', (value) => (value.name = ''), '00 aabb 00 09');
  });

  it('come back as filler while that keeps its size', () => {
    const type = { name: ['string0', 4], a: 'uint8', _: ['align', 2] };
    stays(type, '6100aabb 07 cc');
    becomes(type, '6100aabb 07 cc', (value) => (value.name = 'ab'), '61620000 07 cc');
  });

  it('come back between pointed data, which moves past them', () => {
    const type = { to: 'uint8', text: ['at', 'to', 'string0'] };
    stays(type, '02 aa 6100 bb');
    becomes(type, '01 6100 bb', (value) => (value.text = 'b'), '01 6200 bb');
    becomes(type, '01 6100 bb', (value) => (value.text = 'ab'), '04 0000 bb 616200');
  });

  it('do not include what pointed data has given up', () => {
    const type = { to: 'uint8', n: 'uint8', text: ['at', 'to', ['string', 'n']], last: ['at', 6, 'uint8'] };
    becomes(type, '02 04 61626364 07', (value) => (value.text = 'a'), '02 01 61000000 07');
  });

  it('take the pointed data among them along', () => {
    const type = { name: 'string0', footer: ['at', '_io.size - 1', { to: 'uint8', note: ['at', 'to', 'uint8'] }] };
    becomes(type, '6100 aabb 07 04', (value) => (value.name = 'ab'), '616200 aabb 07 05');
    becomes(type, '6100 aabb 07 04', (value) => (value.name = ''), '00 aabb 07 03');
  });

  it('are refused where they would have to leave the data that they lie between', () => {
    isRefused({ name: 'string0', v: ['at', 3, 'uint8'] }, '6100 aa 07', (value) => (value.name = ''), '');
    const type = { name: 'string0', to: 'uint8', v: ['at', 'to', 'uint8'] };
    isRefused(type, '00 02 07 aa', (value) => (value.name = 'ab'), '');
  });

  it('reach a copy that was made by spreading', () => {
    const type = { head: { n: 'uint8' }, w: ['prefixed', 'uint8', named] };
    for (const way of ['writeAll', 'encode']) {
      const written = WAYS[way](open(type, '01 03 6100aa bb'), (value) => ({ ...value, w: { name: '' } }));
      expect(hexOf(written), way).to.equal('010200aabb');
    }
  });

  it('reach a value that lacks them under writeAll, or that is refused', () => {
    const over = (edit) => {
      const binary = open(records, '0207aa 0108');
      binary.writeAll(edit(structuredClone(binary.readAll())));
      return hexOf(binary.toBytes());
    };
    expect(over((items) => [{ body: { kind: 1 } }, ...items])).to.equal('01010207aa0108');
    expect(over((items) => items.slice(1))).to.equal('0108');
    expect(errorOf(() => over(([, last]) => [{ body: { kind: 1 } }, last, last])).message).to.match(/unclear/);
  });

  it('follow a root that is no object under writeAll', () => {
    expect(hexOf(WAYS.writeAll(open('string0', '6100 aa'), () => 'ab'))).to.equal('616200aa');
  });

  it('survive a write in place', () => {
    const binary = open(named, '616200 aabb');
    const value = Object.assign(binary.readAll(), { name: '' });
    binary.writeAll(value);
    binary.writeAll(value);
    expect(hexOf(binary.toBytes())).to.equal('00aabb');
  });

  it('are spare room in a buffer, if they are zeros under a new value', () => {
    const buffer = new Uint8Array(5);
    const binary = new Binary(buffer, { 'jBinary.all': named });
    for (const name of ['a', 'abc']) binary.writeAll({ name });
    expect(hexOf(buffer)).to.equal('6162630000');
  });

  it('are not left behind by an alternative that failed', () => {
    stays({ v: ['oneOf', { a: ['at', 1, 'uint8'], m: ['magic', [9]] }, { b: 'uint8' }] }, '01 aa');
  });

  it('are an error at the end of the data under strict', () => {
    readFails(named, '6100 aabb', { code: 'INVALID_DATA', offset: 2 }, { strict: true });
    const type = { to: 'uint8', v: ['deferred', ['at', 'to', 'uint8']] };
    expect(read(type, '02 aa 07', { strict: true })).to.deep.equal({ to: 2, v: 7 });
  });

  it('are checked when they come from JSON', () => {
    expect(errorOf(() => fromJson('{ "$unread": { "#root": { "offset": -1 } } }')).code).to.equal('INVALID_DATA');
    expect(fromJson(toJson({ $unread: 1 }))).to.deep.equal({ $unread: 1 });
  });
});

describe('a deferred field that was not used', () => {
  const instance = (type) => ['deferred', type];
  const LIVE = ['writeAll', 'encode'];

  it('means what it meant when it was read', () => {
    const value = open({ to: 'uint8', v: instance(['at', 'to', 'uint8']) }, '01 aa bb').readAll();
    value.to = 2;
    expect([value.v, value.to]).to.deep.equal([0xaa, 2]);
  });

  it('keeps its content when a field elsewhere is edited', () => {
    const type = { head: { n: 'uint8' }, body: { v: instance(['at', 1, ['blob', 'head.n']]) } };
    becomes(type, '02 aabb', (value) => (value.head.n = 1), '02 aabb');
  });

  it('keeps its bytes if it cannot be read', () => {
    const type = { version: 'uint8', to: 'uint8', note: instance(['at', 'to', ['check', 'uint8', '_ < 9']]) };
    const ways = [...LIVE, 'json'];
    becomes(type, '01 02 aa', (value) => (value.version = 2), '02 02 aa', ways);
    becomes(type, '01 f0', (value) => (value.version = 2), '02 f0', ways);
    becomes({ name: 'string0', ...type }, '00 01 03 aa', (value) => (value.name = 'a'), '6100 01 04 aa', ways);
  });

  it('may look at the deferred field around it', () => {
    const inner = { to: 'uint8', v: instance(['at', '_root.head.to', 'uint8']) };
    stays({ head: instance(['at', 0, inner]) }, '01 aa');
  });

  it('may lead round in a circle', () => {
    stays({ 'jBinary.all': 'Link', Link: { to: 'uint8', next: instance(['at', 'to', 'Link']) } }, '01 00', LIVE);
  });

  it('can be assigned inside another window, but not cut short there', () => {
    const type = { n: 'uint8', slot: ['sized', 'n', {}], samples: instance(['at', 0, 'blob', 'slot._io']) };
    becomes(type, '02 0a0b', (value) => (value.samples = [1, 2]), '02 0102');
    isRefused(type, '02 0a0b', (value) => (value.samples = [1]), 'samples');
  });
});

describe('pointed data in a window of fixed size', () => {
  const type = ['sized', 9, { a: 'uint8', b: 'uint8', first: ['at', 'a', 'string0'], second: ['at', 'b', 'string0'] }];

  it('moves into free room', () => {
    writes(type, { a: 7, b: 5, first: 'xy', second: 'z' }, '02 05 787900 7a00 0000');
  });

  it('is laid out anew if the room is in pieces', () => {
    writes(type, { a: 2, b: 4, first: 'wxyz', second: 'v' }, '02 07 7778797a00 7600');
    writeFails(type, { a: 2, b: 4, first: 'vwxyz', second: 'v' });
  });
});
