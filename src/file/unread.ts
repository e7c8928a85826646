// While the library works on an opened file, it passes stand-ins around in place of the content that is unread.
import { BinaryError } from '../errors.js';
import type { Fields } from '../typeset/descriptor.js';
import type { Node } from '../typeset/node.js';
import { onDemand, type OnDemand } from '../typeset/on-demand.js';
import { cargoOf, load } from '../typeset/unread/cargo.js';
import type { Scope } from '../typeset/scope.js';
import { PagedBytes, type Paged } from '../view/paged.js';
import type { View } from '../view/view.js';
import { forgetSealed, seal } from './getters.js';
import { doubtPages } from './stores.js';
import type { Surroundings } from './surroundings.js';
import { checked, type Sum } from './sums.js';

/** What content would be read from, and by what. */
export interface Origin {
  /** The node that would read it, and those inside that down to the one that makes the value. */
  way: readonly Node[];
  view: View;
  /** Whether it is all of a window, with any bytes that the nodes leave over. */
  isWindow: boolean;
  surroundings: Surroundings;
  /** For a part of an `extend`: the fields that it may add. */
  keys?: readonly string[];
}

const unreads = new WeakMap<object, Unread>();

/** The write in hand. If something that it has copied is loaded after all, it has to be done again. */
export const writing: { current?: { copied: Set<Unread>; isStale: boolean }; loads: number } = { loads: 0 };

/** Content that is read on first use. */
export class Unread {
  isLoaded = false;
  value: unknown;
  /** The checksums that cover it. */
  sums: Sum[] | undefined;
  /** For a tracer: something to run around the read. */
  around: ((read: () => unknown) => unknown) | undefined;
  readonly standIn: object;

  /** `shape` is the stand-in if that is bytes, and otherwise an empty array or object. */
  constructor(
    shape: object,
    readonly read: () => unknown,
    readonly origin?: Origin,
  ) {
    this.standIn = shape instanceof PagedBytes ? shape : new Proxy(shape, forwardingTo(this));
    unreads.set(this.standIn, this);
    PagedBytes.handedOut++;
  }

  load(): unknown {
    if (!this.isLoaded) work(() => this.#load());
    return this.value;
  }

  #load(): void {
    const write = writing.current;
    if (write?.copied.has(this)) write.isStale = true;
    writing.loads++;
    doubtPages();
    try {
      const value = this.around ? this.around(this.read) : this.read();
      if (this.sums) Array.from(checked(this, value instanceof Uint8Array ? [value] : []));
      this.value = value;
      this.isLoaded = true;
      sealLater(this, 'value');
    } finally {
      writing.loads--;
    }
  }
}

function forwardingTo(unread: Unread): ProxyHandler<object> {
  const real = () => unread.load() as object;
  return {
    get(_, key) {
      const member = Reflect.get(real(), key);
      return typeof member === 'function' ? member.bind(real()) : member;
    },
    has: (_, key) => key in real(),
    ownKeys: () => Reflect.ownKeys(real()),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(real(), key),
  };
}

export function unreadBytes(bytes: Paged, locate = (error: BinaryError) => error): Unread {
  return new Unread(bytes, () => {
    try {
      // A damaged window is marked as one.
      return load(bytes.slice(), cargoOf(bytes));
    } catch (error) {
      if (!(error instanceof BinaryError) || error.isLocated) throw error;
      const reason = `${bytes.length} bytes are too many to hold at once; stream them with bytesAt()`;
      throw locate(new BinaryError('LIMIT', reason, { cause: error }));
    }
  });
}

/** What a value stands in for, if it is a stand-in. */
export const unreadOf = (value: unknown): Unread | undefined =>
  unreads.get(value as object) ?? (value instanceof PagedBytes ? unreadBytes(value as Paged) : undefined);

export function loaded<Value>(value: Value): Value {
  const unread = unreadOf(value);
  return unread ? loaded(unread.load() as Value) : value;
}

let hooks: OnDemand;
export const useHooks = (given: OnDemand): void => void (hooks = given);

/** Properties that may hold stand-ins, and that a user will see when the work is done. */
let unsealed: [holder: object, key: string][] = [];
const sealedItems = new WeakMap<object, number>();
let handedOutAtLastCall = 0;

export const sealLater = (holder: object, key: string): void => void unsealed.push([holder, key]);

/** Runs the interpreter on an opened file. Inside `action`, the getters give their stand-ins. */
export function work<Result>(action: () => Result): Result {
  if (onDemand.current) return action();
  const [outer, { handedOut }] = [unsealed, PagedBytes];
  unsealed = [];
  onDemand.current = hooks;
  try {
    return action();
  } finally {
    onDemand.current = undefined;
    seal(unsealed, PagedBytes.handedOut > handedOut);
    unsealed = outer;
  }
}

/** Reads a value for a user. */
export function readForUser(read: () => unknown, isWhole = false): unknown {
  const result: Fields = {};
  work(() => {
    result.value = read();
    sealLater(result, 'value');
    // A user's code may have met its structs before they were complete.
    if (isWhole) forgetSealed();
  });
  return result.value;
}

export function forUser<Value>(value: Value): Value {
  seal([[{ value }, 'value']], true);
  return loaded(value);
}

export function outside<Result>(scope: Scope, action: () => Result): Result {
  if (handedOutAtLastCall !== PagedBytes.handedOut) {
    const places = unsealed.splice(0);
    scope.closest(({ values, items }) => {
      for (const key in values) places.push([values, key]);
      if (!items) return;
      for (let i = sealedItems.get(items) ?? 0; i < items.length; i++) places.push([items, `${i}`]);
      sealedItems.set(items, items.length);
    });
    seal(places, true);
    handedOutAtLastCall = PagedBytes.handedOut;
  }
  onDemand.current = undefined;
  try {
    return action();
  } finally {
    onDemand.current = hooks;
  }
}

export const resuming = (holder: object, name: string, evaluate: () => unknown) => (): unknown => {
  if (!onDemand.current) return readForUser(evaluate);
  const value = evaluate();
  if (typeof value === 'object') sealLater(holder, name);
  return value;
};
