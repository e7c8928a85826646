import { Binary, fromJson, streamItems, Template, Type, type Infer, type Input, type Typeset } from 'bytewright';
import { typeOf } from './assert.js';

const bytes = new Uint8Array(8);

// A typeset written inline needs no `as const`.
const binary = new Binary(bytes, {
  'jBinary.all': { magic: ['magic', 'LOG'], count: 'uint8', entries: ['array', 'Entry', 'count'] },
  Entry: { time: 'uint64', level: ['enum', 'uint8', ['info', 'error']], text: ['if', 'level', 'string0'] },
});
type Entry = { time: bigint; level: number | 'info' | 'error'; text?: string };

export const log = binary.readAll();
typeOf(log.count).is<number>();
typeOf([...log.entries]).is<Entry[]>();
typeOf(binary.read('Entry')).is<Entry>();
typeOf(binary.read(['array', 'Entry', 2], 4)[0]).is<Entry>();
typeOf(binary.slice(1).read('uint16')).is<number>();
typeOf(binary.as({ 'jBinary.all': 'char' }).readAll()).is<string>();

// @ts-expect-error magic yields nothing
log.magic;
// @ts-expect-error what is inferred cannot be overruled by an annotation
export const wrong: string = binary.readAll();

binary.writeAll(log);
binary.writeAll({ entries: [{ time: 1, level: 'info' }] });
binary.write('Entry', { time: 1n, level: 7, text: 'hi' });
// @ts-expect-error not a label
binary.write('Entry', { time: 1n, level: 'fatal' });
// @ts-expect-error entries is needed
binary.writeAll({ count: 0 });
// @ts-expect-error no such field
binary.writeAll({ entries: [], extra: 1 });

const points = {
  'jBinary.all': { n: 'uint8', points: ['array', 'Point', 'n'] },
  Point: { x: 'float', y: 'float' },
} as const;
type Point = Infer<typeof points, 'Point'>;

Binary.encode({ points: [{ x: 1, y: 2 }] }, points);
Binary.encode({ x: 1, y: 2 }, points, { type: 'Point' });
Binary.encode(fromJson<Input<typeof points>>('{}'), points);
binary.writeAll(fromJson('{}'));
// @ts-expect-error y is needed
Binary.encode({ points: [{ x: 1 }] }, points);
// @ts-expect-error a Point is not the root
Binary.encode({ x: 1, y: 2 }, points);

typeOf((await Binary.load('points.bin', points)).read('Point')).is<Point>();
for await (const point of streamItems('points.bin', points, 'points')) typeOf(point).is<Point>();
for await (const item of streamItems('words.bin', { 'jBinary.all': ['array', 'uint64'] })) typeOf(item).is<bigint>();

// Functions get a context, which may be annotated.
const computed = new Binary(bytes, {
  'jBinary.all': { n: 'uint8', data: ['blob', (context) => Number(context.n)], twice: ({ n }: { n: number }) => n * 2 },
});
typeOf(computed.readAll()).is<{ n: number; data: Uint8Array; twice: number }>();

// Custom types give what their `read` returns.
const Time = Type({ read: () => new Date(), write(_time: Date) {} });
const Words = Template({
  baseType: 'string0',
  read() {
    return this.baseRead<string>().split(' ');
  },
});
const custom = new Binary(bytes, { 'jBinary.all': { at: 'Time', words: Words, also: ['Time', 1] }, Time });
typeOf(custom.readAll()).is<{ at: Date; words: string[]; also: Date }>();
// @ts-expect-error a Date is needed
custom.write('Time', 5);

// A typeset loaded at run time gives `unknown`, or what the caller states.
declare const loaded: Typeset;
typeOf(new Binary(bytes, loaded).readAll()).is<unknown>();
typeOf(new Binary(bytes, JSON.parse('{}')).readAll()).is<unknown>();
typeOf((await Binary.load('points.bin', 'points.json')).readAll()).is<unknown>();
typeOf(new Binary(bytes, loaded).readAll<Point[]>()).is<Point[]>();
typeOf(new Binary(bytes, loaded).read<Point>('Point')).is<Point>();
typeOf(new Binary(bytes).read('uint8')).is<number>();
for await (const item of streamItems('points.bin', loaded, 'points')) typeOf(item).is<unknown>();
for await (const item of streamItems<Point>('points.bin', loaded, 'points')) typeOf(item).is<Point>();
new Binary(bytes, loaded).writeAll('anything');

// Code that takes any binary takes a typed one.
export const untyped: Binary = binary;
