import type { View } from '../view/view.js';
import type { Expression } from './expression.js';
import type { Scope } from './scope.js';
import type { Size } from './size.js';
import type { Output } from './writing/output.js';

/** A resolved descriptor. It holds no state of a run, so any number of `Binary`s share it. */
export abstract class Node {
  /** Set when every value takes the same room. */
  size: Size | undefined = undefined;
  /** Whether it may start in the middle of a byte. */
  packed = false;
  /** Whether it touches no bytes: its value follows from other fields. */
  computed = false;
  /** False when the node itself decides what is written, so that no size or offset can be filled into it. */
  settable = true;
  /** The width of the integer that it yields as stored, and whether that is in two's complement. */
  integerBits: number | undefined = undefined;
  isSigned = false;
  isText = false;
  /** Whether it opens a window for the type inside. */
  isWindow = false;
  /** The fields that it may yield, if they are known. */
  keys: readonly string[] | undefined = undefined;
  children: readonly Node[] = [];
  expressions: readonly Expression[] = [];
  /** Its generated code, which only the specializer understands. */
  shortcuts: unknown = undefined;

  abstract read(view: View, scope: Scope): unknown;

  /**
   * Returns the draft: the value as it will read back, in objects that the writer owns. Expressions look at drafts,
   * sizes are filled into them, and a repeated pass writes them in place of the caller's value.
   */
  abstract write(out: Output, scope: Scope, value: unknown): unknown;

  /** Whether expressions in `_child` see `_name` because of this node. `_late` ones run after all its fields. */
  provides(_name: string, _child: Node, _late: boolean): boolean {
    return false;
  }

  /** Whether its expressions, and those inside it, run after the rest of the struct. */
  get isLate(): boolean {
    return false;
  }
}

/** A node around one other, whose traits it takes on. */
export abstract class Wrapper extends Node {
  constructor(
    readonly inner: Node,
    ...expressions: (Expression | undefined)[]
  ) {
    super();
    const { size, packed, computed, settable, integerBits, isSigned, isText, keys } = inner;
    Object.assign(this, { size, packed, computed, settable, integerBits, isSigned, isText, keys });
    this.children = [inner];
    this.expressions = expressions.filter((expression) => expression !== undefined);
  }

  read(view: View, scope: Scope): unknown {
    return this.inner.read(view, scope);
  }

  write(out: Output, scope: Scope, value: unknown): unknown {
    return this.inner.write(out, scope, value);
  }

  /** For a wrapper that lays out bytes of its own, whatever is inside. */
  protected takes(size: Size | undefined, packed = false): void {
    this.size = size;
    this.packed = packed;
    this.computed = false;
  }

  /** For a wrapper whose value is not that of the type inside. */
  protected yields(keys?: readonly string[]): void {
    this.keys = keys;
    this.integerBits = undefined;
    this.isSigned = false;
  }
}

/** Whether it is an integer with nothing around it that could supply a value. */
export const isBareInteger = (node: Node): boolean => node.integerBits !== undefined && node.children.length === 0;

/** The index of the byte in which `node` starts, when the cursor stands at `pos` with `spareBits` unused. */
export const startOf = (node: Node, pos: number, spareBits: number): number =>
  spareBits && node.packed ? pos - 1 : pos;

/** Whether the window has nothing left where `node` would start. */
export const isAtEnd = (node: Node, view: View): boolean =>
  node.packed ? view.isEof : view.pos >= view.end && view.bytesLeft === 0;

/** `root` and all that it can reach, but nothing inside a node that `enters` refuses. */
export function reach(root: Node, enters: (node: Node) => boolean = () => true): Set<Node> {
  const nodes = new Set([root]);
  for (const node of nodes) if (enters(node)) for (const child of node.children) nodes.add(child);
  return nodes;
}
