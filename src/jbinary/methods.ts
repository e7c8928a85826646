import { toDataUri, type Destination } from '../io/save.js';
import { ROOT, type Descriptor, type Fields } from '../typeset/descriptor.js';
import { Scope } from '../typeset/scope.js';
import type { Type } from '../typeset/type.js';
import type { View } from '../view/view.js';
import { saveBytes, settle, type Callback } from './io.js';
import { ClassicResolver } from './resolver.js';
import { ClassicRun, contextWith, put, runOf, SCOPE } from './run.js';
import { inheritBase, type ClassicTypeset } from './type-set.js';
import type { JDataView } from './view/data-view.js';
import { cursorOf } from './view/foreign.js';
import { toOffset } from './view/sizes.js';

/** An offset, or a function of the current struct that gives one. */
type Offset = number | ((context: Fields) => number);

/** What a jBinary can do. `as` makes heirs with `Object.create`, so nothing here can be private. */
export abstract class Methods {
  declare view: JDataView;
  /** The structs that are being read or written, innermost first. */
  declare contexts: Fields[];
  declare typeSet: ClassicTypeset;
  /** @internal */
  declare [SCOPE]: Scope | undefined;

  /** The same for all binaries that share their resolved types. */
  get cacheKey(): string {
    return ClassicResolver.of(this.typeSet).cacheKey;
  }

  /** Reads at the cursor and moves it; or at `offset`, and the cursor stays. */
  read<Value = unknown>(type: Descriptor | undefined, offset?: Offset): Value {
    if (offset !== undefined) return this.seek(offset, () => this.read<Value>(type));
    const outer = this[SCOPE];
    const view = cursorOf(this.view);
    const scope = scopeOf(this, view);
    const { pos } = view;
    try {
      return runOf(scope).resolver.resolve(type).read(view, scope) as Value;
    } catch (error) {
      throw scope.run.locate(error, scope, view, pos);
    } finally {
      this[SCOPE] = outer;
    }
  }

  readAll<Value = unknown>(): Value {
    return this.read(ROOT, 0);
  }

  /** Writes in place, and returns the number of bytes passed. */
  write(type: Descriptor | undefined, value?: unknown, offset?: Offset): number {
    if (offset !== undefined) return this.seek(offset, () => this.write(type, value));
    const outer = this[SCOPE];
    const view = cursorOf(this.view);
    const scope = scopeOf(this, view);
    const { pos } = view;
    try {
      put(runOf(scope).resolver.resolve(type), view, scope, value);
      return view.pos - pos;
    } catch (error) {
      throw scope.run.locate(error, scope, view, pos);
    } finally {
      this[SCOPE] = outer;
    }
  }

  writeAll(value: unknown): number {
    return this.write(ROOT, value, 0);
  }

  tell(): number {
    return this.view.tell();
  }

  /** Moves the cursor; or, with an `action`, runs it there and comes back. */
  seek(offset: Offset): number;
  seek<Result>(offset: Offset, action: (this: this) => Result): Result;
  seek(offset: Offset, action?: (this: this) => unknown): unknown {
    const target = this.toValue<number>(offset);
    const view = cursorOf(this.view);
    const { pos, spareBits } = view;
    view.seek(target);
    if (!action) return view.pos;
    try {
      return action.call(this);
    } finally {
      view.pos = pos;
      view.spareBits = spareBits;
    }
  }

  /** Like `seek`, counted from the cursor. */
  skip(size: Offset): number;
  skip<Result>(size: Offset, action: (this: this) => Result): Result;
  skip(size: Offset, action?: (this: this) => unknown): unknown {
    return this.seek(this.tell() + toOffset(this.toValue(size)), action!);
  }

  /** A binary on a range of the data, with no contexts. Negative offsets count from the end. */
  slice(start?: number, end?: number, forceCopy?: boolean): Methods {
    return setUp(Object.create(Methods.prototype), this.view.slice(start, end, forceCopy), this.typeSet);
  }

  /** An heir with another typeset, which shares the cursor and the contexts; or, with `modifyOriginal`, this one. */
  as(typeSet?: Readonly<Fields>, modifyOriginal = false): this {
    return Object.assign(modifyOriginal ? this : Object.create(this), { typeSet: inheritBase(typeSet) });
  }

  getType(type: Descriptor, args?: readonly unknown[]): Type {
    const resolver = resolverOf(this);
    return resolver.typeOf(resolver.resolve(args?.length ? [type, ...args] : type))!;
  }

  /** One of `contexts`: by depth, by a field that it has, or by a test. */
  getContext(filter: number | string | ((this: this, context: Fields) => unknown) = 0): Fields | undefined {
    const { contexts } = this;
    if (typeof filter === 'string') return contextWith(contexts, filter);
    return typeof filter === 'function' ? contexts.find((context) => filter.call(this, context)) : contexts[filter];
  }

  /** Runs `action` with `context` as the innermost struct. */
  inContext<Result>(context: object, action: (this: this) => Result): Result {
    this.contexts.unshift(context as Fields);
    try {
      return action.call(this);
    } finally {
      this.contexts.shift();
    }
  }

  /** What a function returns for the current struct, or the value itself. */
  toValue<Value = unknown>(value: unknown): Value {
    return typeof value === 'function' ? value.call(this, this.contexts[0]) : (value as Value);
  }

  /** The data as a `data:` URI. */
  toURI(mimeType?: string): string {
    return toDataUri(cursorOf(this.view).toBytes(), mimeTypeOf(this, mimeType));
  }

  /** Saves to a path or a stream; in a browser, a name starts a download. */
  saveAs(destination: Destination, mimeType?: string): Promise<void>;
  saveAs(destination: Destination, callback: Callback<void>): void;
  saveAs(destination: Destination, mimeType: string | undefined, callback: Callback<void>): void;
  saveAs(...args: unknown[]): Promise<void> | void {
    return settle(args, (destination: Destination, mimeType?: string) =>
      saveBytes(cursorOf(this.view).toBytes(), destination, mimeTypeOf(this, mimeType)),
    );
  }
}

export function setUp(binary: Methods, view: JDataView, typeSet: ClassicTypeset): Methods {
  binary.view = view;
  binary.contexts = [];
  binary.typeSet = typeSet;
  binary[SCOPE] = undefined;
  return binary;
}

const mimeTypeOf = ({ typeSet }: Methods, given?: string) =>
  given || (typeSet['jBinary.mimeType'] as string | undefined);

function resolverOf(binary: Methods): ClassicResolver {
  const scope = binary[SCOPE];
  return scope ? runOf(scope).resolver.following(binary) : ClassicResolver.of(binary.typeSet);
}

/** A call from a custom type or function is part of the run that it is in. Any other starts one. */
function scopeOf(binary: Methods, view: View): Scope {
  const scope = binary[SCOPE];
  const resolver = resolverOf(binary);
  if (scope && runOf(scope).binary === binary && runOf(scope).resolver === resolver) return scope;
  return new Scope(new ClassicRun(binary, resolver, view.end), undefined, view);
}
