import { checksums } from '../codecs/checksums.js';
import { describe, expected, invalidData, suggest } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord, setOwn } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { startOf, type Node } from '../typeset/node.js';
import type { Scope, Span } from '../typeset/scope.js';
import { Output } from '../typeset/writing/output.js';
import { asBytes, isByte, NO_BYTES } from '../view/bytes.js';
import { isInteger } from '../view/numbers.js';
import type { View } from '../view/view.js';
import { signedWidth } from './bits.js';
import { Following } from './derived.js';

interface Algorithm {
  name: string;
  sum(parts: Uint8Array[]): number;
  /** What the checksum's own bytes count as, if it covers itself. */
  blank: number;
  /** Whether a wrong sum is read as `{ incorrect }`, and is no error. */
  lenient: boolean;
}

/** A field whose stored bytes are summed, by name; or an expression that gives bytes. */
type Part = string | Expression;

export class Checksum extends Following {
  constructor(
    inner: Node,
    readonly algorithm: Algorithm,
    readonly parts: readonly Part[],
    /** Only there so that a misspelt field is reported like any other. */
    mentions: Expression[],
  ) {
    super(inner, ...parts.filter((part) => typeof part !== 'string'), ...mentions);
  }

  override read(view: View, outer: Scope): unknown {
    const { run } = outer;
    const start = startOf(this, view.pos, view.spareBits);
    let value = this.inner.read(view, outer);
    if (!run.settings.verifyChecksums) return value;
    const scope = outer.child();
    run.whenReady(scope, () => {
      try {
        const sum = this.derive(view, scope);
        if (isInteger(value) && this.#cut(value) === sum) return;
        if (!this.algorithm.lenient)
          throw invalidData(`expected the ${this.algorithm.name} ${hex(sum)}, found ${hex(value)}`);
        value = { incorrect: value };
        const [owner, key] = scope.cell ?? [];
        if (owner?.values && Object.hasOwn(owner.values, key!)) setOwn(owner.values, key!, value);
      } catch (error) {
        throw run.locate(error, scope, view, start);
      }
    });
    return value;
  }

  override write(out: Output, scope: Scope, given: unknown): unknown {
    const isKept = this.algorithm.lenient && isRecord(given);
    if (this.packed && !isKept) {
      const isWrong = (view: View, at: Scope) =>
        this.#cut(this.inner.read(view, at) as number) !== this.derive(out, at);
      out.frame.readBack(out, scope, (view, at) => isWrong(view, at) && 'shares a byte with what it covers');
    }
    return isKept ? { incorrect: this.inner.write(out, scope, given.incorrect) } : super.write(out, scope, given);
  }

  /** Bit fields after the struct may still go into the last byte that is covered. */
  protected override whenWritten(out: Output, scope: Scope, fill: () => void): void {
    const spans = this.parts.map((part) => (typeof part === 'string' ? scope.spanOf(part) : undefined));
    if (spans.some((span) => span && span.view.bitPos < Math.ceil(span.to / 8) * 8)) out.frame.atLast(fill);
    else fill();
  }

  protected derive(view: View, scope: Scope): number {
    let last: Span | undefined;
    const parts = this.parts.map((part) => {
      const span = typeof part === 'string' ? scope.spanOf(part) : undefined;
      if (!span) return asBytes((typeof part === 'string' ? undefined : part.evaluate(scope, view)) ?? NO_BYTES);
      // Bit fields that follow each other share a byte, which counts once.
      const from =
        last?.view === span.view && last.to === span.from ? Math.ceil(span.from / 8) : Math.floor(span.from / 8);
      last = span;
      const bytes = storedBytes(span.view, from, Math.ceil(span.to / 8));
      return part === scope.cell?.[1] ? new Uint8Array(bytes.length).fill(this.algorithm.blank) : bytes;
    });
    scope.run.spend(parts.reduce((size, part) => size + part.length, 0));
    scope.run.expose();
    return this.#cut(this.algorithm.sum(parts));
  }

  /** A sum is stored modulo the width of its field. */
  #cut(sum: number | bigint): number {
    const signed = signedWidth(this.inner);
    return signed
      ? Number(BigInt.asIntN(signed, BigInt(sum)))
      : Number(sum) % 2 ** (this.inner.integerBits ?? Infinity);
  }
}

function storedBytes(view: View, from: number, to: number): Uint8Array {
  if (!(view instanceof Output)) return view.bytes.subarray(from, to);
  // Pointed data must not land in bytes that are already summed.
  view.mark(from, to, false);
  return view.sheet.bytes.subarray(from, to);
}

const hex = (value: unknown): string => (isInteger(value) && value >= 0 ? `0x${value.toString(16)}` : describe(value));

function algorithmOf(args: Arguments, options: Record<string, unknown>): Algorithm {
  args.only(options, 'name', 'blank', 'of', 'lenient', 'prefix');
  const { blank = 0, of = 'bytes' } = options;
  const name = String(
    typeof options.name === 'string' ? options.name : args.fail(expected('a name', options.name), 'name'),
  );
  const sum = checksums.get(name) ?? args.fail(`unknown checksum ${describe(name)}${suggest(name, checksums.keys())}`);
  if (!isByte(blank)) args.fail(expected('a byte', blank), 'blank');
  if (of !== 'bytes' && of !== 'values') args.fail(expected('"bytes" or "values"', of), 'of');
  return { name, sum, blank: blank as number, lenient: args.flag(options, 'lenient', false) };
}

export const checksum: Kind = (args) => {
  const inner = args.type();
  const given = args.take('an algorithm', (value) => typeof value === 'string' || isRecord(value));
  const options = isRecord(given) ? given : { name: given };
  const algorithm = algorithmOf(args, options);
  const parts: Part[] = isAbsent(options.prefix) ? [] : [args.expressionOf(options.prefix, ['prefix'])];
  const mentions: Expression[] = [];
  do {
    const field = args.text('a field');
    if (options.of !== 'values') mentions.push(args.expressionOf(`sizeof(${JSON.stringify(field)})`, []));
    parts.push(options.of === 'values' ? args.expressionOf(field, []) : field);
  } while (args.hasMore);
  return new Checksum(inner, algorithm, parts, mentions);
};
