import { codecs, type BuiltInCodec, type Codec } from '../codecs/index.js';
import { tooLarge, type Decoded } from '../codecs/codec.js';
import { BinaryError, describe, suggest, TypesetError } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, type Steps } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { loaded, onDemand } from '../typeset/on-demand.js';
import type { Run } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, held, isPaged, sameBytes, sliceOf } from '../view/bytes.js';
import { View } from '../view/view.js';
import { recallPacked, rememberPacked } from './packed.js';
import { readWindow, writeWindow } from './window.js';

export type UsableCodec = Omit<BuiltInCodec, 'arity'>;

/** What other fields say of the stored and the decoded size. With these, an opened file can pass over a stream. */
export interface SizeHints {
  size?: Expression;
  decodedSize?: Expression;
}

/** A type inside the decoded rest of the window. */
export class Encoded extends Wrapper {
  constructor(
    readonly name: string,
    readonly args: readonly Expression[],
    readonly steps: Steps,
    inner: Node,
    readonly hints: SizeHints = {},
  ) {
    super(inner, ...args, hints.size, hints.decodedSize);
    this.takes(undefined);
    this.isWindow = true;
  }

  override read(view: View, scope: Scope): unknown {
    const unread = onDemand.current?.readEncoded(this, view, scope);
    if (unread) return unread;
    const { pos } = view;
    const args = this.argsAt(view, scope);
    const codec = this.codecAt(view, scope);
    const value = readWindow(this.inner, decodeWindow(this.name, codec, args, view, scope.run), scope);
    if (!codec.keepsLength) {
      const { bytes, pos: to } = view;
      rememberPacked({ name: this.name, args, bytes, from: pos, to }, value, scope.struct?.values, placeIn(scope));
    }
    return value;
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const codec = this.codecAt(out, scope);
    const stored = onDemand.current?.storedFor(this, out, scope, value);
    const [draft, packed] = stored ? [value, stored] : this.#encode(codec, out, scope, value);
    out.writeBytes(packed);
    if (!codec.findsItsEnd) out.frame.endHere(out, scope);
    return draft;
  }

  #encode(codec: UsableCodec, out: Output, scope: Scope, given: unknown): [draft: unknown, packed: Uint8Array] {
    const value = given instanceof Uint8Array ? given : loaded(given);
    const args = this.argsAt(out, scope);
    const expectedSize = codec.keepsLength ? out.expectedRest : undefined;
    const window = out.aside(scope, expectedSize);
    window.anchor = out.absolute(out.pos);
    const draft = writeWindow(this.inner, window, scope, value);
    window.frame.finish();
    window.frame.close(window.frame.sizeFor(expectedSize));
    const plain = sliceOf(window.detach().bytes, 0, window.end);

    // Compressing is the dearest part of a pass, and a later pass nearly always has the same to compress.
    const { encoded } = out.writer.memory;
    const key = `${scope.path()} ${this.name} ${args.map(describe)}`;
    const earlier = args.every((arg) => typeof arg === 'number') ? encoded.get(key) : undefined;
    const packed =
      earlier && sameBytes(earlier.plain, plain)
        ? earlier.packed
        : (recallPacked({ name: this.name, args, codec }, plain, value, scope.struct?.given, placeIn(scope)) ??
          onDemand.current?.encode(codec, plain, args) ??
          codec.encode(held(plain), args));
    encoded.set(key, { plain, packed });
    return [draft, packed];
  }

  argsAt(view: View, scope: Scope): unknown[] {
    return this.args.map((arg) => arg.evaluate(scope, view));
  }

  /** The user's codecs come with each `Binary`, so a name can only be looked up when it is used. */
  codecAt(view: View, scope: Scope): UsableCodec {
    const { name } = this;
    const { run } = scope;
    const own = run.settings.codecs;
    if (Object.hasOwn(own, name)) return adapt(own[name], (action) => run.callUser(view, scope, action));
    const codec = codecs.get(name);
    if (codec) return codec;
    const hint = suggest(name, [...codecs.keys(), ...Object.keys(own)]);
    throw new TypesetError(`the codec ${describe(name)} is neither built in nor in options.codecs${hint}`, this.steps);
  }
}

