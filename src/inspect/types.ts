import type { BinaryError } from '../errors.js';
import type { Descriptor } from '../typeset/descriptor.js';
import type { Options } from '../typeset/options.js';

/** A field or an array item, and where it lies. */
export interface Field {
  /** Its name or its index. The root's is empty. */
  name: string | number;
  path: string;
  /** The name of its type; for a choice, that of the type that was chosen. */
  type: string;
  doc?: string;
  /** Where reading failed, as much as was read. */
  value: unknown;
  /** Counted in the outermost data, unless it is `decoded`. For an `at`, this is the data pointed to. */
  bitOffset: number;
  bitSize: number;
  /** It lies inside a codec, and its range is counted in the decoded bytes. */
  decoded?: boolean;
  /** With `keepDecoded`: the bytes that a `decoded` field's range is counted in, and those that a codec in it gave. */
  outerBytes?: Uint8Array;
  innerBytes?: Uint8Array;
  /** It follows from other fields, and has no bytes. */
  computed?: boolean;
  /** Its bits are counted from the low end of each byte. */
  lsbFirst?: boolean;
  /** In an opened file: its content has not been read, and `value` loads it. */
  unread?: boolean;
  /** Reading failed in it. */
  failed?: boolean;
  children: Field[];
}

export interface Inspection {
  root: Field;
  /** The bytes that nothing describes, or that reading did not reach. */
  gaps: { offset: number; size: number }[];
  /** Why reading stopped, if it did. */
  error?: BinaryError;
  /** `stopAfter` has ended the read. The structs and arrays that were open hold what was read of them. */
  isPartial?: boolean;
}

export interface InspectOptions extends Options {
  /** The type of the data, if it is not `jBinary.all`. */
  type?: Descriptor;
  /** Past this many fields it stops with `LIMIT`, since each takes memory. The default is five million. */
  maxFields?: number;
  /** Called now and then with how far reading has got. */
  onProgress?(bytesRead: number): void;
  /** Asked of each array item once it is read. One that is refused loses its `Field`, but stays in the array's value. */
  keepItem?(item: Field): boolean;
  /** Asked of each field once nothing that follows can change it. If it gives true, reading ends there. */
  stopAfter?(field: Field): boolean;
  /** Whether fields get their `outerBytes` and `innerBytes`. */
  keepDecoded?: boolean;
  /** In an opened file, asked of each large struct or array. One that is refused stays `unread`, as large blobs do. */
  load?(field: Field): boolean;
  /** @internal Leaves stand-ins as the values of unread fields, in place of getters. */
  keepStandIns?: boolean;
}
