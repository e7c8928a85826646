// Content that is read later has to see the fields around it as they were, and may only be copied while they stay so.
import { BinaryError } from '../errors.js';
import { isMeasure, operandsOf, type Syntax } from '../expression/syntax.js';
import { hasUserCode } from '../generate/survey.js';
import { At } from '../kinds/at.js';
import { Encoded } from '../kinds/codec.js';
import { Deferred } from '../kinds/deferred.js';
import { isSame } from '../kinds/peek.js';
import { Anchor, Pointer } from '../kinds/pointer.js';
import { setOwn, type Fields } from '../typeset/descriptor.js';
import { lastName, measured } from '../typeset/evaluate.js';
import type { Expression } from '../typeset/expression.js';
import { reach, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { isHolder } from './getters.js';
import { holds } from './holdings.js';
import { unreadOf } from './unread.js';

/** A name and the members after it. Of the value there, an expression needs all, its presence, or its place. */
interface Path {
  keys: string[];
  needs: 'value' | 'presence' | 'place';
}

/** What a property held. */
interface Fact {
  holder: Fields;
  key: string;
  value: unknown;
  /** Whether `value` is a struct of which only other facts tell. */
  isOnlyThere: boolean;
}

export type Surroundings = readonly Fact[];

/** More is not worth keeping: such content is read at once. */
const MOST_VALUES = 1000;
const RELATIVES = ['_this', '_parent', '_root'];
const OPAQUE: Path = { keys: [], needs: 'value' };

function pathsOf({ syntax, source, names }: Expression): Path[] {
  function visit(part: Syntax, needs: Path['needs'] = 'value'): Path[] {
    if (part.kind === 'call' && isMeasure(part)) return visit(measured(part, names)!, 'place');
    const keys: string[] = [];
    let base = part;
    for (let key; base.kind === 'member' && (key = lastName(base)) !== undefined; base = base.object) keys.unshift(key);
    if (base.kind === 'name') {
      keys.unshift(base.name);
      if (['_', '_io', '_given'].includes(keys[0]) || keys.includes('_given')) return [];
      while (RELATIVES.includes(keys[0])) keys.shift();
      return [keys.some((key) => key === '_io' || RELATIVES.includes(key)) ? OPAQUE : { keys, needs }];
    }
    const operands = operandsOf(base);
    const isTest = 'operator' in base && /^(!|[!=]==?)$/.test(base.operator);
    const withNull = operands.length === 1 || operands.some((other) => 'value' in other && other.value === null);
    const paths = operands.flatMap((operand) => visit(operand, isTest && withNull ? 'presence' : 'value'));
    return keys.includes('_io') ? [OPAQUE] : paths;
  }
  return syntax ? visit(syntax) : typeof source === 'function' ? [OPAQUE] : [];
}

const ownPaths = (node: Node): Path[] => (node instanceof Encoded ? node.args : node.expressions).flatMap(pathsOf);

/** These tie a window to places outside it. */
const reachesOut = holds(
  (node) => node instanceof Anchor || node instanceof Pointer || (node instanceof At && node.io),
);

/** Deferred fields look at their surroundings when they are used, in any file. */
function pathsIn(root: Node): Path[] {
  if (hasUserCode(root) || reachesOut(root)) return [OPAQUE];
  const paths = [...reach(root, (node) => !(node instanceof Deferred))].flatMap(ownPaths);
  return [...new Map(paths.map((path) => [`${path.needs} ${path.keys}`, path])).values()];
}

const knownPaths = [new WeakMap<Node, Path[]>(), new WeakMap<Node, Path[]>()];

/** The paths of each node on the way, and of all that the last one holds. Some may lead to fields inside. */
const pathsAlong = (nodes: readonly Node[]): Path[] =>
  nodes.flatMap((node, i) => {
    const isLast = i === nodes.length - 1;
    const known = knownPaths[+isLast];
    return known.get(node) ?? known.set(node, isLast ? pathsIn(node) : ownPaths(node)).get(node)!;
  });

/** What `nodes` may look at outside themselves; or nothing, if that cannot be told now. `own` are fields they add. */
export function surroundingsOf(nodes: readonly Node[], scope: Scope, own: readonly string[] = []): Fact[] | undefined {
  const facts: Fact[] = [];
  let room = MOST_VALUES;

  function copyOf(value: unknown): unknown {
    if (unreadOf(value) || (room -= ArrayBuffer.isView(value) ? value.byteLength / 16 : 1) < 0) return (room = -1);
    if (!isHolder(value)) return ArrayBuffer.isView(value) ? structuredClone(value) : value;
    if (Array.isArray(value)) return value.length > room ? (room = -1) : value.map(copyOf);
    return Object.fromEntries(Object.keys(value).map((key) => [key, copyOf(value[key])]));
  }

  function follow(holder: Fields, [key, ...rest]: string[], needs: Path['needs']): void {
    const value = Object.hasOwn(holder, key) ? holder[key] : undefined;
    const goesOn = rest.length > 0 && isHolder(value) && !Array.isArray(value);
    const isOnlyThere = goesOn || (rest.length === 0 && needs === 'presence' && typeof value === 'object');
    facts.push({ holder, key, value: isOnlyThere ? value : copyOf(value), isOnlyThere });
    if (goesOn) follow(value, rest, needs);
  }

  try {
    for (const { keys, needs } of pathsAlong(nodes)) {
      const [name] = keys;
      if (name === undefined) return undefined;
      if (name === '_index') follow({ [name]: scope.index }, keys, needs);
      else if (name === '_previous')
        follow((scope.items as never) ?? {}, [`${scope.index! - 1}`, ...keys.slice(1)], needs);
      else if (!own.includes(name)) {
        const isUnknown = ({ values, shape, isOpen, notes }: Scope) => {
          const isHeld = values && Object.hasOwn(values, name);
          if (needs === 'place' && (isHeld || notes?.spans?.has(name))) return true;
          if (isHeld) follow(values, keys, needs);
          return !isHeld && isOpen && shape!.declares(name);
        };
        if (scope.closest(isUnknown)) return undefined;
      }
    }
  } catch (error) {
    // A deferred field that it may never need is faulty.
    if (error instanceof BinaryError) return undefined;
    throw error;
  }
  return room < 0 ? undefined : facts;
}

export const agree = (a: Surroundings, b: Surroundings | undefined): boolean =>
  a.length === b?.length &&
  a.every(({ key, value, isOnlyThere }, i) =>
    isOnlyThere ? b[i].isOnlyThere : key === b[i].key && isSame(value, b[i].value, true),
  );

/** Runs `action` with any edits to the surroundings taken back. */
export function asTheyWere<Result>(surroundings: Surroundings, action: () => Result): Result {
  const edits = surroundings
    .filter(
      ({ holder, key, value, isOnlyThere }) => holder[key] !== value && (isOnlyThere || !isSame(holder[key], value)),
    )
    .map((fact) => ({ ...fact, now: Object.getOwnPropertyDescriptor(fact.holder, fact.key) }));
  for (const { holder, key, value } of edits) setOwn(holder, key, value);
  try {
    return action();
  } finally {
    for (const { holder, key, now } of edits) {
      if (now) Reflect.defineProperty(holder, key, now);
      else delete holder[key];
    }
  }
}
