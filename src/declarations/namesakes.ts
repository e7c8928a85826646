// A named type does not know what stands around it, so a name that it lacks may be any field or parameter so called.
import { isRecord, isTypeset, withoutDoc } from '../typeset/descriptor.js';
import { IMPORTS } from '../typeset/imports.js';
import { typesIn } from './filled.js';
import { type Context, isTypeParameter, lookUp, type Module, type Outcome, parametersOf } from './model.js';
import type { Outcomes } from './outcomes.js';
import { once } from './structs.js';

export class Namesakes {
  private readonly byName = new Map<unknown, (() => Outcome[])[]>();
  private readonly seen = new Set<unknown>();

  constructor(
    private readonly outcomes: Outcomes,
    module: Module | undefined,
  ) {
    const entries = Object.entries(outcomes.typesetOf({ module }));
    for (const [name, entry] of entries) if (name !== IMPORTS) this.visit(entry, { module });
  }

  /** What they can come to, or nothing if there are none. */
  of(name: string): Outcome[] | undefined {
    return this.byName.get(name)?.flatMap((find) => find());
  }

  private add(name: unknown, descriptor: unknown, context: Context): void {
    const find = once(() => this.outcomes.of(descriptor, context));
    this.byName.set(name, [...(this.byName.get(name) ?? []), find]);
  }

  private visit(descriptor: unknown, context: Context): void {
    if (this.seen.has(descriptor) || isTypeset(descriptor)) return;
    this.seen.add(descriptor);
    if (isRecord(descriptor)) {
      const inside = { ...context, struct: { descriptor, context } };
      for (const [name, field] of Object.entries(descriptor)) {
        this.add(name, field, inside);
        this.visit(field, inside);
      }
    }
    if (!Array.isArray(descriptor)) return;
    const entry = withoutDoc(lookUp(this.outcomes.typesetOf(context), descriptor[0]));
    for (const [i, parameter] of (parametersOf(entry) ?? []).entries()) {
      if (isTypeParameter(parameter)) this.visit(descriptor[i + 1], context);
      else this.add(parameter, ['value', descriptor[i + 1]], context);
    }
    for (const type of descriptor[0] === 'define' ? [descriptor[2]] : typesIn(descriptor)) this.visit(type, context);
  }
}
