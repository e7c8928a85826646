// The shipped formats, on edited values and on damaged files.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Binary, inspect, parseTypeset, toPlain, type Field } from '../../src/index.js';
import { Composite } from '../../src/kinds/composite.js';
import { Struct } from '../../src/kinds/struct.js';
import { Viewed } from '../../src/kinds/view.js';
import { isNote } from '../../src/typeset/descriptor.js';
import { reach } from '../../src/typeset/node.js';
import { damaged, damages, edited, isContainer, noise, placesIn } from './generate/damage.js';
import { Dice, rolled } from './generate/dice.js';
import { allCases } from './generate/typesets.js';
import { limits, narrowed, property, readPlain, tryRead, tryWrite, without } from './support.js';

const FIXTURES = new URL('../fixtures/', import.meta.url);

/** The names of the fields that follow from others, so that writing may change them. */
function filledIn(typeset): Set<string> {
  const nodes = reach(new Binary(0, typeset).resolver.resolve('jBinary.all'));
  const fields = [...nodes].flatMap((node) => (node instanceof Struct ? node.fields : []));
  const follows = (node) =>
    [...reach(node, (inner) => !(inner instanceof Composite))].some((inner) => FOLLOWERS.test(inner.constructor.name));
  const names = fields.filter(({ node, use }) => use.linked || use.tabled || follows(node)).map(({ name }) => name);
  const views = [...nodes].flatMap((node) => (node instanceof Viewed ? [node.bytesName, node.valueName ?? ''] : []));
  // Too much else is called `data`. A WebP file gains its `extended` header along with a second chunk.
  return new Set([...names, ...views.filter((name) => name !== 'data'), 'bytes', 'pieces', 'extended']);
}
const FOLLOWERS = /^(Value|Derived|Checksum|Peek|LookBack|Gaps|Padding|Follows|Pointer|Anchor)$/;

const formats = Object.fromEntries(
  readdirSync(FIXTURES).map((name) => {
    const typeset = parseTypeset(readFileSync(new URL(`../../typesets/${name}.json`, import.meta.url)));
    return [name, { typeset, filled: filledIn(typeset) }];
  }),
);

const files = fc.constantFrom(
  ...Object.keys(formats).flatMap((format) =>
    readdirSync(new URL(format, FIXTURES))
      .filter((name) => !name.startsWith('make.'))
      .map((name) => `${format}/${name}`),
  ),
);

const open = (file: string) => ({
  ...formats[file.split('/')[0]],
  bytes: new Uint8Array(readFileSync(new URL(file, FIXTURES))),
});

/** The bytes of a `view` follow its value. Its note is what tells them from other bytes. */
const isViewed = (holder, key: string) => holder[key] instanceof Uint8Array && Array.isArray(holder._follows?.[key]);

function withoutViewed(whole) {
  const value = structuredClone(whole);
  for (const [holder, key] of placesIn(value)) if (isViewed(holder, key)) delete holder[key];
  return value;
}

/** Text in a field of a fixed size reads back padded. */
function unpadded(value) {
  for (const [holder, key] of placesIn(value))
    if (typeof holder[key] === 'string') holder[key] = holder[key].replace(/\0+$/, '');
  return value;
}

/** An edit of a width turns numbers into `bigint`s, and an emptied list may fit only a `blob` alternative. */
function retyped(value, editedName?: string) {
  if (/^(bits|version)$|Size$/.test(editedName ?? '')) return narrowed(value);
  for (const [holder, key] of placesIn(value))
    if (key === editedName && holder[key] instanceof Uint8Array && holder[key].length === 0) holder[key] = [];
  return value;
}

/** A number that is given for an enum reads back as its label, if it has one. */
function withLabels(value, found, name?: string) {
  if (!isContainer(value) || !isContainer(found)) return value;
  for (const key of Object.keys(value)) {
    const isLabelled = key === name && typeof value[key] === 'number' && typeof found[key] === 'string';
    value[key] = isLabelled ? found[key] : withLabels(value[key], found[key], name);
  }
  return value;
}

/** The headers that describe a tar entry come and go with what it needs. */
function withoutHeaders(value) {
  const isHeader = ({ type }) => /^(pax|gnuLong)/.test(type);
  return Array.isArray(value.entries) ? { ...value, entries: value.entries.filter((one) => !isHeader(one)) } : value;
}

