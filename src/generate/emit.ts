import { At } from '../kinds/at.js';
import { Branch } from '../kinds/branch.js';
import { Composite } from '../kinds/composite.js';
import { Deferred } from '../kinds/deferred.js';
import { NumberNode } from '../kinds/number.js';
import { Repeat } from '../kinds/repeat.js';
import { Wrapper, type Node } from '../typeset/node.js';
import { NOTHING } from '../typeset/nothing.js';
import { Code, STOP, unsupported } from './code.js';
import { interpret } from './escapes.js';
import { ABSENT, type Local } from './local.js';
import type { Routine } from './program.js';
import { isOutermost, type Site } from './site.js';
import { fillsIn, isDetachable, weightOf } from './survey.js';

/** A struct of more nodes than this gets a function of its own, which engines then optimise apart. */
const MOST_INLINED = 32;
/** Engines do not optimise very large functions, so past this many lines a function calls on others for its fields. */
const MOST_LINES = 500;

/** A write may call so many functions more than four for each byte that it has written. */
const FREE_CALLS = 256;

/** Emits the code that reads a node. One that has none is read by the interpreter, from inside the generated code. */
export function read(node: Node, site: Site): Local {
  if (site.isEager && !mayBeComputed(node)) return interpret(node, site);
  const emit = () => (isCalled(node, site) ? call(node, site) : readHere(node, site));
  return site.isMerging ? emit() : site.code.tentatively(emit, () => interpret(node, site));
}

/** Emits the code that writes a node, and gives its draft. For one that has none, the code gives up if it gets there. */
export function write(node: Node, value: Local, site: Site): Local {
  if (node.computed) return read(node, site);
  const { code } = site;
  const emit = () => (isCalled(node, site) ? call(node, site, value) : writeHere(node, value, site));
  return site.isMerging ? emit() : code.tentatively(emit, () => (code.line(STOP), ABSENT));
}

/** Whether it may turn out to need no loop, and no bytes but those of one number. */
export function mayBeComputed(node: Node): boolean {
  if (node instanceof Deferred) return mayBeComputed(node.inner);
  if (node.constructor === At && (node as At).inner instanceof NumberNode) return true;
  return node.computed ? !(node instanceof Repeat) : node === NOTHING || node instanceof Branch;
}

export function readHere(node: Node, site: Site): Local {
  if (node.read === Wrapper.prototype.read) return read((node as Wrapper).inner, site);
  return (site.code.program.emitters.get(node.constructor)?.read ?? unsupported)(node as never, site);
}

export const writeHere = (node: Node, value: Local, site: Site): Local =>
  (site.code.program.emitters.get(node.constructor)?.write ?? unsupported)(node as never, value, site);

function isCalled(node: Node, site: Site): boolean {
  const { code, isMerging, partKeys, isEager, isPatch } = site;
  const isLarge =
    node instanceof Composite
      ? !isMerging && weightOf(node) > MOST_INLINED
      : code.size > MOST_LINES &&
        weightOf(node) > 4 &&
        !partKeys &&
        !isEager &&
        !isPatch &&
        code.spare === 0 &&
        isDetachable(node) &&
        !(code.isWriting && fillsIn(node));
  // The outermost struct is always inlined, so that the entry function knows the `_root`.
  return isLarge && !isOutermost(site);
}

function call(node: Node, site: Site, value?: Local): Local {
  const { code } = site;
  if (code.spare) code.loosen();
  code.settle();
  const [routine, args] = callOf(node, site, value);
  const result = code.local(`${routine.name}(s, ${args.join(', ')})`, { isPresent: node instanceof Composite });
  code.line(`if (${result.code} === MISFIT) ${code.fail} pos = s.pos;`);
  code.spare = code.program.knows('ends inside a byte', routine) ? undefined : 0;
  if (code.spare === undefined) code.line('spare = s.spare;');
  return result;
}

/** The routine that reads a node, or that writes `value`, and what to pass it after the state. The end comes first. */
export function callOf(node: Node, site: Site, value?: Local): [routine: Routine, args: string[]] {
  const { code, window, bitOrder } = site;
  const { program } = code;
  const littleEndian = /^(true|false)$/.test(site.littleEndian) ? site.littleEndian : 'little';
  const spare = code.spare === 0 ? 0 : undefined;
  const key = [program.constant(node), !!value, littleEndian, bitOrder, spare, window.isPeeked].join();
  let routine = program.routines.get(key);
  if (!routine) program.routines.set(key, (routine = { name: `f${program.routines.size}`, node, needs: new Map() }));
  if (!routine.code) {
    routine.code = new Code(program, !!value, routine.needs);
    routine.code.spare = spare;
    define(routine, routine.code, { littleEndian, bitOrder }, window.isPeeked);
  }
  if (!routine.isDone) routine.isRecursive = true;
  program.trailSites++;
  const needed = [...routine.needs.values()].map((supply) => supply(site));
  const args = [window.end, code.pos, window.start, code.spareBits, site.littleEndian, value?.code ?? '0', ...needed];
  return [routine, args];
}

function define(
  routine: Routine,
  code: Code,
  order: Pick<Site, 'littleEndian' | 'bitOrder'>,
  isPeeked?: boolean,
): void {
  const { program, isWriting } = code;
  const { current, inlined } = program;
  const { node, name, needs } = routine;
  const view = () => program.need('view', (caller) => caller.window.view());
  const site: Site = { code, window: { start: 'start', end: 'end', view, isPeeked }, ...order };
  // Types that share their parts may make endless work with no loop in sight.
  code.assume(isWriting ? `++s.calls <= ${FREE_CALLS} + 4 * pos` : 's.work <= s.budget.workLeft');
  Object.assign(program, { current: routine, inlined: [] });
  try {
    const result = code.tentatively(
      () => (isWriting ? writeHere(node, { code: 'value' }, site) : readHere(node, site)),
      () => interpret(node, site),
    );
    code.leave();
    code.settle();
    if (code.spare !== 0) program.learn('ends inside a byte', routine);
    if (program.knows('ends inside a byte', routine)) code.line(`s.spare = ${code.spareBits};`);
    code.line(`s.pos = pos; return ${result.code};`);
  } finally {
    Object.assign(program, { current, inlined });
  }
  routine.isDone = true;
  routine.source = () => {
    const params = ['s, end, pos, start, spare, little, value', ...[...needs].map((_, i) => `p${i}`)];
    return `function ${name}(${params.join(', ')}) {\nconst { bytes, data, room } = s;\nvar found;\n${code}\n}`;
  };
}
