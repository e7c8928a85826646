import { describe, suggest } from '../../errors.js';
import { contentsOf, enumOf, isDelimited } from '../attribute.js';
import type { Library } from '../library.js';
import { Sizes } from '../sizes.js';
import type { Member, UserType } from '../spec.js';
import type { YamlNode } from '../yaml.js';
import { mayBeAbsent } from './absence.js';
import { atom, call, type Code, conditional, element, infix, list, literal, property } from './code.js';
import { type Method, methodsFor } from './methods.js';
import { translateBinary, translateUnary } from './operators.js';
import { parseExpression, parseTypeName, type Tree } from './parser.js';
import { referenceTo, repeating, type Scope } from './scope.js';
import * as types from './types.js';
import { ANY, BYTES, describeType, IO, structOf, TEXT, unite, type ValueType } from './types.js';

/** Counts the levels of an expression together with those of the value instances that it leads through. */
const MAX_DEPTH = 400;
/** Of all the text made, at every level. An enum's `to_i` repeats its operand and lists every label. */
const MAX_TEXT_LENGTH = 2 ** 24;

/** Turns Kaitai's expressions into those of typesets. What an operator or a method means depends on static types. */
export class Translator {
  private readonly sizes: Sizes;
  private readonly methods: Method[];
  private readonly memberTypes = new Map<Member, ValueType>();
  private depth = 0;
  private textLength = 0;

  constructor(private readonly library: Library) {
    this.methods = methodsFor(library.isLenient);
    this.sizes = new Sizes(library, (node, type) => this.translate(node, repeating({ type })).constant);
  }

  translate(place: YamlNode, scope: Scope, tree = parseExpression(place)): Code {
    if (++this.depth > MAX_DEPTH) place.fail('the expression is too deep, with the instances that it uses');
    const code = this.dispatch(tree, scope, place);
    this.depth--;
    this.textLength += code.text.length;
    return this.textLength > MAX_TEXT_LENGTH ? place.fail("the spec's expressions come to too much text") : code;
  }

  private dispatch(tree: Tree, scope: Scope, place: YamlNode): Code {
    const sub = (child: Tree) => this.translate(place, scope, child);
    switch (tree.kind) {
      case 'literal':
        return literal(tree.value);
      case 'format':
        return format(tree.parts.map(sub));
      case 'array':
        return array(tree.items.map(sub));
      case 'name':
        return scope.locals?.get(tree.name) ?? this.name(tree.name, scope, place);
      case 'label': {
        const of = this.library.findEnum(tree.path, scope.type, place);
        if (of.values.has(tree.label)) return { ...literal(tree.label), type: { kind: 'enum', of } };
        return place.fail(`"${of.name}" has no label ${describe(tree.label)}${suggest(tree.label, of.values.keys())}`);
      }
      case 'member':
        return this.member(sub(tree.object), tree.name, tree.args.map(sub), scope, place);
      case 'index': {
        const object = sub(tree.object);
        if (!/array|bytes|any/.test(object.type.kind)) place.fail(`${describeType(object.type)} has no items`);
        return element(object, sub(tree.index), types.itemOf(object.type));
      }
      case 'cast':
        return cast(sub(tree.operand), types.namedType(tree.type, scope.type, place, this.library));
      case 'sizeof': {
        const bits = this.sizes.ofName(tree.type, scope.type, place);
        return tree.inBits ? literal(bits) : inBytes(bits);
      }
      case 'unary':
        return translateUnary(tree.operator, sub(tree.operand), place);
      case 'binary':
        return translateBinary(sub(tree.left), tree.operator, sub(tree.right), place);
      case 'conditional': {
        const [test, then, otherwise] = [tree.test, tree.then, tree.otherwise].map(sub);
        const code = conditional(test, then, otherwise, unite([then.type, otherwise.type]));
        return then.absence || otherwise.absence ? mayBeAbsent(atom(`(${code.text})`, code.type)) : code;
      }
    }
  }

  private name(name: string, scope: Scope, place: YamlNode): Code {
    const { type } = scope;
    if (name === '_sizeof') return inBytes(this.sizes.ofType(type, place));
    if (name === '_index') return failingWhenUsed('_index outside an attribute that repeats');
    if (name === '_') place.fail('"_" is known only in "repeat-until" and "valid"');
    const found = this.lookUp([type], name, place);
    const value = found.member?.node.get('value');
    // A field is stored only once it is valid, so an instance that its `valid` uses has to see it as `_`.
    if (value && scope.reading && scope.locals?.has(scope.reading.id) && !found.member!.node.get('enum')) {
      const inlined = this.translate(value, scope);
      if (/\b_\b/.test(inlined.text)) return inlined;
    }
    const code = { ...atom(found.member ? referenceTo(found.member, scope) : name, ANY), ...found };
    if (!found.member) return code;
    this.noteUse([found.member], scope, false);
    const isThere = code.text !== 'null' && (!this.mayLack(found.member) || sharesCondition(found.member, scope));
    return isThere ? code : mayBeAbsent(code);
  }

