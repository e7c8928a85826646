// What a value carries beside its fields: bytes that nothing read, and marks of damage.
import { isRecord, type Fields } from '../descriptor.js';
import { onDemand } from '../on-demand.js';

/** Some bytes that nothing has read. */
export interface UnreadRun {
  /** Counted from the `offset` of its `Unread`. */
  offset: number;
  bytes: Uint8Array;
}

/** What was left of a window after its content, or what a `skip` passed over. */
export interface Unread {
  /** Where in the window it starts. */
  offset: number;
  /** Its length, with the parts that pointers have read. */
  size: number;
  /** The other parts, in order. */
  readonly runs: readonly UnreadRun[];
}

/**
 * The keys are a field's name or an item's index, or nothing for the carrier itself; then `#`; then one of these:
 * - the level of a window, counted from the inside, or `skip`, `filler` or `root`: an `Unread`
 * - `lost`, `cut`, or a level and `raw`: a mark on an unreadable field, an array that ends early, or a faulty window
 * - `items`: the prints of an array's items as they were read
 */
export type Cargo = Record<string, Unread | string[] | true>;

/** The property that holds the cargo. It is not enumerable, so values compare and print as they would without it. */
export const CARGO = Symbol.for('bytewright.cargo');

export const cargoOf = (value: unknown): Cargo | undefined =>
  onDemand.current?.isStandIn(value) ? undefined : (value as { [CARGO]?: Cargo } | undefined)?.[CARGO];

export const isUnread = (entry: Cargo[string] | undefined): entry is Unread => isRecord(entry);

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** Checks what comes from JSON. */
export function isCargo(value: unknown): value is Cargo {
  const isRun = (run: unknown) => isRecord(run) && isCount(run.offset) && run.bytes instanceof Uint8Array;
  const isEntry = (entry: unknown) =>
    isRecord(entry)
      ? isCount(entry.offset) && isCount(entry.size) && Array.isArray(entry.runs) && entry.runs.every(isRun)
      : entry === true || Array.isArray(entry);
  return isRecord(value) && Object.entries(value).every(([key, entry]) => key.includes('#') && isEntry(entry));
}

/** Whether it is a struct or an array. Bytes of an opened file are neither, and nor is what has yet to be loaded. */
export const isContainer = (value: unknown): value is Fields =>
  (Array.isArray(value) || isRecord(value)) && !(value instanceof Uint8Array) && !onDemand.current?.isStandIn(value);

export function hide(holder: object, key: symbol, value: unknown): void {
  Reflect.defineProperty(holder, key, { value, writable: true, configurable: true });
}

/** Adds to what `carrier` carries. */
export function load<Carrier extends object>(carrier: Carrier, cargo: Cargo | undefined): Carrier {
  const own = cargo && Object.hasOwn(carrier, CARGO) && cargoOf(carrier);
  if (own) Object.assign(own, cargo);
  else if (cargo) hide(carrier, CARGO, { ...cargo });
  return carrier;
}

/** What `value` carries, as plain data with bytes of its own; or nothing, if that comes to nothing. */
export function plainCargo(value: unknown): Cargo | undefined {
  const cargo = cargoOf(value);
  if (!cargo) return undefined;
  const entries = Object.entries(cargo).flatMap(([key, entry]): [string, Cargo[string]][] => {
    if (!isUnread(entry)) return [[key, entry]];
    const runs = entry.runs.map(({ offset, bytes }) => ({ offset, bytes: bytes.slice() }));
    return runs.length > 0 ? [[key, { offset: entry.offset, size: entry.size, runs }]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
