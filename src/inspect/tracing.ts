import { BinaryError, Interruption } from '../errors.js';
import { sealLater, unreadOf, type Unread } from '../file/unread.js';
import { Composite } from '../kinds/composite.js';
import { Convert } from '../kinds/convert.js';
import { Ordered } from '../kinds/order.js';
import { setOwn } from '../typeset/descriptor.js';
import { reach, Wrapper, type Node } from '../typeset/node.js';
import { NOTHING } from '../typeset/nothing.js';
import { onDemand } from '../typeset/on-demand.js';
import type { Role } from '../typeset/resolver.js';
import type { Run } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { View } from '../view/view.js';
import type { About } from './about.js';
import type { Field, InspectOptions } from './types.js';

const FIELDS_PER_REPORT = 4096;
const MOST_FIELDS = 5_000_000;

const newField = (name: Field['name'], path: string, type = ''): Field => ({
  name,
  path,
  type,
  value: undefined,
  bitOffset: 0,
  bitSize: 0,
  children: [],
});

const tracers = new WeakMap<Run, Tracer>();

/** Ends a read for `stopAfter`. */
export class Stop extends Interruption {}

/** The tree of one inspection as it grows. */
export class Tracer {
  /** The field in hand. At first it is only a holder for the root. */
  current = newField('', '');
  /** What is settled about the field in hand, so that a branch or a pointer inside it does not override that. */
  settled = { type: false, doc: false, range: false };
  /** The struct that each deferred field belongs to, by the scope that it will be read in. */
  readonly owners = new WeakMap<Scope, Field>();
  /** How many fields the tree has. */
  kept = 0;
  /** How many of the open fields will give another value than that of their parts. */
  converting = 0;
  mayStop = true;
  #begun = 0;

  constructor(
    run: Run,
    readonly options: InspectOptions,
  ) {
    tracers.set(run, this);
    if (options.keepDecoded) run.onDecoded = (window) => (this.current.innerBytes = window.bytes);
  }

  /** Takes a finished field in hand again, for content of it that is read late. */
  resume(field: Field, settled: Tracer['settled'], read: () => unknown): unknown {
    const outer = { current: this.current, settled: this.settled };
    Object.assign(this, { current: field, settled });
    try {
      return read();
    } catch (error) {
      Object.assign(
        field,
        { value: partialValue({ children: field.children }) },
        !(error instanceof Stop) && { failed: true },
      );
      throw error;
    } finally {
      Object.assign(this, outer);
    }
  }

  /** What a field of an opened file yields: its content if that is wanted, and otherwise a stand-in. */
  meet(field: Field, unread: Unread): unknown {
    const { settled, options } = this;
    const isBytes = unread.standIn instanceof Uint8Array;
    if (!isBytes && options.load?.(field) !== false) return unread.load();
    field.unread = true;
    unread.around = (read) => {
      if (!isBytes) delete field.unread;
      return this.resume(field, { ...settled, range: true }, read);
    };
    if (!options.keepStandIns) sealLater(field, 'value');
    return unread.standIn;
  }

  count(view: View): void {
    const { maxFields = MOST_FIELDS, onProgress } = this.options;
    if (this.#begun++ % FIELDS_PER_REPORT === 0) onProgress?.(view.absolute(view.pos));
    if (++this.kept > maxFields)
      throw new BinaryError('LIMIT', `more than ${maxFields} fields; raise maxFields to see all`);
  }
}

abstract class Traced extends Wrapper {
  constructor(
    inner: Node,
    readonly about: About,
  ) {
    super(inner);
  }

  protected start(view: View): number {
    return this.packed ? view.bitPos : view.pos * 8;
  }

  /** Gives a field the bits from `from` up to the cursor. */
  protected place({ options }: Tracer, field: Field, view: View, from: number): void {
    const isDecoded = view.anchor !== undefined;
    field.bitOffset = (isDecoded ? 0 : view.origin * 8) + Math.min(from, view.bitPos);
    field.bitSize = Math.max(view.bitPos - from, 0);
    if (isDecoded) field.decoded = true;
    if (isDecoded && options.keepDecoded) field.outerBytes = view.bytes;
    if (((this.inner instanceof Ordered && this.inner.bitOrder) || view.bitOrder) !== 'msb') field.lsbFirst = true;
  }
}

/** A struct's field or an array's item: one node of the tree. */
class Member extends Traced {
  #converts?: boolean;

