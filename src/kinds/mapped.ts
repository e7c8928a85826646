import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';

/** Two pure functions between a stored value and what the user sees. Both throw for what they cannot map. */
export interface Mapping {
  decode(raw: unknown): unknown;
  encode(value: unknown): unknown;
  /** For an `enum`: the label of each stored value. */
  labels?: ReadonlyMap<unknown, unknown>;
  /** For `flags`: their names. */
  flags?: readonly string[];
}

/** What `enum`, `flags`, `scale`, `bit` and `zigzag` have in common. */
export class Mapped extends Wrapper {
  constructor(
    inner: Node,
    readonly mapping: Mapping,
  ) {
    super(inner);
    this.yields();
  }

  override read(view: View, scope: Scope): unknown {
    return this.mapping.decode(this.inner.read(view, scope));
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    // A `derived` or a `const` inside needs no value from the caller.
    const raw = value === undefined ? value : this.mapping.encode(value);
    return this.mapping.decode(this.inner.write(out, scope, raw));
  }
}

/** The labels of the `enum` that gives a node its value, if one does. */
export function labelsOf(node: Node): Mapping['labels'] {
  if (node instanceof Mapped) return node.mapping.labels;
  return node instanceof Wrapper ? labelsOf(node.inner) : undefined;
}
