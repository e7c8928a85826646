// Compressors differ, so content that did not change is written with the very bytes that it was read from.
import type { BuiltInCodec } from '../codecs/index.js';
import { BinaryError } from '../errors.js';
import { equals } from '../expression/operators.js';
import { held, sameBytes } from '../view/bytes.js';

/** The range that a codec has decoded. */
export interface Packed {
  name: string;
  args: readonly unknown[];
  bytes: Uint8Array;
  from: number;
  to: number;
}

const byValue = new WeakMap<object, Packed>();
/** For text, for content that was converted, and for an equal copy that has taken its place. */
const byStruct = new WeakMap<object, Record<string, Packed>>();

const sameArgs = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((arg, i) => equals(arg, b[i]));

/** Notes what `value` was read from. `place` tells it from the other fields and items of `struct`. */
export function rememberPacked(packed: Packed, value: unknown, struct: object | undefined, place: string): void {
  if (typeof value === 'object' && value) byValue.set(value, packed);
  if (!struct) return;
  const places = byStruct.get(struct);
  if (places) places[place] = packed;
  else byStruct.set(struct, { [place]: packed });
}

/**
 * The bytes that `value` was read from, if they still decode to `plain`. Both may have been changed in place, and
 * decoding is the one exact test that costs the read nothing.
 */
export function recallPacked(
  { name, args, codec }: { name: string; args: unknown[]; codec: Pick<BuiltInCodec, 'decode'> },
  plain: Uint8Array,
  value: unknown,
  struct: object | undefined,
  place: string,
): Uint8Array | undefined {
  const known = byValue.get(value as object) ?? byStruct.get(struct!)?.[place];
  if (known?.name !== name || !sameArgs(known.args, args)) return undefined;
  try {
    const packed = held(known.bytes.subarray(known.from, known.to));
    const { bytes, consumed } = codec.decode(packed, args, plain.length);
    return consumed === packed.length && sameBytes(bytes, plain) ? packed : undefined;
  } catch (error) {
    if (error instanceof BinaryError) return undefined;
    throw error;
  }
}
