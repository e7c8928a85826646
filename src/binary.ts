import { BinaryError } from './errors.js';
import { open, type OpenedBinary } from './file/open.js';
import { loadData, loadWithTypeset, type Source } from './io/load.js';
import { isPlace } from './io/node.js';
import { saveData, toDataUri, type Destination } from './io/save.js';
import { requireChecksum } from './kinds/checksum-method.js';
import { kinds } from './kinds/index.js';
import { specializerFor } from './generate/index.js';
import type { Infer, Input, InputOf, OrStated, ValueOf } from './types/index.js';
import { handleOf } from './typeset/custom.js';
import { Damage } from './typeset/damage.js';
import { ROOT, type Descriptor, type Fields, type Typeset } from './typeset/descriptor.js';
import type { Node } from './typeset/node.js';
import { settingsOf, type Options, type Settings } from './typeset/options.js';
import { read } from './typeset/read.js';
import { Resolver } from './typeset/resolver.js';
import { Run, type Host, type Specializer } from './typeset/run.js';
import { Scope } from './typeset/scope.js';
import { byteSize } from './typeset/size.js';
import { fieldIn, Template, Type } from './typeset/type.js';
import { cargoOf, isContainer } from './typeset/unread/cargo.js';
import { readQuietly, Source as Origin, sourceOf, type Read } from './typeset/unread/source.js';
import { Slack } from './typeset/unread/trail.js';
import { noteLeftOver, withUnread } from './typeset/unread/whole.js';
import { Output } from './typeset/writing/output.js';
import { Underlay } from './typeset/writing/underlay.js';
import { write, type Written } from './typeset/writing/write.js';
import { isPaged, NO_BYTES, sliceOf, type Bytes } from './view/bytes.js';
import { requireCount } from './view/cursor.js';
import { requireMemory } from './view/detached.js';
import { View } from './view/view.js';

/** The options of a call that takes a value in place of data. */
export interface EncodeOptions<D extends Descriptor = Descriptor> extends Options {
  /** The type of the value, if it is not `jBinary.all`. */
  type?: D;
}

const resolvers = new WeakMap<Typeset, Map<string | undefined, Resolver>>();
/** For one small message after another, even a lookup is a good part of the work. */
let latest: Resolver | undefined;
const NO_TYPES: Typeset = {};
/** A `WeakRef` would keep each value alive until the program next waits. */
const described = new WeakMap<object, object>();
/** Smaller data is quicker to read again than to note in `described`. */
const LARGE_DATA = 1024;

function resolverOf(typeset: Typeset, encoding: string | undefined): Resolver {
  if (latest?.typeset === typeset && latest.legacyLabel === encoding) return latest;
  const byEncoding = resolvers.get(typeset) ?? new Map<string | undefined, Resolver>();
  const resolver = byEncoding.get(encoding) ?? new Resolver(typeset, kinds, undefined, encoding);
  resolvers.set(typeset, byEncoding.set(encoding, resolver));
  return (latest = resolver);
}

/**
 * Data and the typeset that describes it.
 *
 * @example
 * ```js
 * import { Binary } from 'bytewright';
 *
 * const typeset = { 'jBinary.all': { size: 'uint8', text: ['string', 'size'] } };
 * const bytes = Binary.encode({ text: 'hi' }, typeset);
 * new Binary(bytes, typeset).readAll(); // → { size: 2, text: 'hi' }
 * ```
 */
export class Binary<const T extends Typeset = Typeset> {
  static Type = Type;
  static Template = Template;

  /** The cursor. While a custom type runs, it is the one on that type's window. */
  view: View;
  readonly typeSet: Readonly<T>;
  /** @internal */
  readonly resolver: Resolver;
  /** @internal */
  readonly settings: Settings;
  /** @internal The innermost context: one from `inContext`, or that of the running custom type. */
  scope: Scope | undefined = undefined;
  /** @internal Whether a custom type or function is running, whose reads and writes are part of a larger one. */
  isEntered = false;
  /** Stands for the last value that was read, if that has all the data in its fields. Writing it needs no second read. */
  #described: object | undefined;

  /** The data is not copied. A number makes that many zero bytes; a `View` is shared, with its cursor. */
  constructor(data: Bytes | View = 0, typeset: T = NO_TYPES as T, options?: Options) {
    this.settings = settingsOf(options);
    this.resolver = resolverOf(typeset, this.settings.encoding);
    this.typeSet = typeset;
    this.view = this.resolver.order(data instanceof View ? data : new View(data));
  }

