import { BinaryError } from '../errors.js';
import type { View } from '../view/view.js';
import type { Run } from './run.js';

/** The state of a read that goes on past faults, under `onDamage`. */
export class Damage {
  /** How many whole windows are open. The innermost takes a fault, and is kept as bytes. */
  windows = 0;
  /** How many arrays are open, and how many of those since the last window that was cut short. */
  arrays = 0;
  nearArrays = 0;
  /** How many outermost arrays have stopped at the end of the data. */
  arraysAtEnd = 0;
  /** The cursors that have met a fault, with where that was. The rest of their window is given up. */
  readonly broken = new WeakMap<View, number>();
  readonly #reported = new Set<string>();

  constructor(
    readonly run: Run,
    readonly onDamage: (error: BinaryError) => void,
  ) {}

  /** Whether a fault of the data may be passed over here. In an attempt it only means that something else is tried. */
  covers(error: unknown): error is BinaryError {
    return (
      this.run.damage === this && !this.run.speculating && error instanceof BinaryError && error.code.endsWith('DATA')
    );
  }

  /** Tells of a located fault once. Data that is cut short is one fault, however many fields then miss their bytes. */
  report(error: BinaryError, isOfSequence = false): void {
    const key = isOfSequence && error.code === 'END_OF_DATA' ? '' : `${error.offset} ${error.path} ${error.reason}`;
    if (this.#reported.has(key) || this.run.isQuiet) return;
    this.#reported.add(key);
    // What the handler throws ends the read, even if it is that very fault.
    this.run.damage = undefined;
    this.onDamage(error);
    this.run.damage = this;
  }

  /** Gives up the rest of `view`, from `pos`. Later faults in it follow from this one. */
  giveUp(error: BinaryError, view: View, pos: number): void {
    if (!this.broken.has(view)) {
      this.report(error, true);
      this.broken.set(view, pos);
    }
    view.pos = Math.max(view.end, view.pos);
    view.spareBits = 0;
  }

  /** Whether a struct goes on without a faulty field. An item of an array is whole or it is dropped. */
  sparesStruct(view: View): boolean {
    return this.windows === 0 && (this.arrays === 0 || (this.nearArrays === 0 && this.broken.has(view)));
  }
}
