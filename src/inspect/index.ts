import { Binary } from '../binary.js';
import { readForUser } from '../file/unread.js';
import { ROOT, type Typeset } from '../typeset/descriptor.js';
import { survey } from '../typeset/read.js';
import { Resolver, type Observer } from '../typeset/resolver.js';
import { isPaged, type Bytes } from '../view/bytes.js';
import { View } from '../view/view.js';
import { about } from './about.js';
import { Stop, traced, Tracer } from './tracing.js';
import type { Inspection, InspectOptions } from './types.js';

export type { Field, Inspection, InspectOptions } from './types.js';

/** The resolver that traces, by the plain one of the same typeset and encoding. */
const resolvers = new WeakMap<Resolver, Resolver>();

/** The same bytes under a cursor of its own. However few those of an opened file are, they stay in it. */
const copyOf = (view: View): View =>
  isPaged(view.bytes) ? new View(view.bytes.range(view.start, view.end)).orderedAs(view) : new View(view);

/**
 * Reads data and tells which bits are which field. For damaged data it gives all that could be read, and the error.
 *
 * @example
 * ```js
 * import { inspect } from 'bytewright';
 *
 * const { root } = inspect([0x12], { 'jBinary.all': { a: 4, b: 4 } });
 * root.children.map(({ path, bitOffset }) => [path, bitOffset]); // → [['a', 0], ['b', 4]]
 * ```
 */
export function inspect(data: Bytes | View, typeset: Typeset, options: InspectOptions = {}): Inspection {
  const binary = new Binary(data instanceof View ? copyOf(data) : data, typeset, options);
  const observe: Observer = (node, descriptor, role, bindings, own = typeset) =>
    traced(node, role, about(descriptor, own, bindings));
  const plain = binary.resolver;
  const resolver = resolvers.get(plain) ?? new Resolver(typeset, plain.kinds, observe, plain.legacyLabel);
  resolvers.set(plain, resolver);
  // What custom types read through the binary has to show too.
  Object.assign(binary, { resolver });

  const { type = ROOT } = options;
  const root = observe(resolver.resolve(type), type, 'member');
  const run = binary.newRun();
  const tracer = new Tracer(run, options);
  const { children } = tracer.current;
  function read(): Inspection {
    try {
      const { undescribed, error } = survey(root, binary.view, run, (scope) =>
        tracer.owners.set(scope, tracer.current),
      );
      const gaps = undescribed.ranges.map(([from, to]) => ({ offset: from, size: to - from }));
      return { root: children[0], gaps, error };
    } catch (error) {
      if (error instanceof Stop) return { root: children[0], gaps: [], isPartial: true };
      throw error;
    } finally {
      // A deferred field may yet be read.
      tracer.mayStop = false;
    }
  }
  if (!isPaged(binary.view.bytes)) return read();
  let inspection: Inspection;
  readForUser(() => (inspection = read()).root.value);
  return inspection!;
}
