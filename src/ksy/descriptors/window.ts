import { findEncoding } from '../../view/text/index.js';
import { isDelimited } from '../attribute.js';
import { literal } from '../expression/code.js';
import { parseCall } from '../expression/parser.js';
import { inOtherWindow, type Scope } from '../expression/scope.js';
import { failingWhenRead, type Json, type Output } from '../output.js';
import type { Member } from '../spec.js';
import type { YamlNode } from '../yaml.js';

const PROCESS_ARITIES = new Map(Object.entries({ zlib: 0, xor: 1, rol: 1, ror: 1 }));

const hasAny = (node: YamlNode, ...keys: string[]): boolean => keys.some((key) => node.get(key));

/** Null when the member has no `size`. */
function sizeOf({ node }: Member, scope: Scope, output: Output): Json {
  const size = node.get('size');
  if (size && node.get('size-eos')?.flag()) size.fail('"size" does not go with "size-eos"');
  return size ? output.emit(output.extent(size, scope), size) : null;
}

/** Whether one size, or the end of the stream, is all that shapes the member's bytes. */
const isPlain = (node: YamlNode): boolean => isDelimited(node) && !hasAny(node, 'terminator', 'pad-right', 'process');

export function describeBytes(member: Member, scope: Scope, output: Output): Json {
  if (!isPlain(member.node)) return inWindow(() => 'blob', member, scope, output);
  const size = sizeOf(member, scope, output);
  return size === null ? 'blob' : ['blob', size];
}

export function describeText(
  label: string,
  isZeroTerminated: boolean,
  member: Member,
  scope: Scope,
  output: Output,
): Json {
  const { node } = member;
  const encoding = findEncoding(label);
  const size = sizeOf(member, scope, output);
  if (encoding && isPlain(node) && !isZeroTerminated) return ['string', size, label];
  if (encoding && isPlain(node) && size !== null && !node.get('include')?.flag()) return ['string0', size, label];
  // An unknown encoding is an error only for the data that needs it.
  const name = literal(label).text;
  const text = encoding ? ['string', null, label] : ['convert', 'blob', `decode(_, ${name})`, `encode(_, ${name})`];
  return inWindow(() => text, member, scope, output, isZeroTerminated ? (encoding?.unit ?? 1) : undefined);
}

/** Content in the bytes that are left once size, padding, terminator and `process` have been applied, in that order. */
export function inWindow(
  content: (inside: Scope) => Json,
  member: Member,
  scope: Scope,
  output: Output,
  zeroBytes?: number,
): Json {
  const { node } = member;
  const size = sizeOf(member, scope, output);
  const isSized = size !== null || !!node.get('size-eos')?.flag();
  const given = node.get('terminator')?.byte();
  const terminator = given !== undefined ? [given] : zeroBytes ? new Array<number>(zeroBytes).fill(0) : undefined;
  if (!isSized && !terminator) node.fail('"size", "size-eos" or "terminator" must say where these bytes end');

  const inside = inOtherWindow(scope);
  let descriptor = processed(content(inside), node, inside, output);
  if (terminator) descriptor = ['terminated', descriptor, terminatorOptions(terminator, node, isSized)];
  if (!isSized) return descriptor;
  const pad = node.get('pad-right')?.byte();
  // Padding is stripped first, and must not take with it a part of the terminator that matters.
  const isPartOfTerminator = pad === terminator?.[0] && (terminator?.length !== 1 || node.get('include')?.flag());
  if (pad !== undefined && !isPartOfTerminator) descriptor = ['padded', descriptor, pad];
  return ['sized', size, descriptor];
}

function terminatorOptions(terminator: number[], node: YamlNode, isSized: boolean): Json {
  const options: Record<string, Json> =
    terminator.length > 1 ? { by: terminator, step: terminator.length } : { by: terminator[0] };
  if (node.get('include')?.flag()) options.include = true;
  if (!isSized && node.get('consume')?.flag() === false) options.consume = false;
  if (isSized || node.get('eos-error')?.flag() === false) options.required = false;
  return options;
}

function processed(descriptor: Json, node: YamlNode, scope: Scope, output: Output): Json {
  const process = node.get('process');
  if (!process) return descriptor;
  const { path, args } = parseCall(process, '.');
  const name = path.join('.');
  const arity = PROCESS_ARITIES.get(name) ?? args.length;
  if (args.length !== arity) return failingWhenRead(`the process ${name} with ${args.length} arguments, not ${arity}`);
  const values = args.map((tree) => output.emit(output.translator.translate(process, scope, tree), process));
  return ['codec', values.length ? [name, ...values] : name, descriptor];
}
