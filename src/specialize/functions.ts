import { BinaryError } from '../errors.js';
import { Struct, type Field } from '../kinds/struct.js';
import type { Budget } from '../typeset/budget.js';
import type { Names } from '../typeset/names.js';
import type { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Cursor } from '../view/cursor.js';
import type { View } from '../view/view.js';
import { Code, instantiate, Shared, Unsupported, type Context } from './code.js';
import { Reader } from './reader.js';
import { store } from './shapes.js';
import { Writer } from './writer.js';

/** Gives the value, or `undefined` if it gave up. Then nothing has changed. */
export interface ReadFunction {
  (view: View, scope: Scope | undefined, budget: Budget): unknown;
  /** Whether it never calls the interpreter. If so it may go without a scope, and gives up where it would need one. */
  isWhole?: boolean;
}

/** Where a generated function writes, and what it reports. */
export interface Pad {
  bytes: Uint8Array;
  data: DataView;
  /** How much was written; or, after giving up, how much room was missed, if that was the reason. */
  size: number;
  /** Whether the last byte written ends a string. */
  endsWithNul: boolean;
}

/** Gives the draft, or `undefined` if it gave up. `offset` is what `_io.pos` is at the start. */
type PadWriter = (value: unknown, offset: number) => unknown;

export interface WriteFunction {
  (pad: Pad): PadWriter;
  /** The one for the shared pad. While it is the only one, engines compile that pad into it. */
  usual?: PadWriter;
  mayHaveSlack?: boolean;
}

const contextOf = ({ littleEndian, bitOrder }: Cursor): Context => ({
  littleEndian: littleEndian ? 'true' : 'false',
  bitOrder,
  start: 'start',
  end: 'end',
  frames: [],
});

function ifSupported<Result>(generate: () => Result): Result | undefined {
  try {
    return generate();
  } catch (error) {
    if (error instanceof Unsupported || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** An error that has a place comes from a deferred field, which must not run twice. Any other is a reason to give up. */
function passOn(error: unknown): void {
  if (error instanceof BinaryError && error.isLocated) throw error;
}

const attempt = (code: Code, setUp: string, success: string): string =>
  `attempt: try {\n${setUp}\n${code}\n${success}\n} catch (error) { ${code.call(passOn, 'error')}; }`;

export const SMALL_DATA = 128;
const smallBytes = new Uint8Array(SMALL_DATA);
const smallData = new DataView(smallBytes.buffer);

/** Copying a short message takes a fraction of the time that making a DataView on it does. */
function dataOf(bytes: Uint8Array, scope: Scope | undefined, mayCopy: boolean): DataView {
  const run = scope?.run;
  if (run?.data?.bytes === bytes) return run.data.view;
  if (run && (!mayCopy || bytes.length > SMALL_DATA)) {
    return (run.data = { bytes, view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length) }).view;
  }
  smallBytes.set(bytes);
  return smallData;
}

/** A statement that reads with `code` and then runs `success`; or that gives up and leaves the cursor alone. */
function readAttempt(code: Code, success: string): string {
  code.settle();
  code.require('work + items <= workLeft');
  // A field outside may be deferred, and reading that could reuse the copy.
  const setUp = `if (view.spareBits !== 0) break attempt;
const { bytes, start, end } = view, { workLeft, itemsLeft } = budget;
const data = ${code.call(dataOf, 'bytes', 'scope', !code.usesScope)};
let { pos } = view, work = 0, items = 0, buffer, byteOffset = -1;`;
  const commit = `budget.workLeft -= work + items; budget.itemsLeft -= items; view.pos = pos; view.spareBits = ${code.spareBits};`;
  return attempt(code, setUp, `${commit}\n${success}`);
}

function wholeReader(node: Node, order: Cursor, names: Names, shared: Shared): string {
  const code = new Code(shared);
  const value = new Reader(code, names).emit(node, contextOf(order));
  return `(view, scope, budget) => {\n${readAttempt(code, `return ${value.code};`)}\n}`;
}

/** For a struct with fields that need the interpreter: it gets those, and the runs between them are generated. */
function mixedReader(struct: Struct, order: Cursor, names: Names, shared: Shared): string {
  const outer = new Code(shared);
  const self = outer.constant(struct);
  const interpret = (field: Field) => `${self}.readField(${outer.constant(field)}, view, scope);`;
  const generate = (fields: Field[]) =>
    ifSupported(() => {
      const [code, stores] = [new Code(shared), new Code(shared)];
      const entries = new Reader(code, names).fields(fields, new Map(), contextOf(order));
      for (const [field, value] of entries) store(stores, 'values', field, value);
      return `done: {\n${readAttempt(code, `${stores}\nbreak done;`)}\n${fields.map(interpret).join('\n')}\n}`;
    });

  let run: Field[] = [];
  const endRun = () => {
    if (run.length > 0) outer.line(generate(run) ?? run.map(interpret).join('\n'));
    run = [];
  };
  for (const field of struct.fields) {
    // A bit field is only generated along with those before it in its byte.
    if (!field.use.measured && generate(field.node.packed ? [...run, field] : [field])) run.push(field);
    else {
      endRun();
      outer.line(interpret(field));
    }
  }
  endRun();
  return `(view, outer, budget) => {
const scope = ${self}.open(view, outer), { values } = scope;
${self}.beginReading(view, scope);
${outer}
return ${self}.close(scope);
}`;
}

/** Beyond this, finding the runs of a struct would take longer than they could save. */
const MOST_MIXED_FIELDS = 200;

export function generateReader(node: Node, order: Cursor, names: Names): ReadFunction | undefined {
  const made = (generate: (shared: Shared) => string) =>
    ifSupported(() => {
      const shared = new Shared();
      return instantiate<ReadFunction>(generate(shared), shared);
    });
  const whole = made((shared) => wholeReader(node, order, names, shared));
  if (whole) return Object.assign(whole, { isWhole: true });
  if (!(node instanceof Struct) || node.fields.length > MOST_MIXED_FIELDS) return undefined;
  return made((shared) => mixedReader(node, order, names, shared));
}

/** With `isWhole`, the node is all of the data: it may read to the end, and no draft is needed. */
export function generateWriter(node: Node, order: Cursor, names: Names, isWhole: boolean): WriteFunction | undefined {
  const generate = (needsDraft: boolean) =>
    ifSupported(() => {
      const code = new Code(new Shared(), (needed) => `pad.size = ${needed}; break attempt;`);
      const writer = new Writer(code, names, needsDraft);
      const draft = writer.emit(node, 'value', { ...contextOf(order), isWriting: true });
      if (code.spareBits > 0 || code.usesScope || (writer.hasEnded && !isWhole)) throw new Unsupported();
      code.settle();
      const setUp = 'const start = -offset, scope = undefined;\nlet pos = 0, nul = -1;';
      const body = attempt(code, setUp, `pad.size = pos; pad.endsWithNul = nul === pos; return ${draft.code};`);
      const source = `(pad) => {\nconst { bytes, data } = pad, end = bytes.length;\nreturn (value, offset) => {\n${body}\n};\n}`;
      const write = instantiate<WriteFunction>(source, code.shared);
      return write && Object.assign(write, { mayHaveSlack: writer.mayHaveSlack });
    });
  return (isWhole ? generate(false) : undefined) ?? generate(true);
}
