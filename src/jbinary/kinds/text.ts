import { isAbsent } from '../../typeset/descriptor.js';
import { Node } from '../../typeset/node.js';
import type { Scope } from '../../typeset/scope.js';
import { readText0 } from '../../view/strings.js';
import type { Encoding } from '../../view/text/index.js';
import type { View } from '../../view/view.js';
import { BuiltIn, type Use } from '../built-in.js';
import { isWhole, putBytes, takeText } from '../view/cursor.js';
import { toSize } from '../view/sizes.js';
import { encodeLoosely, looseEncoding } from '../view/text.js';

class LooseText extends Node {
  #encoding: Encoding | undefined;

  constructor(
    readonly use: Use,
    readonly length: unknown,
    readonly label: unknown,
  ) {
    super();
  }

  /** An encoding that the platform lacks is only an error where it is used. */
  get encoding(): Encoding {
    return (this.#encoding ??= looseEncoding(this.label));
  }

  read(view: View, scope: Scope): string {
    return takeText(view, this.sizeIn(scope) ?? view.bytesLeft, this.encoding);
  }

  /** Only a literal length pads. Programs count on one from the data not being looked at: they patch it afterwards. */
  write(view: View, _scope: Scope, value: unknown): void {
    this.putPadded(view, encodeLoosely(value, this.encoding), typeof this.length === 'number' ? this.length : 0);
  }

  protected sizeIn(scope: Scope): number | undefined {
    const size = this.use.evaluate(this.length, scope);
    return isAbsent(size) ? undefined : toSize(size);
  }

  protected putPadded(view: View, bytes: Uint8Array, size: number): void {
    putBytes(view, bytes);
    if (size > bytes.length) view.writeZeros(size - bytes.length);
  }
}

class LooseText0 extends LooseText {
  override read(view: View, scope: Scope): string {
    const size = this.sizeIn(scope);
    if (isWhole(view, size ?? 0)) return readText0(view, size, this.encoding);
    if (size !== undefined) return takeText(view, size, this.encoding).split('\0')[0];
    view.pos = Math.trunc(view.pos);
    return view.pos >= 0 ? readText0(view, size, this.encoding) : '';
  }

  override write(view: View, scope: Scope, value: unknown): void {
    const bytes = encodeLoosely(value, this.encoding);
    this.putPadded(view, bytes, this.sizeIn(scope) ?? bytes.length + this.encoding.unit);
  }
}

const params = ['length', 'encoding'];

export const string = new BuiltIn({
  params,
  isTemplate: true,
  build: (use, length, label) => new LooseText(use, length, label),
});

export const string0 = new BuiltIn({ params, build: (use, length, label) => new LooseText0(use, length, label) });

export const char = new BuiltIn({
  params: ['littleEndian'],
  config: { dataType: 'Char' },
  build: (use) => new LooseText(use, 1, 'binary'),
});
