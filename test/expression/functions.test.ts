import { inspect } from 'node:util';
import { expect } from 'chai';
import fc from 'fast-check';
import { BinaryError } from '../../src/errors.js';
import { functions } from '../../src/expression/functions.js';

const bytes = (...items) => Uint8Array.of(...items);
const label = (name, args) => `${name}(${args.map((arg) => inspect(arg).slice(0, 30)).join(', ')})`;
const rows = [{ id: 1, size: 5 }, { id: 2 }, null];
const table = bytes(...Buffer.from('\0one\0two'));

const RESULTS = [
  ['abs', [-(2n ** 63n)], 2n ** 63n],
  ['abs', [1.5], 1.5],
  ['floor', [-1.5], -2],
  ['ceil', [-0.5], 0],
  ['round', [2.5], 3],
  ['trunc', [-2.7], -2],
  ['trunc', [1e20], 10n ** 20n],
  ['float', [2n ** 64n], 2 ** 64],
  ['min', [3, 1n, 2], 1n],
  ['min', [['b', 'a']], 'a'],
  ['min', [[]], undefined],
  ['max', [bytes(1, 255, 3)], 255],
  ['sum', [[2 ** 53 - 1, 2]], 2n ** 53n + 1n],
  ['sum', [[]], 0],
  ['first', ['ab'], 'a'],
  ['last', [bytes(1, 2)], 2],
  ['last', [[]], undefined],
  ['slice', ['abcd', 1, -1], 'bc'],
  ['slice', [bytes(1, 2, 3), 1n], bytes(2, 3)],
  ['reverse', ['a😀'], '😀a'],
  ['reverse', [Object.freeze([1, 2])], [2, 1]],
  ['concat', [bytes(1), [2]], bytes(1, 2)],
  ['concat', [['a'], [[1]]], ['a', [1]]],
  ['indexOf', ['abab', 'ab', 1], 2],
  ['indexOf', [bytes(1, 1, 2), [1, 2]], 1],
  ['indexOf', [bytes(0, 1, 0), 0, 1], 2],
  ['indexOf', [[[1], [2]], bytes(2)], 1],
  ['indexOf', [[1], 2], -1],
  ['lastIndexOf', [bytes(1, 2, 1, 2, 1), [1, 2]], 2],
  ['lastIndexOf', ['abab', 'ab', 1], 0],
  ['lastIndexOf', ['a', 'ab'], -1],
  ['includes', [[1, 2], 2n], true],
  ['find', [rows, 'id', 2n], rows[1]],
  ['find', [undefined, 'id', 2], undefined],
  ['pluck', [rows, 'size'], [5, undefined, undefined]],
  ['pluck', [[{}], 'constructor'], [undefined]],
  ['pluck', [[{}], '__proto__'], [undefined]],
  ['pluck', [[{ run() {} }], 'run'], [undefined]],
  ['bytes', [[1, 255n]], bytes(1, 255)],
  ['parseInt', ['-072'], -72],
  ['parseInt', ['0000644', 8], 420],
  ['parseInt', ['FFFFffffFFFFffff', 16], 2n ** 64n - 1n],
  ['toString', [1.5], '1.5'],
  ['toString', [420, 8], '644'],
  ['padStart', [7, 3, '0'], '007'],
  ['digits', [420, 8, '  00 '], ' 644 '],
  ['padEnd', ['a', 3], 'a  '],
  ['trim', [' 6 4 \0'], '6 4'],
  ['trim', ['-a-', '-'], 'a'],
  ['translate', ['a-b c', '- ', '_'], 'a_bc'],
  ['joinInts', [bytes(192, 168, 0, 1), '.'], '192.168.0.1'],
  ['joinInts', [[10, 255], ':', 16, 2], '0a:ff'],
  ['splitInts', ['0a:ff', ':', 16], [10, 255]],
  ['splitInts', ['', '.'], []],
  ['join', [['a', 1], '/'], 'a/1'],
  ['split', ['a//b', '/'], ['a', '', 'b']],
  ['split', ['', '/'], []],
  ['split', ['a😀', ''], ['a', '😀']],
  ['findLast', [[{ id: 1, n: 1 }, { id: 1, n: 2 }, { id: 2 }], 'id', 1], { id: 1, n: 2 }],
  ['pluck', [[{ count: 3 }, 7], 'count', 1], [3, 1]],
  ['without', [['a', '', 'b', ''], ['']], ['a', 'b']],
  ['without', [rows, [1, 3], 'id'], [{ id: 2 }, null]],
  ['repeat', [[1, 2], 2], [1, 2, 1, 2]],
  ['repeat', [bytes(0), 3], bytes(0, 0, 0)],
  ['repeat', [[1], -1], []],
  [
    'merge',
    [
      { a: 1, b: 2 },
      { b: 3, c: 4 },
    ],
    { a: 1, b: 3, c: 4 },
  ],
  ['merge', [undefined, { a: 1 }], { a: 1 }],
  [
    'alike',
    [
      { a: 1, b: [2] },
      { b: bytes(2), a: 1n },
    ],
    true,
  ],
  ['alike', [{ a: 1 }, { a: 1, b: 2 }], false],
  ['unixTime', [{ year: 2024, month: 2, day: 29, hour: 12, minute: 34, second: 56 }], 1709210096],
  ['canEncode', ['é', 'latin1'], true],
  ['canEncode', ['é', 'ascii'], false],
  ['hex', [[0, 171]], '00ab'],
  ['decode', [[0xc3, 0xa9]], 'é'],
  ['decode', [bytes(0xb0), 'cp437'], '░'],
  ['encode', ['é', 'utf-16be'], bytes(0, 0xe9)],
  [
    'only',
    [
      [1, 2, 3],
      [3, 1],
    ],
    [1, 3],
  ],
  ['only', [rows, [2], 'id'], [{ id: 2 }]],
  ['textAt', [table, 2], 'ne'],
  ['textAt', [table, 5], 'two'],
  ['textAt', [table, 99], ''],
  ['textAt', [[0xe4, 0], 0, 'latin1'], 'ä'],
  ['intern', [table, ['two'], [5]], { bytes: table, offsets: [5] }],
  [
    'intern',
    [table, ['ne', 'a', null, 'a', ''], [2, 1, 5]],
    { bytes: bytes(...table, 0, 97, 0), offsets: [2, 9, 5, 9, 0] },
  ],
  ['renumbering', [[0, 1, null]], undefined],
  ['renumbering', [[0, null, 1, 3, 3, null]], { 0: 0, 1: 2, 3: 3, 5: 5 }],
];