  override read(view: View, scope: Scope): unknown {
    const tracer = tracers.get(scope.run)!;
    const { current, settled, kept } = tracer;
    const parent = tracer.owners.get(scope) ?? current;
    const field = this.#begin(tracer, parent, scope.cell?.[1] ?? '');
    const from = this.start(view);
    let result: unknown;
    const { run } = scope;
    const deferred = run.deferred?.length;
    const converts = tracer.options.stopAfter ? +(this.#converts ??= convertsParts(this.inner)) : 0;
    let isWanted = true;
    try {
      tracer.converting += converts;
      tracer.count(view);
      const value = this.inner.read(view, scope);
      const unread = onDemand.current && !this.computed && unreadOf(value);
      if (unread && (view.bitPos > from || !tracer.settled.range)) this.place(tracer, field, view, from);
      field.value = result = unread ? tracer.meet(field, unread) : value;
    } catch (error) {
      Object.assign(field, { value: partialValue(field) }, !(error instanceof Stop) && { failed: true });
      // The fault has to be told, and a stop would lose it.
      tracer.mayStop &&= run.speculating > 0;
      // What was only tried leaves no trace.
      isWanted = !run.speculating;
      throw error;
    } finally {
      tracer.converting -= converts;
      if (view.bitPos > from || !tracer.settled.range) this.place(tracer, field, view, from);
      tracer.current = current;
      tracer.settled = settled;
      if (!isWanted || !(field.failed || keeps(tracer, parent, field))) {
        parent.children.splice(parent.children.lastIndexOf(field), 1);
        tracer.kept = kept;
      }
    }
    // A deferred field inside it may need fields that come later.
    const isFinal = tracer.mayStop && !run.speculating && !tracer.converting && run.deferred?.length === deferred;
    if (isFinal && tracer.options.stopAfter?.(field)) throw new Stop();
    return result;
  }

  #begin(tracer: Tracer, parent: Field, name: Field['name']): Field {
    const { type, doc, isNamed = false, isOwnDoc = false } = this.about;
    const path = typeof name === 'number' ? `${parent.path}[${name}]` : parent.path ? `${parent.path}.${name}` : name;
    const field = (tracer.current = newField(name, path, type));
    if (doc !== undefined) field.doc = doc;
    if (this.computed) field.computed = true;
    tracer.settled = { type: isNamed, doc: isOwnDoc, range: false };
    parent.children.push(field);
    return field;
  }
}

const convertsParts = (node: Node): boolean =>
  [...reach(node, (inner) => !(inner instanceof Composite))].some((inner) => inner instanceof Convert);

/** Whether a field that was read stays in the tree: not if it is absent, or an item that the caller lets go. */
function keeps({ options }: Tracer, parent: Field, field: Field): boolean {
  if (typeof field.name === 'string') return field.value !== undefined || field.bitSize > 0 || field.path === '';
  if (options.keepItem?.(field) !== false) return true;
  // Until the array is done, its value holds the items that were let go, in case it fails.
  ((parent.value ??= []) as unknown[])[field.name] = field.value;
  return false;
}

function partialValue({ children, value: letGo }: Pick<Field, 'children'> & { value?: unknown }): unknown {
  if (children.length === 0) return letGo;
  const value = letGo ?? (typeof children[0].name === 'number' ? [] : {});
  for (const child of children) if (child.value !== undefined) setOwn(value, child.name, child.value);
  return value;
}

/** A type that a choice has picked. It says more about the field in hand than the choice did. */
class Branch extends Traced {
  override read(view: View, scope: Scope): unknown {
    const tracer = tracers.get(scope.run)!;
    const { current: field, settled, kept } = tracer;
    const { type, doc, value } = field;
    const { length } = field.children;
    const { about } = this;
    // A part of an `extend` is not all of its field.
    if (!scope.notes?.isMerging && !scope.parent?.notes?.isMerging) {
      if (about.isNamed || !settled.type) field.type = about.type;
      if (about.doc !== undefined && !settled.doc) field.doc = about.doc;
      tracer.settled = { ...settled, type: settled.type || about.isNamed === true };
    }
    try {
      return this.inner.read(view, scope);
    } catch (error) {
      if (scope.run.speculating) {
        Object.assign(field, { type, doc, value }).children.length = length;
        Object.assign(tracer, { settled, kept });
      }
      throw error;
    }
  }
}

/** What an `at` points to. Its range is that of the field in hand. */
class Target extends Branch {
  override read(view: View, scope: Scope): unknown {
    const tracer = tracers.get(scope.run)!;
    const from = this.start(view);
    try {
      return super.read(view, scope);
    } finally {
      if (view.bitPos > from || !tracer.settled.range) this.place(tracer, tracer.current, view, from);
      tracer.settled = { ...tracer.settled, range: true };
    }
  }
}

/** What a `lazy` holds. It is read after the rest, so its field is taken in hand again. */
class Postponed extends Traced {
  override read(view: View, scope: Scope): unknown {
    const tracer = tracers.get(scope.run)!;
    return tracer.resume(tracer.owners.get(scope)!, { type: true, doc: true, range: true }, () =>
      this.inner.read(view, scope),
    );
  }
}

export function traced(node: Node, role: Role, about: About): Node {
  if (role === 'member') return new Member(node, about);
  if (role === 'lazy') return new Postponed(node, about);
  return node === NOTHING ? node : new (role === 'branch' ? Branch : Target)(node, about);
}
