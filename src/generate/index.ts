import { Struct } from '../kinds/struct.js';
import { isRecord } from '../typeset/descriptor.js';
import { ANY_NAME } from '../typeset/names.js';
import type { Node } from '../typeset/node.js';
import { onDemand } from '../typeset/on-demand.js';
import type { Settings } from '../typeset/options.js';
import type { Resolver } from '../typeset/resolver.js';
import type { Specializer } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { isPaged } from '../view/bytes.js';
import type { View } from '../view/view.js';
import { generateWriter, type WriteEntry } from './entries.js';
import { makeReader, runAlone, SMALL_DATA, type Reader } from './run-reader.js';
import { encodeWhole, isFilledFromOutside, writePart } from './run-writer.js';
import { tally } from './tally.js';
import { hasUserCode, mayHoldAny } from './survey.js';
import { afford, canEvaluate, evaluate, loaders, type Order, type Workshop } from './workshop.js';

/** Under `auto`, a typeset is warm once it has handled this many bytes. A node then gets code after this many uses. */
const WARM_BYTES = 48 * 1024;
const WARM_USES = 16;
/** Until then, only a node that is used much gets code, such as the item of a long array. */
const COLD_USES = 128;
/** One node may be all of a large file, so the first few do not wait. Descriptors made anew for each call must not all pay. */
const MOST_RUSHED = 16;
/** Code must not take longer to make than it saves. So each use of the interpreter earns a share of a line. */
const LINES_PER_USE = 0.7;
/** So does entering generated code, which code for a larger node would save. */
const LINES_PER_ENTRY = 0.5;
/** Either costs several times as much in a write. */
const LINES_PER_WRITE = 5;
/** A large read should not start slowly, so a typeset's first bytes earn an advance. They may be one blob, so it is bounded. */
const BYTES_PER_LINE = 10;
const MOST_BYTES_PER_CALL = 256 * 1024;
const ADVANCED_BYTES = 512 * 1024;
/** What a call is worth in bytes, so that small messages warm a typeset up too. */
const CALL_BYTES = 64;
const BYTES_PER_ITEM = 16;
/** Each level of the interpreter tries generated code again, which must not add up to the square of the depth. */
const MOST_DEPTH = 32;
/** Code that has given up this many times more than it has worked is only tried once in so many uses. */
const MOST_NET_FAILURES = 64;

export { tally };

/** The generated code of one node, by its purpose and by byte and bit order. */
class Shortcuts implements Order {
  uses = 0;
  failures = 0;
  price = 0;
  /** `null` where none can be made. */
  readonly functions: (Reader | WriteEntry | null | undefined)[] = [];
  isFilledFromOutside: boolean | undefined = undefined;

  constructor(
    readonly resolver: Resolver,
    readonly revision: number,
  ) {}
}

/** Each purpose has a function for each of six byte and bit orders. */
const Purpose = { Read: 0, Write: 6, WriteWhole: 12 };

class Generator implements Specializer {
  readonly workshop: Workshop;
  #rushes = MOST_RUSHED;

  constructor(
    readonly resolver: Resolver,
    readonly isEager: boolean,
  ) {
    const { names, typeset } = resolver;
    this.workshop = { names, load: loaders.get(typeset) ?? evaluate, credit: isEager ? Infinity : 0 };
  }

