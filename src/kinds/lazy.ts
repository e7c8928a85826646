import type { Kind } from '../typeset/arguments.js';
import type { Typeset } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Host } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import { trailOf } from '../typeset/unread/trail.js';
import type { Output } from '../typeset/writing/output.js';
import { requireMemory } from '../view/detached.js';
import { View } from '../view/view.js';
import { Blob } from './blob.js';
import { Sized } from './sized.js';
import { readWindow } from './window.js';

/** jBinary's accessor: call it to get the value, or with a value to replace it. */
interface Accessor {
  (newValue?: unknown): unknown;
  /** A binary on the stored bytes. */
  binary: Host;
  value?: unknown;
  wasChanged?: boolean;
}

/** jBinary marks its accessors so, and `toPlain` calls no other function. */
const LAZY_MARK = 'jBinary.Lazy';

const isAccessor = (value: unknown): value is Accessor => typeof value === 'function' && LAZY_MARK in value;

/** A window that is only read when its accessor is called. */
export class Lazy extends Wrapper {
  readonly #blob: Blob;

  constructor(
    readonly content: Node,
    length: Expression | undefined,
  ) {
    super(new Sized(length, content));
    this.yields();
    this.#blob = new Blob(length);
  }

  override read(view: View, outer: Scope): Accessor {
    const { length } = this.#blob;
    const window = view.window(length ? length.count(outer, view) : view.bytesLeft);
    const scope = outer.child();
    const { run } = scope;
    // What it leaves unread is only found later.
    trailOf(run);
    const read = () => {
      try {
        requireMemory(window);
        return readWindow(this.content, window.fork(), scope);
      } catch (error) {
        throw run.locate(error, scope, window, window.start);
      }
    };
    const accessor: Accessor = (...newValue: unknown[]) => {
      if (newValue.length > 0) Object.assign(accessor, { value: newValue[0], wasChanged: true });
      return 'value' in accessor ? accessor.value : (accessor.value = read());
    };
    Object.assign(accessor, { [LAZY_MARK]: true });
    accessor.binary = run.host.sibling(new View(window));
    run.onDeferred?.(scope);
    // A survey reads it too. Only `inspect` cares for its faults, since an untouched one is written as bytes.
    if (run.coverage) run.deferred?.push(run.onDeferred ? accessor : () => run.attempt(window, accessor));
    return accessor;
  }

  /** A value that was fetched may have been edited in place, so only an untouched one is copied as bytes. */
  override write(out: Output, scope: Scope, value: unknown): unknown {
    if (!isAccessor(value)) return this.inner.write(out, scope, value);
    if ('value' in value) return this.inner.write(out, scope, value.value);
    this.#blob.write(out, scope, value.binary.toBytes());
    return value;
  }

  override get isLate(): boolean {
    return true;
  }
}

/** Bytes as a binary of their own. */
export class SubBinary extends Wrapper {
  constructor(
    length: Expression | undefined,
    readonly typeset: Typeset | undefined,
  ) {
    super(new Blob(length));
  }

  override read(view: View, scope: Scope): Host {
    const bytes = this.inner.read(view, scope) as Uint8Array;
    return scope.run.host.sibling(new View(bytes).orderedAs(view), this.typeset);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const hasBytes = typeof (value as Host | undefined)?.toBytes === 'function';
    this.inner.write(out, scope, hasBytes ? (value as Host).toBytes() : value);
    return value;
  }
}

export const lazy: Kind = (args) => new Lazy(args.type('lazy'), args.given() && args.link('a size in bytes'));

export const binary: Kind = (args) =>
  new SubBinary(args.given() && args.link('a size in bytes'), args.given() && args.record('a typeset'));
