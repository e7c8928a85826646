import { BinaryError } from '../../errors.js';
import type { Fields } from '../../typeset/descriptor.js';
import type { Scope } from '../../typeset/scope.js';
import { isSettled, Surroundings } from './surroundings.js';

/** What the generated functions of one read or write share. They know it as `s`. */
export class State {
  /** Where the last function that returned has left the cursor. */
  pos = 0;
  spare = 0;
  depth: number;
  /** Whether the bits of the byte in hand were taken from its high end. */
  wasMsb = true;
  /** The outermost struct, and on write the caller's value for it. */
  root: Fields | undefined = undefined;
  givenRoot: Fields | undefined = undefined;
  /** Whether the interpreter has begun a struct or an array around the generated code. */
  readonly isNested: boolean;
  #around: Surroundings | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly data: DataView,
    /** Left out for a value that is read or written with no run at all. */
    readonly scope: Scope | undefined,
    readonly mostDepth: number,
  ) {
    this.depth = scope ? scope.depth : 0;
    this.isNested = scope !== undefined && (scope.parent ?? scope.values) !== undefined;
  }

  get hasLookedAround(): boolean {
    return this.#around !== undefined;
  }

  get around(): Surroundings {
    return (this.#around ??= new Surroundings(this.scope!));
  }

  /** Takes the root from the interpreter's scopes. Says whether they have one. */
  findRoot(): boolean {
    const scope = this.scope!;
    const root = scope.root;
    // A `root` with no struct in it so far makes the next struct the root.
    const isInside = root.shape && !scope.closest((other) => other.shape || other.notes?.isRoot)!.notes?.isRoot;
    [this.root, this.givenRoot] = isInside ? [root.values, root.given] : [{}, undefined];
    return !!isInside;
  }

  /** Passes on whatever is more than a reason to try something else. */
  misfit(error: unknown): void {
    if (!(error instanceof BinaryError) || error.code === 'LIMIT') throw error;
  }

  isSettled(object: unknown, name: string): boolean {
    return isSettled(object, name);
  }
}
