import { isAbsent, type Fields } from '../typeset/descriptor.js';
import { Node } from '../typeset/node.js';
import type { Scope, StructShape } from '../typeset/scope.js';
import { cargoOf } from '../typeset/unread/cargo.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { refuseExtras, requireFields } from './slips.js';

/** Makes plain objects. With a constructor of its own, V8 learns how many fields a struct has and keeps them inline. */
function blankConstructor(): new () => Fields {
  return Object.assign(function () {}, { prototype: Object.prototype }) as unknown as new () => Fields;
}

/** What a struct and an `extend` share: one object, one scope, and the work that waits for its last field. */
export abstract class Composite extends Node implements StructShape {
  proto: object | undefined = undefined;
  readonly #Blank = blankConstructor();

  /** The names of its fields, as far as they are known, and of those among them that the caller may have to give. */
  abstract readonly names: ReadonlySet<string>;
  abstract readonly inputs: readonly string[];

  abstract readFields(view: View, scope: Scope): void;
  abstract writeFields(out: Output, scope: Scope, given: Fields): void;
  abstract deferEarly(scope: Scope, name: string): boolean;

  declares(name: string): boolean {
    return this.names.has(name);
  }

  read(view: View, outer: Scope): Fields {
    if (outer.notes?.isMerging) return this.#merge(outer, () => this.readFields(view, outer));
    return (outer.run.specializer?.read(this, view, outer) as Fields | undefined) ?? this.interpret(view, outer);
  }

  protected interpret(view: View, outer: Scope): Fields {
    const scope = this.open(view, outer);
    this.readFields(view, scope);
    return this.close(scope);
  }

  write(out: Output, outer: Scope, value: unknown): Fields {
    // A struct may be left out if all its fields may.
    const given = isAbsent(value) ? {} : requireFields(value, 'an object');
    if (outer.notes?.isMerging) return this.#merge(outer, () => this.writeFields(out, outer, given));
    const cargo = cargoOf(given);
    const quick = cargo ? undefined : out.writer.shortcut?.write(this, out, outer, given);
    if (quick) return quick as Fields;
    const scope = this.open(out, outer);
    if (cargo) out.writer.carry(scope.values!, cargo);
    // The value of a part of an `extend` has the fields of the other parts too.
    const isPart = outer.struct?.notes?.isMerging;
    const { strict } = out.writer.settings;
    if (!isPart && this.keys) refuseExtras(given, this.names, this.inputs, strict);
    this.writeFields(out, scope, (scope.given = given));
    const draft = this.close(scope);
    if (!isPart && !this.keys)
      refuseExtras(given, new Set([...this.names, ...Object.keys(draft)]), this.inputs, strict);
    // With no work pending and no `extend` to copy it into, no name can lead to its fields any more.
    if (!scope.notes && !isPart) out.writer.release(draft);
    return draft;
  }

  protected newValue(): Fields {
    return this.proto ? Object.create(this.proto) : new this.#Blank();
  }

  open(view: View, outer: Scope): Scope {
    const scope = outer.child(view);
    scope.values = this.newValue();
    scope.shape = this;
    scope.isOpen = true;
    scope.run.scopes?.set(scope.values!, scope);
    return scope;
  }

  close(scope: Scope): Fields {
    scope.isOpen = false;
    if (scope.notes) for (const task of scope.notes.tasks) task();
    return scope.values!;
  }

  #merge(scope: Scope, addFields: () => void): Fields {
    const notes = scope.notes!;
    const { part } = notes;
    notes.isMerging = false;
    notes.part = this;
    try {
      addFields();
    } finally {
      notes.part = part;
    }
    return scope.values!;
  }
}
