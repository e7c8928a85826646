import { Binary } from '../../binary.js';
import { ROOT, type Typeset } from '../../typeset/descriptor.js';
import { survey } from '../../typeset/read.js';
import { Resolver, type Observer } from '../../typeset/resolver.js';
import type { Bytes } from '../../view/bytes.js';
import { View } from '../../view/view.js';
import { about } from './about.js';
import { traced, Tracer } from './tracing.js';
import type { Inspection, InspectOptions } from './types.js';

export type { Field, Inspection, InspectOptions } from './types.js';

const resolvers = new WeakMap<Typeset, Resolver>();

/** Reads data and tells which bits are which field. For damaged data it gives all that could be read, and the error. */
export function inspect(data: Bytes | View, typeset: Typeset, options: InspectOptions = {}): Inspection {
  const binary = new Binary(data instanceof View ? new View(data) : data, typeset, options);
  const observe: Observer = (node, descriptor, role, bindings) =>
    traced(node, role, about(descriptor, typeset, bindings));
  const resolver = resolvers.get(typeset) ?? new Resolver(typeset, binary.resolver.kinds, observe);
  resolvers.set(typeset, resolver);
  // What custom types read through the binary has to show too.
  Object.assign(binary, { resolver });

  const { type = ROOT } = options;
  const root = observe(resolver.resolve(type), type, 'member');
  const run = binary.newRun();
  const tracer = new Tracer(run, options);
  const { undescribed, error } = survey(root, binary.view, run, (scope) => tracer.owners.set(scope, tracer.current));
  const gaps = undescribed.ranges.map(([from, to]) => ({ offset: from, size: to - from }));
  return { root: tracer.current.children[0], gaps, error };
}
