import { expect } from 'chai';
import { requireTool } from '../support/tools.js';
import { bytesOf, concat, decode, encode, expectRoundTrip, fixture, fromHex, hex } from './support.js';
import { itRoundTripsEveryFixture, latin1, read, runTool } from './support.js';

const content = (wasm, id) => wasm.sections.find((section) => section.id === id).content;
const moduleOf = (sections) => fromHex(`0061736d 01000000 ${sections}`);

function exportsOf(wasm) {
  const module = new WebAssembly.Module(encode('wasm', wasm).slice());
  return Object(new WebAssembly.Instance(module, { host: { step: 2, report() {} } }).exports);
}

describe('wasm', () => {
  itRoundTripsEveryFixture('wasm');

  for (const name of ['counter.wasm', 'padded.wasm']) {
    it(`reads ${name} as make.sh states it`, () => {
      const wasm = read('wasm', name);
      expect(content(wasm, 'type')[0]).to.deep.equal({ form: 'function', parameters: ['i32'], results: [] });
      expect(content(wasm, 'import')).to.deep.equal([
        { module: 'host', name: 'step', kind: 'global', type: 'i32', mutability: 'constant' },
        { module: 'host', name: 'report', kind: 'function', typeIndex: 0 },
      ]);
      expect(content(wasm, 'memory')[0]).to.include({ minimum: 1, maximum: 3 });
      const initials = content(wasm, 'global').map(({ initial }) => initial[0].value);
      expect(initials).to.deep.equal([-9007199254740993n, fromHex('0100a07f'), 40]);
      expect(content(wasm, 'start')).to.equal(2);
      expect(content(wasm, 'element')[0].functions).to.deep.equal([1, 0]);
      expect(content(wasm, 'element')[1].expressions[0][0]).to.deep.equal({ opcode: 'ref.null', to: 'func' });
      expect(content(wasm, 'code')[0].locals).to.deep.equal([{ count: 1, type: 'i32' }]);
      expect(content(wasm, 'data').map(({ mode, bytes }) => `${mode} ${latin1(bytes)}`)).to.deep.equal([
        'active sunrise',
        'passive spare',
      ]);
    });

    it(`renames an export of ${name}`, function () {
      const wasm = read('wasm', name);
      const longName = 'nächste'.repeat(20);
      content(wasm, 'export')[1].name = longName;
      expect(exportsOf(wasm)[longName]()).to.equal(42);
      const tool = requireTool(this, 'wasm-objdump');
      expect(runTool(encode('wasm', wasm), 'a.wasm', tool, '-x', 'a.wasm')).to.include(`-> "${longName}"`);
    });
  }

  it('reads the names for debuggers', () => {
    const [module, functions] = content(read('wasm', 'counter.wasm'), 'custom').data;
    expect(module).to.deep.equal({ of: 'module', names: 'counter' });
    expect(functions.names[1]).to.deep.equal({ index: 1, name: 'next' });
  });

  it('counts a new data segment in the section that announces them', () => {
    const wasm = read('wasm', 'counter.wasm');
    const offset = [{ opcode: 'i32.const', value: 100 }, { opcode: 'end' }];
    content(wasm, 'data').push({ offset, bytes: bytesOf('dusk') });
    expect(latin1(new Uint8Array(exportsOf(wasm).memory.buffer, 100, 4))).to.equal('dusk');
  });

  it('drops and adds a maximum', () => {
    const wasm = read('wasm', 'counter.wasm');
    delete content(wasm, 'memory')[0].maximum;
    content(wasm, 'table')[0].limits.maximum = 7;
    expect(exportsOf(wasm).memory.grow(10)).to.equal(1);
    expect(content(decode('wasm', encode('wasm', wasm)), 'table')[0].limits.maximum).to.equal(7);
  });

  it('reads recursive types, typed references and a table with an initial value', () => {
    const bytes = moduleOf('01 10 01 4e02 5000 5f01630101 4f0100 5e7800  04 0c 01 4000 646c 0001 4105 fb1c 0b');
    const wasm = decode('wasm', bytes);
    const [list, array] = content(wasm, 'type')[0].types;
    expect(list.type.fields).to.deep.equal([{ type: { reference: 'nullable', to: 1 }, mutability: 'variable' }]);
    expect(array).to.deep.include({ form: 'finalSubtype', supertypes: [0] });
    expect(content(wasm, 'table')[0].initial[1]).to.deep.equal({ opcode: 'gc', operation: 'ref.i31' });
    expectRoundTrip('wasm', bytes);
  });

  it('keeps padding in counts, names and indexes', () => {
    const bytes = moduleOf('07 8a00 818000 8100 61 00 858000');
    expect(content(decode('wasm', bytes), 'export')[0]).to.include({ name: 'a', index: 5 });
    expectRoundTrip('wasm', bytes);
  });

  it('keeps as bytes what is unknown or malformed, and the sections of a component', () => {
    const odd = moduleOf('63 02 0102  03 02 0500  00 02 01ff');
    expect(decode('wasm', odd).sections.map(({ content }) => hex(content.bytes))).to.deep.equal([
      '0102',
      '0500',
      '01ff',
    ]);
    expectRoundTrip('wasm', odd);
    const component = concat(fromHex('0061736d 0d000100 01 08'), moduleOf(''));
    expect(decode('wasm', component).sections).to.deep.equal([{ id: 1, content: { bytes: moduleOf('') } }]);
    expectRoundTrip('wasm', component);
  });

  it('says where a cut file ends', () => {
    const cut = fixture('wasm', 'counter.wasm').subarray(0, 30);
    expect(() => decode('wasm', cut)).to.throw('END_OF_DATA at sections[1].content');
  });
});