/** Moves past encoded bytes, and gives a window on what they decode to. */
export function decodeWindow(name: string, codec: UsableCodec, args: unknown[], view: View, run: Run): View {
  const { pos } = view;
  const packed = sliceOf(view.bytes, pos, codec.findsItsEnd ? Math.max(view.end, pos) : pos + view.bytesLeft);
  const { decodedBytes } = run.limits;
  let decoded;
  try {
    decoded = decodeStart(codec, packed, args, decodedBytes - run.decodedBytes);
  } catch (error) {
    run.spend(packed.length >> 4);
    throw faultOfStream(error, name, codec, view, decodedBytes);
  }
  view.take(decoded.consumed);
  run.spend(decoded.consumed);
  // Scrambled data is no larger than its source, so only expansion counts against the limit.
  if (codec.findsItsEnd || decoded.bytes.length > packed.length) run.countDecoded(decoded.bytes.length);
  const window = new View(decoded.bytes).orderedAs(view);
  window.anchor = view.absolute(pos);
  run.onDecoded?.(window);
  return window;
}

/** A codec knows neither the window nor the limit, only what is left of each. */
export function faultOfStream(error: unknown, name: string, codec: UsableCodec, view: View, limit: number): unknown {
  if (!(error instanceof BinaryError)) return error;
  if (error.code === 'END_OF_DATA' && codec.findsItsEnd)
    view.overrun(view.end + 1, `more of the ${name} stream`, 'the end');
  return error.reason.endsWith('limits.decodedBytes') ? tooLarge(limit) : error;
}

/** Of a file, a codec that finds its end is given more and more, until it ends well within that. */
function decodeStart(codec: UsableCodec, packed: Uint8Array, args: unknown[], maxBytes: number): Decoded {
  for (let size = 2 ** 14; isPaged(packed) && codec.findsItsEnd && size < packed.length / 4; size *= 4) {
    try {
      const decoded = codec.decode(packed.slice(0, size), args, maxBytes);
      if (decoded.consumed < size - 16) return decoded;
    } catch (error) {
      if ((error as BinaryError).code !== 'END_OF_DATA') throw error;
    }
  }
  return codec.decode(held(packed), args, maxBytes);
}

const adapt = (codec: Codec, guard: (action: () => unknown) => unknown): UsableCodec => ({
  findsItsEnd: false,
  decode: (bytes, args) => ({
    bytes: asBytes(guard(() => codec.decode(bytes, ...(args as never[])))),
    consumed: bytes.length,
  }),
  encode: (bytes, args) => asBytes(guard(() => codec.encode(bytes.slice(), ...(args as never[])))),
});

/** Where in its struct the field or item in hand is. */
const placeIn = ({ struct, index }: Scope): string =>
  index === struct?.index ? String(struct?.key) : `${struct?.key} ${index}`;

export const codec: Kind = (args) => {
  const isCodec = (value: unknown) => typeof (Array.isArray(value) ? value[0] : value) === 'string';
  const [name, ...sources] = [
    args.take<string | [string, ...unknown[]]>('a name or [name, ...args]', isCodec),
  ].flat() as [string];
  const [least, most] = codecs.get(name)?.arity ?? [0, Infinity];
  if (sources.length < least || sources.length > most)
    args.fail(`${describe(name)} cannot take ${sources.length} arguments`);
  const expressions = sources.map((source, i) => args.expressionOf(source, [i + 1]));
  const { steps } = args;
  const inner = args.type();
  const given = args.given() ? args.record('sizes such as { size, decodedSize }') : {};
  args.only(given, 'size', 'decodedSize');
  const hint = (key: string) => (isAbsent(given[key]) ? undefined : args.expressionOf(given[key], [key]));
  return new Encoded(name, expressions, steps, inner, { size: hint('size'), decodedSize: hint('decodedSize') });
};
