import type { Descriptor, Fields } from '../../typeset/descriptor.js';
import { Node } from '../../typeset/node.js';
import type { Scope } from '../../typeset/scope.js';
import type { View } from '../../view/view.js';
import { BuiltIn, type Use } from '../built-in.js';
import { unwritable } from '../errors.js';
import type { jBinary } from '../jbinary.js';
import { enter, runOf } from '../run.js';
import { putBytes, takeBytes } from '../view/cursor.js';
import { toBytes } from '../view/memory.js';
import { toOffset } from '../view/sizes.js';

/** On write, `length` is not looked at: the value takes the room that it needs. */
class LooseBlob extends Node {
  constructor(
    readonly use: Use,
    readonly length: unknown,
  ) {
    super();
  }

  read(view: View, scope: Scope): unknown {
    return takeBytes(view, this.use.evaluate(this.length, scope));
  }

  write(view: View, _scope: Scope, value: unknown): void {
    putBytes(view, toBytes(value));
  }
}

/** Moves either way, and leaves the bytes as they are. */
class Skip extends LooseBlob {
  override read(view: View, scope: Scope): void {
    const distance = toOffset(this.use.evaluate(this.length, scope), 'a distance');
    view.seek(view.pos + distance);
  }

  override write(view: View, scope: Scope): void {
    this.read(view, scope);
  }
}

class SubBinary extends LooseBlob {
  override read(view: View, scope: Scope): unknown {
    return this.takeSlice(view, scope).as(this.use.args[1] as Fields, true);
  }

  override write(view: View, scope: Scope, value: unknown): void {
    const given = (value as jBinary | undefined)?.view;
    if (!given) throw unwritable('a jBinary', value);
    super.write(view, scope, (value as jBinary).read('blob', 0));
  }

  protected takeSlice(view: View, scope: Scope): jBinary {
    const start = Math.trunc(view.pos) || 0;
    const { length } = super.read(view, scope) as Uint8Array;
    return runOf(scope).binary.slice(start, start + length);
  }
}

/** Call it to get the value, or with a value to replace it. */
interface Accessor {
  (newValue?: unknown): unknown;
  binary: jBinary;
  innerType: Descriptor;
  value?: unknown;
  wasChanged?: boolean;
}

const LAZY_MARK = 'jBinary.Lazy';

class Lazy extends SubBinary {
  override read(view: View, scope: Scope): Accessor {
    const accessor = ((newValue) => {
      if (newValue !== undefined) Object.assign(accessor, { wasChanged: true, value: newValue });
      return 'value' in accessor ? accessor.value : (accessor.value = accessor.binary.read(accessor.innerType));
    }) as Accessor;
    const binary = this.takeSlice(view, scope);
    binary.contexts = runOf(scope).binary.contexts.slice();
    return Object.assign(accessor, { [LAZY_MARK]: true, binary, innerType: this.use.args[0] });
  }

  /** Any function may stand in for an accessor. One that was never given a new value is copied as bytes. */
  override write(view: View, scope: Scope, value: unknown): void {
    if (typeof value !== 'function') throw unwritable('the accessor of a lazy value', value);
    const accessor = value as Accessor;
    if (LAZY_MARK in value && !accessor.wasChanged) super.write(view, scope, accessor.binary);
    else enter(scope).write(this.use.args[0] as Descriptor, accessor());
  }
}

export const blob = new BuiltIn({ params: ['length'], build: (use, length) => new LooseBlob(use, length) });

export const skip = new BuiltIn({ params: ['length'], build: (use, length) => new Skip(use, length) });

export const binary = new BuiltIn({
  params: ['length', 'typeSet'],
  isTemplate: true,
  build: (use, length) => new SubBinary(use, length),
});

export const lazy = new BuiltIn({
  params: ['innerType', 'length'],
  isTemplate: true,
  config: { marker: LAZY_MARK },
  build: (use, _innerType, length) => new Lazy(use, length),
});
