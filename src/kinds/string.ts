import { expected, invalidValue } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import type { Expression } from '../typeset/expression.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import { Link } from '../typeset/writing/link.js';
import type { Output } from '../typeset/writing/output.js';
import { encodeText, findNul, readText, readText0, unknownEncoding } from '../view/strings.js';
import { BINARY, findEncoding, type Encoding } from '../view/text/index.js';
import type { View } from '../view/view.js';
import { notePassed, restorePassed } from './filler.js';
import { Mapped } from './mapped.js';

/** Where the filler starts in a string that lies from `from` up to the cursor. */
export const afterNul = ({ bytes, pos }: View, from: number, { unit }: Encoding): number =>
  findNul(bytes, from, pos, unit) + unit;

export class Text extends Node {
  constructor(
    readonly length: Expression | undefined,
    readonly encoding: Encoding,
    readonly endsAtNul: boolean,
  ) {
    super();
    this.size = inBytes(length?.fixed);
    this.isText = true;
    this.expressions = length ? [length] : [];
  }

  read(view: View, scope: Scope): string {
    const { pos } = view;
    const size = this.length?.count(scope, view);
    const text = this.endsAtNul
      ? readText0(view, size, this.encoding)
      : readText(view, size ?? view.bytesLeft, this.encoding);
    scope.run.spend(view.pos - pos);
    if (this.endsAtNul && size) notePassed(view, scope, afterNul(view, pos, this.encoding));
    return text;
  }

  write(out: Output, scope: Scope, value: unknown): unknown {
    const { length, encoding, endsAtNul } = this;
    const bytes = encodeText(value, encoding, endsAtNul);
    let padding = endsAtNul ? encoding.unit : 0;
    if (length) {
      const link = new Link(length, scope, out);
      // Part of a unit is no text, so it may only follow the NUL.
      const canPad = (size: number) =>
        endsAtNul ? size - bytes.length >= encoding.unit : link.isFixed && size % encoding.unit === 0;
      // Only a size that was stated so leaves no room for the NUL.
      const hasNul = link.target && link.given !== bytes.length;
      padding = link.fill(bytes.length + (hasNul ? padding : 0), 'bytes', canPad) - bytes.length;
    }
    out.writeBytes(bytes);
    out.writeZeros(padding);
    if (length && endsAtNul) restorePassed(out, scope, padding - encoding.unit);
    if (!length && endsAtNul) out.frame.mayDropTail(out, padding);
    else if (!length) out.frame.endHere(out, scope);
    return endsAtNul || padding === 0 ? value : value + '\0'.repeat(padding / encoding.unit);
  }
}

function textOf(args: Arguments, endsAtNul: boolean): Text {
  const length = args.given() && args.link('a size in bytes');
  const label = args.given() && args.text('the name of an encoding');
  const { encoding, legacyLabel = encoding.name } = args.resolver;
  if (label === undefined) return new Text(length, encoding, endsAtNul);
  const named = findEncoding(label.replace(/\blegacy$/, legacyLabel));
  return new Text(length, named ?? args.fail(unknownEncoding(label)), endsAtNul);
}

export const string: Kind = (args) => textOf(args, false);
export const string0: Kind = (args) => textOf(args, true);

/** A typeset is resolved apart for each `options.encoding`, so the choice costs nothing later. */
export const ifLegacy: Kind = (args) => {
  const [named, otherwise] = [args.type(), args.type()];
  return args.resolver.legacyLabel === undefined ? otherwise : named;
};

export const char: Kind = (args) =>
  new Mapped(new Text(args.expressionOf(1, []), BINARY, false), {
    decode: (character) => character,
    encode(character) {
      if (character === '') throw invalidValue(expected('one character', character));
      return character;
    },
  });
