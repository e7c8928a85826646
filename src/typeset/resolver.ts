import { describe, expected, suggest, TypesetError } from '../errors.js';
import { BIT_ORDERS, type BitOrder } from '../view/cursor.js';
import { unknownEncoding } from '../view/strings.js';
import { findEncoding, type Encoding } from '../view/text/index.js';
import type { View } from '../view/view.js';
import { Arguments, type Kind } from './arguments.js';
import { handleOf, nodeFor, nodeOf } from './custom.js';
import { isRecord, isTypeset, ROOT, withoutDoc, type Fields, type Steps, type Typeset } from './descriptor.js';
import type { Expression } from './expression.js';
import { Names } from './names.js';
import type { Node } from './node.js';
import { NOTHING } from './nothing.js';
import { Application, Recursion } from './references.js';
import { isStackOverflow, type Specializer } from './run.js';
import { Type } from './type.js';

/** The type passed for a parameter, with the type parameters in force where it was passed. */
export interface Binding {
  node: Node;
  descriptor: unknown;
  bindings?: Bindings;
}

export type Bindings = ReadonlyMap<string, Binding>;

/** Where a descriptor stands, and the type parameters in force there. */
export interface Place {
  steps: Steps;
  bindings?: Bindings;
  /** Set where one typeset names an entry of another: the resolver of the arguments. */
  caller?: Resolver;
}

/** A struct's field or an array's item; one of the types that a condition picks from; what `at` points to; or what is `lazy`. */
export type Role = 'member' | 'branch' | 'target' | 'lazy';

/** Wraps nodes to watch them run. A typeset is resolved apart for that, so plain reading pays nothing. */
export type Observer = (node: Node, descriptor: unknown, role: Role, bindings?: Bindings, typeset?: Typeset) => Node;

/** Type arguments that grow with each recursive use would otherwise be expanded for ever. */
const MOST_INSTANCES = 10_000;

const SETTINGS = ['all', 'littleEndian', 'bitOrder', 'encoding', 'mimeType', 'imports'];

interface Memo<Key> {
  get(key: Key): Node | undefined;
  set(key: Key, node: Node): unknown;
  delete(key: Key): unknown;
}

/** While a descriptor is being resolved: what is left to do at the end, and how to forget it if it is faulty. */
interface Work {
  expressions: Expression[];
  /** The types that have to provide all the names that they use. */
  isolated: Node[];
  undo: (() => void)[];
}

/** What the resolvers of a typeset and of those inside it have in common. */
interface Shared {
  resolvers: Map<unknown, Resolver>;
  work?: Work;
  bindingsUsed: number;
}

/** Turns the descriptors of one typeset into nodes, each once. */
export class Resolver {
  readonly names: Names;
  readonly imports: Fields;
  readonly encoding: Encoding;
  readonly littleEndian: boolean | undefined;
  readonly bitOrder: BitOrder | undefined;
  /** That of `names`, as of the last expression that was resolved. */
  revision = 0;
  /** How much it has been used, and its generated code once that is enough. */
  bytesHandled = 0;
  specializer: Specializer | undefined = undefined;

  readonly #named = new Map<string, Node>();
  readonly #inline = new WeakMap<object, Node>();
  readonly #instances = new Map<string, Node>();
  readonly #ids = new WeakMap<object, number>();
  #root: Node | undefined;
  #nextId = 0;
  readonly #shared: Shared;

  constructor(
    readonly typeset: Typeset,
    readonly kinds: ReadonlyMap<string, Kind>,
    readonly observe: Observer = (node) => node,
    /** The user's `options.encoding`. */
    readonly legacyLabel?: string,
    /** For a typeset inside another: that one's resolver, and where this one stands in the outermost. */
    readonly outer?: Resolver,
    readonly origin: Steps = [],
  ) {
    this.names = outer?.names ?? new Names();
    this.#shared = outer ? outer.#shared : { resolvers: new Map(), bindingsUsed: 0 };
    if (legacyLabel !== undefined && !findEncoding(legacyLabel))
      throw new TypeError(`options.encoding: ${unknownEncoding(String(legacyLabel))}`);
    if (!isRecord(typeset)) throw new TypesetError(expected('a typeset, which is an object', typeset), origin);
    for (const key of Object.keys(typeset)) {
      const [, name] = /^jbinary\.(.*)/i.exec(key) ?? [];
      if (!name || SETTINGS.some((setting) => key === `jBinary.${setting}`)) continue;
      // Other programs keep settings of their own under this prefix.
      if (SETTINGS.includes(name) || suggest(name, SETTINGS)) {
        const known = SETTINGS.map((setting) => `jBinary.${setting}`);
        fail(`unknown setting ${describe(key)}${suggest(key, known)}`, [...origin, key]);
      }
    }
    const label = this.#setting<string>('encoding', 'a name', (value) => typeof value === 'string') ?? 'binary';
    this.encoding = findEncoding(label) ?? fail(unknownEncoding(label), [...origin, 'jBinary.encoding']);
    this.littleEndian = this.#setting('littleEndian', 'true or false', (value) => typeof value === 'boolean');
    this.bitOrder = this.#setting('bitOrder', BIT_ORDERS.join(', '), (value) => BIT_ORDERS.includes(value as BitOrder));
    this.imports = this.#setting('imports', 'typesets by name', isRecord) ?? {};
    this.#shared.resolvers.set(typeset, this);
  }

