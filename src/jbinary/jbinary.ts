import type { Source } from '../io/load.js';
import type { Fields } from '../typeset/descriptor.js';
import { Template, Type } from '../typeset/type.js';
import { loadBytes, settle, type Callback } from './io.js';
import { Methods, setUp } from './methods.js';
import { baseTypeSet, inheritBase } from './type-set.js';
import { JDataView } from './view/data-view.js';
import { isDataView } from './view/foreign.js';
import { memoryOf, type Data } from './view/memory.js';

/** Data, a cursor and a typeset, with the behaviour of jBinary 2. */
export type jBinary = Methods;

/** What has the mark of a jDataView, such as an instance of the real one. */
type AnyDataView = Pick<JDataView, 'byteLength' | 'tell' | 'seek'>;

export interface jBinaryConstructor {
  /** A jDataView or another jBinary is shared, with its cursor and its byte order. */
  (data: Data | AnyDataView | jBinary, typeSet?: Readonly<Fields>): jBinary;
  new (data: Data | AnyDataView | jBinary, typeSet?: Readonly<Fields>): jBinary;
  prototype: jBinary;
  Type: typeof Type;
  Template: typeof Template;
  /** Loads the data of a path, URL, Blob or stream. */
  load(source: Source, typeSet?: Readonly<Fields>): Promise<jBinary>;
  load(source: Source, callback: Callback<jBinary>): void;
  load(source: Source, typeSet: Readonly<Fields> | undefined, callback: Callback<jBinary>): void;
  /** The bytes of a path, URL, Blob or stream; in Node, as a Buffer. */
  loadData(source: Source): Promise<Uint8Array>;
  loadData(source: Source, callback: Callback<Uint8Array>): void;
}

/**
 * Not a class, since programs call it without `new`, and on the instances of their own subclasses.
 *
 * @example
 * ```js
 * import jBinary from 'bytewright/jbinary';
 *
 * new jBinary([0, 7], { 'jBinary.all': { n: 'uint16' } }).readAll().n; // → 7
 * ```
 */
export const jBinary = function (this: unknown, data: unknown, given?: Readonly<Fields>): jBinary {
  if (data instanceof Methods) return data.as(given);
  const typeSet = inheritBase(given);
  const view = isDataView(data) ? data : new JDataView(memoryOf(data), Boolean(typeSet['jBinary.littleEndian']));
  view.seek(0);
  return setUp(this instanceof Methods ? this : Object.create(Methods.prototype), view, typeSet);
} as jBinaryConstructor;

jBinary.prototype = Object.assign(Methods.prototype, { constructor: jBinary, typeSet: baseTypeSet });

Object.assign(jBinary, {
  Type,
  Template,
  loadData: (...args: unknown[]) => settle(args, loadBytes),
  load: (...args: unknown[]) =>
    settle(args, async (source: Source, typeSet?: Fields) => new jBinary(await loadBytes(source), typeSet)),
});
