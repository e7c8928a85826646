import { JUMP_STEPS, type At } from '../../kinds/at.js';
import { isSame, type Peek } from '../../kinds/peek.js';
import { lastName } from '../../typeset/evaluate.js';
import type { Expression } from '../../typeset/expression.js';
import { aside, readBack } from '../attempts.js';
import { unsupported } from '../code.js';
import { read, write } from '../emit.js';
import { inWindow } from '../escapes.js';
import { count, trueEnd } from '../expressions.js';
import { openLink } from '../links.js';
import type { Emitter } from '../program.js';
import { MISFIT } from '../runtime/signals.js';
import type { ReadBack } from '../runtime/writing.js';
import type { Site } from '../site.js';
import { countSlot, relyOn } from '../slots.js';
import { notingPointed } from './unread.js';

/** A field that points elsewhere has the place of what it points to. */
function measure({ frame, key, code }: Site, from: string, target: Site): void {
  if (frame?.kind !== 'struct' || key === undefined || !code.program.names.use(key).measured) return;
  frame.measure(key, `${from} * 8`, target, true);
  // On write, those bytes are about to leave the pad.
  frame.spans.get(key)!.isElsewhere = code.isWriting;
}

/** Whether an offset may lead to a stored field, which the interpreter would change if its data did not fit. */
function isMovable({ plan, names }: Expression, seen = new Set<string>()): boolean {
  return !!plan?.references.some((reference) => {
    const name = lastName(reference);
    if (name === undefined) return true;
    const { shapes, formulas } = names.use(name);
    if (seen.has(name)) return false;
    return shapes.length > formulas.length || formulas.some((formula) => isMovable(formula, seen.add(name)));
  });
}

export const at: Emitter<At> = {
  read({ offset, inner, io, computed }, site) {
    const { code, window } = site;
    if (io || code.program.names.keepsCoverage) unsupported();
    const from = code.let(`${window.start} + ${count(offset, site).code}`);
    if (site.isEager && code.program.isWriter) unsupported();
    if (!site.isEager) code.spend(JUMP_STEPS);
    // A read-back has only the bytes of the code that asked for it.
    if (code.program.isWriter) code.assume(`${from} >= 0`);
    code.require(`${from} <= ${trueEnd(site)}`);
    const outerPos = code.let(code.pos);
    return code.aside(from, 0, () =>
      inWindow(site, outerPos, undefined, (target) => {
        const readInner = () => read(inner, { ...target, isEager: false });
        const value = computed ? readInner() : notingPointed(from, target, readInner);
        measure(site, from, target);
        return value;
      }),
    );
  },

  /** It is written after all else on the pad, and taken off that at once. */
  write({ offset, inner, io }, value, site) {
    const { code, window } = site;
    if (io) unsupported();
    code.assume(`s.windows === 0${isMovable(offset) ? ' && !s.out' : ''}`);
    const link = openLink(offset, site);
    code.assume(`${link.given} >= 0`);
    link.fill(link.given);
    countSlot(site);
    code.settle();
    const [from, marks, slots] = [code.let('pos'), code.let('s.beginPiece()'), code.slots.length];
    const start = code.let(`${from} - ${link.given}`);
    const end = code.let(`${window.end} < 0 ? -1 : ${start} + ${window.end} - ${window.start}`);
    return code.aside(from, 0, () =>
      inWindow(site, from, [start, end], (target) => {
        const draft = write(inner, value, target);
        measure(site, from, target);
        code.toWholeByte();
        code.settle();
        relyOn(code.slots.slice(slots), code);
        code.line(`s.endPiece(${marks}, ${from}, pos, ${link.given});`);
        return draft;
      }),
    );
  },
};

export const lookBack: Emitter<At> = {
  read: (node, site) => (site.code.program.isWriter ? unsupported() : at.read!(node, site)),
};

const isPeeked: ReadBack['holds'] = (found, _isEof, _state, _end, wanted) =>
  found !== MISFIT && isSame(found, wanted, true);

/** Other bytes are fine if nothing uses the value, unless some were passed over, where the value would have gone. */
const isOverlaid: ReadBack['holds'] = (found, isEof, state, end, wanted) =>
  found !== MISFIT && (state.holes.length === 0 || isPeeked(found, isEof, state, end, wanted));

export const peek: Emitter<Peek> = {
  read({ inner }, site) {
    const { code } = site;
    const { names, passesScopes, isWriter } = code.program;
    if (names.keepsCoverage) unsupported();
    const from = code.let(code.pos);
    return aside(site, (target) => {
      target.window.isPeeked = true;
      if (passesScopes || isWriter || !inner.size) return notingPointed(from, target, () => read(inner, target));
      // Nearly always the next fields read the same bytes, and then no note is needed.
      const value = read(inner, target);
      code.line(`if (${code.pos} > s.peeked) s.peeked = ${code.pos};`);
      return value;
    });
  },

  write({ inner }, value, site) {
    const { code, key, frame } = site;
    if (site.isMerging) unsupported();
    const use = frame?.kind === 'struct' && key !== undefined ? code.program.names.use(key) : undefined;
    const isUsed = !use || use.observed || use.linked || use.member || use.tabled || !inner.size;
    readBack(site, inner, isUsed ? isPeeked : isOverlaid, value.code);
    return code.local(`${value.code} ?? undefined`);
  },
};
