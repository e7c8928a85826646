import { expect } from 'chai';
import fc from 'fast-check';
import { deepStrictEqual } from 'node:assert';
import { runInNewContext } from 'node:vm';
import { BinaryError } from '../../src/errors.js';
import { fromJson, toJson } from '../../src/io/json.js';

describe('toJson and fromJson', () => {
  for (const [value, text] of [
    [Uint8Array.of(0x0a, 0xff), '{"$hex":"0aff"}'],
    [new Uint8Array(0), '{"$hex":""}'],
    [2n ** 64n - 1n, '{"$int":"18446744073709551615"}'],
    [-(2n ** 53n), '{"$int":"-9007199254740992"}'],
    [[NaN, -Infinity, -0], '[{"$float":"NaN"},{"$float":"-Infinity"},{"$float":"-0"}]'],
    [[2 ** 64, 1e300], '[18446744073709552000,1e+300]'],
    [[undefined, null], '[{"$absent":true},null]'],
    [{ $hex: 'text' }, '{"$$hex":"text"}'],
    [{ $$int: 1, $int: 2, $other: 3 }, '{"$$$int":1,"$$int":2,"$other":3}'],
    [JSON.parse('{"__proto__":{"a":1}}'), '{"__proto__":{"a":1}}'],
    ['\ud800\0é', '"\\ud800\\u0000é"'],
  ]) {
    it(`goes both ways with ${text}`, () => {
      expect(toJson(value)).to.equal(text);
      deepStrictEqual(fromJson(text), value);
    });
  }

  it('writes small bigints, typed arrays, deferred fields and sub-binaries as plain JSON', () => {
    const value = {
      small: 5n,
      floats: Float32Array.of(0.5, NaN),
      absent: undefined,
      get later() {
        return { toBytes: () => Buffer.from('A') };
      },
    };
    expect(toJson(value)).to.equal('{"small":5,"floats":[0.5,{"$float":"NaN"}],"later":{"$hex":"41"}}');
  });

  it('writes shared buffers, and those of another realm, as bytes', () => {
    const buffers = runInNewContext('[new ArrayBuffer(1), new DataView(new ArrayBuffer(1)), new SharedArrayBuffer(1)]');
    expect(toJson(buffers)).to.equal('[{"$hex":"00"},{"$hex":"00"},{"$hex":"00"}]');
  });

  it('takes null, as JSON.stringify is often given, for no indent', () => {
    expect(toJson({ a: 1 }, null)).to.equal('{"a":1}');
  });

  it('tags a reference to an ancestor, and repeats other shared values', () => {
    const shared = { n: 1 };
    const root = { $hex: [shared, shared], child: {} };
    root.child.root = root;
    const text = toJson(root);
    expect(text).to.equal('{"$$hex":[{"n":1},{"n":1}],"child":{"root":{"$ancestor":2}}}');
    const back = fromJson(text);
    expect(back.child.root).to.equal(back);
    expect(Object.keys(back)).to.deep.equal(['$hex', 'child']);
  });

  it('agrees with the platform on ordinary JSON, indented or not', () => {
    const agrees = (json, indent) => {
      const value = JSON.parse(json);
      expect(toJson(value, indent)).to.equal(JSON.stringify(value, null, indent));
      deepStrictEqual(fromJson(toJson(value, indent)), value);
    };
    fc.assert(fc.property(fc.unicodeJson(), fc.constantFrom(0, 2, '\t'), agrees), { seed: 1, numRuns: 500 });
  });

  it('handles any depth and long strings', () => {
    const deep = '['.repeat(100_000) + ']'.repeat(100_000);
    expect(toJson(fromJson(deep)) === deep).to.equal(true);
    const long = 'a\n'.repeat(1_000_000);
    expect(fromJson(toJson(long)) === long).to.equal(true);
  });

  it('refuses a value that it would lose', () => {
    expect(() => toJson({ a: [new Map()] })).to.throw(BinaryError, /a\[0\].*cannot hold a Map/);
  });

  it('keeps the digits of a typed integer, and allows spaced hex', () => {
    deepStrictEqual(fromJson('[9007199254740993, {"$hex": "0A ff"}]'), [9007199254740993n, Uint8Array.of(10, 255)]);
  });

  it('reads what PowerShell redirects to a file', () => {
    expect(fromJson(Buffer.from('\ufeff{"a": "é"}\r\n', 'utf16le'))).to.deep.equal({ a: 'é' });
  });

  it('locates faults', () => {
    for (const bad of [
      '{"$hex":"abc"}',
      '{"$hex":"zz"}',
      '{"$int":1}',
      '{"$float":"1x"}',
      '{"$ancestor":3}',
      '1e999',
    ]) {
      expect(() => fromJson(`{"a": [0,\n ${bad}]}`)).to.throw(BinaryError, /INVALID_DATA at a\[1\].*line 2, column 2/);
    }
  });
});