  /** Writes a value into new bytes. */
  static encode<const T extends Typeset, const D extends Descriptor = typeof ROOT>(
    value: NoInfer<InputOf<T, D>>,
    typeset: T,
    options?: EncodeOptions<D>,
  ): Uint8Array {
    const binary = new Binary(NO_BYTES, typeset, options);
    const { resolver, settings, view } = binary;
    const type = options?.type ?? ROOT;
    const node = resolver.resolve(type);
    const specializer =
      cargoOf(value) || sourceOf(value, node) ? undefined : specializerFor(resolver, settings, 0, value);
    const quick = specializer?.encode(node, view, value, settings);
    return quick ?? binary.#draft(type, value, true).bytes.slice();
  }

  /** How many bytes `encode` would give. */
  static encodedSize<const T extends Typeset, const D extends Descriptor = typeof ROOT>(
    value: NoInfer<InputOf<T, D>>,
    typeset: T,
    options?: EncodeOptions<D>,
  ): number {
    return Binary.encode(value, typeset, options).length;
  }

  /** Loads the data of a path, URL, Blob, Response or stream. The typeset may be a path or URL too. */
  static async load<const T extends Typeset = Typeset>(
    source: Source,
    typeset?: T | string | URL,
    options?: Options,
  ): Promise<Binary<T>> {
    const [data, types] = isPlace(typeset) ? await loadWithTypeset(source, typeset) : [await loadData(source), typeset];
    return new Binary(data, types as T, options);
  }

  /** Opens a file of any size. Only what is used is read, and saving copies what was not touched. */
  static open<const T extends Typeset = Typeset>(
    source: Source,
    typeset?: T | string | URL,
    options?: Options,
  ): Promise<OpenedBinary<T>> {
    return open(source, typeset, options) as never;
  }

  /** The bytes of a path, URL, Blob, Response or stream. */
  static loadData(source: Source): Promise<Uint8Array> {
    return loadData(source);
  }

  /** Reads `jBinary.all` from the start. The cursor stays. */
  readAll<Stated = unknown>(): OrStated<Infer<T>, Stated> {
    return this.read(ROOT, 0) as never;
  }

  /** Reads at the cursor and moves it; or at `offset`, and the cursor stays. After an error it stays too. */
  read<Stated = unknown, const D extends Descriptor = Descriptor>(
    type: D,
    offset?: number,
  ): OrStated<ValueOf<T, D>, Stated> {
    const node = this.resolver.resolve(type);
    const { view, scope } = this;
    const { pos, spareBits } = view;
    let moves = false;
    try {
      if (offset !== undefined && (offset !== pos - view.start || spareBits > 0)) this.#moveTo(offset);
      const value = this.isEntered ? node.read(view, scope!) : this.#readAnew(node, type === ROOT && offset === 0);
      moves = offset === undefined;
      return value as never;
    } finally {
      if (!moves) {
        view.pos = pos;
        view.spareBits = spareBits;
      }
    }
  }

  /**
   * Replaces what `jBinary.all` describes, keeps the other bytes, and returns the size of the value.
   * If it fails, nothing has changed.
   */
  writeAll(value: Input<T>): number {
    const { view } = this;
    const { bitPos } = view;
    try {
      view.seek(0);
      return this.#write(ROOT, value, true);
    } finally {
      view.bitPos = Math.min(bitPos, view.end * 8);
    }
  }

  /** Writes at the cursor and moves it; or at `offset`, and the cursor stays. Returns the number of bytes passed. */
  write<const D extends Descriptor>(type: D, value: InputOf<T, D>, offset?: number): number {
    if (offset === undefined) return this.#write(type, value, false);
    const { view } = this;
    const { bitPos } = view;
    try {
      // The data only grows to reach the offset once the write has worked.
      if (this.isEntered) view.seek(offset);
      else view.bitPos = (view.start + requireCount(offset, 'an offset')) * 8;
      return this.#write(type, value, false);
    } finally {
      view.bitPos = bitPos;
    }
  }

  /** The data as it now is, uncopied. */
  toBytes(): Uint8Array {
    return this.view.toBytes();
  }

  /** Saves to a path or a stream; in a browser, a name starts a download. A path never holds half a file. */
  saveAs(destination: Destination, mimeType = this.typeSet['jBinary.mimeType']): Promise<void> {
    return saveData(this.toBytes(), destination, mimeType);
  }

