// Generated code and the interpreter agree.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { tally } from '../../src/generate/tally.js';
import { Binary, toPlain } from '../../src/index.js';
import { damaged, damages, isContainer, JUNK, noise, placesIn } from './generate/damage.js';
import { allCases } from './generate/typesets.js';
import { brief, isFilled, limits, outcome, property, READ_CODES, tryWrite, without } from './support.js';

/** Runs `action` in both modes. Values are compared as text too, which shows the order of their keys. */
function assertAgrees(codes: string[], action: (options) => unknown) {
  const [interpreted, generated] = ['never', 'always'].map((compile) => {
    const { value, error } = outcome(codes, () => action({ compile }));
    return error ? { code: error.code, path: error.path, offset: error.offset } : { value, text: brief(value) };
  });
  assert.ifError(tally.defect);
  assert.deepEqual(generated, interpreted);
}

function assertReadsAgree(bytes, typeset) {
  // The data lies inside a larger buffer, so that a read past its end would find something.
  const pooled = Uint8Array.from([1, 1, 1, ...bytes, 1, 1, 1, 1]).subarray(3, -4);
  assertAgrees(READ_CODES, (options) => {
    const binary = new Binary(pooled, typeset, { ...options, limits });
    return [toPlain(binary.read('jBinary.all')), binary.view.tellBits()];
  });
}

const WRITE_CODES = ['INVALID_VALUE', 'LIMIT'];
const assertWritesAgree = (value, typeset) =>
  assertAgrees(WRITE_CODES, (options) => Binary.encode(value, typeset, options));

/** A copy of a typeset in which every struct of plain data starts with a function that logs its calls. */
function withFunctions(type, calls: string[]) {
  if (!isContainer(type)) return type;
  if (Array.isArray(type)) return type.map((part) => withFunctions(part, calls));
  const entries = Object.entries(type).map(([name, part]) => [name, withFunctions(part, calls)]);
  const [name] = entries.at(-1) ?? [];
  if (/^f\d*[02468]$/.test(name as string)) entries.splice(-1, 0, [`logged_${name}`, () => calls.push(name as string)]);
  return Object.fromEntries(entries);
}

export const modes = [
  property('both modes write the same bytes, and read the same from them', 300, allCases, ({ typeset, value }) => {
    assertWritesAgree(value, typeset);
    assertWritesAgree(without(isFilled, value), typeset);
    const { value: bytes, error } = tryWrite(() => Binary.encode(value, typeset));
    if (error) return;
    assertReadsAgree(bytes, typeset);
    assertAgrees([...READ_CODES, ...WRITE_CODES], (options) => {
      const binary = new Binary(bytes.slice(), typeset, options);
      binary.writeAll(binary.readAll());
      return [binary.toBytes(), Binary.encode(binary.readAll(), typeset, options)];
    });
  }),

  property(
    'both modes agree on bad data',
    300,
    fc.tuple(allCases, damages, noise),
    ([{ typeset, value }, blows, bytes]) => {
      assertReadsAgree(bytes, typeset);
      const written = tryWrite(() => Binary.encode(value, typeset));
      if (!written.error) assertReadsAgree(damaged(written.value, blows), typeset);
    },
  ),

  property(
    'both modes agree on bad values',
    400,
    fc.tuple(allCases, fc.array(fc.tuple(fc.nat(), fc.constantFrom(...JUNK)), { minLength: 1, maxLength: 4 })),
    ([{ typeset, value }, changes]) => {
      for (const [place, junk] of changes) {
        const root = { value: structuredClone(value) };
        // A huge size or offset is no bad value: it only asks for a huge file.
        const places = placesIn(root, (key) => !(isFilled(key) && junk === 2 ** 32));
        const [holder, key] = places[place % places.length];
        holder[key] = junk;
        assertWritesAgree(root.value, typeset);
      }
    },
  ),

  property(
    "both modes call a user's function once for each value",
    200,
    fc.tuple(allCases, damages),
    ([{ typeset, value }, blows]) => {
      const written = tryWrite(() => Binary.encode(value, typeset));
      if (written.error) return;
      const calls: string[] = [];
      const logging = withFunctions(typeset, calls);
      for (const bytes of [written.value, damaged(written.value, blows)]) {
        assertAgrees([], (options) => {
          const { value, error } = outcome(READ_CODES, () =>
            toPlain(new Binary(bytes, logging, { ...options, limits }).readAll()),
          );
          // A choice that is tried and dropped has had its calls too, and no value keeps those.
          if (!error && !/"(oneOf|many)"/.test(JSON.stringify(typeset))) {
            assert.equal(calls.length, placesIn(value).filter(([, key]) => key.startsWith('logged')).length, 'calls');
          }
          return [value, error?.path, calls.splice(0)];
        });
      }
    },
  ),
];
