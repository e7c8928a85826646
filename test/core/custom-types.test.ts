import { expect } from 'chai';
import { Binary, BinaryError, Template, Type } from '../../src/index.js';
import { both, deepFreeze, errorOf, read, reads, write, writes } from '../kinds/support.js';

const AsType = Type({
  params: ['itemType'],
  resolve(getType) {
    this.itemType = getType(this.itemType);
  },
  read() {
    return this.binary.read(['array', this.itemType, this.binary.read('uint16')]);
  },
  write(values) {
    this.binary.write('uint16', values.length);
    this.binary.write(['array', this.itemType], values);
  },
});

const AsTemplate = new Template({
  setParams(itemType) {
    this.baseType = { length: 'uint16', data: ['array', itemType, 'length'] };
  },
  read() {
    return this.baseRead().data;
  },
  write(values) {
    this.baseWrite({ length: values.length, data: values });
  },
});

describe('custom types', () => {
  for (const [name, DynamicArray] of Object.entries({ AsType, AsTemplate })) {
    it(`DynamicArray, written ${name}`, () => {
      const typeset = {
        'jBinary.all': { a: ['DynamicArray', 'uint8'], b: ['DynamicArray', ['DynamicArray', 'char']], c: 'uint8' },
        DynamicArray,
      };
      both(typeset, '00020102 0001000161 07', { a: [1, 2], b: [['a']], c: 7 });
    });
  }

  it('are instances of their constructors, called either way', () => {
    expect([AsType instanceof Type, AsTemplate instanceof Template, AsTemplate instanceof Type]).to.deep.equal([
      true,
      true,
      true,
    ]);
    expect([Binary.Type, Binary.Template]).to.deep.equal([Type, Template]);
  });

  it('work when frozen', () => {
    const Twice = deepFreeze(
      Template({
        params: ['baseType'],
        read() {
          return this.baseRead() * 2;
        },
      }),
    );
    reads({ v: [Twice, 'uint8'] }, '04', { v: 8 });
  });

  it('see the window, the byte order and the fields around them', () => {
    const Probe = Type({
      params: ['field'],
      read(context) {
        const { binary, view } = this;
        return [
          view.getUint16(),
          binary.tell(),
          view.byteLength,
          context.b,
          this.toValue(this.field),
          binary.getContext(1).a,
        ];
      },
    });
    reads({ a: 'uint8', w: ['endian', true, ['sized', 3, { b: 'uint8', p: [Probe, 'a'] }]] }, '05 06 0100', {
      a: 5,
      w: { b: 6, p: [1, 3, 3, 6, 5, 5] },
    });
  });

  it('pick a base type for each value, and resolve type parameters', () => {
    const Either = Template({
      params: ['small', 'large'],
      typeParams: ['small', 'large'],
      getBaseType(context) {
        return context.wide ? this.large : this.small;
      },
    });
    both(['array', { wide: 'uint8', v: [Either, 'uint8', 'uint16'] }], '0005 010006', [
      { wide: 0, v: 5 },
      { wide: 1, v: 6 },
    ]);
  });

  it('have sizes filled in around them and inside them, and are called once', () => {
    let calls = 0;
    const Wrapped = Template({
      baseType: { n: 'varint', s: ['string', 'n'] },
      write(s) {
        calls++;
        this.baseWrite({ s });
      },
    });
    writes({ size: 'uint8', w: ['sized', 'size', Wrapped] }, { w: 'a'.repeat(128) }, `82 8001 ${'61'.repeat(128)}`);
    expect(calls).to.equal(1);
  });

  it('fill in a size that they only name while they run', () => {
    const Body = Template({ getBaseType: () => ['blob', 'n'] });
    for (const n of [undefined, 7]) writes({ n: 'uint8', d: Body }, { n, d: [1, 2] }, '02 0102');
    expect(errorOf(() => write({ m: 'uint8', n: 'uint8', d: Body }, { d: [] }))).to.include({ path: 'm' });
  });

  it('see later fields on write', () => {
    const LengthOf = Template({
      baseType: 'uint8',
      params: ['field'],
      write() {
        this.baseWrite(this.toValue(this.field).length);
      },
    });
    const Twice = Template({
      baseType: 'uint8',
      write(_, context) {
        this.baseWrite(context.d.length * 2);
      },
    });
    const type = { h: { n: [LengthOf, 'd'] }, twice: Twice, d: ['blob', 'h.n'] };
    for (const n of [undefined, 9]) writes(type, { h: { n }, d: [7, 8] }, '02 04 0708');
  });

  it('may go back to patch what they wrote', () => {
    const Patching = Type({
      write(text) {
        const start = this.binary.tell();
        this.binary.skip(1);
        this.view.writeString(text);
        this.binary.write('uint8', text.length, start);
      },
    });
    writes({ a: 'uint8', s: Patching, b: 'uint8' }, { a: 1, s: 'ab', b: 2 }, '01 026162 02');
  });

  it('keep their errors as the cause, with a place', () => {
    const cause = new RangeError('mine');
    const Broken = Type({
      read() {
        throw cause;
      },
      write() {
        throw cause;
      },
    });
    const type = { a: 'uint8', rows: ['array', Broken, 1] };
    const errors = [errorOf(() => read(type, '00')), errorOf(() => write(type, { a: 0, rows: [1] }))];
    for (const error of errors)
      expect(error).to.be.instanceOf(BinaryError).and.to.include({ cause, path: 'rows[0]', offset: 1 });
    expect(errors.map((error) => error.code)).to.deep.equal(['INVALID_DATA', 'INVALID_VALUE']);
  });

  it('are what getType gives, for built-in types too', () => {
    const binary = new Binary([1, 2]);
    const type = binary.getType('array', ['uint8', 1]);
    expect([binary.read(type), type.createProperty(binary).read()]).to.deep.equal([[1], [2]]);
  });
});
