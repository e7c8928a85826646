import { Ajv } from 'ajv';
import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { FORMATS } from '../../scripts/entries.js';
import { schema } from '../../scripts/schema.js';
import { Binary } from '../../src/index.js';
import { kinds } from '../../src/kinds/index.js';
import { EVERY_KIND, USES } from './every-kind.js';

const shipped = (name: string) => JSON.parse(readFileSync(`typesets/${name}.json`, 'utf8'));
const validate = new Ajv({ strictTypes: false, strictTuples: false, keywords: ['enumDescriptions'] }).compile(
  shipped('typeset.schema'),
);
const errorsIn = (typeset) =>
  validate(typeset) ? [] : validate.errors.map((error) => `${error.instancePath} ${error.message}`);

/** Whether the library takes a descriptor, where a field `n` and the types of the examples are in reach. */
function resolves(descriptor): boolean {
  try {
    new Binary(0, { ...EVERY_KIND, 'jBinary.all': { n: 'uint8', descriptor } }).getType('jBinary.all');
    return true;
  } catch (error) {
    if (error.code !== 'INVALID_TYPESET') throw error;
    return false;
  }
}

describe('the JSON Schema', () => {
  it('is what `npm run schema` writes', () => {
    expect(shipped('typeset.schema')).to.deep.equal(schema);
  });

  it('names every built-in kind', () => {
    expect(schema.definitions.name.anyOf[0].enum).to.have.members([...kinds.keys()]);
  });

  for (const name of FORMATS) {
    it(`is named by ${name}.json, and accepts it`, () => {
      expect(shipped(name).$schema).to.equal('./typeset.schema.json');
      expect(errorsIn(shipped(name))).to.deep.equal([]);
    });
  }

  it('accepts a use of every kind, as the library does', () => {
    expect(Object.keys(USES).filter((kind) => !resolves(USES[kind]))).to.deep.equal([]);
    expect(errorsIn(EVERY_KIND)).to.deep.equal([]);
  });

  it('agrees with the library on how many arguments each kind takes', () => {
    const calls = Object.values(USES)
      .map((use) => [use].flat())
      .filter(([name]) => kinds.has(name));
    const variants = calls.flatMap((call) => [
      ...call.map((_, i) => call.slice(0, i + 1)),
      [...call, ...Array(5).fill('n')].concat(-1),
    ]);
    expect(variants.filter((descriptor) => validate({ descriptor }) !== resolves(descriptor))).to.deep.equal([]);
  });

  const faults = [
    true,
    65,
    [],
    [1, 2],
    { inner: ['array', ['blob', -1]] },
    ['string', 4, 8],
    ['bitOrder', 'little', 'uint8'],
    ['magic', [256]],
    ['flags', 'uint8', { read: 0 }],
    ['switch', 'n', { 1: ['array'] }],
    ['terminated', 'string', { by: 0, inclde: true }],
    ['checksum', 'uint32', { width: 8 }, 'n'],
  ];
  for (const descriptor of faults) {
    it(`refuses ${JSON.stringify(descriptor)}, as the library does`, () => {
      expect([validate({ descriptor }), resolves(descriptor)]).to.deep.equal([false, false]);
    });
  }

  it('checks the settings', () => {
    expect(errorsIn({ 'jBinary.littleEndian': 'yes' })).to.deep.equal(['/jBinary.littleEndian must be boolean']);
  });
});
