import { type Content, contentAt, enumOf, isDelimited } from '../attribute.js';
import { encodingName } from '../encodings.js';
import type { Scope } from '../expression/scope.js';
import { structOf } from '../expression/types.js';
import { failingWhenRead, type Json, type Output } from '../output.js';
import { parentOverride } from '../parents.js';
import type { Member, UserType } from '../spec.js';
import { describeBytes, describeText, inWindow } from './window.js';
import { typeSwitch } from './switch.js';

type Of<Kind> = Extract<Content, { kind: Kind }>;

const NUMBER_NAMES = { u: 'uint', s: 'int', f: 'float' };

/** The descriptor of a member's value, or of one of its items if it repeats. */
export function describeItem(member: Member, scope: Scope, output: Output): Json {
  const { node, owner } = member;
  const type = node.get('type');
  const describe = (content: Content) => describeContent(content, member, scope, output);
  if (!type) return describe({ kind: 'bytes', node });
  if (type.isMap) {
    return typeSwitch(type, scope, output, (choice) => {
      if (choice) return describe(contentAt(choice, owner, output.library));
      return isDelimited(node) ? describeBytes(member, scope, output) : null;
    });
  }
  const content = contentAt(type, owner, output.library);
  if (content.kind === 'number' || content.kind === 'bits') {
    for (const key of ['size', 'size-eos', 'process']) node.get(key)?.fail(`"${key}" does not go with a number`);
  }
  return describe(content);
}

function describeContent(content: Content, member: Member, scope: Scope, output: Output): Json {
  const { node, owner } = member;
  const of = enumOf(member, output.library);
  const isInteger = content.kind === 'bits' || (content.kind === 'number' && content.letter !== 'f');
  if (of && !isInteger) node.require('enum').fail('"enum" needs an integer type');
  switch (content.kind) {
    case 'number':
    case 'bits': {
      const base = content.kind === 'bits' ? describeBits(content, owner, !of) : describeNumber(content, owner);
      return of ? output.enumOver(base, of) : base;
    }
    case 'bytes':
      return describeBytes(member, scope, output);
    case 'text': {
      const encoding = node.get('encoding') ?? owner.setting('encoding');
      if (!encoding) content.node.fail('a string needs an "encoding", here or in "meta"');
      return describeText(
        encodingName(encoding.text(), output.library.isLenient),
        content.isZeroTerminated,
        member,
        scope,
        output,
      );
    }
    case 'user': {
      const use = (inside: Scope) => describeUse(content, member, inside, output);
      return isDelimited(node) || node.get('process') ? inWindow(use, member, scope, output) : use(scope);
    }
  }
}

/** Under a calculated `endian`, a number has no suffix and takes the byte order in force when it is read. */
function describeNumber({ letter, bits, order, node }: Of<'number'>, owner: UserType): string {
  const name = NUMBER_NAMES[letter] + bits;
  if (bits === 8) return name;
  if (order) return name + order;
  const endian = owner.setting('endian');
  if (!endian) return node.fail(`"${node.text()}" needs a byte order: add "le" or "be" to it, or "endian" to "meta"`);
  return endian.isMap ? name : name + endian.oneOf('le', 'be');
}

function describeBits({ bits, order }: Of<'bits'>, owner: UserType, mayBeBoolean: boolean): Json {
  if (bits > 64) return failingWhenRead(`b${bits}, which is more than 64 bits`);
  const field = bits === 1 && mayBeBoolean ? 'bit' : bits;
  return (order ?? owner.setting('bit-endian')?.oneOf('le', 'be')) === 'le' ? ['bitOrder', 'lsb', field] : field;
}

function describeUse({ type, name, args, node }: Of<'user'>, member: Member, scope: Scope, output: Output): Json {
  if (!type) return failingWhenRead(`the opaque type ${name}, which has no spec`);
  const { length } = type.byRole.parameter;
  if (args.length !== length)
    node.fail(`"${name}" takes ${length} argument${length === 1 ? '' : 's'}, not ${args.length}`);

  const values = args.map((tree, index) => {
    const code = output.translator.translate(node, scope, tree);
    if (code.absence) output.library.findings.note('absent', type.byRole.parameter[index]);
    return output.emit(code, node);
  });
  let descriptor: Json = length ? [output.nameOf(type), ...values] : output.nameOf(type);
  if (type === type.top && type !== member.owner.top && output.library.needsRoot(type))
    descriptor = ['root', descriptor];
  const parent = parentOverride(member.node);
  return parent ? ['parent', output.expression(parent, scope, structOf()), descriptor] : descriptor;
}