function assertReadsAs(bytes, { typeset, filled }, value, editedName?: string) {
  const { value: found, error } = tryRead(() => readPlain(bytes, typeset));
  assert(!error, `what was written does not read: ${error?.message}`);
  const essence = (whole) =>
    unpadded(without((key) => filled.has(key) || isNote(key), withoutHeaders(withoutViewed(whole))));
  const expected = withLabels(essence(value), found, editedName);
  assert.deepEqual(retyped(essence(found), editedName), retyped(expected, editedName));
}

const fieldsOf = (field: Field): Field[] => [field, ...field.children.flatMap(fieldsOf)];

/** Reads and inspects any bytes, and gives the value if there is one. */
function assertSurvives(bytes: Uint8Array, typeset) {
  const { value, error } = tryRead(() => readPlain(bytes, typeset, { limits }));
  const { root, gaps, error: inspected } = inspect(bytes, typeset, { limits });
  assert.equal(Boolean(inspected), Boolean(error), `only one fails: ${(error ?? inspected)?.message}`);
  if (!error) assert.deepEqual(toPlain(root.value), value);
  // Of several faults in deferred fields, the two may meet another one first.
  else if (tryRead(() => new Binary(bytes, typeset, { limits }).readAll()).error) {
    assert.deepEqual([inspected!.code, inspected!.path, inspected!.offset], [error.code, error.path, error.offset]);
  }
  for (const { path, bitOffset, bitSize, decoded, failed } of fieldsOf(root)) {
    assert(
      decoded || failed || (bitOffset >= 0 && bitOffset + bitSize <= bytes.length * 8),
      `${path} lies outside the data`,
    );
  }
  for (const { offset, size } of gaps) assert(offset >= 0 && size > 0 && offset + size <= bytes.length);
  return value;
}

export const shippedFormats = [
  property(
    'an edited file reads back as edited, or is refused',
    250,
    fc.tuple(
      files,
      rolled(12, (dice) => dice.rolls),
    ),
    ([file, rolls]) => {
      const [format, dice] = [open(file), new Dice(rolls)];
      const value = readPlain(format.bytes, format.typeset);
      const places = placesIn(value, (key) => !format.filled.has(key) && !isNote(key)).filter(
        (place) => !isViewed(...place),
      );
      // Long tables would otherwise take nearly all the edits.
      const name = dice.pick([...new Set(places.map(([, key]) => key.replace(/^\d+$/, '0')))]);
      const [holder, key] = dice.pick(places.filter(([, key]) => key.replace(/^\d+$/, '0') === name));
      holder[key] = edited(holder[key], dice);

      const encoded = tryWrite(() => Binary.encode(value, format.typeset));
      if (!encoded.error) assertReadsAs(encoded.value, format, value, key);
      const binary = new Binary(format.bytes.slice(), format.typeset);
      if (tryWrite(() => binary.writeAll(value)).error) assert.deepEqual(binary.toBytes(), format.bytes);
      else assertReadsAs(binary.toBytes(), format, value, key);
    },
  ),

  property(
    'a damaged file gives a located error, or a value that can be written',
    250,
    fc.tuple(files, damages),
    ([file, blows]) => {
      const format = open(file);
      const value = assertSurvives(damaged(format.bytes, blows), format.typeset);
      if (value !== undefined) assertReadsAs(Binary.encode(value, format.typeset), format, value);
    },
  ),

  property('random bytes give a value or a located error in every format', 100, noise, (bytes) => {
    for (const { typeset } of Object.values(formats)) assertSurvives(bytes, typeset);
  }),

  property(
    'inspect agrees with readAll on random typesets',
    300,
    fc.tuple(allCases, damages),
    ([{ typeset, value }, blows]) => {
      const written = tryWrite(() => Binary.encode(value, typeset));
      if (written.error) return;
      assertSurvives(written.value, typeset);
      // `inspect` does not call accessors, so it sees no damage behind them.
      if (!JSON.stringify(typeset).includes('lazy')) assertSurvives(damaged(written.value, blows), typeset);
    },
  ),
];
