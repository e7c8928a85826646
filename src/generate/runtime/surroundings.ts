import { Struct } from '../../kinds/struct.js';
import type { Scope } from '../../typeset/scope.js';
import { Writer } from '../../typeset/writing/writer.js';
import { LATER, STOP } from './signals.js';

/** What can be asked of a field. Its bounds are in bits. */
export type Aspect = 'value' | 'size' | 'offset' | 'from' | 'to';

/** With more sizes than this pending around it, generated code does not look through them. */
const MOST_STAND_INS = 16;

/** What generated code sees of the interpreter's scopes around it. It changes nothing in them. */
export class Surroundings {
  /** Whether a writer's fields have been looked at, so that it cannot just patch them any more. */
  isRelied = false;
  /** What has been asked so far. An array of many items asks the same for each. */
  readonly answers: [unknown][] = [];

  constructor(readonly scope: Scope) {}

  get key(): unknown {
    return this.scope.cell?.[1];
  }

  get index(): unknown {
    return this.scope.index;
  }

  get previous(): unknown {
    return this.scope.items?.[this.scope.index! - 1 - (this.scope.items.dropped ?? 0)];
  }

  items(name: string): unknown {
    return this.scope.itemsSoFar(name);
  }

  field(aspect: Aspect, name: string, looksAhead: boolean): unknown {
    for (let scope: Scope | undefined = this.scope; scope && !scope.notes?.isSealed; scope = scope.parent) {
      if (!scope.values) continue;
      const span = aspect === 'value' ? undefined : scope.notes?.spans?.get(name);
      if (span && aspect === 'size') return Math.ceil(span.to / 8) - Math.floor(span.from / 8);
      if (span) return aspect === 'offset' ? span.view.offsetOf(Math.floor(span.from / 8)) : LATER;
      const value = this.#own(scope, name, looksAhead);
      if (value !== undefined) return aspect === 'value' ? value : LATER;
      if (Object.hasOwn(scope.values, name)) return undefined;
    }
  }

  relative(level: number, isParent: boolean, name: string | undefined, looksAhead: boolean): unknown {
    let struct = isParent ? Object.assign(this.scope.child(), { shape: {} }).parentStruct : this.scope.struct;
    while (level-- > 0) struct = struct?.parentStruct;
    if (!struct || name === undefined) return struct?.given;
    const value = this.#own(struct, name, looksAhead);
    return value === undefined ? this.scope.itemsSoFar(name, struct.values) : value;
  }

  /** Fields that a writer has yet to fill in are of no use. */
  rely(): void {
    const { run } = this.scope;
    if (this.isRelied || !(run instanceof Writer)) return;
    if (run.standIns.length > MOST_STAND_INS || run.standIns.some(({ isMissing }) => isMissing)) throw STOP;
    this.isRelied = true;
  }

  #own({ values, shape, isOpen, notes, run }: Scope, name: string, looksAhead: boolean): unknown {
    const part = notes?.part ?? shape;
    const isDeferred = part instanceof Struct && part.hasDeferred && part.byName.get(name)?.isDeferred;
    if (isDeferred && !(isSettled(values, name) && name in values!)) return LATER;
    if (!Object.hasOwn(values!, name)) return looksAhead && isOpen && shape!.declares(name) ? LATER : undefined;
    // A stream stands in for its array with a hidden property, which is not the finished array.
    if (looksAhead && !Object.prototype.propertyIsEnumerable.call(values, name)) return LATER;
    const value = values![name];
    if (typeof value === 'object' ? run.names.hasLinkedMembers : run.names.use(name).linked) this.rely();
    return typeof value === 'function' ? LATER : value;
  }
}

/** Whether a property can be had without reading anything. */
export const isSettled = (object: unknown, name: string): boolean =>
  typeof object !== 'object' || !object || !Object.getOwnPropertyDescriptor(object, name)?.get;
