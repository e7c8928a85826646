import { invalidValue } from '../errors.js';
import { isConstant } from '../expression/syntax.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { isAtEnd, Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { Cell } from '../typeset/writing/slot.js';
import type { View } from '../view/view.js';

/** A type that is there unless the window has ended. */
export class Optional extends Wrapper {
  constructor(inner: Node) {
    super(inner);
    this.takes(undefined, inner.packed);
  }

  override read(view: View, scope: Scope): unknown {
    return isAtEnd(this, view) ? undefined : this.inner.read(view, scope);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    if (isAbsent(value)) {
      if (this.packed && out.spareBits > 0 && !out.isBitExact) {
        out.doubt(invalidValue(`is left out, but would be read from the last ${out.spareBits} bits of a byte`), scope);
      }
      return out.frame.endHere(out, scope);
    }
    const { bitPos, pos } = out;
    const draft = this.inner.write(out, scope, value);
    out.frame.keepTail(pos, pos);
    if (this.packed ? out.bitPos === bitPos : out.pos === pos) {
      out.frame.readBack(out, scope, (view) => isAtEnd(this, view) && 'takes no room, so it would not be read back');
    }
    return draft;
  }
}

/** A type with a value to write when the caller leaves it out. */
export class Defaulted extends Wrapper {
  constructor(
    inner: Node,
    readonly fallback: Expression,
  ) {
    super(inner, fallback);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    if (!isAbsent(value)) return this.inner.write(out, scope, value);
    const { fallback } = this;
    const cell =
      fallback.isLiteral || (fallback.syntax && isConstant(fallback.syntax)) ? undefined : new Cell(out, scope);
    const draft = this.inner.write(out, scope, fallback.evaluate(scope, out));
    if (cell) {
      // A size that has been filled in since is no longer the default, and nor is an object around it.
      const isOwn = () =>
        cell.value === draft || (typeof cell.value !== 'object' && !scope.run.names.use(String(cell.key)).linked);
      out.writer.add(out.writer.defaults, { withdraw: () => void (isOwn() && (cell.value = undefined)) });
    }
    return draft;
  }
}

export const optional: Kind = (args) => new Optional(args.type());
export const defaultKind: Kind = (args) => new Defaulted(args.type(), args.expression());
