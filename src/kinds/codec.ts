import { codecs, type BuiltInCodec, type Codec } from '../codecs/index.js';
import { BinaryError, describe, suggest, TypesetError } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import type { Steps } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, sameBytes, sliceOf } from '../view/bytes.js';
import { View } from '../view/view.js';
import { put } from './value.js';

type UsableCodec = Omit<BuiltInCodec, 'arity'> & { keepsLength?: boolean };

/** A type inside the decoded rest of the window. */
export class Encoded extends Wrapper {
  constructor(
    readonly name: string,
    readonly args: readonly Expression[],
    readonly steps: Steps,
    inner: Node,
  ) {
    super(inner, ...args);
    this.takes(undefined);
  }

  override read(view: View, scope: Scope): unknown {
    const { run } = scope;
    const codec = this.#codec(view, scope);
    const { pos } = view;
    const packed = sliceOf(view.bytes, pos, codec.findsItsEnd ? Math.max(view.end, pos) : pos + view.bytesLeft);
    const args = this.args.map((arg) => arg.evaluate(scope, view));
    let decoded;
    try {
      decoded = codec.decode(packed, args, run.settings.limits.decodedBytes - run.decodedBytes);
    } catch (error) {
      run.spend(packed.length >> 4);
      const isCut = codec.findsItsEnd && error instanceof BinaryError && error.code === 'END_OF_DATA';
      throw isCut ? view.overrun(view.end + 1, `more of the ${this.name} stream`, 'the end') : error;
    }
    view.take(decoded.consumed);
    run.spend(decoded.consumed);
    // Scrambled data is no larger than its source, so only expansion counts against the limit.
    if (codec.findsItsEnd || decoded.bytes.length > packed.length) run.countDecoded(decoded.bytes.length);
    const window = new View(decoded.bytes).orderedAs(view);
    window.anchor = view.absolute(pos);
    return this.inner.read(window, scope);
  }

  override write(out: Output, scope: Scope, value: unknown): unknown {
    const codec = this.#codec(out, scope);
    const args = this.args.map((arg) => arg.evaluate(scope, out));
    const expectedSize = codec.keepsLength ? out.expectedRest : undefined;
    const window = out.aside(scope, expectedSize);
    window.anchor = out.absolute(out.pos);
    const draft = put(this.inner, window, scope, value);
    window.frame.finish();
    window.frame.close(window.frame.sizeFor(expectedSize));
    const plain = window.detach().toBytes();

    // Compressing is the dearest part of a pass, and a later pass nearly always has the same to compress.
    const { encoded } = out.writer.memory;
    const earlier = args.length === 0 ? encoded.get(`${scope.path()} ${this.name}`) : undefined;
    const packed = earlier && sameBytes(earlier.plain, plain) ? earlier.packed : codec.encode(plain, args);
    encoded.set(`${scope.path()} ${this.name}`, { plain, packed });
    out.writeBytes(packed);
    if (!codec.findsItsEnd) out.frame.endHere(out, scope);
    else if (out === out.frame.out) out.frame.streamEnd = out.frame.length;
    return draft;
  }

  /** The user's codecs come with each `Binary`, so a name can only be looked up when it is used. */
  #codec(view: View, scope: Scope): UsableCodec {
    const { name } = this;
    const { run } = scope;
    const own = run.settings.codecs;
    if (Object.hasOwn(own, name)) return adapt(own[name], (action) => run.callUser(view, scope, action));
    const codec = codecs.get(name);
    if (codec) return { ...codec, keepsLength: !codec.findsItsEnd };
    const hint = suggest(name, [...codecs.keys(), ...Object.keys(own)]);
    throw new TypesetError(`the codec ${describe(name)} is neither built in nor in options.codecs${hint}`, this.steps);
  }
}

const adapt = (codec: Codec, guard: (action: () => unknown) => unknown): UsableCodec => ({
  findsItsEnd: false,
  decode: (bytes, args) => ({
    bytes: asBytes(guard(() => codec.decode(bytes, ...(args as never[])))),
    consumed: bytes.length,
  }),
  encode: (bytes, args) => asBytes(guard(() => codec.encode(bytes.slice(), ...(args as never[])))),
});

export const codec: Kind = (args) => {
  const isCodec = (value: unknown) => typeof (Array.isArray(value) ? value[0] : value) === 'string';
  const [name, ...sources] = [
    args.take<string | [string, ...unknown[]]>('a name or [name, ...args]', isCodec),
  ].flat() as [string];
  const [least, most] = codecs.get(name)?.arity ?? [0, Infinity];
  if (sources.length < least || sources.length > most)
    args.fail(`${describe(name)} cannot take ${sources.length} arguments`);
  const expressions = sources.map((source, i) => args.expressionOf(source, [i + 1]));
  return new Encoded(name, expressions, args.steps, args.type());
};
