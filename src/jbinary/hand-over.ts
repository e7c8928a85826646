import { Binary } from '../binary.js';
import type { Descriptor, Typeset } from '../typeset/descriptor.js';
import { Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { View } from '../view/view.js';
import { runOf } from './run.js';
import { toWhole } from './view/sizes.js';

/** A type that jBinary lacks. The main entry runs it and all inside it, by its own rules, in the current contexts. */
export class HandOver extends Node {
  constructor(
    readonly descriptor: Descriptor,
    readonly typeset: Typeset,
  ) {
    super();
  }

  read(view: View, scope: Scope): unknown {
    return this.#run(view, scope, (binary) => binary.read(this.descriptor));
  }

  write(view: View, scope: Scope, value: unknown): void {
    this.#run(view, scope, (binary) => binary.write(this.descriptor, value as never));
  }

  #run(view: View, scope: Scope, action: (binary: Binary) => unknown): unknown {
    toWhole(view.pos, 'an offset');
    const binary = new Binary(view.fork(), this.typeset);
    binary.view.littleEndian = view.littleEndian;
    const { contexts } = runOf(scope).binary;
    const within = (depth: number): unknown =>
      depth < 0 ? action(binary) : binary.inContext(Object(contexts[depth]), () => within(depth - 1));
    const result = within(contexts.length - 1);
    // A write that outgrows the data has gone into a copy, so nothing has changed here.
    const { end, bitPos } = binary.view;
    if (end > view.end) view.overrun(end, `room up to offset ${end}`, `only ${view.end}`);
    view.bitPos = bitPos;
    return result;
  }
}
