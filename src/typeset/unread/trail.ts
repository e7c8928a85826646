import { isPaged, sliceOf } from '../../view/bytes.js';
import type { View } from '../../view/view.js';
import type { Run } from '../run.js';
import type { Scope } from '../scope.js';
import { Ranges } from '../writing/ranges.js';
import { cargoOf, isContainer, load, type Cargo, type Unread, type UnreadRun } from './cargo.js';

/** Decoded bytes have places of their own. */
const spaceOf = (view: View): unknown => (view.anchor === undefined ? undefined : view.bytes);

/** What a read leaves behind for a later write. One with no slack, pointer or deferred field has none. */
export class Trail {
  /** How many `Slack`s there are. */
  slacks = 0;
  /** Five values for each pointer that was followed: its space, the start and end of its window, and its own. */
  readonly pointers: unknown[] = [];
  /** How to take back what an attempt has put on a struct or array that outlives it. */
  readonly undo: (() => void)[] = [];
  /** The slacks that lie inside a pointer to the whole of a window, which therefore has not read them. */
  readonly enclosed: [first: number, end: number][] = [];
  /** The window of the last deferred field. */
  window: View | undefined = undefined;
  readonly #windows = new Map<unknown, Map<string, { parts: Ranges; isWhole: boolean }>>();
  #indexed = 0;

  /** Gives a function that forgets all that is noted from now on. */
  mark(): () => void {
    const [{ slacks }, pointers, undo, enclosed] = [this, this.pointers.length, this.undo.length, this.enclosed.length];
    return () => this.clear(slacks, pointers, undo, enclosed);
  }

  /** Forgets all but so many of each. */
  clear(slacks = 0, pointers = 0, undo = 0, enclosed = 0): void {
    while (this.undo.length > undo) this.undo.pop()!();
    this.slacks = slacks;
    this.pointers.length = pointers;
    this.enclosed.length = enclosed;
  }

  /** What pointers have read of a window. */
  pointedIn(space: unknown, start: number, end: number): { parts: Ranges; isWhole: boolean } | undefined {
    const { pointers } = this;
    for (; this.#indexed < pointers.length; this.#indexed += 5) {
      const [first, last, from, to] = pointers.slice(this.#indexed + 1, this.#indexed + 5) as number[];
      const windows = this.#windows.get(pointers[this.#indexed]) ?? new Map();
      const pointed = windows.get(`${first} ${last}`) ?? { parts: new Ranges(), isWhole: false };
      this.#windows.set(pointers[this.#indexed], windows.set(`${first} ${last}`, pointed));
      if (from === 0 && to === last - first) pointed.isWhole = true;
      else pointed.parts.set(from, to);
    }
    return this.#windows.get(space)?.get(`${start} ${end}`);
  }
}

export const trailOf = (run: Run): Trail => (run.trail ??= new Trail());

/** To be called when a value is thrown away, so that no write looks for its slacks. There were `before` without it. */
export function dropSlacks({ trail }: Run, before = 0): void {
  if (trail) trail.slacks = before;
}

/** Unread bytes as a read finds them. Deferred fields may yet read some, so the runs are worked out when asked for. */
export class Slack implements Unread {
  readonly offset: number;
  readonly size: number;
  readonly #space: unknown;
  readonly #anchor: number | undefined;
  readonly #start: number;
  readonly #end: number;
  readonly #serial: number;
  #bytes: Uint8Array;

  constructor(
    readonly trail: Trail,
    window: View,
    from: number,
    to: number,
  ) {
    this.offset = from - window.start;
    this.size = to - from;
    this.#space = spaceOf(window);
    this.#start = window.origin + window.start;
    this.#end = window.origin + window.end;
    this.#serial = trail.slacks++;
    this.#bytes = sliceOf(window.bytes, from, to);
    this.#anchor = window.anchor;
  }

  /** It is the same in each read of the same data. */
  get id(): string {
    return `${this.#anchor} ${this.#start} ${this.offset} ${this.size}`;
  }

  get runs(): UnreadRun[] {
    const { trail, offset, size } = this;
    const pointed = trail.pointedIn(this.#space, this.#start, this.#end);
    if (!pointed) return [{ offset: 0, bytes: this.#bytes }];
    const isEnclosed = ([first, end]: number[]) => first <= this.#serial && this.#serial < end;
    if (pointed.isWhole && !trail.enclosed.some(isEnclosed)) return [];
    return pointed.parts
      .within(offset, offset + size, false)
      .map(([from, to]) => ({ offset: from - offset, bytes: this.#bytes.subarray(from - offset, to - offset) }));
  }

  /** Takes a copy of its bytes if they lie in `buffer`, which is about to be overwritten. */
  leave(buffer: ArrayBufferLike): void {
    if (!isPaged(this.#bytes) && this.#bytes.buffer === buffer && this.runs.length > 0)
      this.#bytes = this.#bytes.slice();
  }
}

/** Notes that a pointer has read `view` from `from` up to its cursor. `slacks` is how many there were before it. */
export function notePointed(run: Run, view: View, from: number, slacks = run.trail?.slacks ?? 0): void {
  const { origin, start, end, pos } = view;
  if (pos <= from || run.isWriting) return;
  const trail = trailOf(run);
  trail.pointers.push(spaceOf(view), origin + start, origin + end, from - start, pos - start);
  if (from === start && pos === end && trail.slacks > slacks) trail.enclosed.push([slacks, trail.slacks]);
}

/** The struct or array that carries for the field in hand, and how the keys for that field begin. */
export function holderFor(scope: Scope): [holder: object, name: string | number] {
  // A part of an `extend` has no name, so it goes by the fields before it.
  if (scope.key === undefined && scope.shape) return [scope.values!, Object.keys(scope.values!).length];
  const [owner, key] = scope.cell ?? [];
  return owner ? [owner.values ?? owner.items ?? {}, key!] : [scope.run.top, ''];
}

/** Puts an entry on `value`, so that it goes where that goes; or on what holds the value, if it is no object. */
export function stow(scope: Scope, value: unknown, key: string, entry: Cargo[string]): void {
  const { run } = scope;
  const [carrier, name] = isContainer(value) && Object.isExtensible(value) ? [value, ''] : holderFor(scope);
  // The items of a stream are never written back as one array.
  if (name !== '' && Array.isArray(carrier) && run.host.divert) return;
  load(carrier, { [name + key]: entry });
  if (run.speculating && (carrier !== value || value === scope.struct?.values))
    trailOf(run).undo.push(() => delete cargoOf(carrier)![name + key]);
}

/** The entry that `stow` has put there, for a value that is being written. */
export function stowed(scope: Scope, value: unknown, key: string): Cargo[string] | undefined {
  const own = isContainer(value) ? cargoOf(value)?.[key] : undefined;
  if (own || !scope.run.hasCargo) return own;
  const [holder, name] = holderFor(scope);
  return cargoOf(holder)?.[name + key];
}
