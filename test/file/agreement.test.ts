// With tiny pages and thresholds, small data takes all the paths of large files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { types } from 'node:util';
import fc from 'fast-check';
import { Binary, parseTypeset, toPlain } from '../../src/index.js';
import { damaged, damages, edited, isContainer } from '../properties/generate/damage.js';
import { Dice, rolled } from '../properties/generate/dice.js';
import { allCases, soundCases } from '../properties/generate/typesets.js';
import { brief, isFilled, outcome, READ_CODES, tryWrite, without } from '../properties/support.js';
import { withSizes } from './support.js';

const SEED = Number(process.env.SEED ?? 1);
const FIXTURES = new URL('../fixtures/', import.meta.url);

const tinySizes = fc.record({
  page: fc.integer({ min: 1, max: 40 }),
  large: fc.constantFrom(1, 2, 3, 5, 9, 17, 60),
  chunk: fc.integer({ min: 1, max: 50 }),
});
const rolls = rolled(12, (dice) => dice.rolls);

const holds = (numRuns: number, inputs, check: (input) => Promise<void>) =>
  fc.assert(
    fc.asyncProperty(tinySizes, inputs, (sizes, input) => withSizes(sizes, () => check(input))),
    { seed: SEED, numRuns, endOnFailure: true },
  );

const attempt = (action) => outcome([...READ_CODES, 'INVALID_VALUE'], action);

function assertReal(value) {
  assert(!types.isProxy(value) && (ArrayBuffer.isView(value) || !(value instanceof Uint8Array)), 'a stand-in got out');
  if (isContainer(value) && !(value instanceof Binary)) Object.values(value).forEach(assertReal);
}

/** As text, values show the order of their keys. */
function assertSameValue(found, expected) {
  assertReal(found);
  assert.equal(brief(toPlain(found)), brief(toPlain(expected)));
}

async function assertReadsAgree(bytes, typeset) {
  const file = await Binary.open(bytes, typeset);
  const expected = attempt(() => toPlain(new Binary(bytes, typeset).readAll()));
  const found = attempt(() => toPlain(file.readAll()));
  // Of several faults, the one that is met first depends on what was left for later.
  assert.equal(Boolean(found.error), Boolean(expected.error), (found.error ?? expected.error)?.message);
  if (!expected.error) assertSameValue(file.readAll(), expected.value);
}

/** The keys that lead to each place in a value. */
const pathsIn = (value, above = []) =>
  isContainer(value)
    ? Object.keys(value).flatMap((key) => [[...above, key], ...pathsIn(value[key], [...above, key])])
    : [];

/**
 * Makes one edit in both, touching nothing else, and compares what is written. An unread window is copied whole, so
 * where sizes leave slack, an edit may give other bytes for the same value.
 */
async function assertWritesAgree(bytes, typeset, dice: Dice, hasSlack = false) {
  const [binary, file] = [new Binary(bytes.slice(), typeset), await Binary.open(bytes, typeset)];
  const plain = toPlain(binary.readAll());
  const paths = pathsIn(plain);
  // Long tables would otherwise take nearly all the edits.
  const nameOf = (path) => path.at(-1).replace(/^\d+$/, '0');
  const name = dice.pick([undefined, ...new Set(paths.map(nameOf))]);
  const path = name === undefined ? [] : dice.pick(paths.filter((other) => nameOf(other) === name));
  const holderIn = (root) => path.slice(0, -1).reduce((holder, key) => holder[key], root);
  // A plain value does not show the way through accessors and sub-binaries.
  if (/\["(lazy|binary)"/.test(JSON.stringify(typeset))) path.length = 0;
  const edit = path.length && edited(holderIn(plain)[path.at(-1)], dice);

  const [expected, found] = [binary, file].map((each) =>
    attempt(() => {
      const value = each.readAll();
      if (path.length) holderIn(value)[path.at(-1)] = structuredClone(edit);
      each.writeAll(value);
    }),
  );
  const what = `${path.join('.')} = ${brief(edit)}`;
  assert.equal(found.error?.message, expected.error?.message, what);
  const written = Buffer.concat([...file.bytesAt()]);
  if (hasSlack && path.length && !written.equals(binary.toBytes())) {
    const [ours, theirs] = [file, binary].map((each) => without(isFilled, toPlain(each.readAll())));
    return assert.deepEqual(ours, theirs, what);
  }
  assert.deepEqual(written, Buffer.from(binary.toBytes()), what);
  if (!expected.error) assertSameValue(file.readAll(), binary.readAll());
}

describe('an opened file and a binary in memory', () => {
  it('read the same, sound or damaged, under random typesets', () =>
    holds(250, fc.tuple(allCases, damages), async ([{ typeset, value }, blows]) => {
      const { value: bytes, error } = tryWrite(() => Binary.encode(value, typeset));
      if (error) return;
      await assertReadsAgree(bytes, typeset);
      await assertReadsAgree(damaged(bytes, blows), typeset);
    }));

  it('write the same edit under random typesets', () =>
    holds(300, fc.tuple(soundCases, rolls, fc.boolean()), ([{ typeset, value }, numbers, isStale]) => {
      const bytes = Binary.encode(isStale ? value : without(isFilled, value), typeset);
      return assertWritesAgree(bytes, typeset, new Dice(numbers), isStale);
    }));

  for (const format of readdirSync(FIXTURES)) {
    const typeset = parseTypeset(readFileSync(new URL(`../../typesets/${format}.json`, import.meta.url)));
    const files = readdirSync(new URL(format, FIXTURES)).filter((name) => !name.startsWith('make.'));

    it(`read and write ${format} files alike`, () =>
      holds(4, fc.tuple(fc.constantFrom(...files), damages, rolls), async ([name, blows, numbers]) => {
        const bytes = new Uint8Array(readFileSync(new URL(`${format}/${name}`, FIXTURES)));
        await assertReadsAgree(damaged(bytes, blows), typeset);
        await assertWritesAgree(bytes, typeset, new Dice(numbers));
      }));
  }
});
