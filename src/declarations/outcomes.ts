// What a descriptor can come to, without looking inside structs or arrays. It mirrors src/types/outcome.ts.
import { CONDITIONS, EMPTY, SELF_WRITING, WRAPPERS } from '../types/kinds.js';
import { outcomesOfExpression } from './expressions.js';
import { isRecord, isTypeset, ROOT, withoutDoc } from '../typeset/descriptor.js';
import { IMPORTS } from '../typeset/imports.js';
import {
  type Context,
  type Declaration,
  type Entries,
  Evaluated,
  isDeclaration,
  isOneOf,
  isSwitch,
  isTypeParameter,
  isYields,
  parametersOf,
  lookUp,
  type Module,
  type Outcome,
  stated,
  UNKNOWN,
} from './model.js';
import { Namesakes } from './namesakes.js';
import { Structs } from './structs.js';

/** A `define` that calls itself with ever larger types would never end, so deeper ones are `unknown`. */
const MAX_NESTED_DEFINES = 6;

export class Outcomes {
  /** Every declaration that has been referred to so far, by a key that tells its type arguments apart. */
  private readonly declarations = new Map<string, Declaration>();
  readonly structs: Structs = new Structs(this);
  private readonly bodies = new Map<Declaration, Outcome[]>();
  private readonly namesakes = new Map<Entries, Namesakes>();
  private readonly ids = new Map<unknown, number>();

  constructor(readonly typeset: Entries) {}

  /** The outcomes of a descriptor. The typeset's own names stay references. */
  of(descriptor: unknown, context: Context): Outcome[] {
    if (descriptor === null || descriptor === undefined) return ['nothing'];
    if (descriptor instanceof Evaluated) return descriptor.outcomes;
    if (typeof descriptor === 'string') return this.named([descriptor], context);
    if (Array.isArray(descriptor))
      return typeof descriptor[0] === 'string' ? this.named(descriptor, context) : [UNKNOWN];
    if (isTypeset(descriptor)) return this.imported(descriptor, undefined, context);
    return typeof descriptor === 'number' || isRecord(descriptor) ? [{ descriptor, context }] : [UNKNOWN];
  }

  typesetOf({ module }: Context): Entries {
    return module?.typeset ?? this.typeset;
  }

  /** What the fields and parameters of this name, anywhere in the typeset, can come to. */
  namesakesOf(name: string, context: Context): Outcome[] | undefined {
    const typeset = this.typesetOf(context);
    if (!this.namesakes.has(typeset)) this.namesakes.set(typeset, new Namesakes(this, context.module));
    return this.namesakes.get(typeset)!.of(name);
  }

  body(declaration: Declaration): Outcome[] {
    if (!this.bodies.has(declaration)) {
      // An expression may ask for the body that it is part of.
      this.bodies.set(declaration, []);
      this.bodies.set(declaration, this.of(declaration.descriptor, declaration.context));
    }
    return this.bodies.get(declaration)!;
  }

  /** The outcomes, along with those of every declaration that they refer to. */
  followed(outcomes: Outcome[]): Outcome[] {
    const all = new Set(outcomes);
    for (const outcome of all) {
      if (isDeclaration(outcome)) for (const next of this.body(outcome)) all.add(next);
    }
    return [...all];
  }

  /** The outcomes with each `switch` left as it is. Only the names that lead to one are followed. */
  shallow(descriptor: unknown, context: Context, seen: Outcome[] = []): Outcome[] {
    return this.of(descriptor, { ...context, isShallow: true }).flatMap((outcome) => {
      if (isYields(outcome)) return { ...outcome, context: { ...outcome.context, isShallow: false } };
      if (!isDeclaration(outcome) || seen.includes(outcome)) return outcome;
      const body = this.shallow(outcome.descriptor, outcome.context, [...seen, outcome]);
      return body.some(isSwitch) ? body : outcome;
    });
  }

  hasValue(outcomes: Outcome[]): boolean {
    return this.followed(outcomes).some((one) => typeof one === 'object' && !isDeclaration(one));
  }

  /** A declaration of its own for a descriptor that has no name. */
  hoist(descriptor: unknown, context: Context): Declaration {
    return this.declare(`${this.id(descriptor)} ${this.id(context.bindings)}`, { label: 'Part', descriptor, context });
  }

  private declare(key: string, declaration: Declaration): Declaration {
    if (!this.declarations.has(key)) this.declarations.set(key, declaration);
    return this.declarations.get(key)!;
  }

  private id(thing: unknown): number {
    if (!this.ids.has(thing)) this.ids.set(thing, this.ids.size);
    return this.ids.get(thing)!;
  }

