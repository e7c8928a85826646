import { Binary } from '../binary.js';
import { loadTypeset } from '../io/load.js';
import { isPlace } from '../io/node.js';
import type { Destination } from '../io/save.js';
import type { Source } from '../io/source.js';
import { expected } from '../errors.js';
import { Numbers } from '../kinds/blob.js';
import type { Typeset } from '../typeset/descriptor.js';
import { onDemand } from '../typeset/on-demand.js';
import type { Options } from '../typeset/options.js';
import { bytesOf, isMemory, isPaged, NO_BYTES } from '../view/bytes.js';
import { paged, type Paged } from '../view/paged.js';
import { Rope } from '../view/rope.js';
import { View } from '../view/view.js';
import { hooks } from './content.js';
import { openDisk, type Disk } from './disk.js';
import { holdsUnread } from './getters.js';
import { LargeBytes, type OnProgress } from './large-bytes.js';
import { forgetBlock } from './near.js';
import { readForUser, unreadOf, useHooks, work, writing, type Unread } from './unread.js';

/**
 * What `await using` needs, for programs whose `lib` has it.
 * @inline
 */
type Disposal = Record<
  typeof Symbol extends { asyncDispose: infer Key extends symbol } ? Key : never,
  () => Promise<void>
>;

/** A `Binary` whose data stays in its file. */
export interface OpenedBinary<T extends Typeset = Typeset> extends Binary<T>, Disposal {
  /** Saves the data as it now is, to the file's own path too. A path never holds half a file. */
  saveAs(destination: Destination, mimeType?: string, onProgress?: OnProgress): Promise<void>;
  /** The bytes of a field or item, without loading them. With no arguments, all the data as it now is. */
  bytesAt(): LargeBytes;
  bytesAt<Holder extends object>(holder: Holder, key: keyof Holder): LargeBytes;
  /** Bytes to assign to a field of a value that this file writes. They stay in their source until it is saved. */
  attach(source: Source): Promise<Uint8Array>;
  /** Lets go of the file and of all that was attached. Content that was not loaded can no longer be used. */
  close(): Promise<void>;
}

/** Bytes that can be changed, over others that stay as they are. */
const layerOver = (bytes: Uint8Array): Paged => paged(new Rope(bytes), 0, bytes.length);

const rangeOf = ({ bytes, start, end }: View): Uint8Array => bytes.subarray(start, end);

export async function open(source: Source, typeset?: Typeset | string | URL, options?: Options): Promise<OpenedBinary> {
  useHooks(hooks);
  const disks: Disk[] = [];
  async function take(source: Source): Promise<Uint8Array> {
    if (source instanceof LargeBytes) return source.bytes;
    const disk = await openDisk(source);
    disks.push(disk);
    return paged(disk);
  }
  const [bytes, types] = await Promise.allSettled([take(source), isPlace(typeset) ? loadTypeset(typeset) : typeset]);
  const close = async () => disks.forEach((disk) => disk.close());
  try {
    const [data, found] = [bytes, types].map((result) => {
      if (result.status === 'rejected') throw result.reason;
      return result.value;
    });
    const file = equip(new Binary(new View(layerOver(data as Uint8Array)), found as Typeset, options), disks);
    return Object.assign(file, {
      close,
      [Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose')]: close,
      attach: take,
    }) as never;
  } catch (error) {
    await close();
    throw error;
  }
}

/** Has a binary on paged bytes work on demand, and so all its slices. */
function equip(binary: Binary, disks: Disk[]) {
  const { read, write, writeAll, sibling } = Binary.prototype;
  const check = () => binary.isEntered || disks.forEach((disk) => disk.check());

  function all(): LargeBytes {
    check();
    const bytes = rangeOf(binary.view);
    // A copy of the plan, which later writes leave as it is.
    const copy = paged(new Rope(), 0, bytes.length);
    copy.set(bytes);
    return new LargeBytes(copy);
  }

  function bytesAt(holder?: object, key?: PropertyKey): LargeBytes {
    if (!holder) return all();
    const value: unknown = work(() => Reflect.get(holder, key!));
    if (value instanceof Uint8Array) return new LargeBytes(value);
    const origin = unreadOf(value)?.origin;
    if (origin?.way.length === 1 && origin.way[0] instanceof Numbers) return new LargeBytes(rangeOf(origin.view));
    if (!origin && isMemory(value)) return new LargeBytes(bytesOf(value));
    throw new TypeError(`${String(key)}: ${expected('bytes', origin ? {} : value)}`);
  }

  return Object.assign(binary, {
    read(...args: Parameters<typeof read>) {
      check();
      forgetBlock();
      return readForUser(() => read.apply(binary, args), !binary.isEntered);
    },
    write(...args: Parameters<typeof write>) {
      if (binary.isEntered) return write.apply(binary, args);
      check();
      return plan(binary, args[1], () => write.apply(binary, args));
    },
    writeAll(value: never) {
      check();
      const { view } = binary;
      const old = view.bytes;
      return plan(binary, value, () => {
        // Content that is still unread goes on seeing the old bytes.
        const bytes = (view.bytes = layerOver(old));
        const size = writeAll.call(binary, value);
        if (view.start === 0) (bytes.store as Rope).base = NO_BYTES;
        return size;
      });
    },
    sibling(view: View, typeset?: Typeset) {
      if (isPaged(view.bytes) && view !== binary.view) view.bytes = layerOver(view.bytes);
      const other = sibling.call(binary, view, typeset);
      return isPaged(view.bytes) ? equip(other, disks) : other;
    },
    // The writer takes the bytes of a sub-binary from here.
    toBytes: () => (onDemand.current ? rangeOf(binary.view) : binary.view.toBytes()),
    saveAs: async (destination: Destination, mimeType = binary.typeSet['jBinary.mimeType'], onProgress?: OnProgress) =>
      all().saveAs(destination, mimeType, onProgress),
    bytesAt,
  });
}

/** Runs a write, and runs it again if it has had to load content that it had already copied. */
function plan(binary: Binary, value: unknown, write: () => number): number {
  const { view, settings } = binary;
  const { bytes, end, bitPos } = view;
  const outer = writing.current;
  return work(() => {
    // Generated code would go through a stand-in as it would through any value.
    if (holdsUnread(value)) Object.assign(binary, { settings: { ...settings, compile: 'never' } });
    try {
      for (;;) {
        const state = (writing.current = { copied: new Set<Unread>(), isStale: false });
        try {
          const size = write();
          if (!state.isStale) return size;
        } catch (error) {
          Object.assign(view, { bytes });
          if (!state.isStale) throw error;
        }
        Object.assign(view, { bytes, end, bitPos });
      }
    } finally {
      forgetBlock();
      writing.current = outer;
      Object.assign(binary, { settings });
    }
  });
}
