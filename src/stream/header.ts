import { BinaryError, Interruption } from '../errors.js';
import { isRecord, ROOT, type Fields } from '../typeset/descriptor.js';
import { read } from '../typeset/read.js';
import type { Run } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { View } from '../view/view.js';
import type { Backlog } from './backlog.js';
import { RecentItems } from './recent-items.js';
import { StreamView, type Feed } from './stream-view.js';
import { diverting, type StreamHost } from './target.js';

/** The interpreter, stopped at the first item of the array. */
export class Arrival extends Interruption {
  /** The cursor of the items, and those around it that `_io` can reach, if they are on the stream. */
  readonly views: StreamView[];
  recent!: RecentItems;

  constructor(
    readonly view: View,
    readonly scope: Scope,
    /** Reads at most one item, and tells whether there may be more. */
    readonly step: () => boolean,
  ) {
    super();
    const views = new Set<View>();
    scope.closest((outer) => void views.add(outer.view));
    this.views = [...views].filter((each) => each instanceof StreamView);
  }
}

/** The fields before the array, and the place of its first item. This data may have no such array. */
export interface Start {
  header: Fields;
  arrival?: Arrival;
}

/** Reads all that comes before the array at `path`. */
export function readHeader(host: StreamHost, path: string, backlog: Backlog): Start {
  // A first read finds out which windows lie around the array. A second one waits for all the others.
  let hasWindows = false;
  let result = readUpTo(host, path, { backlog, run: host.newRun(), mayHoldArray: () => (hasWindows = true) });
  if (hasWindows) {
    const limits = result.arrival?.views.map(({ limit }) => limit) ?? [];
    result = readUpTo(host, path, { backlog, run: host.newRun(), mayHoldArray: (limit) => limits.includes(limit) });
  }
  const { value, arrival } = result;
  return { header: arrival ? settle(arrival) : isRecord(value) ? value : {}, arrival };
}

function readUpTo(host: StreamHost, path: string, feed: Feed): { value?: unknown; arrival?: Arrival } {
  const { run } = feed;
  run.allow(feed.backlog.size);
  run.deferred = [];
  run.specializer = undefined;
  const root = host.resolver.order(new StreamView(feed));
  let order: View | undefined;
  const stop = (_: unknown, view: View, scope: Scope, step?: () => boolean): boolean => {
    if (scope.path() !== path) return false;
    order = view.fork();
    throw new Arrival(view, scope, step!);
  };
  try {
    const value = diverting(host, stop, () => read(host.resolver.resolve(ROOT), root, run));
    readDeferred(run);
    return { value };
  } catch (arrival) {
    if (!(arrival instanceof Arrival)) throw arrival;
    // Unwinding has undone the byte and bit order that hold for the items.
    arrival.view.orderedAs(order!);
    return { arrival };
  } finally {
    feed.mayHoldArray = undefined;
  }
}

/** Does for the structs around the array what their end would have done, and returns their fields so far. */
function settle(arrival: Arrival): Fields {
  const array = arrival.scope;
  array.closest(({ notes }) => {
    // The cursors that these spans are on are about to move to other bytes.
    for (const span of notes?.spans?.values() ?? []) span.view = span.view.fork();
    for (const task of notes?.tasks.splice(0) ?? []) task();
  });
  arrival.recent = new RecentItems(array);
  // A deferred field that cannot be had now is only a fault for an item that uses it.
  readDeferred(array.run, () => true);
  let header: unknown;
  array.closest(({ shape, values, items, key }) => {
    if (shape) header = header ? { ...fieldsSoFar(values!), [key!]: header } : fieldsSoFar(values!);
    else if (header && typeof key === 'number') header = [...items!, header];
  });
  return (header ?? {}) as Fields;
}

function fieldsSoFar(values: Fields): Fields {
  const fields = Object.entries(Object.getOwnPropertyDescriptors(values));
  return Object.fromEntries(
    fields.flatMap(([name, { enumerable, get, value }]) => (enumerable && !get ? [[name, value]] : [])),
  );
}

/** Reads deferred fields while their bytes are at hand. A fault of the data waits until the field is used. */
export function readDeferred(run: Run, canWait = (error: BinaryError) => error.code !== 'LIMIT'): void {
  for (const next of run.deferred!) {
    try {
      next();
    } catch (error) {
      if (!(error instanceof BinaryError && canWait(error))) throw error;
    }
  }
  run.deferred = [];
}