  /** The node of a descriptor, with all that it can reach resolved and checked. */
  resolve(descriptor: unknown): Node {
    if (descriptor === ROOT && this.#root) return this.#root;
    if (this.#shared.work) return this.build(descriptor, { steps: [] });
    const node = this.#resolveWhole(descriptor);
    if (descriptor === ROOT) this.#root = node;
    return node;
  }

  #resolveWhole(descriptor: unknown): Node {
    const known = typeof descriptor === 'string' ? this.#named.get(descriptor) : this.#known(descriptor);
    if (known) return known;
    const work: Work = (this.#shared.work = { expressions: [], isolated: [], undo: [] });
    try {
      const node = this.build(descriptor, { steps: [] });
      for (const expression of work.expressions) expression.prepare();
      if (work.expressions.some(({ syntax }) => syntax && syntax.kind !== 'literal')) {
        this.names.followFormulas();
        this.revision = this.names.revision;
      }
      // Other types may be read inside a context that the caller provides.
      if (descriptor === ROOT) this.isolate(node);
      for (const root of new Set(work.isolated)) this.names.check(root);
      return node;
    } catch (error) {
      work.undo.forEach((undo) => undo());
      throw isStackOverflow(error) ? new TypesetError('the types are nested too deeply') : error;
    } finally {
      this.#shared.work = undefined;
    }
  }

  /** The resolver of a typeset that stands inside this one. */
  inner(typeset: unknown, origin: Steps): Resolver {
    const known = this.#shared.resolvers.get(typeset);
    return known ?? new Resolver(typeset as Typeset, this.kinds, this.observe, this.legacyLabel, this, origin);
  }

  /** Has it checked that `root` uses no field of a struct around it. */
  isolate(root: Node): void {
    this.#shared.work!.isolated.push(root);
  }

  /** Gives a view the byte and bit order that the typeset states. */
  order(view: View): View {
    view.littleEndian = this.littleEndian ?? view.littleEndian;
    view.bitOrder = this.bitOrder ?? view.bitOrder;
    return view;
  }

  register(expression: Expression): Expression {
    this.#shared.work!.expressions.push(expression);
    return expression;
  }

  /** One step of `resolve`, for kinds to call through their `Arguments`. */
  build(descriptor: unknown, place: Place): Node {
    if (typeof descriptor === 'string') return this.#apply(descriptor, [], place);
    if (descriptor === null) return NOTHING;
    if (typeof descriptor === 'number') return this.#builtIn('bitfield', [descriptor], place, true);
    if (typeof descriptor === 'function') return this.#builtIn('value', [descriptor], place, true);
    if (typeof descriptor !== 'object' || ArrayBuffer.isView(descriptor))
      fail(expected('a type', descriptor), place.steps);
    const known = nodeOf(descriptor);
    if (known) return known;
    const bindingsUsed = this.#shared.bindingsUsed;
    const make = () => {
      if (Array.isArray(descriptor)) return this.#apply(descriptor[0], descriptor.slice(1), place);
      if (descriptor instanceof Type) return this.#custom(descriptor, [], place);
      return this.#builtIn(isTypeset(descriptor) ? 'import' : 'object', [descriptor], place, true);
    };
    // Under type parameters the same descriptor may mean something else next time, even before this one is done.
    if (!place.bindings) return this.#once(this.#inline, descriptor, place.steps, make);
    const node = this.#inline.get(descriptor) ?? make();
    if (bindingsUsed === this.#shared.bindingsUsed) this.#remember(this.#inline, descriptor, node);
    return node;
  }

  #known(descriptor: unknown): Node | undefined {
    return typeof descriptor === 'object' && descriptor
      ? (nodeOf(descriptor) ?? this.#inline.get(descriptor))
      : undefined;
  }

  #apply(head: unknown, args: unknown[], place: Place): Node {
    if (head instanceof Type) return this.#custom(head, args, place);
    if (typeof head !== 'string') fail(expected('the name of a type', head), [...place.steps, 0]);
    const bound = place.caller ? undefined : place.bindings?.get(head);
    if (bound) {
      this.#shared.bindingsUsed++;
      new Arguments(this, head, args, place).finish();
      return bound.node;
    }
    const entry = this.#entry(head);
    // An entry such as `string0: ['string0', null, 'utf8']` builds on the built-in that it hides.
    const home = [...this.origin, head];
    const isOwnBase = place.steps.length === home.length && place.steps.at(-1) === head && this.kinds.has(head);
    if (entry === undefined || isOwnBase) {
      if (args.length > 0 || isOwnBase) return this.#builtIn(head, args, place);
      return this.#once(this.#named, head, place.steps, () => this.#builtIn(head, args, place));
    }
    const bare = withoutDoc(entry);
    if (Array.isArray(bare) && bare[0] === 'define') return this.#instantiate(head, bare, args, place);
    if (args.length > 0) {
      if (bare instanceof Type) return this.#custom(bare, args, place);
      if (bare === head) return this.#builtIn(head, args, place);
      if (typeof bare === 'string') return this.#apply(bare, args, place);
      new Arguments(this, head, args, place).finish();
    }
    return this.#once(this.#named, head, home, () => this.build(entry, { steps: home }));
  }

  /** Entries may be inherited, as those of jBinary's typesets are, but not from `Object.prototype`. */
  #entry(name: string): unknown {
    const entry = name in Object.prototype && !Object.hasOwn(this.typeset, name) ? undefined : this.typeset[name];
    // A typeset that is a CommonJS module has itself as its `default`, which is no type.
    return entry === this.typeset ? undefined : entry;
  }

  #builtIn(name: string, values: unknown[], place: Place, isShorthand = false): Node {
    const kind = this.kinds.get(name);
    if (!kind) {
      const known = [...Object.keys(this.typeset), ...(place.bindings?.keys() ?? []), ...this.kinds.keys()];
      const reason = name === ROOT ? `the typeset has no "${ROOT}"` : `unknown type ${describe(name)}`;
      fail(reason + suggest(name, known), place.steps);
    }
    const args = new Arguments(this, name, values, place, isShorthand);
    const node = kind(args);
    args.finish();
    return node;
  }