  /** The data as a `data:` URI. */
  toURI(mimeType = this.typeSet['jBinary.mimeType']): string {
    return toDataUri(this.toBytes(), mimeType);
  }

  tell(): number {
    return this.view.tell();
  }

  /** Moves the cursor; or, with an `action`, runs it there and comes back. */
  seek(offset: number | string): number;
  seek<Result>(offset: number | string, action: (this: this) => Result): Result;
  seek(offset: number | string, action?: (this: this) => unknown): unknown {
    const { view } = this;
    const { bitPos } = view;
    this.#moveTo(Number(this.toValue(offset)));
    if (!action) return view.tell();
    try {
      return action.call(this);
    } finally {
      view.bitPos = bitPos;
    }
  }

  /** Like `seek`, counted from the cursor. */
  skip(size: number | string): number;
  skip<Result>(size: number | string, action: (this: this) => Result): Result;
  skip(size: number | string, action?: (this: this) => unknown): unknown {
    return this.seek(this.tell() + Number(this.toValue(size)), action!);
  }

  /** A binary on a range of the data. Negative offsets count from the end. */
  slice(start?: number, end?: number, forceCopy?: boolean): Binary<T> {
    return this.sibling(this.view.slice(start, end, forceCopy)) as never;
  }

  /**
   * The same data under another typeset; with `modifyOriginal`, this binary itself changes.
   * The two share their cursor, unless the typeset states another byte or bit order.
   */
  as<const U extends Typeset>(typeset: U, modifyOriginal = false): Binary<U> {
    const { view } = this;
    const { littleEndian = view.littleEndian, bitOrder = view.bitOrder } = resolverOf(typeset, this.settings.encoding);
    const isShared = modifyOriginal || (littleEndian === view.littleEndian && bitOrder === view.bitOrder);
    const other = this.sibling(isShared ? view : view.fork(), typeset);
    return (modifyOriginal ? Object.assign(this, { resolver: other.resolver, typeSet: typeset }) : other) as never;
  }

  /** Resolves a descriptor and all that it can reach, so it also checks a typeset without data. */
  getType(type: Descriptor, args?: readonly unknown[]): Type {
    const node = this.resolver.resolve(args ? [type, ...args] : type);
    for (const own of this.resolver.names.ownChecksums) requireChecksum(own, this.settings.checksums);
    return handleOf(node);
  }

  /** The size in bytes that every value of a type has, or `undefined` if it varies. */
  sizeOf(type: Descriptor = ROOT): number | undefined {
    return byteSize(this.resolver.resolve(type).size);
  }

  /** The struct that is being read or written: by depth from the innermost, by a field that it has, or by a test. */
  getContext(filter: number | string | ((context: Fields) => unknown) = 0): Fields | undefined {
    const { scope } = this;
    scope?.run.expose();
    if (typeof filter === 'string') {
      const isGiven = ({ isOpen, given }: Scope) => isOpen && given && Object.hasOwn(given, filter);
      return (scope?.find(filter) ?? scope?.closest(isGiven))?.context;
    }
    let depth = 0;
    const isWanted = typeof filter === 'number' ? () => depth++ === filter : filter.bind(this);
    return scope?.closest((other) => other.shape && isWanted(other.context!))?.context;
  }

  /** Runs `action` with `context` as the innermost struct. */
  inContext<Result>(context: object, action: (this: this) => Result): Result {
    const { scope } = this;
    this.scope = Object.assign(new Scope(scope?.run ?? this.newRun(), scope, this.view), {
      values: context,
      shape: GIVEN,
    });
    try {
      return action.call(this);
    } finally {
      this.scope = scope;
    }
  }

  /** The field that a string names, what a function returns for the current struct, or the value itself. */
  toValue<Value = unknown>(value: unknown): Value {
    if (typeof value === 'function') return value.call(this, this.getContext());
    return typeof value === 'string' ? fieldIn(this, value) : (value as Value);
  }

  /** @internal */
  newRun(): Run {
    const { settings, resolver, view } = this;
    const run = new Run(this, settings, resolver.names, view.end - view.start);
    if (settings.onDamage) run.damage = new Damage(run, settings.onDamage);
    return run;
  }

