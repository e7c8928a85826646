// The fields of structs, and of the structs that `extend` joins.
import { TypesetError } from '../errors.js';
import { CONDITIONS, WRAPPERS } from '../types/kinds.js';
import { isRecord } from '../typeset/descriptor.js';
import { type Assumed, assuming, assumptionsFor } from './keys.js';
import {
  type Context,
  docOf,
  type Entries,
  isOneOf,
  isYields,
  lookUp,
  NO_VALUE,
  type Outcome,
  type Yields,
} from './model.js';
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
  private readonly open = new Set<unknown>();

  constructor(private readonly outcomes: Outcomes) {}

  /** The sets of fields that a value can have: one for a struct, and none for what is not a struct. */
  variants(value: Yields): Variant[] {
    if (!this.known.has(value)) {
      this.known.set(value, []);
      this.known.set(value, this.find(value));
    }
    return this.known.get(value)!;
  }

  /** The same as they are read: a set for each case of each key, and with the absent fields of an `if` and its else. */
  variantsAsRead(value: Yields, assumed: Assumed = new Map()): Variant[] {
    const plain = this.variants(value);
    if (plain.length === 0 || this.open.has(value.descriptor)) return plain;
    this.open.add(value.descriptor);
    const variants = assumptionsFor(value, assumed, this.outcomes).flatMap((each) => this.find(value, each));
    this.open.delete(value.descriptor);
    return variants;
  }

  /** What the field `name` of these values can come to, or nothing if none of them is known to have it. */
  field(values: Outcome[], name: string): Outcome[] | undefined {
    const fields = this.outcomes
      .followed(values)
      .filter(isYields)
      .flatMap((value) => this.variants(asStruct(value)))
      .map((variant) => variant.find((field) => field.name === name));
    if (!fields.some(Boolean)) return undefined;
    return [...new Set(fields.flatMap((field) => field?.outcomes() ?? ['nothing' as const]))];
  }

  private find(value: Yields, assumed?: Assumed): Variant[] {
    const { descriptor } = value;
    const context = { ...value.context, struct: value, current: undefined };
    if (Array.isArray(descriptor) && descriptor[0] === 'extend') {
      const parts = descriptor
        .slice(1)
        .map((part) =>
          assumed ? this.partAsRead(part, context, assumed) : this.part(this.outcomes.of(part, context)),
        );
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
        outcomes: once(() =>
          assumed?.has(name) ? assumed.get(name)!.key : assuming(field, context, assumed, this.outcomes),
        ),
      })),
    ];
  }

  private partAsRead(part: unknown, context: Context, assumed: Assumed): Variant[] {
    const outcomes = assuming(part, context, assumed, this.outcomes);
    const all = this.outcomes.followed(outcomes);
    if (!all.some(isYields)) {
      // The case that is assumed has none of the fields.
      const fields = this.part(this.outcomes.of(part, context)).flat();
      return [this.absent(fields, all.includes('nothing'))];
    }
    const variants = this.part(outcomes, assumed);
    if (!isIfElse(part, this.outcomes.typesetOf(context))) return variants;
    const lacks = (fields: Variant) => variants.flat().filter(({ name }) => !fields.some((own) => own.name === name));
    return variants.map((fields) => [...fields, ...this.absent(lacks(fields), true)]);
  }

  /** Each of these fields once, as one that is there for other members of a union. */
  private absent(fields: Field[], isOptional: boolean): Variant {
    const outcomes = (): Outcome[] => (isOptional ? [NO_VALUE, 'nothing'] : [NO_VALUE]);
    const valued = fields.filter((field) => this.outcomes.hasValue(field.outcomes()));
    return [...new Map(valued.map((field) => [field.name, { ...field, doc: undefined, outcomes }])).values()];
  }

  /** The fields of a part that may be missing are optional. */
  private part(outcomes: Outcome[], assumed?: Assumed): Variant[] {
    const all = this.outcomes.followed(outcomes);
    const variants = all
      .filter(isYields)
      .flatMap((value) => (assumed ? this.variantsAsRead(value, assumed) : this.variants(value)));
    if (variants.length === 0) return [[]];
    const marks = all.filter((one) => typeof one === 'string');
    if (marks.length === 0) return variants;
    return variants.map((fields) =>
      fields.map((field) => ({ ...field, outcomes: once(() => [...field.outcomes(), ...marks]) })),
    );
  }
}

/** The kinds that yield an object have fields too, as far as an expression can tell. */
function asStruct(value: Yields): Yields {
  const [kind, first, second] = Array.isArray(value.descriptor) ? value.descriptor : [];
  const descriptor = lookUp<() => object>(
    {
      flags: () => ({
        ...Object.fromEntries(Object.keys(second ?? {}).map((name) => [name, 'bit'])),
        _rest: ['optional', 'uint32'],
      }),
      stored: () => ({ value: first, bytes: 'blob' }),
      pieces: () => ({ pieces: first, value: second }),
    },
    kind,
  )?.();
  return descriptor ? { ...value, descriptor } : value;
}

function isIfElse(part: unknown, typeset: Entries, seen: unknown[] = []): boolean {
  if (!Array.isArray(part))
    return (
      typeof part === 'string' && !seen.includes(part) && isIfElse(lookUp(typeset, part), typeset, [...seen, part])
    );
  const position = lookUp(WRAPPERS, part[0]);
  return position ? isIfElse(part[position], typeset, seen) : isOneOf(CONDITIONS, part[0]) && part.length === 4;
}

/** A computed field that depends on itself, as on the item before, gets no more from that than it has anyway. */
export function once(find: () => Outcome[]): () => Outcome[] {
  let found: Outcome[] | undefined;
  return () => {
    if (!found) {
      found = [];
      found = [...new Set(find())];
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
