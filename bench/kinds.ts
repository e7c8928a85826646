// What one more field of each kind adds to a flat record. It should be about what that kind's own work costs.
import { Binary, type Typeset } from 'bytewright';
import type { Workload } from './measure.js';
import { ITEMS } from './rows/row.js';

const FLAT = { id: 'uint32', kind: 'uint8', level: 'int16', time: 'uint32', speed: 'float32' };
const flat = (i: number) => ({ id: i, kind: i % 7, level: -i, time: 9 * i, speed: i / 4 });

/** The added fields, and their values. */
const ADDED: Record<string, [fields: object, value: object]> = {
  plain: [{ x: 'uint8' }, { x: 1 }],
  default: [{ x: ['default', 'uint8', 1] }, {}],
  check: [{ x: ['check', 'uint8', '_ < 9'] }, { x: 1 }],
  oneOf: [{ x: ['oneOf', ['check', 'uint8', '_ > 9'], 'uint8'] }, { x: 1 }],
  checksum: [{ x: ['checksum', 'uint16', 'crc16', ...Object.keys(FLAT)] }, {}],
  at: [
    { to: 'uint8', x: ['at', 'to', 'uint8'] },
    { to: 0, x: 0 },
  ],
  deferred: [{ x: ['deferred', ['value', 'level * 2']] }, {}],
  'deferred at': [{ x: ['deferred', ['at', 0, 'uint8']] }, { x: 0 }],
  recursion: [{ x: 'uint8', next: ['if', 'x', 'Item'] }, { x: 0 }],
  '_io.size': [{ x: 'uint8', size: ['value', '_io.size'] }, { x: 1 }],
  function: [{ x: ({ kind }: { kind: number }) => kind + 1 }, {}],
};

export function kindWorkloads(): Workload[] {
  const cases = Object.entries(ADDED).map(([name, [fields, added]]) => {
    const typeset: Typeset = { 'jBinary.all': ['array', 'Item', ITEMS], Item: { ...FLAT, ...fields } };
    const value = Array.from({ length: ITEMS }, (_, i) => Object.assign(flat(i), added));
    return { name, typeset, value };
  });
  const typesetOf = (who: string) => cases.find(({ name }) => name === who)!.typeset;
  const times = (items: unknown) => (items as { time: number }[]).map(({ time }) => time);
  const reads = cases.map(({ name, typeset, value }) => {
    const bytes = Binary.encode(value, typeset, { compile: 'never' });
    return [name, () => new Binary(bytes, typeset).readAll()];
  });
  const writes = cases.map(({ name, typeset, value }) => [name, () => Binary.encode(value, typeset)]);
  return [
    { name: 'one kind added, read', contenders: Object.fromEntries(reads), essence: times },
    {
      name: 'one kind added, write',
      contenders: Object.fromEntries(writes),
      essence: (bytes, who) => times(new Binary(bytes as Uint8Array, typesetOf(who)).readAll()),
    },
  ];
}
