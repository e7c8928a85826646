import { FAILED_ATTEMPT_STEPS } from '../typeset/budget.js';
import type { Node } from '../typeset/node.js';
import { STOP } from './code.js';
import { callOf, read } from './emit.js';
import { inWindow } from './escapes.js';
import type { Local } from './local.js';
import type { ReadBack } from './runtime/writing.js';
import type { Site } from './site.js';

/** What an attempt at writing may change besides the cursor. */
const WRITER_STATE = [
  's.ended',
  's.unended',
  's.tailFrom',
  's.tailTo',
  's.windows',
  's.readBacks.length',
  's.holes.length',
];

/** The first of several that does not fail. A failure is a jump to the next, and no error is made. */
export function firstOf(site: Site, bodies: (() => Local)[]): Local {
  const { code } = site;
  const { program, isWriting } = code;
  code.settle();
  if (isWriting) program.learn('attempts');
  const kept = ['pos', ...(code.spare === undefined ? ['spare'] : []), ...(isWriting ? WRITER_STATE : [])];
  const restore = kept
    .map((name) => [name, code.let(name)])
    .map(([name, old]) => `if (${name} !== ${old}) ${name} = ${old};`);
  const depth = code.lazy(() => 's.depth');
  const slots = isWriting && code.let('s.slots');
  const covered = !program.isWriter && program.names.keepsCoverage && code.let('s.scope.run.coverage.mark');
  const trail = code.lazy(() => 's.markTrail()');
  const done = code.variable();
  code.line(`${done}: {`);
  const result = code.choose((way) => {
    for (const body of bodies) {
      const { trailSites } = program;
      code.attempt((head) => way(head, body, `break ${done};`));
      code.line(restore.join(' '));
      code.line(() => program.knewBy('recurses') && `s.depth = ${depth.code};`);
      if (program.trailSites > trailSites)
        code.line(() => program.knewBy('leaves a trail') && `s.rewindTrail(${trail.code});`);
      if (covered) code.line(`s.scope.run.coverage.rewind(${covered});`);
      if (slots) code.assume(`s.slots === ${slots}`);
      else code.line(`if ((s.work += ${FAILED_ATTEMPT_STEPS}) > s.budget.workLeft) ${STOP}`);
    }
  });
  code.line(`${code.fail} }`);
  return result;
}

/** Emits `body` on a cursor of its own. */
export function aside(site: Site, body: (site: Site) => Local): Local {
  const { code } = site;
  const outerPos = code.let(code.pos);
  return code.aside(outerPos, code.spare, () => inWindow(site, outerPos, undefined, body));
}

/** Whether a node can be read at the cursor, which stays where it is. */
export function parses(node: Node, site: Site): Local {
  const { code } = site;
  const trail = code.lazy(() => 's.markTrail()');
  const look = () => aside(site, (fork) => ((fork.window.isPeeked = true), read(node, fork)));
  const found = firstOf(site, [() => (look(), code.literal(true)), () => code.literal(false)]);
  code.line(() => code.program.knewBy('leaves a trail') && `s.rewindTrail(${trail.code});`);
  return found;
}

/** For what depends on the bytes that follow: has `node` read here when the window is complete, and `holds` judge that. */
export function readBack(site: Site, node: Node, holds: ReadBack['holds'], wanted = 'undefined'): void {
  const { code } = site;
  const [routine, args] = callOf(node, site);
  code.line(
    `s.readBacks.push({ holds: ${code.constant(holds)}, probe: ${routine.name}, args: [${args}], wanted: ${wanted} });`,
  );
}
