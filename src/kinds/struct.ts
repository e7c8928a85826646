import type { Arguments, Kind } from '../typeset/arguments.js';
import { isRecord, setOwn, type Fields } from '../typeset/descriptor.js';
import { keysAsWritten } from '../typeset/key-order.js';
import type { NameUse } from '../typeset/names.js';
import { isBareInteger, startOf, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import { byteSize, followedBy, NO_SIZE, type Size } from '../typeset/size.js';
import type { Output } from '../typeset/writing/output.js';
import { writeFillable } from '../typeset/writing/slot.js';
import type { View } from '../view/view.js';
import { Bits } from './bits.js';
import { Composite } from './composite.js';
import { defer, Deferred } from './deferred.js';
import { isLost, loseField, writeLost } from './lost.js';
import { labelsOf } from './mapped.js';
import { NumberNode } from './number.js';
import { noteComputed, refuseEdit } from './slips.js';
import { writeOrCompute, Value } from './value.js';

export interface Field {
  name: string;
  node: Node;
  use: NameUse;
  isDeferred: boolean;
  /** Whether the prototype has this name too, so that plain assignment and lookup would go wrong. */
  isInherited: boolean;
  /** Set if it is computed from one expression. */
  formula?: Value['formula'];
}

export class Struct extends Composite {
  readonly byName: ReadonlyMap<string, Field>;
  readonly names: ReadonlySet<string>;
  readonly inputs: readonly string[];
  readonly hasDeferred: boolean;
  /** Its size if it holds only numbers, which look at no scope; otherwise infinite. */
  readonly #flatSize: number;
  #watched: readonly string[] | undefined;

  constructor(
    readonly fields: readonly Field[],
    proto?: object,
  ) {
    super();
    this.proto = proto;
    this.byName = new Map(fields.map((field) => [field.name, field]));
    this.hasDeferred = fields.some((field) => field.isDeferred);
    this.children = fields.map((field) => field.node);
    this.keys = [...this.byName.keys()];
    this.names = new Set(this.keys);
    this.inputs = fields.filter(({ node }) => !node.computed).map(({ name }) => name);
    this.size = this.children.reduce<Size | undefined>((size, node) => followedBy(size, node.size), NO_SIZE);
    this.packed = this.children.find((node) => !node.computed)?.packed ?? false;
    const isNumber = ({ node, isInherited }: Field) =>
      (node instanceof NumberNode || node instanceof Bits) && !isInherited;
    this.#flatSize = fields.every(isNumber) ? byteSize(this.size)! : Infinity;
  }

  get watched(): readonly string[] {
    const isWatched = ({ use, isDeferred }: Field) => !isDeferred && (use.observed || use.linked);
    return (this.#watched ??= this.fields.filter(isWatched).map(({ name }) => name));
  }

  /** The commonest struct of all gets no scope, unless it may fail and has to say where. */
  protected override interpret(view: View, outer: Scope): Fields {
    const { fields } = this;
    if (view.pos + this.#flatSize > view.end || outer.run.scopes) return super.interpret(view, outer);
    outer.run.spend(fields.length);
    const values = this.newValue();
    for (let i = 0; i < fields.length; i++) values[fields[i].name] = fields[i].node.read(view, outer);
    return values;
  }

  readFields(view: View, scope: Scope): void {
    this.beginReading(view, scope);
    for (const field of this.fields) this.readField(field, view, scope);
  }

  beginReading(view: View, scope: Scope): void {
    if (this.hasDeferred) scope.note().cursor = view;
    scope.run.spend(this.fields.length);
  }

  readField(field: Field, view: View, scope: Scope): void {
    scope.key = field.name;
    if (field.isDeferred) return defer(field, scope, view);
    const { pos, spareBits } = view;
    try {
      store(field, scope.values!, field.node.read(view, scope));
    } catch (error) {
      loseField(
        scope.run.locate(error, scope, view, startOf(field.node, pos, spareBits)),
        field.node,
        view,
        scope,
        pos,
      );
    }
    if (field.node.computed && scope.run.settings.strict)
      noteComputed(scope.values!, field.name, scope.values![field.name]);
    if (field.use.measured) measure(field, scope, view, pos, spareBits);
  }

  writeFields(out: Output, scope: Scope, given: Fields): void {
    if (this.hasDeferred) scope.note().cursor = out;
    out.writer.spend(this.fields.length);
    for (const { name, formula, use } of this.fields) {
      if (formula && use.linked)
        out.writer.define(scope.values!, name, { expression: formula, scope, serial: out.writer.serial++ });
    }
    let isMending = true;
    for (const field of this.fields) {
      const { name, node, use } = field;
      scope.key = name;
      if (field.isDeferred) {
        defer(field, scope, out);
        continue;
      }
      const { pos, spareBits } = out;
      scope.start = out.absolute(startOf(node, pos, spareBits));
      try {
        const value = node.computed ? undefined : givenFor(field, given);
        if (out.writer.hasCargo && isLost(scope.values!, name, value)) {
          // Nothing can be mended after a field that is missing.
          isMending &&= writeLost(node, out, scope);
          if (use.measured) measure(field, scope, out, pos, spareBits);
          continue;
        }
        // A custom type may yet make a size of a number that was left out.
        const mayBeLinked = value === undefined && isBareInteger(node) && out.writer.names.hasCustomTypes;
        const isFillable = (use.linked || mayBeLinked) && !node.computed;
        store(
          field,
          scope.values!,
          isFillable ? writeFillable(node, out, scope, value, use) : writeOrCompute(node, out, scope, value),
        );
      } catch (error) {
        throw out.writer.locate(error, scope, out, startOf(node, pos, spareBits));
      }
      if (node.computed && out.writer.settings.strict) refuseEdit(out, scope, name, () => scope.values![name]);
      if (use.measured) {
        measure(field, scope, out, pos, spareBits);
        out.frame.keepTail(pos, out.pos - 1);
      }
    }
  }

  deferEarly(scope: Scope, name: string): boolean {
    const field = this.hasDeferred ? this.byName.get(name) : undefined;
    if (!field?.isDeferred || !scope.isOpen) return false;
    defer(field, scope, scope.notes!.cursor!);
    return true;
  }

  override provides(name: string, child: Node, late: boolean): boolean {
    const field = this.byName.get(name);
    if (!field || late || field.isDeferred) return field !== undefined;
    return this.fields.findIndex((other) => other.name === name) <= this.children.lastIndexOf(child);
  }
}

function store({ name, isInherited }: Field, values: Fields, value: unknown): void {
  if (value === undefined) return;
  if (isInherited) setOwn(values, name, value);
  else values[name] = value;
}

const givenFor = ({ name, isInherited }: Field, given: Fields): unknown =>
  isInherited && !Object.hasOwn(given, name) ? undefined : given[name];

function measure({ name, node }: Field, scope: Scope, view: View, pos: number, spareBits: number): void {
  const to = view.bitPos;
  scope.measure(name, { view, from: Math.min(pos * 8 - (node.packed ? spareBits : 0), to), to });
}

function fieldOf(args: Arguments, name: string, descriptor: unknown, proto: object): Field {
  const { resolver } = args;
  const node = args.resolve(descriptor, [name]);
  const use = resolver.names.declare(name, node.keys);
  const isDeferred = node instanceof Deferred;
  const core = isDeferred ? node.inner : node;
  const formula = core instanceof Value ? core.formula : undefined;
  if (node.isLate && !node.settable && !isDeferred) use.derived = true;
  const labels = labelsOf(node);
  if (labels) use.labels.push(labels);
  if (formula) use.formulas.push(formula);
  return {
    name,
    node: resolver.observe(node, descriptor, 'member', args.place.bindings, resolver.typeset),
    use,
    isDeferred,
    isInherited: name in proto,
    formula,
  };
}

export const object: Kind = (args) => {
  const given = args.values[1];
  const proto = isRecord(given) ? given : undefined;
  const descriptors = args.record('an object of fields');
  const fields = keysAsWritten(descriptors).map((name) => fieldOf(args, name, descriptors[name], proto ?? {}));
  return new Struct(fields, args.given() && args.record('a prototype'));
};