  /** @internal */
  enter<Result>(view: View, scope: Scope, action: () => Result): Result {
    const { view: outerView, scope: outerScope, isEntered } = this;
    this.view = view;
    this.scope = scope;
    this.isEntered = true;
    try {
      return action();
    } finally {
      this.view = outerView;
      this.scope = outerScope;
      this.isEntered = isEntered;
    }
  }

  /** @internal */
  sibling(view: View, typeset?: Typeset): Binary & Host {
    const { littleEndian, bitOrder } = view;
    const sibling = new Binary(view, typeset ?? this.typeSet, this.settings);
    // A part of the data keeps the order that holds where it lies.
    if (!typeset) Object.assign(view, { littleEndian, bitOrder });
    return sibling;
  }

  #readAnew(node: Node, isAll: boolean): unknown {
    const { view, scope, settings } = this;
    requireMemory(view);
    const { size } = node;
    const specializer = specializerFor(
      this.resolver,
      settings,
      size ? (size.lead + (size.tail ?? 0)) / 8 : view.end - view.pos,
    );
    const { bitPos } = view;
    const message = scope ? undefined : specializer?.readAlone(node, view, settings);
    if (message && !(isAll && view.pos < view.end)) return message;
    view.bitPos = bitPos;
    return this.#reader(node, isAll, specializer)(view);
  }

  /** Reads a value in a run of its own. One that has unread bytes or deferred fields remembers how it was read. */
  #reader(node: Node, isAll: boolean, specializer: Specializer | undefined): Read {
    const { scope } = this;
    const readRoot: Read = (view, prepare) => {
      const { bitPos } = view;
      const run = this.newRun();
      run.specializer = specializer;
      prepare?.(run);
      if (isAll && run.settings.strict) run.deferred = [];
      const value = read(node, view, run, scope);
      if (isAll) noteLeftOver(run, view, value);
      const { trail } = run;
      if (trail?.slacks || trail?.window) {
        run.source = new Origin(this, node, Object.assign(view.fork(), { bitPos }), trail, readRoot);
        run.source.mark(value);
      } else if (!trail && isAll && !run.isQuiet && view.end - view.start > LARGE_DATA && isContainer(value)) {
        described.set(value, (this.#described = {}));
      }
      return value;
    };
    return readRoot;
  }

  #moveTo(offset: number): void {
    try {
      this.view.seek(offset);
    } catch (error) {
      throw error instanceof BinaryError && !this.isEntered ? error.locate('', offset) : error;
    }
  }

  #write(type: Descriptor, value: unknown, isWhole: boolean): number {
    const { view, scope } = this;
    const { pos } = view;
    requireMemory(view);
    if (view instanceof Output && this.isEntered) view.writer.settle(this.resolver.resolve(type), view, scope!, value);
    else {
      const { bytes, offset, bitOffset, unread } = this.#draft(type, value, isWhole);
      for (const slack of unread) if (slack instanceof Slack && !isPaged(view.bytes)) slack.leave(view.bytes.buffer);
      this.#described = undefined;
      view.setBytes(offset, bytes);
      if (isWhole) view.end = view.start + bytes.length;
      view.seekBits(bitOffset);
    }
    return view.pos - pos;
  }

  /** Writes apart from the data, which blobs in `value` may be views of. */
  #draft(type: Descriptor, value: unknown, isWhole: boolean, mayRetry = true): Written {
    const { view, settings, resolver, scope } = this;
    const node = resolver.resolve(type);
    const { names, revision } = resolver;
    const underlay = new Underlay(sliceOf(view.bytes, view.start, view.end), isWhole);
    const specializer = specializerFor(resolver, settings, 0, value);
    const readUnder = () => readQuietly(this.#reader(node, true, specializer), view);
    const isDescribed = this.#described !== undefined && this.#described === described.get(value as object);
    const box = isWhole ? withUnread(value, sourceOf(value, node), underlay, this, isDescribed, readUnder) : { value };
    try {
      const job = { host: this, settings, names, specializer, context: scope, view, underlay, cargo: cargoOf(box) };
      const written = write(node, box.value, job);
      resolver.bytesHandled += written.bytes.length;
      return written;
    } catch (error) {
      // A custom type has only now made a size of a field that was already written.
      if (mayRetry && resolver.revision !== revision) return this.#draft(type, value, isWhole, false);
      throw error;
    }
  }
}

/** The shape of a context that the caller provides. */
const GIVEN = { declares: () => false, deferEarly: () => false };
