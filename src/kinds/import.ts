import { describe, suggest } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import { isTypeset, ROOT } from '../typeset/descriptor.js';
import { reach, type Node } from '../typeset/node.js';
import type { Resolver } from '../typeset/resolver.js';
import { At } from './at.js';
import { Gaps } from './gaps.js';
import { Ordered } from './order.js';
import { Adopted } from './relatives.js';
import { Sized } from './sized.js';

function resolverOf(args: Arguments): Resolver {
  const isSource = (value: unknown) => typeof value === 'string' || isTypeset(value);
  const source = args.take<string | object>('a typeset or the name of one', isSource);
  if (typeof source !== 'string') return args.resolver.inner(source, args.steps);
  const known: string[] = [];
  for (let owner: Resolver | undefined = args.resolver; owner; owner = owner.outer) {
    const { imports, origin } = owner;
    if (Object.hasOwn(imports, source)) return owner.inner(imports[source], [...origin, 'jBinary.imports', source]);
    known.push(...Object.keys(imports));
  }
  const hint = suggest(source, known) || '. Add it there, or give Binary.load the path of this typeset';
  return args.fail(`${describe(source)} is not in "jBinary.imports"${hint}`);
}

/** Data that is pointed to has no end but that of its window, and offsets count from the start of one. */
const points = (node: Node): boolean => [...reach(node)].some((part) => part instanceof At || part instanceof Gaps);

/** A typeset inside another, or one entry of it. */
export const importKind: Kind = (args) => {
  const resolver = resolverOf(args);
  const isEntry = (value: unknown) => typeof [value].flat()[0] === 'string';
  const entry = args.given() && args.take<string | unknown[]>('the name of an entry, or [name, ...args]', isEntry);
  const type = resolver.build(entry ?? ROOT, { ...args.place, steps: args.steps, caller: args.resolver });
  // Arguments are worked out from the fields around it, which nothing else may see.
  const isSealed = !Array.isArray(entry);
  if (isSealed) resolver.isolate(type);
  const isLittle = args.expressionOf(resolver.littleEndian ?? false, []);
  const node = new Ordered(isLittle, resolver.bitOrder ?? 'msb', new Adopted(undefined, type, isSealed));
  return !entry && points(type) ? new Sized(undefined, node) : node;
};
