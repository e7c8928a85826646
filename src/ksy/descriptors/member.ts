import { enumOf, fixedBytes } from '../attribute.js';
import { orNothing } from '../expression/absence.js';
import { atom, call, type Code, conditional, infix, literal, property } from '../expression/code.js';
import { inOtherWindow, repeating, type Scope, withLocal } from '../expression/scope.js';
import { BOOLEAN, FLOAT, INTEGER, IO } from '../expression/types.js';
import type { Json, Output } from '../output.js';
import type { Member } from '../spec.js';
import type { YamlNode } from '../yaml.js';
import { describeItem } from './item.js';
import { validated } from './valid.js';

const LOOKS_AT_CURSOR = /\b_io\.(pos|eof)/;

/** The descriptor for an entry of `seq` or `instances`. */
export function describeMember(member: Member, output: Output): Json {
  const { node } = member;
  const scope: Scope = { type: member.owner, reading: member };
  const condition = node.get('if');
  const descriptor = node.get('value') ? computed(member, scope, output) : positioned(member, scope, output);
  return condition ? ['if', output.expression(condition, scope, BOOLEAN), descriptor] : descriptor;
}

function computed(member: Member, scope: Scope, output: Output): Json {
  const node = member.node.require('value');
  const { findings } = output.library;
  let code = output.translator.translate(node, scope);
  // A deferred field's own `_io` stays where its struct ended. One that another `seq` asks for needs the stream as it then is.
  if (findings.fromOutside.has(member) && LOOKS_AT_CURSOR.test(code.text))
    code = output.translator.translate(node, inOtherWindow(scope));
  if (code.absence) findings.note('absent', member);
  // Floats that happen to be whole are multiplied as integers, which can give a bigint.
  const isFloatSum = code.type === FLOAT && / [-+*] /.test(code.text);
  const exact = isFloatSum ? orNothing([code], (whole) => call('float', [whole], FLOAT)) : code;
  const value = ['value', output.emit(exact, node)];
  const of = enumOf(member, output.library);
  return of ? ['enum', value, output.labelsOf(of)] : value;
}

function positioned(member: Member, scope: Scope, output: Output): Json {
  const pos = member.node.get('pos');
  const io = member.node.get('io');
  const offset = pos && output.emit(position(pos, member, scope, output), pos);
  if (!io) return pos ? ['at', offset!, repeated(member, scope, output)] : repeated(member, scope, output);
  return [
    'at',
    offset ?? output.emit(property(output.translator.translate(io, scope), 'pos', INTEGER), io),
    repeated(member, inOtherWindow(scope), output),
    output.expression(io, scope, IO),
  ];
}

/** Kaitai's JavaScript takes a position past the end as the end, so what is empty may point anywhere. */
function position(pos: YamlNode, { node }: Member, scope: Scope, output: Output): Code {
  const offset = output.extent(pos, scope);
  if (offset.constant === 0n) return offset;
  const repeat = node.get('repeat')?.content;
  const stated = node.get(repeat ? 'repeat-expr' : 'size');
  const extent = stated && output.extent(stated, scope);
  const runsToEnd = repeat === 'eos' || node.get('size-eos')?.flag();
  if (extent ? extent.constant : !runsToEnd) return offset;
  const io = node.get('io');
  const end = property(io ? output.typed(io, scope, IO) : atom('_io', IO), 'size', INTEGER);
  let isStray = infix(offset, '>', end, BOOLEAN);
  // Where data is missing, the error should name the position that the file gave.
  if (extent && !LOOKS_AT_CURSOR.test(extent.text))
    isStray = infix(infix(extent, '<=', literal(0n), BOOLEAN), '&&', isStray, BOOLEAN);
  return conditional(isStray, end, offset, INTEGER);
}

function repeated(member: Member, scope: Scope, output: Output): Json {
  const { node } = member;
  const repeat = node.get('repeat')?.oneOf('eos', 'expr', 'until');
  for (const kind of ['expr', 'until']) {
    if (repeat !== kind) node.get(`repeat-${kind}`)?.fail(`"repeat-${kind}" needs "repeat: ${kind}"`);
  }
  if (!repeat) return item(member, scope, output);
  const inside = repeating(scope);
  const each = item(member, inside, output);
  if (repeat === 'eos') return ['array', each];
  if (repeat === 'expr') return ['array', each, count(node.require('repeat-expr'), scope, output)];
  const last = atom('_', output.translator.itemTypeOf(member));
  return ['until', each, output.expression(node.require('repeat-until'), withLocal(inside, '_', last), BOOLEAN)];
}

/** Kaitai reads no items for a negative count. */
function count(node: YamlNode, scope: Scope, output: Output): Json {
  const code = output.extent(node, scope);
  const isUnsigned = /^(u[1248]|b\d+)(le|be)?$/.test(`${code.member?.node.get('type')?.content}`);
  const isNatural = typeof code.constant === 'bigint' ? code.constant >= 0 : isUnsigned;
  return output.emit(isNatural ? code : call('max', [code, literal(0n)], INTEGER), node);
}

function item(member: Member, scope: Scope, output: Output): Json {
  const contents = member.node.get('contents');
  if (!contents) return validated(describeItem(member, scope, output), member, scope, output);
  for (const key of ['type', 'valid', 'enum']) member.node.get(key)?.fail(`"${key}" does not go with "contents"`);
  const bytes = fixedBytes(contents);
  return member.id.startsWith('_') ? ['magic', bytes] : ['const', ['blob', bytes.length], bytes, true];
}
