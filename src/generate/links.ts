import { isConstant, operandsOf, type Syntax } from '../expression/syntax.js';
import { lastName } from '../typeset/evaluate.js';
import type { Expression } from '../typeset/expression.js';
import { isInteger } from '../view/numbers.js';
import { STOP } from './code.js';
import { countOrNothing, expression } from './expressions.js';
import { BOOLEAN, constantOf, isCount, isPresent, type Local } from './local.js';
import { framesAround, type Site } from './site.js';
import { countSlot } from './slots.js';

/** A size, count or offset in the course of being written. */
export interface Link {
  /** What it says now, or -1. */
  given: string;
  /** Its value, if that is a constant. */
  fixed?: number;
  /** Makes it say `actual`, or more if `canPad` holds, and gives what it then says. */
  fill(actual: string, canPad?: string): string;
}

/** The field that a reference surely means, if this function holds that. */
function fieldOf(reference: Syntax, site: Site): Local | undefined {
  const name = lastName(reference)!;
  if (reference.kind === 'member') return fieldOf(reference.object, site)?.fields?.get(name);
  const field = [...framesAround(site)].find(({ frame }) => frame.fields.has(name) || frame.deferred.has(name));
  const value = field?.frame.fields.get(name);
  return value && isPresent(value) ? value : undefined;
}

const isFixedIn = (field: Local | undefined): boolean => !!field?.isConstant;

const namesIn = (syntax: Syntax): Syntax[] => (syntax.kind === 'name' ? [syntax] : operandsOf(syntax).flatMap(namesIn));

export function openLink(source: Expression, outer: Site): Link {
  const { code } = outer;
  const { plan, syntax } = source;
  const slot = plan?.isExact && plan.references.length === 1 ? fieldOf(plan.references[0], outer)?.slot : undefined;
  const patch = slot?.patch;
  const site = { ...outer, pos: code.let(code.pos) };
  const valueFor = (trial?: Local) => expression(source, { ...site, solving: patch && [slot, trial] });
  const value = valueFor();
  const isFixed = !!syntax && (isConstant(syntax) || namesIn(syntax).every((name) => isFixedIn(fieldOf(name, site))));
  const said = isCount(value) ? value.code : `(${countOrNothing(code, value.code)}) ?? -1`;
  const given = code.let(patch ? `${slot.isMissing} ? -1 : ${said}` : said);
  const held = patch && code.let(slot.value);

  /** An exact plan is a straight line, so two points give its inverse. */
  function solve(actual: string): void {
    const [zero, one] = [0, 1].map((trial) => valueFor(code.literal(trial)).code);
    const wanted = code.local(`(${actual} - ${zero}) / (${one} - ${zero}) + 0`);
    code.assume(`Number.isSafeInteger(${wanted.code}) && ${wanted.code} >= 0 && ${code.call(isInteger, slot!.value)}`);
    code.when(`if (${slot!.value} != ${wanted.code})`, () => patch!(wanted));
    code.assume(`${slot!.value} == ${wanted.code}`);
  }

  function fill(actual: string, canPad = 'false'): string {
    const size = code.let(`${given} > ${actual} && ${canPad} ? ${given} : ${actual}`);
    if (!patch)
      code.line(
        isFixed
          ? `if (${size} !== ${given}) ${code.fail}`
          : `if (${size} !== ${given} && s.guess === undefined) ${STOP}`,
      );
    else {
      code.when(`if (${size} !== ${given})`, () => (countSlot(site), solve(size)));
      code.line(`else if (${slot.value} !== ${held}) ${STOP}`);
      code.line(`${slot.isMissing} = false; ${slot.isRelied} = true;`);
    }
    return size;
  }

  return { given, fill, fixed: isFixed ? constantOf(value) : undefined };
}

/** Notes that what was just written is read to the end, so that nothing may follow it in its window. */
export const endHere = ({ code }: Site): void => code.line(`if (s.ended < 0) s.ended = ${code.pos};`);

/** Runs `write`, and fills in the extent that it returns. With no `extent`, the data is read to the end. */
export function fillExtent(extent: Expression | undefined, site: Site, write: () => string): void {
  const link = extent && openLink(extent, site);
  const actual = write();
  if (link) link.fill(actual);
  else endHere(site);
}

/**
 * Fails unless a condition is as `wanted`. Whether the window ends here is not known yet, so a condition that asks is
 * tried both ways, and the answer that suits it has to come true.
 */
export function requireOnWrite(condition: Expression, wanted: string, site: Site, item?: Local): void {
  const { code } = site;
  const suits = (eof?: string) =>
    code.local(`!!${expression(condition, { ...site, eof }, item).code} === ${wanted}`, BOOLEAN).code;
  if (!condition.asksForEnd || code.spare !== 0)
    return code.require(`${suits()}${condition.asksForSize ? ' || s.guess !== undefined' : ''}`);
  const [ifEnd, ifMore] = [suits('true'), suits('false')];
  code.require(`${ifEnd} || ${ifMore}`);
  code.when(`if (${ifEnd} !== ${ifMore})`, () => {
    countSlot(site);
    code.line(`if (${ifMore}) s.unended = ${code.pos}; else`);
    endHere(site);
  });
}
