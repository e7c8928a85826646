import { formatPath, pastLimit } from '../errors.js';
import type { View } from '../view/view.js';
import type { Fields } from './descriptor.js';
import { copyLazily } from './lazy-property.js';
import { loaded } from './on-demand.js';
import type { Run } from './run.js';

/** Where a field lies: bit positions in `view`. */
export interface Span {
  view: View;
  from: number;
  to: number;
}

/** What a scope needs to know of the struct that it belongs to. */
export interface StructShape {
  declares(name: string): boolean;
  /** Its plain fields that some expression uses. */
  readonly watched?: readonly string[];
  /** Makes a deferred field available ahead of its turn. Returns false for any other name. */
  deferEarly(scope: Scope, name: string): boolean;
}

/** The items of an array so far. A stream has `dropped` those that it no longer needs. */
export type Items = unknown[] & { dropped?: number };

export const countOf = (items: Items): number => items.length + (items.dropped ?? 0);

/** Bookkeeping that few scopes need. */
export class Notes {
  spans: Map<string, Span> | undefined = undefined;
  /** Work for when all fields of the struct are done. */
  readonly tasks: (() => void)[] = [];
  /** The cursor that the fields are at, for `deferEarly`. */
  cursor: View | undefined = undefined;
  /** Whether the caller's value shows through the draft. */
  showsGiven = false;
  /** Set by `extend`: the next struct adds its fields to this scope. */
  isMerging = false;
  /** The struct that is doing so. */
  part: StructShape | undefined = undefined;
  /** Set while a custom type writes. */
  isCustom = false;
  /** Set by `root`: the search for `_root` and `_parent` ends here. */
  isRoot = false;
  /** Set around a typeset inside another: no name is looked for beyond it. */
  isSealed = false;
  /** Set by `parent`: the `_parent` of the struct just inside. */
  statedParent: Scope | null | undefined = undefined;
}

/** One level of a run: a struct, an array, the parameters of a type, or only a place to return to. */
export class Scope {
  readonly run: Run;
  readonly parent: Scope | undefined;
  readonly view: View;
  /** The parent's `key` when this scope began. */
  readonly step: string | number | undefined;
  /** The field or item in hand. */
  key: string | number | undefined = undefined;
  /** On write, where that starts in the outermost data, for faults that are only found later. */
  start: number | undefined;
  /** The names that this scope provides. */
  values: Fields | undefined = undefined;
  /** On write, the caller's value for the struct. */
  given: Fields | undefined = undefined;
  /** Set for a struct; parameters have `values` but no shape. */
  shape: StructShape | undefined = undefined;
  /** Whether the struct has fields still to come. */
  isOpen = false;
  /** The innermost array so far, and the index in it. */
  items: Items | undefined;
  index: number | undefined;
  depth: number;
  notes: Notes | undefined = undefined;

  constructor(run: Run, parent: Scope | undefined, view: View) {
    this.run = run;
    this.parent = parent;
    this.view = view;
    this.step = parent?.key;
    this.start = parent?.start;
    this.items = parent?.items;
    this.index = parent?.index;
    this.depth = parent ? parent.depth : 0;
  }

  /** A scope inside this one. Left as it is, it preserves the present path and index for later. */
  child(view = this.view): Scope {
    return new Scope(this.run, this, view);
  }

  /** A scope one level of recursion further down. */
  deeper(view: View): Scope {
    const scope = this.child(view);
    const { depth } = this.run.settings.limits;
    if (++scope.depth > depth) throw pastLimit(`nested more than ${depth} deep`, 'depth');
    this.run.spend(1);
    return scope;
  }

  note(): Notes {
    return (this.notes ??= new Notes());
  }

  path(): string {
    const steps = [this.key];
    this.closest((scope) => void steps.push(scope.step));
    return formatPath(steps.filter((step) => step !== undefined).reverse());
  }

