import { At } from '../kinds/at.js';
import type { Expression } from '../typeset/expression.js';
import { reach, type Node } from '../typeset/node.js';
import { STOP, unsupported } from './code.js';
import { ABSENT, quote, type Local } from './local.js';
import type { Site, Window } from './site.js';
import { hasBits, shellOf } from './survey.js';

// The way from generated code back into the interpreter, for one node or one expression. The scopes and views that the
// interpreter needs are only made when it is called.

/** The cursor, as a `View`. */
export const cursorAt = ({ code, window, littleEndian, bitOrder, pos }: Site): string =>
  `s.cursor(${window.view()}, ${pos ?? code.pos}, ${code.spareBits}, ${littleEndian}, ${quote(bitOrder)})`;

export function scopeAt(site: Site): string {
  const { code, frame, key, part } = site;
  code.program.learn('needs scopes');
  if (!frame) return code.needs ? code.program.need('scope', scopeAt) : 's.scope';
  const outer = `${scopeAt(frame.outer)}, ${frame.outer.window.view()}`;
  const made = (how: string, rest: string) => `(${frame.scope.code} ??= s.${how}(${outer}, ${rest}))`;
  if (frame.kind === 'arguments') return made('openArguments', frame.watch());
  if (frame.kind === 'array') return `s.atItem(${made('openArray', frame.watch())}, ${frame.index})`;
  const struct = made('openStruct', `${code.constant(frame.node)}, ${frame.watch()}`);
  if (site.partKeys) return `s.atPart(${struct})`;
  const deferring = part?.hasDeferred ? `, ${code.constant(part)}, ${site.fieldWindow!.view()}` : '';
  return `s.atField(${struct}, ${key === undefined ? key : quote(key)}${deferring})`;
}

/** Emits `body` in a window whose outer cursor waits at `outerPos`. With no bounds, it is a fork of that one. */
export function inWindow<Result>(
  site: Site,
  outerPos: string,
  bounds: [start: string, end: string] | undefined,
  body: (site: Site) => Result,
): Result {
  const { code, window: outer } = site;
  const made = code.optional();
  made.assign(() => 'undefined');
  const [start, end] = bounds ?? [outer.start, outer.end];
  const make = bounds ? `between(${start}, ${end})` : 'fork()';
  const view = () => `(${made.code} ??= s.cursor(${outer.view()}, ${outerPos}, 0).${make})`;
  const window: Window = { start, end, view, outer, outerPos, isReadInOrder: !!bounds };
  const result = body({ ...site, window, pos: undefined, eof: undefined });
  const { pos } = code;
  code.line(() => made.isUsed && `if (${made.code}) ${made.code}.pos = ${pos};`);
  return result;
}

/** Has the places of the fields that these expressions measure kept where the interpreter looks for them. */
export function keepPlaces({ code }: Site, expressions: readonly Expression[]): void {
  for (const { measures } of expressions) for (const name of measures) code.program.learn('is measured in scope', name);
}

function expose(site: Site, expressions: readonly Expression[]): void {
  const { program } = site.code;
  if (program.isWriter || site.isEager || site.onLater) unsupported();
  program.learn('escapes');
  program.leaveTrail();
  keepPlaces(site, expressions);
}

/**
 * A function that needs scopes makes all its callers set them up, and most data never reaches the places that need them.
 * So at first such a place only asks for the program to be made again.
 */
export const isPutOff = ({ code }: Site): boolean => !!code.needs && !code.program.passesScopes;

export const expressionsIn = (node: Node): Expression[] => [...reach(node)].flatMap(({ expressions }) => expressions);

/** Has the interpreter read one node. */
export function interpret(node: Node, site: Site): Local {
  const { code, key } = site;
  if (site.isEager) return (code.line(code.fail), ABSENT);
  if (code.program.isWriter) return (code.line(STOP), ABSENT);
  if (isPutOff(site) && !site.onLater) return (code.line('s.wantScopes();'), ABSENT);
  expose(site, expressionsIn(node));
  if (key !== undefined && shellOf(node).some((inner) => inner instanceof At)) {
    code.program.learn('is measured in scope', key);
    code.program.learn('is placed by the interpreter', key);
  }
  code.settle();
  const scope = code.let(scopeAt(site));
  const cursor = code.let(cursorAt(site));
  const value = code.local(`s.interpret(${code.constant(node)}, ${cursor}, ${scope})`);
  code.line(`pos = ${cursor}.pos;`);
  if (code.spare !== 0 || hasBits(node)) {
    code.line(`spare = ${cursor}.spareBits;`);
    code.spare = undefined;
  }
  return value;
}

/** Has the interpreter work out one expression. */
export function evaluate(expression: Expression, site: Site): Local {
  const { code, item } = site;
  if (isPutOff(site) && !code.program.isWriter && !site.isEager && !site.onLater) return code.local('s.wantScopes()');
  expose(site, [expression]);
  return code.local(`${code.constant(expression)}.evaluate(${scopeAt(site)}, ${cursorAt(site)}, ${item?.code})`);
}
