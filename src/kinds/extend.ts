import { expected, invalidData } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord, type Fields } from '../typeset/descriptor.js';
import { copyLazily } from '../typeset/lazy-property.js';
import { startOf, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { followedBy, NO_SIZE, type Size } from '../typeset/size.js';
import { cargoOf, load } from '../typeset/unread/cargo.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { Composite } from './composite.js';
import { loseField } from './lost.js';
import { Struct } from './struct.js';

const MOST_FLAT_FIELDS = 1000;

/** Several structs as one, where some are picked by a condition or lie in a window. */
export class Extend extends Composite {
  readonly names: ReadonlySet<string>;
  readonly inputs: readonly string[];

  constructor(readonly parts: readonly Node[]) {
    super();
    this.names = new Set(parts.flatMap((part) => part.keys ?? []));
    this.inputs = parts.flatMap((part) => (part instanceof Composite ? part.inputs : (part.keys ?? [])));
    this.children = parts;
    this.keys = parts.every((part) => part.keys) ? [...this.names] : undefined;
    this.size = parts.reduce<Size | undefined>((size, part) => followedBy(size, part.size), NO_SIZE);
    this.packed = parts[0].packed;
    if (parts[0] instanceof Composite) this.proto = parts[0].proto;
  }

  readFields(view: View, scope: Scope): void {
    for (const part of this.parts) this.#add(part, view, scope, () => part.read(view, scope));
  }

  writeFields(out: Output, scope: Scope, given: Fields): void {
    const isGiven = (name: string) => Object.hasOwn(given, name) && !isAbsent(given[name]);
    for (const part of this.parts) {
      // A part gets no value if nothing is given for it alone, so that an `if` can tell whether it would drop any.
      const names = part.keys ?? Object.keys(given).filter((name) => !this.names.has(name));
      const isOwn = (name: string) => isGiven(name) && !Object.hasOwn(scope.values!, name);
      const value = part instanceof Composite || names.some(isOwn) ? given : undefined;
      scope.start = out.absolute(startOf(part, out.pos, out.spareBits));
      const draft = this.#add(part, out, scope, () => part.write(out, scope, value));
      if (draft) out.writer.rehome(draft, scope.values!);
    }
  }

  /** A struct adds its fields to the scope directly. What any other part yields is copied in, and returned. */
  #add(part: Node, view: View, scope: Scope, run: () => unknown): Fields | undefined {
    const { pos, spareBits } = view;
    const notes = scope.note();
    scope.key = undefined;
    notes.isMerging = true;
    try {
      scope.run.spend(1);
      const result = run();
      if (result === undefined || result === scope.values) return undefined;
      if (!isRecord(result)) throw invalidData(expected('each part of "extend" to give an object', result));
      copyLazily(result, scope.values!);
      if (!scope.given) load(scope.values!, cargoOf(result));
      return result;
    } catch (error) {
      scope.key = undefined;
      loseField(scope.run.locate(error, scope, view, startOf(part, pos, spareBits)), part, view, scope, pos);
      return undefined;
    } finally {
      notes.isMerging = false;
    }
  }

  deferEarly(scope: Scope, name: string): boolean {
    const part = scope.notes?.part;
    return part !== undefined && !(part instanceof Extend) && part.deferEarly(scope, name);
  }

  override provides(name: string): boolean {
    return this.names.has(name) || !this.keys;
  }
}

export const extend: Kind = (args) => {
  const parts = [args.type()];
  while (args.hasMore) parts.push(args.type());
  const structs = parts.filter((part): part is Struct => part instanceof Struct && !part.proto);
  const fields = structs.reduce((count, struct) => count + struct.fields.length, 0);
  // The bound keeps types that extend each other twice over from doubling without end.
  const isFlat = structs.length === parts.length && fields <= MOST_FLAT_FIELDS;
  return isFlat ? new Struct(structs.flatMap((struct) => struct.fields)) : new Extend(parts);
};
