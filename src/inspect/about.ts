import { isRecord, ROOT, withoutDoc, type Typeset } from '../typeset/descriptor.js';
import type { Bindings } from '../typeset/resolver.js';

/** What a descriptor says of itself, for people. */
export interface About {
  type: string;
  /** Whether `type` is one of the typeset's own. */
  isNamed?: boolean;
  doc?: string;
  /** Whether `doc` stands right there, and not on a type that it names. */
  isOwnDoc?: boolean;
}

const MOST_ALIASES = 16;

/** Which argument of these kinds says more about a field than the kind's own name does. */
const CONTENT = new Map([
  ...['deferred', 'peek', 'root', 'check', 'derived', 'follows', 'default', 'optional', 'const', 'lazy'].map(
    (kind) => [kind, 1] as const,
  ),
  ...['sized', 'prefixed', 'endian', 'bitOrder', 'bitSized', 'at', 'parent', 'codec'].map((kind) => [kind, 2] as const),
]);

export function about(descriptor: unknown, typeset: Typeset, bindings?: Bindings, depth = 0): About {
  const bare = withoutDoc(descriptor);
  if (bare !== descriptor)
    return { ...about(bare, typeset, bindings, depth), doc: (descriptor as string[])[1], isOwnDoc: true };
  const head: unknown = Array.isArray(bare) ? bare[0] : bare;
  if (typeof head === 'number') return { type: `${head} bit${head === 1 ? '' : 's'}` };
  if (typeof head !== 'string')
    return { type: typeof head === 'function' ? 'value' : isRecord(head) ? 'object' : 'null' };

  const bound = bindings?.get(head);
  if (bound) return about(bound.descriptor, typeset, bound.bindings, depth);
  if (head === 'import' && typeof (bare as unknown[])[1] === 'string')
    return { type: `${[(bare as unknown[])[2] ?? (bare as unknown[])[1]].flat()[0]}`, isNamed: true };
  const isNamed = Object.hasOwn(typeset, head);
  const content = isNamed ? typeset[head] : Array.isArray(bare) && CONTENT.has(head) && bare[CONTENT.get(head)!];
  const inner =
    content && depth < MOST_ALIASES
      ? about(content, typeset, isNamed ? undefined : bindings, depth + 1)
      : { type: head };
  return isNamed && head !== ROOT ? { type: head, isNamed, doc: inner.doc } : inner;
}
