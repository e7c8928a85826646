import { expect } from 'chai';
import { Binary, Type, View } from '../../src/index.js';
import { compile } from '../types/compiler.js';
import { bytes, errorOf, hexOf } from '../kinds/support.js';

describe('a View call that fails', () => {
  const FAULTS: Record<string, ((view) => unknown)[]> = {
    INVALID_VALUE: [
      (view) => view.setBytes(8, [256]),
      (view) => view.setTypedArray(8, 'int8', [1, 999]),
      (view) => view.setString(8, '€'),
      (view) => view.setString0(8, 'abc', 'ascii', 2),
      (view) => view.setChar(8, 'ab'),
      (view) => view.setUnsigned(8, 4, 2),
      (view) => view.setSigned(8, 0, 65),
      (view) => view.writeBitArray([1, 1, 2]),
      (view) => view.writeBitArray([null]),
      (view) => view.writeBitArray(5),
      (view) => view.writeUnalignedBytes(2),
      (view) => view.writeString0('a', 'ascii', NaN),
      (view) => view.writeString0('a', 'ascii', 2.5),
      (view) => view.writeString0('a', 'utf16le', 3),
      (view) => view.getString0(NaN),
      (view) => view.getString(1, 2, null),
      (view) => view.getString(1, 2, 1252),
      (view) => view.getBytesUntil([]),
      (view) => view.skip(true),
      (view) => view.skip(1n),
      (view) => view.alignBy(-2),
      (view) => Object.assign(view, { bitOrder: 'LSB' }).writeUnsigned(1, 3),
      (view) => Object.assign(view, { bitOrder: 'LSB' }).getUnsigned(3),
    ],
    END_OF_DATA: [
      (view) => view.getUint32(2),
      (view) => view.getBytes(3, 2),
      (view) => view.getBytesUntil(9, 2),
      (view) => view.getTypedArray('uint16', 2, 2),
      (view) => view.getString0(3, 2),
      (view) => view.getSigned(17, 2),
      (view) => view.getBitArray(17, 2),
    ],
    INVALID_DATA: [(view) => view.getString(2, 2, 'utf8'), (view) => view.getString0(undefined, 2, 'ascii')],
    LIMIT: [(view) => view.writeString0('a', 'ascii', 2 ** 52)],
  };
  for (const [code, calls] of Object.entries(FAULTS)) {
    for (const call of calls) {
      it(`changes nothing: ${call}`, () => {
        const view = new View(bytes('010203ff'));
        view.seekBits(3);
        const error = errorOf(() => call(view));
        expect([error.code, view.tellBits(), hexOf(view.toBytes())]).to.deep.equal([code, 3, '010203ff']);
        if (code.endsWith('DATA')) expect(error.offset).to.equal(2);
      });
    }
  }

  it('names the argument at fault', () => {
    expect(errorOf(() => new View(8).seek(1n as never)).message).to.contain('not a bigint');
    expect(errorOf(() => new View(8).alignBy(0)).message).to.contain('above 0, found 0');
  });
});

describe('View', () => {
  it('sets at the cursor when the offset is left out', () => {
    const view = new View();
    view.setUint8(undefined, 1);
    view.setString(undefined, 'a');
    view.setUnsigned(undefined, 1, 4);
    view.setSigned(undefined, -1, 4);
    expect(hexOf(view.toBytes())).to.equal('01611f');
  });

  it('takes null for no size, as getString does', () => {
    expect(new View([0x61, 0]).getString0(null as never)).to.equal('a');
  });

  it('keeps the orders of a View that it is made from', () => {
    const outer = Object.assign(new View([1, 2, 3], 0, 3, true), { bitOrder: 'lsb' });
    expect([new View(outer, 1).getUint16(), new View(outer).getUnsigned(1)]).to.deep.equal([0x0302, 1]);
    expect(new View(outer, 1, 2, false).getUint16()).to.equal(0x0203);
  });

  it('takes any truthy value for little-endian in typed arrays too', () => {
    const view = new View();
    view.writeTypedArray('uint16', Uint16Array.of(0x0102), 1 as never);
    expect(hexOf(view.toBytes())).to.equal('0201');
    expect(view.getTypedArray('uint16', 1, 0, 1 as never)[0]).to.equal(0x0102);
  });

  it('shifts its own bytes to a bit position', () => {
    const view = new View(bytes('12345678'));
    view.seekBits(4);
    view.writeUnalignedBytes(view.toBytes().subarray(0, 3));
    expect(hexOf(view.toBytes())).to.equal('11234568');
  });

  it('leaves no part of a bit field in the data that it grows out of', () => {
    const data = bytes('00');
    const view = new View(data);
    view.writeUnsigned(0xfff, 12);
    expect([hexOf(view.toBytes()), hexOf(data)]).to.deep.equal(['fff0', '00']);
  });

  it('grows with zeros after the data was cut short', () => {
    const binary = new Binary(0, { 'jBinary.all': 'blob' });
    binary.writeAll(bytes('09090909'));
    binary.writeAll(bytes('01'));
    binary.view.setUnsigned(3, 1, 1);
    expect(hexOf(binary.toBytes())).to.equal('01000080');
  });

  it('seeks into the last bits of a window that ends inside a byte', () => {
    const at = (offset: number) =>
      Type({
        read() {
          this.view.seekBits(offset);
          return this.view.getUnsigned(this.view.bitsLeft);
        },
      });
    const read = (offset: number) => new Binary([0, 0x2f]).read(['bitSized', 12, at(offset)]);
    expect([read(10), read(12), errorOf(() => read(13)).code]).to.deep.equal([2, 0, 'END_OF_DATA']);
  });

  it('types a bit field by its width', () => {
    const source = `import { View } from 'bytewright';
      const view = new View();
      export const narrow: number = view.getUnsigned(53);
      export const wide: bigint = view.getSigned(54);
      // @ts-expect-error: the width is not known
      export const either: number = view.getUnsigned(narrow);
      // @ts-expect-error: refused when it runs
      view.writeBytes({ length: 1, 0: 1 });`;
    expect(compile({ 'view.ts': source }).errorsIn('view.ts')).to.equal('');
  });
});
