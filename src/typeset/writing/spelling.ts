import { describe, invalidValue } from '../../errors.js';
import { equals } from '../../expression/operators.js';
import { sameBytes } from '../../view/bytes.js';
import { View } from '../../view/view.js';
import { isRecord, setOwn, type Fields } from '../descriptor.js';
import { Node } from '../node.js';
import { Misfit } from '../run.js';
import type { Scope } from '../scope.js';
import type { Output } from './output.js';
import type { Fillable } from './slot.js';
import type { Formula } from './writer.js';

const MOST_BYTES = 10;

/** The usual ways to spell a number: digits of 7 or 8 bits from either end, or of 7 with a mark that more follow. */
const SPELLINGS = [false, true].flatMap((isBigEndian) =>
  [128, 256, 0].map((radix) => (value: number, width: number) => {
    const digits: number[] = [];
    const base = radix || 128;
    for (let rest = value; digits.length < width || (rest > 0 && !radix); rest = Math.floor(rest / base))
      digits.push(rest % base);
    if (isBigEndian) digits.reverse();
    return Uint8Array.from(digits, (digit, i) => (!radix && i < digits.length - 1 ? digit | 128 : digit));
  }),
);

/**
 * A size that a struct computes from its own fields, as the VLQ and synchsafe types of Kaitai specs do. No formula of
 * that kind can be solved. But if the struct's bytes spell the size in a usual way, another size can be spelt likewise.
 */
export class SpeltNumber implements Fillable {
  readonly isMissing = false;
  readonly serial: number;

  constructor(
    readonly out: Output,
    readonly formula: Formula,
    readonly key: string,
  ) {
    this.serial = formula.serial!;
  }

  get value(): unknown {
    return this.formula.scope.values![this.key];
  }

  claim(): void {}

  replace(value: unknown): void {
    const place = this.#place;
    const reason = `cannot be made ${describe(value)}`;
    this.out.writer.repeat(this.serial, () => invalidValue(reason).locate(place.path(), place.start!));
  }

  /** The struct itself, and no field of it. */
  get #place(): Scope {
    return Object.assign(this.formula.scope.child(), { step: undefined });
  }

  assign(value: number): boolean {
    const { out, key, serial } = this;
    const { scope, expression } = this.formula;
    const fields = this.#fieldsFor(value);
    if (!fields) {
      out.doubt(invalidValue(`has to be ${value}, which ${expression.label} cannot be made to give`), this.#place);
      return false;
    }
    const draft = scope.values!;
    const before = Object.getOwnPropertyDescriptors(draft);
    out.writer.onUndo((since) => serial < since && Object.defineProperties(draft, before));
    Object.defineProperties(draft, { [key]: { value, configurable: true } });
    for (const name of Object.keys(draft)) setOwn(draft, name, fields[name]);
    this.replace(value);
    return true;
  }

  #fieldsFor(value: number): Fields | undefined {
    const { out, key } = this;
    const { writer } = out;
    const { shape, parent, values } = this.formula.scope;
    if (!(shape instanceof Node) || value < 0) return undefined;
    const scope = parent!.child();
    const old = out.aside(scope);
    if (writer.attemptWrite(old, () => shape.write(old, scope, values)) instanceof Misfit || old.end > MOST_BYTES)
      return undefined;
    for (const spell of SPELLINGS) {
      if (!sameBytes(spell(Number(this.value), old.end), old.reader().toBytes())) continue;
      for (const width of [1, old.end]) {
        const view = new View(spell(value, width)).orderedAs(out);
        const fields = writer.attempt(view, () => ({ ...(shape.read(view, scope) as Fields) }));
        if (isRecord(fields) && equals(fields[key], value) && view.isEof) return fields;
      }
    }
    return undefined;
  }
}
