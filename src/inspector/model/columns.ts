// A tree of millions of objects would freeze the page while it was copied from the worker. Typed arrays move at once.

/** Stands for no field. */
export const NONE = -1;

/** The layer of the file's own bytes. The others are the bytes that codecs gave. */
export const FILE = 0;

export const Trait = {
  computed: 1,
  decoded: 2,
  failed: 4,
  lsbFirst: 8,
  /** A member of a value that was read whole, such as one flag. It has the range of its parent. */
  part: 16,
  /** Its value is the number in `value`. */
  number: 32,
  /** Its value is an array, or an object, that is shown by its children. `value` is the length of an array. */
  array: 64,
  struct: 128,
  /** Its value is the bytes of the file that it covers. */
  ownBytes: 256,
  /** Its value is a blob that was left in the file, or compressed. The pool has its size and perhaps its start. */
  remote: 512,
} as const;

/** The fields in the order of a depth-first walk, the root first. */
export interface FieldColumns {
  parent: Int32Array;
  /** The field that follows its last descendant. */
  end: Int32Array;
  /** Its place among its parent's children. */
  position: Int32Array;
  childCount: Int32Array;
  /** An item's index, or the complement of a name's place in `pool`. */
  name: Int32Array;
  traits: Uint16Array;
  bitOffset: Float64Array;
  bitSize: Float64Array;
  /** The layer that its range is counted in, and the one that it decodes to, if that is not `FILE`. */
  layer: Int32Array;
  innerLayer: Int32Array;
  layers: Uint8Array[];
  /** These three are places in `pool`, unless a trait says otherwise of the value. */
  type: Int32Array;
  doc: Int32Array;
  value: Float64Array;
  pool: unknown[];
}

/** A layer cut into runs of bits that each belong to one field, the innermost, or to `NONE`. */
export interface RunColumns {
  runStart: Float64Array;
  runOwner: Int32Array;
  /** By field: from 1 to the number of colours for one that owns a run, and otherwise 0. */
  color: Uint8Array;
}

export type Columns = FieldColumns & RunColumns;
