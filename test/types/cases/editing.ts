import { Binary, type Infer, type Input } from 'bytewright';
import { typeOf } from './assert.js';

const typeset = {
  'jBinary.all': {
    records: ['array', 'Record'],
    chunks: ['array', 'Chunk'],
    packets: ['array', 'Packet'],
    shape: 'Shape',
    event: 'Event',
    box: 'Box',
    block: { label: ['optional', ['enum', 'uint8', ['text']]], data: ['switch', 'label', { text: 'char' }, 'bit'] },
  },
  Record: {
    kind: ['enum', 'uint8', { 1: 'level', 2: 'note', 3: 'end', 4: 'raw' }],
    size: 'uint8',
    body: ['sized', 'size', ['switch', 'kind', { level: 'int16', note: 'string', end: null }, 'blob']],
  },
  Chunk: { size: 'uint8', type: ['string', 4], data: ['sized', 'size', 'Data'], sum: ['checksum', 8, 'sum', 'data'] },
  Data: ['switch', 'type', { IHDR: { width: 'uint8' } }, 'Ancillary'],
  Ancillary: ['switch', 'type', { tEXt: 'string' }, 'blob'],
  Packet: { id: 'uint16', body: ['switch', 'id', { '1': 'char', '0x86dd': { hops: 'uint8' } }, 'blob'] },
  Box: [
    'extend',
    { type: ['string', 4] },
    ['switch', 'type', { eXIf: ['view', 'uint8', 'exif', 'data'] }, { data: 'Data' }],
  ],
  Shape: ['extend', { n: 'uint8' }, ['if', 'n > 1', { radius: 'uint8' }, { side: 'char' }]],
  Event: ['extend', { type: 'uint8' }, ['switch', 'type', { '1': { note: 'uint8' }, '2': { text: 'char' } }]],
} as const;

const binary = new Binary(0, typeset);
const value = binary.readAll();

// An item that is added needs none of the fields that are filled in, and what is read still has them.
value.records.push({ kind: 'level', body: -3 });
value.chunks.unshift({ type: 'abcd', data: [1] });
value.chunks.splice(1, 0, { type: 'tEXt', data: 'a' });
// @ts-expect-error the data is needed
value.chunks.push({ type: 'tEXt' });
typeOf(value.chunks[0].size).is<number>();
value.chunks = value.chunks.filter((chunk) => chunk.size > 0);
value.records = [{ kind: 'note', size: 1, body: 'a' }, ...value.records];
value.chunks[0].type = String(1);
value.chunks[0].data = 'a';
binary.writeAll(value);
export const fixed: Input<typeof typeset, 'Chunk'> = { type: 'IDAT', data: [1] } as const;

for (const record of value.records) {
  typeOf(record.body).is<number | string | Uint8Array | undefined>();
  if (record.kind === 'note') typeOf(record.body).is<string>();
  else if (record.kind === 'end') typeOf(record.body).is<undefined>();
  else if (record.kind !== 'level') typeOf(record.body).is<Uint8Array>();
}

for (const chunk of value.chunks) {
  typeOf(chunk.type).is<string>();
  typeOf(chunk.data).is<{ width: number } | string | Uint8Array>();
  if (chunk.type === 'IHDR') typeOf(chunk.data).is<{ width: number }>();
  if (chunk.type === 'tIME') typeOf(chunk.data).is<Uint8Array>();
  switch (chunk.type) {
    case 'tEXt':
      typeOf(chunk.data).is<string>();
  }
}
export const custom: Infer<typeof typeset, 'Chunk'> = { size: 0, type: 'prVt', data: new Uint8Array(), sum: 0 };

for (const packet of value.packets) {
  typeOf(packet.id).is<number>();
  if (packet.id === 1) typeOf(packet.body).is<string>();
  if (packet.id === 0x86dd) typeOf(packet.body.hops).is<number>();
  if (packet.id === 7) typeOf(packet.body).is<Uint8Array>();
}

const { shape, event, box, block } = value;
if (block.label === 'text') typeOf(block.data).is<string>();
else typeOf(block.data).is<boolean>();
if (box.type === 'IHDR') typeOf(box.data.width).is<number>();
if (box.type === 'eXIf') typeOf(box.exif).is<number>();
typeOf(shape.radius).is<number | undefined>();
if (shape.radius === undefined) typeOf(shape.side).is<string>();
if (event.type === 1) typeOf(event.note).is<number>();
if ('text' in event) typeOf(event.text).is<string>();
