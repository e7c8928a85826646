import { BinaryError } from '../../errors.js';
import type { View } from '../../view/view.js';
import { isRecord, type Fields } from '../descriptor.js';
import type { Node } from '../node.js';
import type { Run } from '../run.js';
import { hide, isContainer } from './cargo.js';
import { dataIn, slacksIn } from './inherit.js';
import type { Trail } from './trail.js';

/** A value in a box, which carries for it if it is no object. */
export interface Boxed {
  value: unknown;
}

export interface Reading {
  run: Run;
  box: Boxed;
}

/** Reads a root from a view. `prepare` gets the run first. */
export type Read = (view: View, prepare?: (run: Run) => void) => unknown;

const SOURCE = Symbol('source');
/** The root types that have had a source, so that a write of any other need not look for one. */
const roots = new WeakSet<Node>();

/** Where a value was read from. Reading that again gives the value as it was before any edit. */
export class Source {
  constructor(
    /** The binary that read it. */
    readonly host: unknown,
    readonly node: Node,
    readonly view: View,
    readonly trail: Trail,
    readonly read: Read,
  ) {}

  /** Nothing if the data no longer reads. */
  readAgain(prepare?: (run: Run) => void): Reading | undefined {
    return readQuietly(this.read, this.view, prepare);
  }

  /** Its fields are marked too, so that a copy of the root is still known. */
  mark(value: unknown): void {
    if (!isContainer(value)) return;
    roots.add(this.node);
    for (const part of [value, ...partsOf(value)]) hide(part, SOURCE, this);
  }

  /** Whether `value` still has all the unread bytes that were found. */
  isWholeIn(value: unknown): boolean {
    let missing = this.trail.slacks;
    for (const slack of missing > 0 ? slacksIn(value) : []) if (slack.trail === this.trail && --missing === 0) break;
    return missing === 0;
  }
}

const partsOf = (value: unknown): Fields[] =>
  isRecord(value)
    ? Object.keys(value)
        .map((key) => dataIn(value, key))
        .filter(isContainer)
    : [];

export function sourceOf(value: unknown, node: Node): Source | undefined {
  if (!roots.has(node) || !isContainer(value)) return undefined;
  const sources = [value, ...partsOf(value)].map((part) => Reflect.get(part, SOURCE) as Source | undefined);
  return sources.find((source) => source?.node === node);
}

/** Runs a read that is only a look at the data: a fault gives nothing, and damage is not reported. */
export function readQuietly(read: Read, view: View, prepare?: (run: Run) => void): Reading | undefined {
  let run!: Run;
  try {
    const value = read(view.fork(), (fresh) => {
      (run = fresh).isQuiet = true;
      prepare?.(run);
    });
    return { run, box: Object.assign(run.top, { value }) };
  } catch (error) {
    if (error instanceof BinaryError) return undefined;
    throw error;
  }
}
