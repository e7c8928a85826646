import { Composite } from '../../kinds/composite.js';
import type { Extend } from '../../kinds/extend.js';
import { Mapped } from '../../kinds/mapped.js';
import { NumberNode } from '../../kinds/number.js';
import { Repeat } from '../../kinds/repeat.js';
import { Text } from '../../kinds/string.js';
import { isBareInteger, type Node } from '../../typeset/node.js';
import type { Field, Struct } from '../../kinds/struct.js';
import { refuseExtras, requireFields } from '../../kinds/slips.js';
import { isNote, isRecord, type NOTES } from '../../typeset/descriptor.js';
import { copyLazily } from '../../typeset/lazy-property.js';
import { isInteger } from '../../view/numbers.js';
import { unsupported, type Code } from '../code.js';
import { read, write } from '../emit.js';
import { scopeAt } from '../escapes.js';
import { ABSENT, isPresent, quote, traitsOf, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import { assignment, Frame, isOutermost, structAround, type Site } from '../site.js';
import { rely, writeStandIn, type Slot } from '../slots.js';
import { declareDeferred, passDeferred } from './deferred.js';
import { requireNoCargo } from './unread.js';

const NO_FIELDS = Object.freeze({});

/**
 * A constructor of plain objects. Not a literal: once V8 has seen the objects of a literal survive, it makes them all
 * in the old heap, far more slowly. It keeps as many fields inline as it finds assignments to.
 */
function constructorOf(code: Code, names: string[], others: readonly string[]): string {
  const stores = names.map((name, i) => `this[${quote(name)}] = a${i};`);
  const room = others.map((_, i) => `this.a${i} = 0;`);
  const source = `function (${names.map((_, i) => `a${i}`)}) { ${stores.join(' ')} if (false) { ${room.join(' ')} } }`;
  return code.program.hoist(`Object.assign(${source}, { prototype: Object.prototype }) /* ${code.constant(others)} */`);
}

/** Makes the object in one go, as far as its first field that may be absent. */
function construction({ fields, value, node }: Frame, code: Code): string {
  const entries = [...fields].filter(([, field]) => field !== ABSENT);
  const optional = entries.findIndex(([name, field]) => !isPresent(field) || name in {});
  const sure = optional < 0 ? entries : entries.slice(0, optional);
  const make = constructorOf(
    code,
    sure.map(([name]) => name),
    node.keys!,
  );
  const rest = entries.slice(sure.length).map(([name, field]) => assignment(code, value.code, name, field));
  return `var ${value.code} = new ${make}(${sure.map(([, field]) => field.code)}); ${rest.join(' ')}`;
}

/** Emits a struct or an `extend` around its fields; or only those, if it is a part of an `extend` itself. */
function compose(
  node: Composite,
  site: Site,
  given: Local | undefined,
  addFields: (site: Site, given: string) => void,
): Local {
  const { code } = site;
  const { program } = code;
  if (node.proto || !node.keys) unsupported();
  const fields = given && code.let(`${given.code} ?? ${code.constant(NO_FIELDS)}`);
  // Engines know the constructor from the shape, which they check anyway.
  if (fields)
    code.require(
      `${fields}.constructor === Object || typeof ${fields} === 'object' && ${code.call(requireFields, fields, '""')}`,
    );
  if (fields && !site.isMerging) requireNoCargo(fields, code);
  if (site.isMerging) return (addFields({ ...site, isMerging: false }, fields!), site.frame!.value);

  const frame = new Frame('struct', node, site);
  const { value, scope, inner } = frame;
  frame.given = fields;
  frame.coming = new Set(node.keys);
  code.line(
    () => value.isUsed && frame.isWatched && `var ${value.code} = new ${constructorOf(code, [], node.keys!)}();`,
  );
  if (isOutermost(site)) claimRoot(frame, code);
  if (isHeld(node, site)) code.line(`s.scope.run.scopes.set(${frame.watch()}, ${scopeAt(inner)});`);
  addFields(inner, fields!);

  if (fields && !site.partKeys && frame.mayLackFields) refuseSlips(node, fields, code);
  frame.coming = new Set();
  for (const task of frame.tasks) task();
  if (scope.isUsed) code.line(`if (${scope.code}) ${code.constant(node)}.close(${scope.code});`);
  if (frame.isRoot && program.knows('predicts the root')) code.assume('s.hasPredictedRight');
  requireFilled(frame);
  code.line(() => value.isUsed && !frame.isWatched && construction(frame, code));
  frame.isClosed = true;
  const isKnown = frame.deferred.size === 0 && !(scope.isUsed && program.knows('escapes')) && !frame.hasNotes;
  return Object.assign(value, { fields: isKnown ? frame.fields : undefined });
}

/** Looks for a misspelt field. Values mostly have the same keys as the one before, which is quick to see. */
function refuseSlips({ names, inputs }: Composite, given: string, code: Code): void {
  const [known, i, key] = [code.program.hoist(`[] /* ${code.constant(names)} */`), code.let('0'), code.variable()];
  code.when(`for (var ${key} in ${given})`, () => {
    code.line(`if (${key} === ${known}[${i}++]) continue;`);
    code.line(`if (${code.constant(names)}.has(${key}) || ${code.call(isNote, key)}) ${known}[${i} - 1] = ${key};`);
    code.line(`else { ${code.call(refuseExtras, given, code.constant(names), code.constant(inputs))}; break; }`);
  });
}

function claimRoot(frame: Frame, code: Code): void {
  const { program } = code;
  const uses = program.knows('uses the root');
  if (!uses && !program.knows('uses the given root')) return;
  code.line(
    `if (!s.isNested || !s.findRoot()) { s.root = ${uses ? frame.watch() : 'undefined'}; s.givenRoot = ${frame.given}; }`,
  );
  frame.isRoot = uses;
}

/** Whether an expression may ask for the `_io`, the `_parent` or the places of the fields of this struct's value. */
function isHeld(node: Composite, site: Site): boolean {
  const { names, survey, isWriter } = site.code.program;
  if (!names.keepsScopes) return false;
  const isHeld = survey.held(names).has(node) || (isOutermost(site) && !isWriter);
  return isHeld && (isWriter ? unsupported() : true);
}

/** A size may be filled in from outside its struct, as `header.size` is, so the check for that one moves outwards. */
function requireFilled({ slots, unfilled, outer }: Frame): void {
  const { code, frame } = outer;
  const waits = frame?.kind === 'struct';
  for (const [name, slot] of slots) {
    if (waits && code.program.names.use(name).member) frame.unfilled.push(slot);
    else code.assume(`!${slot.isMissing}`);
  }
  for (const slot of unfilled) {
    if (waits) frame.unfilled.push(slot);
    else code.assume(`!${slot.isMissing}`);
  }
}

/** Leaves a struct with a note on that topic to the interpreter. */
export function requireNoNote(topic: (typeof NOTES)[number], site: Site): void {
  const struct = structAround(site);
  const given = struct ? struct.given : site.code.needs ? unsupported() : 's.scope?.struct?.given';
  site.code.assume(`${given}?.${topic} === undefined`);
}

/** The variables by which the field in hand can be given another value. */
export function slotOf({ frame, key, code }: Site): Slot {
  if (frame?.kind !== 'struct' || key === undefined) unsupported();
  let slot = frame.slots.get(key);
  if (!slot) {
    slot = { value: frame.variableOf(key), isRelied: frame.variable(), isMissing: frame.variable() };
    frame.slots.set(key, slot);
  }
  // What `_root` leads to is looked at with no trace.
  if (frame.isRoot) code.line(`${slot.isRelied} = true;`);
  code.slots.push(slot);
  return slot;
}

/** Makes a value a field of the frame. */
function assign({ frame, code }: Site, name: string, value: Local, patch?: Slot['patch']): void {
  const { fields, slots, node } = frame!;
  const [slot, old] = [slots.get(name), fields.get(name)];
  frame!.store(name, value);
  // The order of its keys, and which of them it has, may differ from one run to the next.
  const isLoose = !('fields' in node);
  if (isLoose || old) frame!.isWatched = true;
  if (!isLoose && !slot && !old) return void fields.set(name, value);
  const variable = frame!.variableOf(name);
  const isSure = isPresent(value) || !old;
  code.line(isSure ? `${variable} = ${value.code};` : `if (${value.code} !== undefined) ${variable} = ${value.code};`);
  // A late field may change its type too.
  const traits = slot && !patch ? { isPresent: isPresent(value) } : isPresent(value) ? traitsOf(value) : {};
  fields.set(name, { code: variable, ...traits, slot: slot && { ...slot, patch } });
  if (isLoose) code.onExit(() => frame!.isClosed || fields.set(name, { code: variable, slot }));
}

/** Whether writing surely fails if the value is left out. */
const needsValue = (node: Node): boolean =>
  node instanceof Mapped
    ? needsValue(node.inner)
    : isBareInteger(node) || node instanceof NumberNode || node instanceof Text || node instanceof Repeat;

function writeField({ name, node, use, isInherited }: Field, given: string, site: Site): void {
  const { code, frame } = site;
  if (node.computed) return assign(site, name, read(node, site));
  const key = quote(name);
  const value = code.local(
    isInherited ? `Object.hasOwn(${given}, ${key}) ? ${given}[${key}] : undefined` : `${given}[${key}]`,
  );
  if (use.linked || !needsValue(node)) frame!.mayLackFields = true;
  if (!use.linked || !node.settable || node.keys?.length) return assign(site, name, write(node, value, site));
  const slot = slotOf(site);
  const [draft, rewrite] = writeStandIn(node, value, slot, site);
  assign(site, name, draft, (other) => {
    code.assume(`${value.code} == null || ${code.call(isInteger, value.code)}`);
    code.line(`${slot.value} = ${rewrite(other).code};`);
    frame!.store(name, { code: slot.value, isPresent: true });
  });
}

function addField(field: Field, given: string | undefined, site: Site): void {
  const { code, frame } = site;
  const { name, node, use } = field;
  const { program } = code;
  frame!.mayLackFields ||= field.isDeferred;
  if (field.isDeferred) return passDeferred(field, site);
  const from = use.measured && code.let(`${code.pos} * 8 - ${node.packed ? code.spareBits : 0}`);
  const slots = code.slots.length;
  if (given) writeField(field, given, site);
  else assign(site, name, read(node, site));
  if (!from) return;
  frame!.measure(name, from, site, false, code.slots.slice(slots));
  if (given) code.line(`if (s.tailFrom * 8 >= ${from}) s.tailFrom = s.tailTo = -1;`);
  else if (
    !program.isWriter &&
    (program.knows('is measured in scope', name) || isHeld(frame!.node as Composite, frame!.outer))
  ) {
    const span = frame!.spans.get(name)!;
    code.line(
      `${scopeAt(site)}.measure(${quote(name)}, { view: ${site.window.view()}, from: ${span.from}, to: ${span.to} });`,
    );
  }
}

function emitStruct(node: Struct, outer: Site, given?: Local): Local {
  return compose(node, outer, given, (site, fields) => {
    const { frame, code, window } = site;
    code.spend(node.fields.length);
    for (const field of node.fields) if (field.isDeferred) declareDeferred(field, frame!);
    node.fields.forEach((field, i) => {
      if (frame!.node === node) frame!.coming = new Set(node.fields.slice(i).map(({ name }) => name));
      addField(field, fields, { ...site, key: field.name, partKeys: undefined, part: node, fieldWindow: window });
    });
  });
}

export const struct: Emitter<Struct> = {
  read: emitStruct,
  write: (node, value, site) => emitStruct(node, site, value),
};

/** In a part of an `extend`, copies in the fields of a struct that had a frame of its own. */
export function absorb(value: Local, site: Site): Local {
  const { code, frame, isMerging } = site;
  if (!isMerging || value === ABSENT || value === frame!.value) return isMerging ? ABSENT : value;
  if (value.fields)
    for (const [name, field] of value.fields) assign(site, name, code.isWriting ? rely(field, site) : field);
  else {
    const object = frame!.watch();
    code.when(`if (${value.code} !== undefined)`, () => {
      code.assume(code.call(isRecord, value.code));
      code.line(`${code.call(copyLazily, value.code, object)};`);
    });
    for (const name of site.partKeys!) {
      if (code.program.survey.deferredNames.has(name) || name in {}) unsupported();
      assign(site, name, code.local(`${object}[${quote(name)}]`));
    }
  }
  return ABSENT;
}

/** In an `extend`, each branch has added its own fields. */
export const merged = (value: Local, { isMerging }: Site): Local => (isMerging ? ABSENT : value);

function emitExtend(node: Extend, outer: Site, given?: Local): Local {
  return compose(node, outer, given, (site, fields) => {
    const { code, frame } = site;
    node.parts.forEach((part, i) => {
      if (frame!.node === node) frame!.coming = new Set(node.parts.slice(i).flatMap(({ keys }) => keys!));
      const inner = { ...site, key: undefined, part: undefined, isMerging: true, partKeys: part.keys };
      code.spend(1);
      frame!.mayLackFields = true;
      if (!fields) return void absorb(read(part, inner), inner);
      // A part gets no value if nothing is given for it alone, so that an `if` can tell whether it would drop any.
      const isOwn =
        part instanceof Composite ? 'true' : part.keys!.map((name) => isOwnGiven(fields, name, frame!)).join(' || ');
      absorb(write(part, code.local(`${isOwn || 'false'} ? ${fields} : undefined`), inner), inner);
    });
  });
}

/** Whether the caller gave a field that no earlier part has taken. */
export function isOwnGiven(given: string, name: string, { fields }: Frame): string {
  if (name in {}) unsupported();
  return `${given}[${quote(name)}] != null${fields.has(name) ? ` && ${fields.get(name)!.code} === undefined` : ''}`;
}

export const extend: Emitter<Extend> = {
  read: emitExtend,
  write: (node, value, site) => emitExtend(node, site, value),
};
