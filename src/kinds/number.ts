import type { Kind } from '../typeset/arguments.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { inBytes } from '../typeset/size.js';
import type { Output } from '../typeset/writing/output.js';
import { fitNumber, getNumber, numberFormats, setNumber, type Integer, type NumberFormat } from '../view/numbers.js';
import type { View } from '../view/view.js';

export class NumberNode extends Node {
  constructor(
    readonly format: NumberFormat,
    /** Undefined for the byte order of the cursor. */
    readonly littleEndian: boolean | undefined,
  ) {
    super();
    this.size = inBytes(format.size);
    if (format.kind !== 'float') this.integerBits = format.size * 8;
    this.isSigned = format.kind === 'int';
  }

  read(view: View): Integer {
    return getNumber(this.format, view.bytes, view.take(this.format.size), this.littleEndian ?? view.littleEndian);
  }

  write(out: Output, _scope: Scope, value: unknown): Integer {
    const fitted = fitNumber(this.format, value);
    const at = out.claim(this.format.size);
    setNumber(this.format, out.bytes, at, fitted, this.littleEndian ?? out.littleEndian);
    return fitted;
  }
}

/** Every number type by name: bare, with the byte order as an argument, and with the suffixes `le` and `be`. */
export const numbers: Record<string, Kind> = {};

for (const [name, format] of numberFormats) {
  numbers[name] = (args) => new NumberNode(format, args.given() && args.boolean('true for little-endian, or false'));
  numbers[`${name}le`] = () => new NumberNode(format, true);
  numbers[`${name}be`] = () => new NumberNode(format, false);
}