  /** The struct or array that the field in hand belongs to, and its key there. */
  get cell(): [owner: Scope, key: string | number] | undefined {
    if (this.key !== undefined) return [this, this.key];
    const scope = this.closest(({ step }) => step !== undefined);
    return scope && [scope.parent!, scope.step!];
  }

  /** This scope or the nearest around it that passes `test`. */
  closest(test: (scope: Scope) => unknown): Scope | undefined {
    if (test(this)) return this;
    let scope = this.parent;
    while (scope && !test(scope)) scope = scope.parent;
    return scope;
  }

  /** The scope of the current struct. */
  get struct(): Scope | undefined {
    return this.shape ? this : this.closest((scope) => scope.shape);
  }

  /** The struct as a user's code sees it. On write, as in jBinary, fields still to come have the caller's values. */
  get context(): Fields | undefined {
    const { values, given } = this;
    if (given && this.isOpen && !this.notes?.showsGiven) {
      this.note().showsGiven = true;
      const later = Object.create(Object.getPrototypeOf(values));
      copyLazily(given, later);
      Object.setPrototypeOf(values, later);
    }
    return values;
  }

  /** The scope that `_parent` means here. */
  get parentStruct(): Scope | undefined {
    const found = this.struct?.parent?.closest(
      (scope) => scope.shape || scope.notes?.isSealed || scope.notes?.statedParent !== undefined,
    );
    return found?.shape ? found : (found?.notes!.statedParent ?? undefined);
  }

  /** The scope that `_root` means here: the outermost struct, or the outermost scope if there is no struct. */
  get root(): Scope {
    let struct: Scope | undefined;
    const top = this.closest((scope) => {
      if (scope.shape) struct = scope;
      return !scope.parent || (struct && scope.notes?.isRoot);
    })!;
    return struct ?? top;
  }

  /** The innermost scope that has `name`. */
  find(name: string): Scope | undefined {
    if (this.holds(name)) return this;
    let scope = this.#outer;
    while (scope && !scope.holds(name)) scope = scope.#outer;
    return scope;
  }

  /** The next scope whose names are in reach. */
  get #outer(): Scope | undefined {
    return this.notes?.isSealed ? undefined : this.parent;
  }

  /** Like `closest`, among the scopes whose names are in reach. */
  #inReach(test: (scope: Scope) => unknown): Scope | undefined {
    const found = this.closest((scope) => scope.notes?.isSealed || test(scope));
    return found?.notes?.isSealed ? undefined : found;
  }

  holds(name: string): boolean {
    if (!this.values) return false;
    if (Object.hasOwn(this.values, name) || this.shape?.deferEarly(this, name)) return true;
    this.run.miss(this, name);
    return false;
  }

  /** The items so far of the field `name`, from inside it. With a `holder`, it must be a field of that struct. */
  itemsSoFar(name: string, holder?: object): unknown[] | undefined {
    let items: unknown[] | undefined;
    const found = this.#inReach((scope) => {
      if (scope.shape) items = undefined;
      else if (scope.items !== scope.parent?.items) items = scope.items;
      return items && scope.step === name && (!holder || scope.parent!.values === holder);
    });
    return found && items;
  }

  /** The scope of a struct's value. */
  scopeOf(value: unknown): Scope | undefined {
    if (typeof value !== 'object' || value === null) return undefined;
    return this.run.scopes?.get(loaded(value)) ?? this.closest((scope) => scope.values === value);
  }

  /** Notes where the field `name` lies. One that only points elsewhere keeps the place that it points to. */
  measure(name: string, span: Span): void {
    const spans = (this.note().spans ??= new Map());
    if (span.to > span.from || !spans.has(name)) spans.set(name, span);
  }

  /** Where the innermost field of that name lies. Fields that yield nothing have a place too. */
  spanOf(name: string): Span | undefined {
    const scope = this.#inReach((other) => other.notes?.spans?.has(name) || other.holds(name));
    // A deferred field has no place until it is read.
    if (scope && !scope.notes?.spans?.has(name)) void scope.values![name];
    return scope?.notes?.spans?.get(name);
  }
}
