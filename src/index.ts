export { Binary, type EncodeOptions } from './binary.js';
export type { Codec } from './codecs/index.js';
export { BinaryError, TypesetError, type ErrorCode, type TextPosition } from './errors.js';
export type { LargeBytes } from './file/large-bytes.js';
export type { OpenedBinary } from './file/open.js';
export { inspect, type Field, type InspectOptions, type Inspection } from './inspect/index.js';
export { fromJson, toJson, type JsonOptions } from './io/json.js';
export type { Source } from './io/load.js';
export { decodeTextFile, parseTypeset } from './io/parse-typeset.js';
export { toPlain } from './io/plain.js';
export type { Destination, NodeWritable } from './io/save.js';
export { streamItems, writeItems } from './stream/index.js';
export type { ItemStream, StreamOptions, WriteItemsOptions } from './stream/index.js';
export type {
  Adding,
  Declared,
  Infer,
  Input,
  InputOf,
  ItemAt,
  Lazy,
  OrStated,
  OtherKey,
  ValueOf,
} from './types/index.js';
export type { Descriptor, Entry, Fields, Typeset } from './typeset/descriptor.js';
export type { Limits, Options } from './typeset/options.js';
export { Template, Type } from './typeset/type.js';
export type { TemplateConfig, TypeBinary, TypeConfig, TypeProperty } from './typeset/type.js';
export type { Bytes } from './view/bytes.js';
export type { BitOrder } from './view/cursor.js';
export type { TypedArrays } from './view/typed-arrays.js';
export { View } from './view/view.js';
