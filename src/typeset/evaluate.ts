import { describe, expected, invalidData, suggest, TypesetError } from '../errors.js';
import { functions, lengthOf } from '../expression/functions.js';
import { binaryOperators, isTruthy, unaryOperators } from '../expression/operators.js';
import { parse } from '../expression/parser.js';
import { isConstant, isMeasure, type Syntax } from '../expression/syntax.js';
import { isList } from '../view/typed-arrays.js';
import type { View } from '../view/view.js';
import { isAbsent, isRecord, setOwn, type Fields } from './descriptor.js';
import type { Expression } from './expression.js';
import { ANY_NAME, type Names } from './names.js';
import type { Scope, Span } from './scope.js';

/** `item` is what `_` means. */
export type Evaluator = (scope: Scope, view: View, item?: unknown) => unknown;

export type SpanFinder = (scope: Scope, view: View, item?: unknown) => Span | undefined;
type ScopeFinder = (scope: Scope, view: View, item?: unknown) => Scope | undefined;
type Member = Extract<Syntax, { kind: 'member' }>;
type Call = Extract<Syntax, { kind: 'call' }>;

/** The value of `_io`. Its view is private, so that no expression and no copy of a result reaches it. */
export class Io {
  readonly #view: View;

  constructor(view: View) {
    this.#view = view;
  }

  static viewOf(io: unknown): View {
    if (io instanceof Io) return io.#view;
    throw invalidData(expected('an _io', io));
  }
}

const IO_FIELDS = new Map<unknown, (view: View) => unknown>([
  ['pos', (view) => view.tell()],
  ['size', (view) => view.byteLength],
  ['eof', (view) => view.isEof],
]);

const RELATIVES = new Map<unknown, (scope: Scope) => Scope | undefined>([
  ['_this', (scope) => scope.struct],
  ['_parent', (scope) => scope.parentStruct],
  ['_root', (scope) => scope.root],
]);

const SPECIAL_NAMES = new Map<string, Evaluator>([
  ['_', (_scope, _view, item) => item],
  ['_index', (scope) => scope.index],
  ['_previous', (scope) => scope.items?.[scope.index! - 1 - (scope.items.dropped ?? 0)]],
  ['_given', (scope) => scope.struct?.given],
  ['_io', (_scope, view) => new Io(view)],
]);

export const isSpecialName = (name: string): boolean => SPECIAL_NAMES.has(name) || RELATIVES.has(name);

/** The `b` of `a.b`, or the name itself. */
export function lastName(syntax: Syntax): string | undefined {
  if (syntax.kind === 'name') return syntax.name;
  const key = syntax.kind === 'member' && syntax.key.kind === 'literal' && syntax.key.value;
  return typeof key === 'string' ? key : undefined;
}

/** The field that a `sizeof` or `offsetof` names. In quotes it is a field's exact name, or else a path. */
export function measured({ args }: Call, names: Names): Syntax | undefined {
  const [target] = args;
  if (args.length !== 1) return undefined;
  if (target.kind !== 'literal' || typeof target.value !== 'string') return target;
  const name = target.value;
  return name.includes('.') && !names.isDeclared(name) ? parse(name) : { kind: 'name', name };
}

/** The field that a value is, or is an item of. */
function fieldHolding(syntax: Syntax): string {
  const name = lastName(syntax);
  if (name !== undefined) return isSpecialName(name) ? ANY_NAME : name;
  return syntax.kind === 'member' ? fieldHolding(syntax.object) : ANY_NAME;
}

const dataOnly = (value: unknown): unknown => (typeof value === 'function' ? undefined : value);