  private member(object: Code, name: string, args: Code[], scope: Scope, place: YamlNode): Code {
    const { type } = object;
    const owners = type.kind === 'struct' ? type.types : [];
    if (name === '_sizeof') {
      if (object.member?.role === 'field') return inBytes(this.sizes.ofMember(object.member, place));
      if (owners.length === 1) return inBytes(this.sizes.ofType(owners[0], place));
      if (object.member) return inBytes(this.sizes.ofMember(object.member, place));
    }
    if (type.kind === 'struct' && !args.length) {
      const code = { ...property(object, name, ANY), ...this.lookUp(owners, name, place) };
      const members = owners.flatMap((owner) => owner.members.get(name) ?? []);
      this.noteUse(members, scope, true);
      return members.some((member) => this.mayLack(member)) ? mayBeAbsent(code) : code;
    }
    const methods = this.methods.filter((method) => type === ANY || method.of.includes(type.kind));
    const method = methods.find((each) => each.name === name && each.arity.includes(args.length));
    if (method) return method.translate(object, ...args);
    if (type === ANY && !args.length) return { ...property(object, name, ANY), ...this.lookUp([], name, place) };
    const names = methods.map((each) => each.name);
    if (names.includes(name)) place.fail(`"${name}" does not take ${args.length} arguments`);
    return place.fail(`${describeType(type)} has no method ${describe(name)}${suggest(name, names)}`);
  }

  private mayLack(member: Member): boolean {
    const type = member.node.get('type');
    const mayNotMatch = type?.isMap && !type.get('cases')?.get('_') && !isDelimited(member.node);
    return !!member.node.get('if') || mayNotMatch || this.library.findings.absent.has(member);
  }

  private noteUse(members: Member[], { reading }: Scope, isOfOtherStruct: boolean): void {
    const { findings } = this.library;
    if (!reading || (reading.role !== 'field' && !findings.early.has(reading))) return;
    for (const member of members.filter(({ node }) => node.get('value'))) {
      findings.note('early', member);
      if (isOfOtherStruct || findings.fromOutside.has(reading)) findings.note('fromOutside', member);
    }
  }

  /** Finds a name in a struct that is one of `owners`. */
  private lookUp(owners: UserType[], name: string, place: YamlNode): Pick<Code, 'type' | 'member'> {
    if (name === '_io') return { type: IO };
    if (name === '_parent') {
      return { type: { kind: 'struct', types: [...new Set(owners.flatMap((owner) => [...owner.parents]))] } };
    }
    if (name === '_root') return { type: unite(owners.map((owner) => structOf(owner.top))) };
    const members = owners.flatMap((owner) => owner.members.get(name) ?? []);
    if (members.length) return { type: unite(members.map((member) => this.typeOf(member))), member: members[0] };
    if (!owners.length && name[0] !== '_') return { type: ANY };
    const names = owners.flatMap((owner) => [...owner.members.keys()]);
    const owner = describeType({ kind: 'struct', types: owners });
    return place.fail(`${owner} has no member ${describe(name)}${suggest(name, names)}`);
  }

  private typeOf(member: Member): ValueType {
    if (!this.memberTypes.has(member)) {
      // A value instance may lead back to itself, as `_parent.depth + 1` does.
      this.memberTypes.set(member, ANY);
      const item = this.itemTypeOf(member);
      this.memberTypes.set(member, member.node.get('repeat') ? { kind: 'array', item } : item);
    }
    return this.memberTypes.get(member)!;
  }

  /** The type of a member, or of its items if it repeats. */
  itemTypeOf(member: Member): ValueType {
    const { node, owner } = member;
    const of = enumOf(member, this.library);
    const labelled: ValueType | undefined = of && { kind: 'enum', of };
    if (member.role === 'parameter') {
      const type = node.get('type');
      const declared = type ? types.namedType(parseTypeName(type), owner, type, this.library) : BYTES;
      return labelled && declared.kind === 'array' ? { kind: 'array', item: labelled } : (labelled ?? declared);
    }
    if (labelled) return labelled;
    const value = node.get('value');
    if (value) return this.translate(value, { type: owner }).type;
    const contents = contentsOf(member, this.library);
    return unite(contents.map((each) => (each.kind === 'user' ? structOf(each.type) : types.typeOfPrimitive(each))));
  }
}

/** Whether the member in hand is read only under the very `if` that the other has. */
function sharesCondition({ node }: Member, { reading }: Scope): boolean {
  const condition = node.get('if')?.content;
  return !node.get('type')?.isMap && !!condition && condition === reading?.node.get('if')?.content;
}

/** An integer that Kaitai's compiler takes, but its code cannot work out. The message shows `what`. */
const failingWhenUsed = (what: string): Code => call('parseInt', [literal(what)], types.INTEGER);

const inBytes = (bits: bigint): Code => literal((bits + 7n) / 8n);

function format(parts: Code[]): Code {
  const [first = literal(''), ...rest] = parts.filter((part) => part.constant !== '');
  const start = first.type === TEXT ? first : call('toString', [first], TEXT);
  return rest.reduce((text, part) => infix(text, '+', part, TEXT), start);
}

function array(items: Code[]): Code {
  const code = atom(list(items), { kind: 'array', item: unite(items.map((item) => item.type)) });
  const isByte = ({ constant }: Code) => typeof constant === 'bigint' && constant >= 0 && constant <= 255;
  return items.every(isByte) ? { ...call('bytes', [code], BYTES), items: code.text } : code;
}

/** A cast changes no value, except that it decides whether a literal is bytes or an array. */
function cast(code: Code, type: ValueType): Code {
  if (code.items && type.kind === 'array') return atom(code.items, type);
  if (code.type.kind === 'array' && type === BYTES) return call('bytes', [code], BYTES);
  const absence = code.absence && { ...code.absence, whole: cast(code.absence.whole, type) };
  return { ...code, type, absence, member: undefined, constant: type === code.type ? code.constant : undefined };
}
