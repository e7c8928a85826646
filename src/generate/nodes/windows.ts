import { NumberNode } from '../../kinds/number.js';
import type { Optional } from '../../kinds/optional.js';
import type { Padded } from '../../kinds/padded.js';
import type { Prefixed } from '../../kinds/prefixed.js';
import type { Sized } from '../../kinds/sized.js';
import type { Terminated } from '../../kinds/terminated.js';
import type { Pads } from '../../kinds/window.js';
import type { Node } from '../../typeset/node.js';
import { byteSize } from '../../typeset/size.js';
import { findBytes } from '../../view/bytes.js';
import { STOP, unsupported } from '../code.js';
import { read, write } from '../emit.js';
import { inWindow } from '../escapes.js';
import { asCount } from '../expressions.js';
import { endHere, openLink } from '../links.js';
import { ABSENT, COUNT, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import type { Site } from '../site.js';
import { isPlain, relyOn } from '../slots.js';
import { extentOf, pass } from './bytes.js';
import { absorb, merged } from './structs.js';
import { noteSlack, requireNoCargo } from './unread.js';

/** Reads a node between two indexes. The cursor is already past them. */
function readWindow(node: Node, from: string, to: string, site: Site, pads: Pads = 'nothing'): Local {
  const { code } = site;
  const [start, end, outerPos] = [code.let(from), code.let(to), code.let(code.pos)];
  return code.aside(start, 0, () =>
    inWindow(site, outerPos, [start, end], (inner) => {
      const value = read(node, inner);
      noteSlack(node, value, pads, inner);
      return value;
    }),
  );
}

const readSized = (node: Node, size: Local, site: Site, pads?: Pads): Local =>
  readWindow(node, pass(size, site), site.code.pos, site, pads);

interface WindowRules {
  /** The size that is expected, or -1. */
  expected?: string;
  /** Gives the final size, from that of the content and from whether padding would be taken for content. */
  sizeFor?(length: string, canPad: string): string;
  /** Whether its bytes are looked at afterwards, or moved. Nothing in it can be patched then. */
  isSealed?: boolean;
  isMoved?: boolean;
}

/** Writes a node in a window that starts at the cursor. Gives the draft and the start. */
function writeWindow(node: Node, value: Local, site: Site, rules: WindowRules): [draft: Local, start: string] {
  const { code } = site;
  const { expected = '-1', sizeFor, isSealed, isMoved } = rules;
  code.toWholeByte();
  const [start, ended, mark] = [code.let(code.pos), code.let('s.ended'), code.let('s.readBacks.length')];
  const end = code.let(`${expected} < 0 ? -1 : ${start} + ${expected}`);
  const slots = code.slots.length;
  code.when(`if (typeof ${value.code} === 'object' && ${value.code})`, () => requireNoCargo(value.code, code));
  code.line('s.ended = -1; s.windows++;');
  const draft = inWindow(site, start, [start, end], (inner) => write(node, value, inner));
  code.toWholeByte();
  code.settle();
  const length = code.let(`pos - ${start}`);
  const dropsTail = isSealed ? 'true' : `s.tailFrom === ${end}`;
  code.line(
    `if (s.ended >= 0 && s.ended !== pos || s.tailTo === pos && s.tailFrom >= ${start} && ${dropsTail}) ${STOP}`,
  );
  if (sizeFor) {
    const size = sizeFor(length, 's.ended < 0');
    code.when(`if (${size} > ${length})`, () =>
      code.line(`s.leave(${code.takeVarying(`${size} - ${length}`, 'room')}, pos);`),
    );
  }
  code.line(`if (s.unended >= pos) ${STOP}`);
  code.when(`if (s.readBacks.length > ${mark})`, () => {
    code.line(`s.readBack(${mark}, pos);`);
    relyOn(code.slots.slice(slots), code);
  });
  if (isSealed || isMoved) relyOn(code.slots.slice(slots), code);
  code.line(`s.ended = ${ended}; s.windows--; if (s.tailFrom >= ${start}) s.tailFrom = s.tailTo = -1;`);
  return [draft, start];
}

/** How much of the window is expected to follow the cursor, or -1. */
const expectedRest = ({ code, window }: Site): string =>
  code.let(`${window.end} >= ${code.pos} ? ${window.end} - ${code.pos} : -1`);

export const sized: Emitter<Sized> = {
  read: ({ length, inner, size }, site) =>
    readSized(inner, extentOf(length, site), site, !length ? 'nothing' : size ? 'all' : 'text'),

  write({ length, inner }, value, site) {
    const link = length && openLink(length, site);
    const expected = link ? link.given : expectedRest(site);
    const sizeFor =
      link?.fill ??
      ((size: string, canPad: string) => site.code.let(`${canPad} ? Math.max(${size}, ${expected}) : ${size}`));
    const [draft] = writeWindow(inner, value, site, { expected, sizeFor });
    if (!link) endHere(site);
    return draft;
  },
};

/** A count or a size that stands before what it measures. */
export const readPrefix = (prefix: Node, site: Site): Local =>
  asCount(read(prefix, { ...site, isMerging: false }), site);

export function writePrefix(prefix: Node, size: string, site: Site): void {
  if (!prefix.settable || prefix.computed) unsupported();
  write(prefix, { code: size, range: COUNT }, { ...site, isMerging: false });
}

export const prefixed: Emitter<Prefixed> = {
  read: ({ prefix, inner }, site) => readSized(inner, readPrefix(prefix, site), site),

  write({ prefix, inner }, value, site) {
    const { code } = site;
    if (prefix.packed || !isPlain(prefix, site)) unsupported();
    const kept = byteSize(prefix.size) ?? 1;
    const at = code.let(code.take(kept, 'room'));
    const isInPlace = prefix instanceof NumberNode;
    const [draft, start] = writeWindow(inner, value, site, { isMoved: !isInPlace });
    const [size, end] = [code.let(`pos - ${start}`), code.let('pos')];
    if (isInPlace) code.aside(at, 0, () => code.reserve('0', 'room', () => writePrefix(prefix, size, site)));
    else {
      // Its width may depend on the size, so it is written after the content and then moved.
      writePrefix(prefix, size, site);
      code.settle();
      code.line(`pos = s.movePrefix(${at}, ${kept}, ${end}, pos);`);
    }
    return draft;
  },
};

export const terminated: Emitter<Terminated> = {
  read({ inner, terminator: { by, step, unless, include, consume, required } }, site) {
    const { code, window } = site;
    if (unless) unsupported();
    code.settle();
    const [start, found] = [
      code.let('pos'),
      code.let(code.call(findBytes, 'bytes', code.constant(by), 'pos', window.end, step)),
    ];
    code.spend(`(${found} < 0 ? ${window.end} : ${found}) - pos`);
    code.line(`if (${found} < 0 && s.meet(${window.end}) && ${required}) ${code.fail}`);
    code.line(`pos = ${found} < 0 ? ${window.end} : ${found} + ${consume ? by.length : 0};`);
    code.toWholeByte();
    return readWindow(inner, start, `${found} < 0 ? pos : ${found} + ${include ? by.length : 0}`, site);
  },

  write({ inner, terminator: { by, step, unless, include, consume, required } }, value, site) {
    const { code } = site;
    if (unless || !consume) unsupported();
    const [draft, start] = writeWindow(inner, value, site, { isSealed: true });
    if (!include) code.line(`s.copy(${code.constant(by)}, ${code.takeVarying(`${by.length}`, 'room')});`);
    const found = code.let(code.call(findBytes, 'bytes', code.constant(by), start, 'pos', step));
    code.assume(`${found} >= 0 && ${found} === pos - ${by.length}`);
    if (!required && !include) code.line(`s.tailFrom = ${found}; s.tailTo = pos;`);
    return draft;
  },
};

/** Where bytes end, less the copies of one byte at their end. */
function trimmedEnd(bytes: Uint8Array, data: DataView, from: number, to: number, byte: number): number {
  for (const word = Math.imul(byte, 0x1010101); to - 4 >= from && data.getInt32(to - 4) === word;) to -= 4;
  while (to > from && bytes[to - 1] === byte) to--;
  return to;
}

export const padded: Emitter<Padded> = {
  read({ inner, byte }, site) {
    const { code } = site;
    const start = pass(extentOf(undefined, site), site);
    const end = code.let(code.call(trimmedEnd, 'bytes', 'data', start, 'pos', byte));
    code.spend(`pos - ${end}`);
    return readWindow(inner, start, end, site);
  },

  write({ inner, byte }, value, site) {
    const { code, window } = site;
    // Only a window of this code's own can be padded here.
    code.assume('s.windows > 0 && s.ended < 0');
    const [draft, start] = writeWindow(inner, value, site, { expected: expectedRest(site), isSealed: true });
    code.require(`pos === ${start} || bytes[pos - 1] !== ${byte}`);
    code.line(`s.fill(${byte}, ${code.takeVarying(code.let(`Math.max(${window.end} - pos, 0)`), 'room')}, pos);`);
    endHere(site);
    return draft;
  },
};

/** Whether the window has nothing left where `node` would start. */
export function atEnd(isPacked: boolean, { code, window }: Site): string {
  if (code.isWriting) unsupported();
  return `${isPacked ? `${code.spareBits} === 0 && ` : ''}${code.pos} >= ${window.end} && s.meet(${window.end})`;
}

export const optional: Emitter<Optional> = {
  read: ({ inner, packed }, site) =>
    merged(
      site.code.choose((way) => {
        way(`if (${atEnd(packed, site)})`, () => ABSENT);
        way('else', () => absorb(read(inner, site), site));
      }),
      site,
    ),

  write({ inner, packed }, value, site) {
    const { code } = site;
    const draft = code.choose((way) => {
      way(`if (${value.code} == null)`, () => {
        if (packed) code.assume(`${code.spareBits} === 0`);
        return (endHere(site), ABSENT);
      });
      way('else', () => {
        const before = code.let('pos');
        const draft = absorb(write(inner, value, site), site);
        code.line(`if (s.tailFrom === ${before}) s.tailFrom = s.tailTo = -1;`);
        code.assume(`${code.pos} > ${before}`);
        return draft;
      });
    });
    return merged(draft, site);
  },
};
