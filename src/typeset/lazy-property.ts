import { invalidData } from '../errors.js';
import { setOwn, type Fields } from './descriptor.js';
import { onDemand, type OnDemand } from './on-demand.js';
import { hide } from './unread/cargo.js';

const PENDING = Symbol('deferred fields');
/** Names come from typesets, which a long-running program may load without end. */
const MOST_ACCESSORS = 4096;

/** How some properties of one object get their values. */
export interface Pending {
  fields: readonly { name: string }[];
  /** That of the properties which were added before. */
  next?: Pending;
  /** Set if they are in an opened file. */
  file?: OnDemand;
  evaluate(name: string): unknown;
  /** Called when a property is asked for while it is being worked out, before that counts as a fault. */
  onCycle?(): void;
  /** Called before a property that was never used is assigned. */
  discard?(name: string): void;
  /** Its value for the write of which `write` is the memory, if that differs from what `evaluate` gives. */
  forWrite?(name: string, write: object): unknown;
}

interface Holder {
  [PENDING]?: Pending;
}

/** One accessor serves every property of a name. Closures of their own would make each object several times dearer. */
const accessors = new Map<string, PropertyDescriptor>();
/** A frozen object keeps its accessors, which then have to go on giving the same values. */
const settled = new WeakMap<object, Map<string, unknown>>();
/** Each holder and name that is being worked out. */
const running: unknown[] = [];

export const lastPending = (holder: Holder): Pending | undefined => holder[PENDING];

function pendingFor(holder: Holder, name: string): Pending {
  let pending = holder[PENDING]!;
  while (!pending.fields.some((field) => field.name === name)) pending = pending.next!;
  return pending;
}

function settle(holder: object, name: string, value: unknown): unknown {
  if (!Reflect.defineProperty(holder, name, { value, writable: true }))
    settled.set(holder, (settled.get(holder) ?? new Map()).set(name, value));
  return value;
}

const settleBy = ({ file }: Pending, holder: object, name: string, evaluate: () => unknown): unknown =>
  settle(holder, name, (file?.resuming(holder, name, evaluate) ?? evaluate)());

/** Whether a property has yet to be used. */
export function isPending(holder: Holder, name: string): boolean {
  const get = holder[PENDING] && Object.getOwnPropertyDescriptor(holder, name)?.get;
  return get !== undefined && PENDING in get && !settled.get(holder)?.has(name);
}

function accessorFor(name: string): PropertyDescriptor {
  function set(this: Holder, value: unknown) {
    if (!Object.hasOwn(this, name)) return setOwn(this, name, value);
    pendingFor(this, name).discard?.(name);
    settle(this, name, value);
  }
  function get(this: Holder) {
    if (!Object.hasOwn(this, name)) return Reflect.get(Object.getPrototypeOf(this), name);
    if (settled.get(this)?.has(name)) return settled.get(this)!.get(name);
    for (let i = running.length - 2; i >= 0; i -= 2) {
      if (running[i] !== this || running[i + 1] !== name) continue;
      pendingFor(this, name).onCycle?.();
      throw invalidData('depends on itself');
    }
    const depth = running.push(this, name);
    try {
      const pending = pendingFor(this, name);
      return settleBy(pending, this, name, () => pending.evaluate(name));
    } finally {
      running.length = depth - 2;
    }
  }
  hide(get, PENDING, true);
  if (accessors.size >= MOST_ACCESSORS) accessors.clear();
  return accessors.set(name, { get, set, enumerable: true, configurable: true }).get(name)!;
}

/** Adds a property that `pending` has among its fields. */
export function addPending(holder: Holder, name: string, pending: Pending): void {
  if (holder[PENDING] !== pending) {
    pending.next = holder[PENDING];
    if (onDemand.current) pending.file = onDemand.current;
    hide(holder, PENDING, pending);
  }
  Object.defineProperty(holder, name, accessors.get(name) ?? accessorFor(name));
}

/** Adds a property that becomes an ordinary one on first use. If `evaluate` throws, the next use tries again. */
export function defineLazily(holder: object, name: string, evaluate: () => unknown, onCycle?: () => void): void {
  addPending(holder, name, { fields: [{ name }], evaluate, onCycle });
}

/** A property of a value that is being written. */
export function valueForWrite(holder: Fields, name: string, write: object): unknown {
  const pending = isPending(holder, name) ? pendingFor(holder, name) : undefined;
  return pending?.forWrite ? settleBy(pending, holder, name, () => pending.forWrite!(name, write)) : holder[name];
}

/** Copies the fields of one object to another, without evaluating those that are deferred. */
export function copyLazily(from: Fields, to: Fields): void {
  for (const name of Object.keys(from)) {
    const { get, value } = Object.getOwnPropertyDescriptor(from, name)!;
    if (!get) setOwn(to, name, value);
    else {
      addPending(to, name, {
        fields: [{ name }],
        evaluate: () => from[name],
        discard: () => isPending(from, name) && pendingFor(from, name).discard?.(name),
        forWrite: (_, write) => valueForWrite(from, name, write),
      });
    }
  }
}
