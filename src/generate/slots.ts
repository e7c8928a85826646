import { isInteger } from '../view/numbers.js';
import { isBareInteger, reach, type Node } from '../typeset/node.js';
import { firstOf } from './attempts.js';
import { STOP, unsupported } from './code.js';
import { write } from './emit.js';
import type { Local } from './local.js';
import type { Site } from './site.js';

/** A written field that may be given another value. The strings name variables. */
export interface Slot {
  /** Its draft. */
  value: string;
  /** Whether anything has used the draft or the bytes. If so, the code gives up in place of changing them. */
  isRelied: string;
  /** Whether it holds a stand-in. */
  isMissing: string;
  /** Emits the code that gives it another value. */
  patch?(value: Local): void;
}

/** Notes that something depends on a value, and gives what that should see. */
export function rely(value: Local, { code, solving }: Site): Local {
  if (!value.slot) return value;
  if (solving?.[0] === value.slot) return solving[1] ?? value;
  relyOn([value.slot], code);
  return value;
}

export function relyOn(slots: readonly Slot[], code: Site['code']): void {
  for (const { isRelied } of slots) code.line(`${isRelied} = true;`);
}

/** Notes that the interpreter might correct something here, and so turn a failure into a success. */
export function countSlot({ code }: Site): void {
  code.line(() => (code.program.knewBy('attempts') || !code.program.knewBy('is whole')) && 's.slots++;');
}

export const isPlain = (node: Node, { code }: Site): boolean =>
  [...reach(node)].every((inner) => code.program.emitters.get(inner.constructor)?.isPlain);

/** Writes `given`, or failing that a stand-in. Gives the draft, and what writes another value over it. */
export function writeStandIn(node: Node, given: Local, slot: Slot, site: Site): [Local, (value: Local) => Local] {
  const { code } = site;
  const [from, spare] = [code.let(code.pos), code.spare];
  const missing = () => (code.line(`${slot.isMissing} = true;`), countSlot(site), write(node, code.literal(0), site));
  let draft;
  if (isBareInteger(node)) {
    countSlot(site);
    code.line(`${slot.isMissing} = ${given.code} == null;`);
    draft = write(node, code.local(`${given.code} ?? 0`), site);
  } else {
    const asGiven = () => write(node, given, site);
    // Only a number that does not fit is replaced.
    const isFillable = `${given.code} == null || ${code.call(isInteger, given.code)}`;
    draft = firstOf(site, [asGiven, () => (code.assume(isFillable), missing())]);
    countSlot(site);
  }
  const to = code.let(`${code.pos} * 8 - ${code.spareBits}`);
  const canRewrite = spare !== undefined && isPlain(node, site);
  function rewrite(value: Local): Local {
    const result = code.variable();
    code.assume(`!${slot.isRelied}`);
    code.tentatively(
      () =>
        code.aside(from, spare, () =>
          code.insist(() => {
            code.line(
              `var ${result} = ${(canRewrite ? write(node, value, { ...site, isPatch: true }) : unsupported()).code};`,
            );
            code.assume(`${code.pos} * 8 - ${code.spareBits} === ${to}`);
          }),
        ),
      () => code.line(`var ${result}; ${STOP}`),
    );
    return { code: result };
  }
  return [draft, rewrite];
}