describe('expression functions', () => {
  for (const [name, args, result] of RESULTS) {
    it(label(name, args), () => expect(functions.get(name).call(...args)).to.deep.equal(result));
  }

  it('has a case above for every function', () => {
    expect([...new Set(RESULTS.map(([name]) => name))]).to.have.members([...functions.keys()]);
  });

  for (const [name, args, message] of [
    ['trunc', [NaN], 'INVALID_DATA: expected an integer'],
    ['max', [1, 'a'], 'INVALID_DATA'],
    ['parseInt', ['12x'], 'INVALID_DATA: expected an integer in base 10, found "12x"'],
    ['parseInt', ['8', 8], 'INVALID_DATA'],
    ['parseInt', [''], 'INVALID_DATA'],
    ['parseInt', ['9'.repeat(5000)], 'LIMIT'],
    ['toString', [1, 37], 'INVALID_DATA: expected a radix from 2 to 36'],
    ['toString', [{}], 'INVALID_DATA'],
    ['bytes', [[256]], 'INVALID_DATA: expected a byte'],
    ['indexOf', ['a', 'a'.repeat(257)], 'INVALID_DATA'],
    ['padStart', ['', 2 ** 40], 'LIMIT'],
    ['joinInts', [[1, 2], '', 10, 2 ** 24], 'LIMIT'],
    ['concat', [new Uint8Array(2 ** 24), [1]], 'LIMIT'],
    ['repeat', [[1, 2], 2 ** 24], 'LIMIT'],
    ['merge', [{}, [1]], 'INVALID_DATA: expected a struct'],
    ['decode', [[0xff]], 'INVALID_DATA'],
    ['decode', [[], 'klingon'], 'INVALID_DATA: expected an encoding'],
  ]) {
    it(`${label(name, args)} fails`, () => {
      expect(() => functions.get(name).call(...args)).to.throw(BinaryError, message);
    });
  }

  it('gives a value or a BinaryError for any arguments', () => {
    const values = fc.oneof(
      fc.constantFrom(undefined, null, true, 0, -1, 2, 16, 0.5, NaN, 1e300, 2n ** 64n, '', '1', 'utf8', {}),
      fc.constantFrom([], [1, 2], ['a'], [null], rows, bytes(1, 255), Float32Array.of(0.5), BigInt64Array.of(1n)),
    );
    const calls = fc
      .constantFrom(...functions.values())
      .chain(({ arity: [min, max], call }) =>
        fc.array(values, { minLength: min, maxLength: Math.min(max, 4) }).map((args) => ({ call, args })),
      );
    const property = fc.property(calls, ({ call, args }) => {
      try {
        return typeof call(...args) !== 'function';
      } catch (error) {
        return error instanceof BinaryError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 10_000 });
  });
});
