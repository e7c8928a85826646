import type { Algorithm } from '../codecs/checksums.js';
import { describe, invalidData } from '../errors.js';
import { narrow } from '../expression/operators.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord, setOwn } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { startOf, type Node } from '../typeset/node.js';
import { onDemand } from '../typeset/on-demand.js';
import type { Scope, Span } from '../typeset/scope.js';
import { Output } from '../typeset/writing/output.js';
import { asBytes, isPaged, NO_BYTES } from '../view/bytes.js';
import { isInteger, type Integer } from '../view/numbers.js';
import type { View } from '../view/view.js';
import { signedWidth } from './bits.js';
import { algorithmFor, methodOf, type Method } from './checksum-method.js';
import { Following } from './derived.js';

/** The stored bytes of the field that a `sizeof` names; or the bytes that an expression gives. */
export interface Part {
  expression: Expression;
  /** The field, as it is spelt. */
  field?: string;
}

export class Checksum extends Following {
  constructor(
    inner: Node,
    readonly method: Method,
    readonly parts: readonly Part[],
  ) {
    super(inner, ...parts.map(({ expression }) => expression));
  }

  override read(view: View, outer: Scope): unknown {
    const { run } = outer;
    const start = startOf(this, view.pos, view.spareBits);
    let value = this.inner.read(view, outer);
    if (!run.settings.verifyChecksums) return value;
    const scope = outer.child();
    const judge = (sum: Integer) => {
      if (isInteger(value) && this.cut(value) === sum) return;
      if (!this.method.lenient) {
        const error = invalidData(`expected the ${this.method.name} ${hex(sum)}, found ${hex(value)}`);
        return run.forgive(run.locate(error, scope, view, start));
      }
      value = { incorrect: value };
      const [owner, key] = scope.cell ?? [];
      if (owner?.values && Object.hasOwn(owner.values, key!)) setOwn(owner.values, key!, value);
    };
    run.whenReady(scope, () => {
      try {
        if (!onDemand.current?.putOffSum(this, view, scope, value, judge)) judge(this.#sum(view, scope));
      } catch (error) {
        run.forgive(run.locate(error, scope, view, start));
      }
    });
    return value;
  }

  override write(out: Output, scope: Scope, given: unknown): unknown {
    const isKept = this.method.lenient && isRecord(given);
    if (this.packed && !isKept) {
      const isWrong = (view: View, at: Scope) => this.cut(this.inner.read(view, at) as number) !== this.derive(out, at);
      out.frame.readBack(out, scope, (view, at) => isWrong(view, at) && 'shares a byte with what it covers');
    }
    return isKept ? { incorrect: this.inner.write(out, scope, given.incorrect) } : super.write(out, scope, given);
  }

  /** Bit fields after the struct may still go into the last byte that is covered. */
  protected override whenWritten(out: Output, scope: Scope, fill: () => void): void {
    const spans = this.parts.map((part) => spanOf(part, out, scope));
    if (spans.some((span) => span && span.view.bitPos < Math.ceil(span.to / 8) * 8)) out.frame.atLast(fill);
    else fill();
  }

  protected derive(view: View, scope: Scope): Integer {
    const sum = onDemand.current?.statedSum(this, view, scope) ?? this.#sum(view, scope);
    scope.run.expose();
    return sum;
  }

  #sum(view: View, scope: Scope): Integer {
    const algorithm = algorithmFor(this.method, view, scope);
    let state = algorithm.initial;
    let size = 0;
    this.eachPart(view, scope, (bytes, from = 0, to = bytes.length) => {
      state = addBytes(algorithm, state, bytes, from, to);
      size += to - from;
    });
    scope.run.spend(size);
    return this.cut(algorithm.finish(state));
  }

  /** Gives `add` all that is summed, in order: whole bytes, or a range of them. */
  eachPart(view: View, scope: Scope, add: (bytes: Uint8Array, from?: number, to?: number) => void): void {
    let last: Span | undefined;
    for (const part of this.parts) {
      const span = spanOf(part, view, scope);
      if (span) {
        // Bit fields that follow each other share a byte, which counts once.
        const from =
          last?.view === span.view && last.to === span.from ? Math.ceil(span.from / 8) : Math.floor(span.from / 8);
        const to = Math.ceil(span.to / 8);
        const bytes = storedBytes(span.view, from, to);
        last = span;
        if (part.field === scope.cell?.[1]) add(new Uint8Array(to - from).fill(this.method.blank));
        else add(bytes, from, to);
      } else if (part.field === undefined) add(asBytes(part.expression.evaluate(scope, view) ?? NO_BYTES));
    }
  }

  /** A sum is stored modulo the width of its field. */
  cut(sum: Integer): Integer {
    const { integerBits, isSigned } = this.inner;
    if (isSigned || signedWidth(this.inner)) return narrow(BigInt.asIntN(integerBits!, BigInt(sum)));
    if (typeof sum === 'number' && sum >= 0) return sum % 2 ** (integerBits ?? Infinity);
    return narrow(integerBits ? BigInt.asUintN(integerBits, BigInt(sum)) : BigInt(sum));
  }
}

export function addBytes(
  algorithm: Algorithm,
  state: unknown,
  bytes: Uint8Array,
  from = 0,
  to = bytes.length,
): unknown {
  if (!isPaged(bytes)) return algorithm.add(state, bytes, from, to);
  // A user's algorithm keeps its parts, so each is new.
  for (const chunk of bytes.range(from, to).chunks()) state = algorithm.add(state, chunk, 0, chunk.length);
  return state;
}

const spanOf = ({ field, expression }: Part, view: View, scope: Scope): Span | undefined =>
  field === undefined ? undefined : expression.findSpan!(scope, view);

function storedBytes(view: View, from: number, to: number): Uint8Array {
  if (!(view instanceof Output)) return view.bytes;
  // Pointed data must not land in bytes that are already summed.
  view.mark(from, to, false);
  return view.sheet.bytes;
}

const hex = (value: unknown): string => (isInteger(value) && value >= 0 ? `0x${value.toString(16)}` : describe(value));

export const checksum: Kind = (args) => {
  const inner = args.type();
  const given = args.take('an algorithm', (value) => typeof value === 'string' || isRecord(value));
  const options = isRecord(given) ? given : { name: given };
  const method = methodOf(args, options);
  const parts: Part[] = isAbsent(options.prefix) ? [] : [{ expression: args.expressionOf(options.prefix, ['prefix']) }];
  do {
    const text = args.text('a field');
    if (options.of === 'values') parts.push({ expression: args.expressionOf(text, []) });
    else parts.push({ expression: args.expressionOf(`sizeof(${JSON.stringify(text)})`, []), field: text });
  } while (args.hasMore);
  return new Checksum(inner, method, parts);
};
