import type { View } from '../view/view.js';
import { Node } from './node.js';
import { forUser } from './on-demand.js';
import type { Scope } from './scope.js';
import { Template, Type, type TemplateConfig, type TypeBinary } from './type.js';
import type { Output } from './writing/output.js';

/** Runs a user's `Type`. This is the only node that speaks jBinary's protocol. */
export class Custom extends Node {
  constructor(readonly type: Type) {
    super();
    this.packed = true;
  }

  read(view: View, scope: Scope): unknown {
    const { run } = scope;
    const inner = scope.deeper(view);
    return run.callUser(view, inner, () => this.#property(scope).read(scope.struct?.values));
  }

  write(out: Output, scope: Scope, value: unknown): unknown {
    const { run } = scope;
    const looksAround = this.type.write.length > 1;
    if (looksAround) run.expose();
    const context = looksAround ? scope.struct?.context : scope.struct?.values;
    const inner = scope.deeper(out);
    inner.note().isCustom = true;
    const given = forUser(value);
    run.callUser(out, inner, () => this.#property(scope).write(given, context));
    return value;
  }

  #property(scope: Scope): Type {
    return this.type.createProperty(scope.run.host as unknown as TypeBinary);
  }
}

const handles = new WeakMap<Node, Type>();
const nodes = new WeakMap<object, Node>();

/** The node behind a `Type` that `getType` returned. */
export const nodeOf = (type: object): Node | undefined => nodes.get(type);

/** A node as the `Type` that `getType` returns. */
export function handleOf(node: Node): Type {
  let handle = handles.get(node);
  if (!handle) {
    handle = node instanceof Custom ? node.type : builtInHandle();
    handles.set(node, handle);
    nodes.set(handle, node);
  }
  return handle;
}

function builtInHandle(): Type {
  const handle: Type = Type({
    read() {
      return this.binary.read(handle);
    },
    write(value) {
      this.binary.write(handle, value);
    },
  });
  return handle;
}

/** A template that only names its base is that base, and costs nothing. */
export function nodeFor(type: Type): Node {
  const { read, write, baseRead, baseWrite, createProperty } = Template.prototype;
  const inherits = Object.entries({ read, write, baseRead, baseWrite, createProperty }).every(
    ([name, method]) => Reflect.get(type, name) === method,
  );
  const { baseType, getBaseType } = type as TemplateConfig & Type;
  return (inherits && !getBaseType && nodeOf(Object(baseType))) || new Custom(type);
}
