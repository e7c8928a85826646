import { BinaryError, invalidValue } from '../../errors.js';
import { isInteger } from '../../view/numbers.js';
import { isList } from '../../view/typed-arrays.js';
import type { Cell } from './slot.js';
import type { Window } from './window.js';

/** Where some bytes lie in a window. */
export interface Place {
  offset: number;
  size: number;
}

/** Bytes that pointers follow. New ones have no place where they `were`. */
interface Anchored {
  cell: Cell;
  were: Place | undefined;
  now: Place;
}

/** A field that holds an offset, or a list of them. */
interface Pointing {
  cell: Cell;
  draft: unknown;
  base(): number;
}

const endOf = ({ offset, size }: Place): number => offset + size;

/** The anchors and pointers of one window. */
export class Relocation {
  readonly #anchors: Anchored[] = [];
  readonly #pointers: Pointing[] = [];

  constructor(readonly window: Window) {}

  add(entry: Anchored | Pointing): void {
    const { window } = this;
    if (this.#anchors.length + this.#pointers.length === 0) window.atLast(() => this.#run());
    window.out.writer.add<unknown>('now' in entry ? this.#anchors : this.#pointers, entry);
  }

  /** Corrects the anchors since `serial`, which were written before their own place was known. */
  shift(serial: number, distance: number): void {
    const anchors = this.#anchors;
    for (let i = anchors.length - 1; anchors[i]?.cell.serial >= serial; i--) anchors[i].now.offset += distance;
  }

  /** Changes pointers and anchors in the draft together, so that the next pass finds them in agreement. */
  #run(): void {
    const changed = this.#anchors.filter(({ were, now }) => were?.offset !== now.offset || were.size !== now.size);
    // In new data, offsets mean what they say.
    const move = this.#anchors.some(({ were }) => were) ? this.#mover(changed) : Number;
    const results: unknown[] = [];
    for (const { cell, draft, base } of changed.length > 0 ? this.#pointers : []) {
      try {
        if (cell.value !== draft) throw invalidValue('a pointer has to be the whole value of its field');
        results.push(moved(draft, base(), move));
      } catch (error) {
        if (!(error instanceof BinaryError) || error.code === 'LIMIT') throw error;
        // The anchors stay as they were, or the next pass would find nothing wrong.
        return cell.out.doubt(error, cell.scope);
      }
    }
    results.forEach((result, i) => {
      const { cell, draft } = this.#pointers[i];
      if (result !== draft) cell.replace(result);
    });
    for (const { cell, now } of changed) cell.value = now;
  }

  /** Gives a function from an old offset to the new one. */
  #mover(changed: Anchored[]): (offset: number) => number {
    // Of two that start alike the inner comes last, and of two copies the first, since the search runs backwards.
    const old = this.#anchors.filter(({ were }) => were).reverse() as (Anchored & { were: Place })[];
    old.sort((a, b) => a.were.offset - b.were.offset || b.were.size - a.were.size);
    let furthest = 0;
    const reaches = old.map(({ were }) => (furthest = Math.max(furthest, endOf(were), were.offset + 1)));
    const firstChange = changed.reduce(
      (first, { were, now }) => Math.min(first, were ? Math.min(were.offset, now.offset) : now.offset + 1),
      Infinity,
    );
    return (offset) => {
      let after = 0;
      for (let high = old.length; after < high;) {
        const middle = (after + high) >> 1;
        if (old[middle].were.offset <= offset) after = middle + 1;
        else high = middle;
      }
      for (let i = after - 1; reaches[i] > offset; i--) {
        const { were, now } = old[i];
        const depth = offset - were.offset;
        if (depth > 0 && depth >= were.size) continue;
        if (depth === 0 || depth < now.size) return now.offset + depth;
        throw invalidValue(`points to offset ${offset}, which is cut off from what it lay in`);
      }
      if (offset < firstChange || offset >= this.window.length) return offset;
      throw invalidValue(`points to offset ${offset}, but what lay there is gone or has lost its anchor`);
    };
  }
}

/** `draft` itself if no offset in it changes. */
function moved(draft: unknown, base: number, move: (offset: number) => number): unknown {
  const newBase = base && move(base);
  let isChanged = false;
  const follow = (offset: unknown) => {
    const result = isInteger(offset) && move(base + Number(offset)) - newBase;
    if (result === false || result === Number(offset) || !Number.isSafeInteger(result)) return offset;
    isChanged = true;
    return result;
  };
  const result = isList(draft) ? Array.from(draft as ArrayLike<unknown>, follow) : follow(draft);
  return isChanged ? result : draft;
}
