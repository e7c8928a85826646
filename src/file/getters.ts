// Before a user sees a stand-in, it becomes a getter that loads it.
import { setOwn, type Fields } from '../typeset/descriptor.js';
import { onDemand } from '../typeset/on-demand.js';
import { PagedBytes } from '../view/paged.js';
import { loaded, unreadOf, type Unread } from './unread.js';

/** Objects that hold no stand-ins. */
let sealed = new WeakSet<object>();

export const forgetSealed = (): void => void (sealed = new WeakSet());

/** Looks at a property without running its getter. */
const dataAt = (holder: object, key: string): unknown => Object.getOwnPropertyDescriptor(holder, key)?.value;

/** Whether a value is a struct or an array, and so may hold others. */
export const isHolder = (value: unknown): value is Fields =>
  typeof value === 'object' &&
  value !== null &&
  !ArrayBuffer.isView(value) &&
  !(value instanceof PagedBytes) &&
  typeof (value as Fields).toBytes !== 'function';

/** Turns the stand-ins at these places into getters, and with `looksInside` those in the values there too. */
export function seal(places: [holder: object, key: string][], looksInside: boolean): void {
  const holders: object[] = [];
  function visit(holder: object, key: string) {
    const value = dataAt(holder, key);
    if (typeof value !== 'object' || !value) return;
    const unread = unreadOf(value);
    if (unread) defineGetter(holder, key, unread);
    else if (looksInside && isHolder(value) && !sealed.has(value)) {
      sealed.add(value);
      holders.push(value);
    }
  }
  for (const [holder, key] of places) visit(holder, key);
  for (let holder; (holder = holders.pop());) for (const key of Object.keys(holder)) visit(holder, key);
}

function defineGetter(holder: object, key: string, unread: Unread): void {
  defineUnread(holder, key, setOwn, () => {
    if (onDemand.current && !unread.isLoaded) {
      PagedBytes.handedOut++;
      return unread.standIn;
    }
    const value = loaded(unread.standIn);
    setOwn(holder, key, value);
    return value;
  });
}

const getters = new WeakSet<object>();

export function defineUnread(holder: object, key: string, set: typeof setOwn, get: () => unknown): void {
  getters.add(get);
  const setter = (value: unknown) => set(holder, key, value);
  Reflect.defineProperty(holder, key, { get, set: setter, enumerable: true, configurable: true });
}

/** Whether anything in a value is unread. Deferred fields are not looked into. */
export function holdsUnread(root: unknown): boolean {
  const values = new Set([root]);
  for (const value of values) {
    if (unreadOf(value)) return true;
    for (const key of isHolder(value) ? Object.keys(value) : []) {
      const { get, value: member } = Object.getOwnPropertyDescriptor(value, key)!;
      if (getters.has(get!)) return true;
      if (typeof member === 'object') values.add(member);
    }
  }
  return false;
}