  read(node: Node, view: View, scope: Scope): unknown {
    // The bytes of a large file are only stood in for.
    if (isPaged(view.bytes))
      return onDemand.current?.readNear(node, view, scope, (near) => this.read(node, near, scope));
    const read = scope.depth < MOST_DEPTH && (this.#find(node, view, Purpose.Read) as Reader | undefined);
    if (!read) return undefined;
    this.workshop.credit += LINES_PER_ENTRY;
    const value = read(view, scope);
    tally.reads += this.#record(node, value);
    return value;
  }

  readAlone(node: Node, view: View, settings: Settings): unknown {
    if (view.bytes.length > SMALL_DATA || isPaged(view.bytes) || !node.shortcuts || !(node instanceof Struct))
      return undefined;
    const entry = (this.#find(node, view, Purpose.Read) as Reader | undefined)?.entry;
    const value = entry && runAlone(entry, view, settings);
    if (value) tally.reads++;
    return value;
  }

  write(node: Node, out: Output, scope: Scope, value: unknown): unknown {
    const entry = scope.depth < MOST_DEPTH && (this.#find(node, out, Purpose.Write) as WriteEntry | undefined);
    if (!entry) return undefined;
    const shortcuts = node.shortcuts as Shortcuts;
    if (isAskedFor(scope) || ((shortcuts.isFilledFromOutside ??= isFilledFromOutside(node)) && isNamed(scope)))
      return undefined;
    this.workshop.credit += LINES_PER_WRITE;
    const draft = writePart(entry, out, scope, value);
    tally.writes += this.#record(node, draft);
    return draft;
  }

  encode(node: Node, order: View, value: unknown, settings: Settings): Uint8Array | undefined {
    const entry = this.#find(node, order, Purpose.WriteWhole) as WriteEntry | undefined;
    if (!entry) return undefined;
    const bytes = encodeWhole(entry, value, settings);
    tally.writes += this.#record(node, bytes);
    return bytes;
  }

  mayRedo(node: Node): boolean {
    return !hasUserCode(node);
  }

  #find(node: Node, order: View, purpose: number): Reader | WriteEntry | undefined {
    const { resolver, workshop } = this;
    let shortcuts = node.shortcuts as Shortcuts | undefined;
    if (shortcuts?.resolver !== resolver || shortcuts.revision !== resolver.revision) {
      // Code relies on what its own typeset knows of names.
      if (shortcuts && shortcuts.resolver !== resolver) return undefined;
      node.shortcuts = shortcuts = new Shortcuts(resolver, resolver.revision);
    }
    if (shortcuts.failures > MOST_NET_FAILURES && ++shortcuts.uses % MOST_NET_FAILURES !== 0) return undefined;
    const { littleEndian, bitOrder } = order;
    const key = purpose + (littleEndian ? 1 : 0) + (bitOrder === 'msb' ? 0 : bitOrder === 'lsb' ? 2 : 4);
    const known = shortcuts.functions[key];
    if (known) return known;
    workshop.credit += purpose === Purpose.Read ? LINES_PER_USE : LINES_PER_WRITE;
    if (known === null) return undefined;
    if (!this.isEager && (workshop.credit < shortcuts.price || !this.#isDue(++shortcuts.uses))) return undefined;
    const made = afford<Reader | WriteEntry>(workshop, shortcuts, () => {
      if (purpose === Purpose.Read) return makeReader(node, order, workshop);
      return hasUserCode(node) ? undefined : generateWriter(node, order, workshop, purpose === Purpose.WriteWhole);
    });
    return (shortcuts.functions[key] = made) ?? undefined;
  }

  #isDue(uses: number): boolean {
    return this.resolver.bytesHandled < WARM_BYTES ? uses >= COLD_USES : uses >= WARM_USES || this.#rushes-- > 0;
  }

  /** Returns 1 if the code did the work. */
  #record(node: Node, result: unknown): number {
    const shortcuts = node.shortcuts as Shortcuts;
    if (result === undefined) {
      shortcuts.failures = Math.min(shortcuts.failures, MOST_NET_FAILURES) + 1;
      tally.failures++;
    } else if (shortcuts.failures > 0) shortcuts.failures--;
    return result === undefined ? 0 : 1;
  }
}

/** Whether an expression may want the scope of the value in hand, as `header._io` does. A draft from here has none. */
function isAskedFor(scope: Scope): boolean {
  const { keepsScopes, holders } = scope.run.names;
  const field = keepsScopes && (scope.struct?.key ?? ANY_NAME);
  return field !== false && (holders.has(field as string) || mayHoldAny(scope.run.names));
}

/** Whether a path may lead to the value in hand: it is a field, or an item of a table. */
function isNamed(scope: Scope): boolean {
  const [owner, key] = scope.cell ?? [];
  const name = typeof key === 'number' && owner!.parent?.cell?.[1];
  return (
    typeof key === 'string' ||
    !!scope.struct?.notes?.isMerging ||
    (typeof name === 'string' && scope.run.names.use(name).tabled)
  );
}

/** Notes that a typeset reads `size` more bytes or writes `value`, and gives its generated code unless that is ruled out. */
export function specializerFor(resolver: Resolver, settings: Settings, size: number, value?: unknown) {
  const { compile, strict, onDamage } = settings;
  if (compile === 'never' || strict || onDamage || !(canEvaluate() || loaders.has(resolver.typeset))) return undefined;
  if (compile === 'always') return new Generator(resolver, true);
  const generator = (resolver.specializer ??= new Generator(resolver, false)) as Generator;
  if (resolver.bytesHandled < ADVANCED_BYTES) {
    // The size of an opened file says nothing of how much of it is read.
    const bytes = CALL_BYTES + (onDemand.current ? 0 : Math.min(size + sizeHint(value), MOST_BYTES_PER_CALL));
    resolver.bytesHandled += bytes;
    generator.workshop.credit += bytes / BYTES_PER_LINE;
  }
  return generator;
}

/** A guess at the size of a value from the arrays near its top, so that a large first write gets generated code. */
function sizeHint(value: unknown, depth = 3): number {
  if (depth === 0) return 0;
  if (Array.isArray(value)) return value.length * Math.max(BYTES_PER_ITEM, sizeHint(value.at(-1), depth - 1));
  const fields = isRecord(value) ? Object.values(Object.getOwnPropertyDescriptors(value)) : [];
  return fields.reduce((sum, field) => sum + sizeHint(field.value, Array.isArray(field.value) ? depth : depth - 1), 0);
}
