// A value that was read, as edits change it.
import { toPlain } from '../index.js';
import { setOwn } from '../typeset/descriptor.js';
import { isBytes, peek } from './entries.js';
import type { Step, Steps } from './paths.js';
import type { Shape } from './shape.js';

export type Holder = Record<Step, unknown>;

/** A field or an item. It stays the same place when items are added or removed around it. */
export class Place {
  constructor(
    readonly holder: Holder,
    public key: Step,
    readonly shape: Shape,
    /** The root has none. */
    readonly parent?: Place,
  ) {}

  get value(): unknown {
    return peek(this.holder, this.key);
  }

  set value(value: unknown) {
    setOwn(this.holder, this.key, value);
  }

  /** The way to it now. */
  get steps(): Step[] {
    return this.parent ? [...this.parent.steps, this.key] : [];
  }

  /** Whether it, or something around it, has been removed. */
  get isGone(): boolean {
    return this.key === GONE || (this.parent?.isGone ?? false);
  }
}

const GONE = -1;

export class Draft {
  readonly root: Place;
  /** The places that have been asked for, by their holders. */
  readonly #places = new Map<unknown, Map<Step, Place>>();

  constructor(value: unknown, shape: Shape) {
    this.root = new Place({ root: value }, 'root', shape);
  }

  placeAt(steps: Steps): Place {
    return steps.reduce((place, step) => this.partOf(place, step), this.root);
  }

  partOf(parent: Place, key: Step): Place {
    const holder = this.open(parent);
    const places = this.#places.get(holder) ?? new Map<Step, Place>();
    this.#places.set(holder, places);
    if (!places.has(key)) places.set(key, new Place(holder, key, parent.shape.at(key, holder), parent));
    return places.get(key)!;
  }

  /** The value of a place, in a form whose parts can be changed. */
  open(place: Place): Holder {
    // A lazy accessor is written just as well as the value that it gives.
    if (typeof place.value === 'function') place.value = place.value();
    if (isBytes(place.value)) place.value = place.value.slice();
    if (typeof (place.value as Holder).toBytes === 'function') place.value = toPlain(place.value);
    // A typed array would wrap a number that does not fit, where writing refuses it.
    if (ArrayBuffer.isView(place.value)) place.value = Array.from(place.value as Int16Array);
    return place.value as Holder;
  }

  /** Gives a list new items in place. Each is the index of an old item, or the place of a new one. */
  rearrange(list: Holder, order: (number | Place)[]): void {
    const items = list as unknown as unknown[];
    const old = items.splice(0);
    const places = this.#places.get(list);
    places?.forEach((place) => (place.key = GONE));
    order.forEach((source, index) => {
      items.push(typeof source === 'number' ? old[source] : undefined);
      const place = typeof source === 'number' ? places?.get(source) : source;
      if (place) place.key = index;
    });
  }
}
