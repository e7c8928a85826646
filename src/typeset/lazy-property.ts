import { invalidData } from '../errors.js';
import { setOwn, type Fields } from './descriptor.js';
import { onDemand } from './on-demand.js';

const EVALUATORS = Symbol('deferred fields');
/** Names come from typesets, which a long-running program may load without end. */
const MOST_ACCESSORS = 4096;

interface Holder {
  [EVALUATORS]?: Map<string, () => unknown>;
}

/** One accessor serves every property of a name. Closures of their own would make each object several times dearer. */
const accessors = new Map<string, PropertyDescriptor>();

function isCircular(): never {
  throw invalidData('depends on itself');
}

function accessorFor(name: string): PropertyDescriptor {
  function set(this: Holder, value: unknown) {
    // A frozen object keeps its accessor, which then has to go on giving the value.
    this[EVALUATORS]!.set(name, () => value);
    setOwn(this, name, value);
  }
  function get(this: Holder) {
    const evaluators = this[EVALUATORS]!;
    const evaluate = evaluators.get(name)!;
    evaluators.set(name, isCircular);
    try {
      const value = evaluate();
      set.call(this, value);
      return value;
    } catch (error) {
      evaluators.set(name, evaluate);
      throw error;
    }
  }
  if (accessors.size >= MOST_ACCESSORS) accessors.clear();
  return accessors.set(name, { get, set, enumerable: true, configurable: true }).get(name)!;
}

/** Adds a property that becomes an ordinary one on first use. If `evaluate` throws, the next use tries again. */
export function defineLazily(holder: object & Holder, name: string, evaluate: () => unknown): void {
  if (!Object.hasOwn(holder, EVALUATORS)) Object.defineProperty(holder, EVALUATORS, { value: new Map() });
  holder[EVALUATORS]!.set(name, onDemand.current?.resuming(holder, name, evaluate) ?? evaluate);
  Object.defineProperty(holder, name, accessors.get(name) ?? accessorFor(name));
}

/** Copies the fields of one object to another, without evaluating those that are deferred. */
export function copyLazily(from: Fields, to: Fields): void {
  for (const name of Object.keys(from)) {
    const { get, value } = Object.getOwnPropertyDescriptor(from, name)!;
    if (get) defineLazily(to, name, () => from[name]);
    else setOwn(to, name, value);
  }
}
