import { Struct } from '../kinds/struct.js';
import { Budget } from '../typeset/budget.js';
import { isRecord } from '../typeset/descriptor.js';
import type { Node } from '../typeset/node.js';
import type { Limits, Settings } from '../typeset/options.js';
import type { Resolver } from '../typeset/resolver.js';
import type { Specializer } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { Cursor } from '../view/cursor.js';
import type { View } from '../view/view.js';
import { canGenerate } from './code.js';
import { generateReader, generateWriter, SMALL_DATA, type ReadFunction, type WriteFunction } from './functions.js';
import { writeOnPad } from './pad.js';

/** Under `auto`, a typeset gets no code until it has handled this many bytes, and a struct until this many uses. */
const WARM_BYTES = 48 * 1024;
const WARM_USES = 16;
/** An array may be all of a large file, so it does not wait. But descriptors made anew for each call must not all pay. */
const MOST_RUSHED_ARRAYS = 32;
/** What a call is worth in bytes, so that small messages warm a typeset up too. */
const CALL_BYTES = 64;
const BYTES_PER_ITEM = 16;
/** Generated frames are larger, and deep recursion must not overflow the stack any sooner for them. */
const MOST_DEPTH = 32;
/** Code that has given up this many times more than it has worked is only in the way. */
const MOST_NET_FAILURES = 64;

/** How often generated code has done the work, for tests to see that it ran. */
export const tally = { reads: 0, writes: 0 };

/** The generated functions of one node, by their purpose and by byte and bit order. */
class Shortcuts {
  uses = 0;
  failures = 0;
  /** `null` where none can be made. */
  readonly functions: (ReadFunction | WriteFunction | null | undefined)[] = [];

  constructor(
    readonly resolver: Resolver,
    readonly revision: number,
  ) {}
}

/** Each purpose has a function for each of six byte and bit orders. */
const Purpose = { Read: 0, Write: 6, WriteWhole: 12 };

class Generator implements Specializer {
  #rushes = MOST_RUSHED_ARRAYS;

  constructor(
    readonly resolver: Resolver,
    readonly isEager: boolean,
  ) {}

  read(node: Node, view: View, scope: Scope): unknown {
    const read = scope.depth < MOST_DEPTH && (this.#find(node, view, Purpose.Read) as ReadFunction | undefined);
    if (!read) return undefined;
    const value = read(view, scope, scope.run);
    tally.reads += this.#record(node, value);
    return value;
  }

  readAlone(node: Node, view: View, limits: Limits): unknown {
    if (view.bytes.length > SMALL_DATA || !node.shortcuts || !(node instanceof Struct)) return undefined;
    const read = this.#find(node, view, Purpose.Read) as ReadFunction | undefined;
    const value = read?.isWhole ? read(view, undefined, new Budget(limits, view.end - view.start)) : undefined;
    if (value) tally.reads++;
    return value;
  }

  write(node: Node, out: Output, _scope: Scope, value: unknown): unknown {
    const write = out.spareBits === 0 && (this.#find(node, out, Purpose.Write) as WriteFunction | undefined);
    if (!write || (write.mayHaveSlack && out.writer.memory.underlay.unread.slackWindows.size)) return undefined;
    // Asking for the offset makes pointed data depend on its place, so that is only done if it may matter.
    const offset = this.resolver.names.use('pos').member ? out.tell() : 0;
    const draft = writeOnPad(write, value, offset, ({ bytes, size, endsWithNul }, draft) => {
      out.copyIn(bytes, size);
      if (endsWithNul) out.frame.mayDropTail(out, 1);
      return draft;
    });
    tally.writes += this.#record(node, draft);
    return draft;
  }

  encode(node: Node, order: Cursor, value: unknown): Uint8Array | undefined {
    const write = this.#find(node, order, Purpose.WriteWhole) as WriteFunction | undefined;
    if (!write) return undefined;
    const bytes = writeOnPad(write, value, 0, (pad) => pad.bytes.slice(0, pad.size));
    tally.writes += this.#record(node, bytes);
    return bytes;
  }

  #find(node: Node, order: Cursor, purpose: number): ReadFunction | WriteFunction | undefined {
    const { resolver } = this;
    let shortcuts = node.shortcuts as Shortcuts | undefined;
    if (shortcuts?.resolver !== resolver || shortcuts.revision !== resolver.revision) {
      // Code relies on what its own typeset knows of names.
      if (shortcuts && shortcuts.resolver !== resolver) return undefined;
      node.shortcuts = shortcuts = new Shortcuts(resolver, resolver.revision);
    }
    if (shortcuts.failures > MOST_NET_FAILURES) return undefined;
    const { littleEndian, bitOrder } = order;
    const key = purpose + (littleEndian ? 1 : 0) + (bitOrder === 'msb' ? 0 : bitOrder === 'lsb' ? 2 : 4);
    const known = shortcuts.functions[key];
    if (known !== undefined) return known ?? undefined;
    if (!this.isEager && ++shortcuts.uses < WARM_USES && (node instanceof Struct || this.#rushes-- <= 0))
      return undefined;
    const made =
      purpose === Purpose.Read
        ? generateReader(node, order, resolver.names)
        : generateWriter(node, order, resolver.names, purpose === Purpose.WriteWhole);
    shortcuts.functions[key] = made ?? null;
    return made;
  }

  /** Returns 1 if the code did the work. */
  #record(node: Node, result: unknown): number {
    const shortcuts = node.shortcuts as Shortcuts;
    if (result === undefined) shortcuts.failures++;
    else if (shortcuts.failures > 0) shortcuts.failures--;
    return result === undefined ? 0 : 1;
  }
}

/** Notes that a typeset reads `size` more bytes or writes `value`, and gives its generated code if that is wanted by now. */
export function specializerFor(resolver: Resolver, { compile }: Settings, size: number, value?: unknown) {
  if (compile === 'never' || !canGenerate()) return undefined;
  if (compile === 'always') return new Generator(resolver, true);
  if (resolver.specializer) return resolver.specializer;
  if ((resolver.bytesHandled += size + sizeHint(value) + CALL_BYTES) < WARM_BYTES) return undefined;
  return (resolver.specializer = new Generator(resolver, false));
}

/** A guess at the size of a value from the arrays near its top, so that a large first write gets generated code. */
function sizeHint(value: unknown): number {
  const lengthOf = (item: unknown) => (Array.isArray(item) ? item.length * BYTES_PER_ITEM : 0);
  if (!isRecord(value)) return lengthOf(value);
  return Object.values(Object.getOwnPropertyDescriptors(value)).reduce((sum, field) => sum + lengthOf(field.value), 0);
}