  private named(call: unknown[], context: Context, aliases: string[] = []): Outcome[] {
    const [name, ...args] = call as [string, ...unknown[]];
    const bound = context.bindings?.get(name);
    if (bound) return this.of(bound.descriptor, bound.context);
    const entry = withoutDoc(lookUp(this.typesetOf(context), name));
    // In `string0: ['string0', null, 'utf8']` the second one is the built-in.
    if (entry === undefined || entry === name || entry === call) {
      return [...this.builtIn(call, context), ...(isOneOf(SELF_WRITING, name) ? (['filled'] as const) : [])];
    }
    if (typeof entry !== 'string' || args.length === 0) return [this.entry(name, args, context)];
    return aliases.includes(name) ? [UNKNOWN] : this.named([entry, ...args], context, [...aliases, name]);
  }

  /** An entry is declared once for each set of type arguments that it is used with. */
  private entry(name: string, args: unknown[], caller: Context): Outcome {
    const { module } = caller;
    const entry = this.typesetOf(caller)[name];
    const parameters = parametersOf(entry);
    const bindings = new Map(
      (parameters ?? []).flatMap((parameter, i) => {
        if (!isTypeParameter(parameter)) return [];
        const context = { bindings: caller.bindings, depth: caller.depth, module };
        return [[parameter, caller.bindings?.get(args[i] as string) ?? { descriptor: args[i], context }] as const];
      }),
    );
    const bound = [...bindings.values()];
    const depth = Math.max(0, ...bound.map(({ context }) => (context.depth ?? 0) + 1));
    if (depth > MAX_NESTED_DEFINES) return UNKNOWN;

    const ids = bound.map(({ descriptor, context }) => [this.id(descriptor), this.id(context.bindings)]);
    const label = module ? `${module.name} ${name === ROOT ? 'root' : name}` : name;
    const words = bound.map(({ descriptor }) => descriptor).filter((word) => typeof word === 'string');
    return this.declare(JSON.stringify([name, this.id(this.typesetOf(caller)), ...ids]), {
      label: words.length > 0 ? `${label} of ${words.join(' and ')}` : label,
      entry: name,
      descriptor: parameters ? (withoutDoc(entry) as unknown[])[2] : entry,
      context: bindings.size > 0 ? { bindings, depth, module } : { module },
    });
  }

  private imported(source: unknown, entry: unknown, { module: outer }: Context): Outcome[] {
    const find = (owner: Module | undefined): unknown =>
      lookUp(Object(this.typesetOf({ module: owner })[IMPORTS]), source) ?? (owner && find(owner.outer));
    const typeset = typeof source === 'string' ? find(outer) : source;
    if (!isRecord(typeset)) return [UNKNOWN];
    const name = typeof source === 'string' ? source.replace(/\.\w+$/, '') : 'inner';
    return this.of(entry ?? ROOT, { module: { name, typeset, outer } });
  }

  private builtIn(call: unknown[], context: Context): Outcome[] {
    const kind = call[0] as string;
    const anyOf = (descriptors: unknown[]) => descriptors.flatMap((descriptor) => this.of(descriptor, context));
    const position = lookUp(WRAPPERS, kind);

    if (kind === 'checksum' && isRecord(call[2]) && call[2].lenient) return anyOf([call[1], { incorrect: call[1] }]);
    if (position) return anyOf([call[position]]);
    if (isOneOf(EMPTY, kind)) return ['nothing'];
    if (kind === 'if' && /^_given($| && )/.test(`${call[1]}`)) return anyOf([call[3]]);
    if (isOneOf(CONDITIONS, kind)) return anyOf([call[2], call[3]]);
    if (kind === 'switch' && !context.isShallow) return anyOf([...Object.values(call[2] ?? {}), ...call.slice(3, 4)]);
    if (kind === 'import') return this.imported(call[1], call[2], context);
    if (kind === 'view') {
      const value = call[2] ? { [`${call[2]}`]: ['default', call[1]] } : ['default', call[1]];
      return anyOf([['extend', { [`${call[3]}`]: ['default', 'blob'] }, value]]);
    }
    if (kind === 'signals') {
      const fields = Object.entries(call[2] ?? {}).map(([name, signal]) => [name, Object(signal).type]);
      return anyOf([{ ...Object.fromEntries(fields), _rest: ['optional', 'blob'] }]);
    }
    if (kind === 'optional') return anyOf([call[1], null]);
    if (kind === 'padding') return [stated('bytes'), 'nothing'];
    if (kind === 'oneOf' || kind === 'ifLegacy') return anyOf(call.slice(1));
    if (kind === 'value') return call[2] ? anyOf([call[2]]) : this.argument(call[1], context);
    if (kind === 'convert') {
      const raw = this.of(call[1], { ...context, isShallow: false });
      const writesItself = this.followed(raw).some((outcome) => typeof outcome === 'string');
      return [
        ...(call[4] ? anyOf([call[4]]) : this.argument(call[2], { ...context, current: raw })),
        ...(writesItself ? (['filled'] as const) : []),
      ];
    }
    return [{ descriptor: call, context }];
  }

  private argument(argument: unknown, context: Context): Outcome[] {
    if (typeof argument === 'string') return outcomesOfExpression(argument, { ...context, isShallow: false }, this);
    return typeof argument === 'number' || typeof argument === 'boolean' ? [stated(typeof argument)] : [UNKNOWN];
  }
}