/** Own data alone: nothing inherited, no function, and nothing of a sub-binary. */
export function memberOf(object: unknown, key: unknown, scope?: Scope): unknown {
  if (typeof key === 'bigint') key = Number.isSafeInteger(Number(key)) ? Number(key) : String(key);
  if (typeof object === 'string' || isList(object)) {
    return key === 'length' ? object.length : typeof key === 'number' ? dataOnly(object[key]) : undefined;
  }
  if (object instanceof Io) return IO_FIELDS.get(key)?.(Io.viewOf(object));
  if (!isRecord(object) || typeof object.toBytes === 'function' || typeof key === 'object') return undefined;
  const name = String(key);
  const isHeld = Object.hasOwn(object, name) || scope?.scopeOf(object)?.holds(name);
  return isHeld ? dataOnly(object[name]) : scope?.itemsSoFar(name, object);
}

/** Turns syntax into closures, noting on the way which names it uses. */
export function toEvaluator(root: Syntax, owner: Expression, observes: (reference: Syntax) => boolean): Evaluator {
  const { names } = owner;
  /** What stands before the dot of a named field. */
  const holders = new Set<Syntax>();

  function compile(syntax: Syntax): Evaluator {
    switch (syntax.kind) {
      case 'literal':
        return () => syntax.value;
      case 'name':
      case 'member':
        return reference(syntax);
      case 'call':
        return isMeasure(syntax) ? measure(syntax) : call(syntax);
      case 'unary': {
        const [apply, only] = [unaryOperators[syntax.operator], operand(syntax.operand)];
        return (scope, view, item) => apply(only(scope, view, item));
      }
      case 'binary': {
        const [apply, left, right] = [binaryOperators[syntax.operator], operand(syntax.left), operand(syntax.right)];
        return (scope, view, item) => charged(scope, apply(left(scope, view, item), right(scope, view, item)));
      }
      case 'logical': {
        const [{ operator }, left, right] = [syntax, compile(syntax.left), compile(syntax.right)];
        return (scope, view, item) => {
          const first = left(scope, view, item);
          const decides = operator === '??' ? !isAbsent(first) : isTruthy(first) === (operator === '||');
          return decides ? first : right(scope, view, item);
        };
      }
      case 'conditional': {
        const [test, then, otherwise] = [syntax.test, syntax.then, syntax.otherwise].map(compile);
        return (scope, view, item) => (isTruthy(test(scope, view, item)) ? then : otherwise)(scope, view, item);
      }
      case 'array': {
        const items = syntax.items.map(compile);
        return (scope, view, item) =>
          charged(
            scope,
            items.map((evaluate) => evaluate(scope, view, item)),
          );
      }
      case 'object': {
        const entries = syntax.entries.map(([key, value]) => [key, compile(value)] as const);
        return (scope, view, item) => {
          const object: Fields = {};
          for (const [key, evaluate] of entries) setOwn(object, key, evaluate(scope, view, item));
          return object;
        };
      }
    }
  }

  /** A constant that is only looked at, such as a table, is built once. One that may end up in a result is not. */
  function operand(syntax: Syntax): Evaluator {
    const evaluate = compile(syntax);
    if (syntax.kind === 'literal' || !isConstant(syntax)) return evaluate;
    let value: unknown;
    return (scope, view) => (value ??= evaluate(scope, view));
  }

  function reference(syntax: Extract<Syntax, { kind: 'name' | 'member' }>): Evaluator {
    const name = lastName(syntax);
    if (RELATIVES.has(name)) {
      names.passesStructs ||= root === owner.syntax && !holders.has(syntax);
      const find = scopeFinder(syntax);
      return (scope, view, item) => find(scope, view, item)?.values;
    }
    if (name !== undefined && observes(syntax)) names.use(name).observed = true;
    return syntax.kind === 'member' ? member(syntax, name) : (SPECIAL_NAMES.get(syntax.name) ?? field(syntax.name));
  }

  function field(name: string): Evaluator {
    owner.freeNames.push(name);
    return (scope) => {
      const found = scope.find(name);
      if (!found && !names.isDeclared(name)) throw names.unknown(name, owner);
      return found ? dataOnly(found.values![name]) : scope.itemsSoFar(name);
    };
  }

  function member(syntax: Member, name: string | undefined): Evaluator {
    if (name === '_given') {
      const find = scopeFinder(syntax.object);
      return (scope, view, item) => find(scope, view, item)?.given;
    }
    if (name === '_io') {
      const find = scopeFinder(syntax.object);
      const ofRoot = lastName(syntax.object) === '_root';
      return (scope, view, item) => {
        const found = find(scope, view, item);
        return found && new Io(ofRoot ? found.closest((top) => !top.parent || top.notes?.isRoot)!.view : found.view);
      };
    }
    if (name !== undefined) holders.add(syntax.object);
    const holder = lastName(syntax.object);
    if (holder !== undefined && name !== undefined && !isSpecialName(holder)) owner.members.push([holder, name]);
    if (name !== undefined) names.use(name).member = true;
    owner.asksForEnd ||= holder === '_io' && name === 'eof';
    owner.asksForSize ||= holder === '_io' && name === 'size';
    if (holder === '_io' && name !== undefined && !IO_FIELDS.has(name)) {
      throw new TypesetError(`_io has pos, size and eof, but no ${describe(name)}`);
    }
    const [object, key] = [operand(syntax.object), compile(syntax.key)];
    return (scope, view, item) => memberOf(object(scope, view, item), key(scope, view, item), scope);
  }

  /** Finds the scope of the struct that `syntax` gives. */
  function scopeFinder(syntax: Syntax): ScopeFinder {
    const relative = RELATIVES.get(lastName(syntax));
    if (relative && syntax.kind !== 'member') return relative;
    if (relative && syntax.kind === 'member') {
      const find = scopeFinder(syntax.object);
      return (scope, view, item) => {
        const found = find(scope, view, item);
        return found && relative(found);
      };
    }
    names.keepsScopes = true;
    names.holders.add(fieldHolding(syntax));
    const evaluate = compile(syntax);
    return (scope, view, item) => scope.scopeOf(evaluate(scope, view, item));
  }

  function measure(syntax: Call): Evaluator {
    const { name: measure } = syntax;
    const target = measured(syntax, names);
    const name = target && lastName(target);
    if (!target || name === undefined) throw new TypesetError(`${measure} takes one field`);
    names.use(name).measured = names.hasMeasures = true;
    owner.measures.push(name);
    if (target.kind !== 'member') owner.freeNames.push(name);
    const find: ScopeFinder = target.kind === 'member' ? scopeFinder(target.object) : (scope) => scope;
    const findSpan: SpanFinder = (scope, view, item) => find(scope, view, item)?.spanOf(name);
    if (syntax === root) owner.findSpan = findSpan;
    return (scope, view, item) => {
      const span = findSpan(scope, view, item);
      if (measure === 'sizeof') return span ? Math.ceil(span.to / 8) - Math.floor(span.from / 8) : 0;
      return span && span.view.offsetOf(Math.floor(span.from / 8));
    };
  }

  function call({ name, args }: Call): Evaluator {
    const builtIn = functions.get(name);
    if (!builtIn) {
      throw new TypesetError(
        `unknown function ${describe(name)}${suggest(name, [...functions.keys(), 'sizeof', 'offsetof'])}`,
      );
    }
    const [least, most] = builtIn.arity;
    if (args.length < least || args.length > most)
      throw new TypesetError(`${name} cannot take ${args.length} arguments`);
    const evaluators = args.map(compile);
    return (scope, view, item) => {
      const values = evaluators.map((evaluate) => evaluate(scope, view, item));
      const result = builtIn.call(...values);
      scope.run.spend(builtIn.effort(result, values) >> 4);
      return result;
    };
  }

  return compile(root);
}

/** Long strings and lists take time to make or to go through, which counts against the limit on work. */
function charged(scope: Scope, value: unknown): unknown {
  if (typeof value === 'string' || typeof value === 'object') scope.run.spend(lengthOf(value) >> 4);
  return value;
}
