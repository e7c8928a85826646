// The fields of structs, and of the structs that `extend` joins.
import { TypesetError } from '../errors.js';
import { isRecord } from '../typeset/descriptor.js';
import { docOf, type Entries, isYields, type Outcome, UNKNOWN, type Yields } from './model.js';
import type { Outcomes } from './outcomes.js';

/** Each `switch` in an `extend` multiplies the sets of fields that it can have. */
const MAX_VARIANTS = 4096;

export interface Field {
  name: string;
  doc?: string;
  /** The struct that declares it. */
  owner: Entries;
  typeset: Entries;
  outcomes(): Outcome[];
}

/** One set of fields that a struct can have. */
export type Variant = Field[];

export class Structs {
  private readonly known = new Map<Yields, Variant[]>();

  constructor(private readonly outcomes: Outcomes) {}

  /** The sets of fields that a value can have: one for a struct, and none for what is not a struct. */
  variants(value: Yields): Variant[] {
    if (!this.known.has(value)) {
      this.known.set(value, []);
      this.known.set(value, this.find(value));
    }
    return this.known.get(value)!;
  }

  /** What the field `name` of these values can come to, or nothing if none of them is known to have it. */
  field(values: Outcome[], name: string): Outcome[] | undefined {
    const fields = this.outcomes
      .followed(values)
      .filter(isYields)
      .flatMap((value) => this.variants(value))
      .map((variant) => variant.find((field) => field.name === name));
    if (!fields.some(Boolean)) return undefined;
    return [...new Set(fields.flatMap((field) => field?.outcomes() ?? ['nothing' as const]))];
  }

  private find(value: Yields): Variant[] {
    const { descriptor } = value;
    const context = { ...value.context, struct: value, current: undefined };
    if (Array.isArray(descriptor) && descriptor[0] === 'extend') {
      const parts = descriptor.slice(1).map((part) => this.part(this.outcomes.of(part, context)));
      return parts.reduce(joined, [[]]);
    }
    const owner = Array.isArray(descriptor) && descriptor[0] === 'object' ? descriptor[1] : descriptor;
    if (!isRecord(owner)) return [];
    return [
      Object.entries(owner).map(([name, field]) => ({
        name,
        owner,
        typeset: this.outcomes.typesetOf(context),
        doc: docOf(field),
        outcomes: once(() => this.outcomes.of(field, context)),
      })),
    ];
  }

  /** The fields of a part that may be missing are optional. */
  private part(outcomes: Outcome[]): Variant[] {
    const all = this.outcomes.followed(outcomes);
    const variants = all.filter(isYields).flatMap((value) => this.variants(value));
    if (variants.length === 0) return [[]];
    if (!all.includes('nothing')) return variants;
    return variants.map((fields) =>
      fields.map((field) => ({ ...field, outcomes: once(() => [...field.outcomes(), 'nothing']) })),
    );
  }
}

/** A computed field that depends on itself is `unknown`. */
function once(find: () => Outcome[]): () => Outcome[] {
  let found: Outcome[] | undefined;
  return () => {
    if (!found) {
      found = [UNKNOWN];
      found = find();
    }
    return found;
  };
}

function joined(before: Variant[], after: Variant[]): Variant[] {
  if (before.length * after.length > MAX_VARIANTS) {
    throw new TypesetError(`an extend has more than ${MAX_VARIANTS} sets of fields, too many to declare`);
  }
  return before.flatMap((first) =>
    after.map((second) => {
      const fields = new Map(first.map((field) => [field.name, field]));
      for (const field of second) fields.set(field.name, overriding(field, fields.get(field.name)));
      return [...fields.values()];
    }),
  );
}

/** Where a later field of the same name yields nothing, the earlier one shows. */
function overriding(field: Field, earlier?: Field): Field {
  if (!earlier) return field;
  const outcomes = () =>
    field.outcomes().flatMap((outcome) => (outcome === 'nothing' ? earlier.outcomes() : [outcome]));
  return { ...field, outcomes: once(outcomes) };
}