  #custom(type: Type, args: unknown[], place: Place): Node {
    this.names.hasCustomTypes = true;
    const getType = (descriptor: unknown, typeArgs?: readonly unknown[]) => {
      const applied = typeArgs ? [descriptor, ...typeArgs] : descriptor;
      return handleOf(this.#shared.work ? this.build(applied, place) : this.resolve(applied));
    };
    return nodeOf(type) ?? nodeFor(type.inherit(args, getType));
  }

  /** Type arguments are substituted now, once for each set of them; value arguments are evaluated on each use. */
  #instantiate(name: string, definition: unknown[], values: unknown[], place: Place): Node {
    const home = [...this.origin, name];
    const parts = new Arguments(this, 'define', definition.slice(1), { steps: home });
    const isNames = (list: unknown) => Array.isArray(list) && list.every((param) => param && typeof param === 'string');
    const params = parts.take<string[]>('a list of parameter names', isNames);
    const body = parts.take('a type');
    parts.finish();

    const args = new Arguments(place.caller ?? this, name, values, { ...place, caller: undefined });
    const bindings = new Map<string, Binding>();
    const valueArgs = new Map<string, Expression>();
    for (const param of params) {
      if (/^\p{Lu}/u.test(param)) {
        const descriptor = args.take(`a type for ${describe(param)}`);
        const binding = { node: args.resolve(descriptor, []), descriptor, bindings: place.bindings };
        bindings.set(param, place.bindings?.get(descriptor as string) ?? binding);
      } else {
        valueArgs.set(param, args.expression(`a value for ${describe(param)}`));
        this.names.declare(param).formulas.push(valueArgs.get(param)!);
      }
    }
    args.finish();

    if (this.#instances.size > MOST_INSTANCES) fail(`${describe(name)} expands without end`, place.steps);
    // An alias has the node of the type that it names, but an observer tells the two apart.
    const ids = [...bindings.values()].map(({ node, descriptor }) => [this.#idOf(node), this.#idOf(descriptor)]);
    const key = JSON.stringify([name, ids]);
    const bindingsUsed = this.#shared.bindingsUsed;
    const inner = { steps: [...home, 2], bindings: bindings.size ? bindings : undefined };
    const node = this.#once(this.#instances, key, home, () => this.build(body, inner));
    this.#shared.bindingsUsed = bindingsUsed;
    return valueArgs.size ? new Application(node, valueArgs) : node;
  }

  #idOf(thing: unknown): unknown {
    if (typeof thing !== 'object' || !thing) return thing;
    if (!this.#ids.has(thing)) this.#ids.set(thing, this.#nextId++);
    return this.#ids.get(thing);
  }

  /** Makes a node once. A use of it while it is being made gets a `Recursion`. */
  #once<Key>(memo: Memo<Key>, key: Key, steps: Steps, make: () => Node): Node {
    const known = memo.get(key);
    if (known) return known;
    const recursion = this.#remember(memo, key, new Recursion());
    const node = make();
    if (node === recursion) fail('this type is only an alias of itself', steps);
    recursion.bind(node);
    memo.set(key, node);
    return node;
  }

  #remember<Key, Made extends Node>(memo: Memo<Key>, key: Key, node: Made): Made {
    memo.set(key, node);
    this.#shared.work!.undo.push(() => memo.delete(key));
    return node;
  }

  #setting<Value>(name: string, what: string, test: (value: unknown) => boolean): Value | undefined {
    const value = this.typeset[`jBinary.${name}`] ?? undefined;
    if (value !== undefined && !test(value)) fail(expected(what, value), [...this.origin, `jBinary.${name}`]);
    return value as Value | undefined;
  }
}

function fail(reason: string, steps: Steps): never {
  throw new TypesetError(reason, steps);
}
