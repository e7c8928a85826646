import { codecs } from '../../codecs/index.js';
import { Blob } from '../../kinds/blob.js';
import type { Encoded } from '../../kinds/codec.js';
import { recallPacked } from '../../kinds/packed.js';
import { unsupported } from '../code.js';
import { quote } from '../local.js';
import type { Emitter } from '../program.js';
import { STOP } from '../runtime/signals.js';
import type { Writing } from '../runtime/writing.js';
import { bytesGiven, copy } from './bytes.js';

/** Beside compressing more than this the interpreter costs nothing, and giving up later would cost that twice. */
const MOST_BYTES = 2 ** 14;

/** What each write has compressed in its earlier passes. */
const packedIn = new WeakMap<object, Map<Uint8Array, [node: Encoded, packed: Uint8Array]>>();

function pack(state: Writing, node: Encoded, plain: Uint8Array, struct: object, place: string): Uint8Array {
  const { name } = node;
  if (plain.length > MOST_BYTES || Object.hasOwn(state.settings.codecs, name)) throw STOP;
  const write = state.out?.writer.memory ?? state;
  const known = packedIn.get(write) ?? packedIn.set(write, new Map()).get(write)!;
  const [earlierNode, earlier] = known.get(plain) ?? [];
  if (earlierNode === node) return earlier!;
  const codec = codecs.get(name)!;
  const packed = recallPacked({ name, args: [], codec }, plain, plain, struct, place) ?? codec.encode(plain, []);
  known.set(plain, [node, packed]);
  return packed;
}

/** Only the many small streams of an archive are worth code, and only on write. */
export const encoded: Emitter<Encoded> = {
  write(node, value, site) {
    const { code, frame, key } = site;
    const isBytes = node.inner instanceof Blob && !node.inner.length;
    if (!isBytes || node.args.length > 0 || !codecs.get(node.name)?.findsItsEnd || !frame?.given || key === undefined)
      unsupported();
    // Where a stream ends the old data, the interpreter has to know of it.
    code.assume('s.isBlank || s.windows > 0 || s.openPieces > 0');
    const plain = bytesGiven(value, site);
    copy(code.let(code.call(pack, 's', code.constant(node), plain.code, frame.given, quote(key))), site);
    return plain;
  },
};
