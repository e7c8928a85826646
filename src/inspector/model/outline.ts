import type { Step } from '../../editing/paths.js';
import { lastAtMost } from './bisect.js';
import { ROOT, type Fields } from './fields.js';

/** A tree starts open to this depth, so long as a level is short enough to take in. */
const OPEN_LEVELS = 3;
const SHORT_LIST = 40;

/** Which fields are open, and so which have a row in the tree. */
export class Outline {
  /** The fields that have a row, ascending. */
  rows = new Int32Array();
  readonly #isOpen: Uint8Array;
  /** What the user opened and closed, by steps, to carry over to the next reading. */
  readonly #choices: Map<string, boolean>;

  constructor(
    readonly fields: Fields,
    earlier?: Outline,
  ) {
    this.#isOpen = new Uint8Array(fields.count);
    this.#choices = new Map(earlier ? earlier.#choices : []);
    if (fields.count) this.#openFirstLevels(ROOT, 0);
    for (const [steps, isOpen] of this.#choices) this.#isOpen[fields.find(JSON.parse(steps) as Step[])] = +isOpen;
    this.#list();
  }

  isOpen(id: number): boolean {
    return this.#isOpen[id] === 1;
  }

  setOpen(ids: number[], isOpen: boolean): void {
    const changing = ids.filter((id) => this.isOpen(id) !== isOpen);
    for (const id of changing) {
      this.#isOpen[id] = +isOpen;
      this.#choices.set(JSON.stringify(this.fields.steps(id)), isOpen);
    }
    if (changing.length) this.#list();
  }

  reveal(id: number): void {
    this.setOpen(this.fields.trail(id).slice(0, -1), true);
  }

  rowOf(id: number): number {
    return lastAtMost(this.rows.length, (row) => this.rows[row], id);
  }

  #openFirstLevels(id: number, depth: number): void {
    const { childCount } = this.fields.columns;
    // Flags and converted values are all there in their own row. A long list deep down would push all else away.
    const isSummedUp =
      (this.fields.is(id + 1, 'part') && typeof this.fields.value(id + 1) === 'boolean') ||
      this.fields.value(id) !== undefined;
    if (depth > 0 && (isSummedUp || (depth > 2 && childCount[id] > SHORT_LIST))) return;
    this.#isOpen[id] = 1;
    if (depth === OPEN_LEVELS) return;
    for (const child of this.fields.children(id)) {
      if (childCount[child]) this.#openFirstLevels(child, depth + 1);
      if (childCount[id] > SHORT_LIST && this.fields.is(id, 'array')) break;
    }
  }

  #list(): void {
    const { count, columns } = this.fields;
    const rows = new Int32Array(count);
    let length = 0;
    // The root needs a row only when it is all there is.
    for (let id = count > 1 ? 1 : ROOT; id < count; id = this.#isOpen[id] ? id + 1 : columns.end[id]) {
      rows[length++] = id;
    }
    this.rows = rows.subarray(0, length);
  }
}
