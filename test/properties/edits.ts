// An edit is refused, or it reads back with every undescribed byte still in its window.
import assert from 'node:assert/strict';
import { Binary, fromJson, toJson, toPlain } from '../../src/index.js';
import { isContainer } from './generate/damage.js';
import { rolled, type Dice } from './generate/dice.js';
import { SlackBuilder } from './generate/slack.js';
import { property, tryWrite, without } from './support.js';

const cases = rolled(400, (dice) => {
  const builder = new SlackBuilder(dice);
  const { type, twin, make } = builder.content(2);
  const bytes = Uint8Array.from(make());
  const { unread, mayRefuse } = builder;
  const [typeset, whole] = [{ 'jBinary.all': type }, { 'jBinary.all': twin }];
  // The twin's own value is the model: an edit is made to both.
  const model = toPlain(new Binary(bytes, whole).readAll());
  const edits = dice.list(dice.between(1, 3), () => editOf(dice, model));
  return { typeset, whole, bytes, unread, mayRefuse, model, edits, way: dice.pick(Object.keys(WAYS)) };
});

/** Edits one text or list of `model`, and says how. */
function editOf(dice: Dice, model) {
  const paths: (string | number)[][] = [];
  (function collect(value, path) {
    if (typeof value === 'string' || Array.isArray(value)) paths.push(path);
    if (isContainer(value)) for (const [key, part] of Object.entries(value)) collect(part, [...path, key]);
  })(model, []);
  const edit = {
    path: dice.pick(paths),
    text: 'Z'.repeat(dice.below(8)),
    move: dice.pick(['shift', 'reverse', 'copy']),
  };
  apply(edit, model, toPlain);
  return edit;
}

function apply({ path, text, move }, value, copy) {
  if (!path) return;
  const holder = path.slice(0, -1).reduce((part, key) => part[key], value);
  const list = holder[path.at(-1)];
  if (typeof list === 'string') holder[path.at(-1)] = text;
  else if (move === 'copy') list.unshift(...list.slice(-1).map((item) => copy(item)));
  else list[move]();
}

const throughJson = (value) => fromJson<never>(toJson(value, 0, { unread: true }));

const WAYS = {
  writeAll: (binary, edit) => (binary.writeAll(edit(binary.readAll())), binary.toBytes()),
  encode: (binary, edit) => Binary.encode(edit(binary.readAll()), binary.typeSet),
  json: (binary, edit) => Binary.encode(edit(throughJson(binary.readAll())), binary.typeSet),
};

function assertUnreadStay(value, unread: Map<number, number[][]>) {
  if (!isContainer(value)) return;
  for (const run of unread.get(value.id) ?? [])
    assert(Buffer.from(value.rest).includes(Buffer.from(run)), `window ${value.id} has lost ${run}`);
  Object.values(value).forEach((part) => assertUnreadStay(part, unread));
}

export const edits = [
  property('data that is only partly described comes back byte for byte', 300, cases, ({ typeset, bytes, way }) => {
    assert.deepEqual(
      WAYS[way](new Binary(bytes.slice(), typeset), (value) => value),
      bytes,
    );
  }),

  property('an edit is refused, or keeps every undescribed byte in its window', 600, cases, (sample) => {
    const { typeset, whole, bytes, unread, mayRefuse, model, edits, way } = sample;
    const edit = (value) => (edits.forEach((one) => apply(one, value, throughJson)), value);
    const { value: written, error } = tryWrite(() => WAYS[way](new Binary(bytes.slice(), typeset), edit));
    if (error) return assert(mayRefuse, error.message);
    const found = toPlain(new Binary(written, whole).readAll());
    const isPlace = (key: string) => key === 'rest' || key.startsWith('to_');
    assert.deepEqual(without(isPlace, found), without(isPlace, model));
    assertUnreadStay(found, unread);
  }),
];
