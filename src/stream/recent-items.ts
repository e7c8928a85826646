import { describe, Unstreamable } from '../errors.js';
import type { Composite } from '../kinds/composite.js';
import { Struct } from '../kinds/struct.js';
import { countOf, type Items, type Scope } from '../typeset/scope.js';
import { Output } from '../typeset/writing/output.js';

/** Lets go of an array's items, but for those that expressions commonly ask for: the first and the one before. */
export class RecentItems {
  #first: unknown;

  /** `scope` is that of the items. */
  constructor(readonly scope: Scope) {
    scope.closest(hideLaterFields);
    const [owner, name] = scope.cell ?? [];
    if (!owner?.shape) return;
    const get = (target: unknown[], key: string | symbol): unknown =>
      key === 'length' || /^\d+$/.test(String(key)) ? this.#look(key as string) : Reflect.get(target, key);
    const has = (target: unknown[], key: string | symbol) => get(target, key) !== undefined;
    Object.defineProperty(owner.values, name!, { value: new Proxy([], { get, has }), enumerable: false });
  }

  trim(): void {
    const items = this.scope.items!;
    if (!items.dropped) this.#first = items[0];
    if (items.length < 2) return;
    items.dropped = countOf(items) - 1;
    items[0] = items.at(-1);
    items.length = 1;
  }

  /** What the name of the array's field gives. */
  #look(key: string): unknown {
    const { items = [], key: index, view } = this.scope;
    const { dropped = 0 }: Items = items;
    if (typeof index === 'number') {
      // On write, and in a deferred field, the length means that of the finished array.
      if (key === 'length' && countOf(items) === index && !(view instanceof Output)) return index;
      if (key === '0' && dropped) return this.#first;
      if (key === '0' || +key === index - 1 || +key === index) return items[+key - dropped];
    }
    throw new Unstreamable('uses other items of the array than the first and the one before');
  }
}

/** The fields after the array have no true value yet, so an item that uses one must not get a false one. */
function hideLaterFields({ parent, step }: Scope): void {
  const shape = parent?.shape;
  const names = (shape as Composite | undefined)?.keys ?? [];
  if (!names.includes(step as string)) return;
  for (const name of names.slice(names.indexOf(step as string) + 1)) {
    if (shape instanceof Struct && shape.byName.get(name)!.isDeferred) continue;
    const get = () => {
      throw new Unstreamable(`uses ${describe(name)}, which comes after the array`);
    };
    Object.defineProperty(parent!.values, name, { get, enumerable: false });
  }
}
