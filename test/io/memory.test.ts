import { expect } from 'chai';
import { runInNewContext } from 'node:vm';
import { Binary, BinaryError, View } from '../../src/index.js';
import jBinary from '../../src/jbinary/index.js';
import { rejection } from './support.js';

describe('memory that has gone', () => {
  /** Each prepares on good memory, and returns what to try once that has gone. */
  const uses = {
    'reading a binary':
      (bytes, binary = new Binary(bytes)) =>
      () =>
        binary.read({ a: 'uint16' }),
    'writing a binary':
      (bytes, binary = new Binary(bytes)) =>
      () =>
        binary.write('uint8', 1),
    'the bytes of a binary':
      (bytes, binary = new Binary(bytes)) =>
      () =>
        binary.toBytes(),
    'a deferred field':
      (bytes, value = new Binary(bytes).read({ a: ['deferred', 'uint8'] })) =>
      () =>
        value.a,
    'reading a view':
      (bytes, view = new View(bytes)) =>
      () =>
        view.getUint8(),
    'writing a view':
      (bytes, view = new View(bytes)) =>
      () =>
        view.writeUint8(1),
    'a new binary': (bytes) => () => new Binary(bytes),
    'a new binary on the buffer':
      ({ buffer }) =>
      () =>
        new Binary(buffer),
    'a blob to write': (bytes) => () => Binary.encode({ data: bytes }, { 'jBinary.all': { data: 'blob' } }),
  };
  const detach = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

  for (const [name, prepare] of Object.entries(uses)) {
    it(`is an error for ${name}`, () => {
      const bytes = Uint8Array.of(7, 7);
      const use = prepare(bytes);
      detach(bytes);
      expect(use).to.throw(/gone|detached/);
    });
  }

  it('is an error for the drop-in', () => {
    const bytes = Uint8Array.of(7, 7);
    const binary = new jBinary(bytes.buffer);
    detach(bytes);
    expect(() => binary.read('uint16')).to.throw('gone');
    expect(() => binary.view.getUint8(0)).to.throw('gone');
  });

  it('is an error for loading', async () => {
    const bytes = Uint8Array.of(7, 7);
    detach(bytes);
    expect((await rejection(Binary.loadData(bytes))).message).to.match(/gone|detached/);
  });

  it('is an error once a buffer has shrunk', () => {
    const buffer = new ArrayBuffer(4, { maxByteLength: 4 });
    const binary = new Binary(buffer);
    buffer.resize(2);
    expect(() => binary.read('uint32')).to.throw(BinaryError, 'gone');
  });
});

describe('bytes from another realm', () => {
  const foreign = (...bytes) => runInNewContext(`Uint8Array.of(${bytes})`);

  it('serve as data, as a blob and as a key', () => {
    expect(new Binary(foreign(96)).read(['codec', ['xor', () => foreign(1)], 'string'])).to.equal('a');
    expect(Binary.encode(foreign(1, 2), { 'jBinary.all': 'blob' })).to.deep.equal(Uint8Array.of(1, 2));
  });

  it('are bytes in messages', () => {
    expect(() => Binary.encode(foreign(1), { 'jBinary.all': 'uint8' })).to.throw('bytes [01]');
  });
});
