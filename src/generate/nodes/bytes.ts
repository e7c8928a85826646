import type { Blob } from '../../kinds/blob.js';
import type { Magic } from '../../kinds/magic.js';
import type { Align, Padding, Skip } from '../../kinds/skip.js';
import type { Text } from '../../kinds/string.js';
import type { Expression } from '../../typeset/expression.js';
import type { Node } from '../../typeset/node.js';
import { asBytes, startsWith } from '../../view/bytes.js';
import { encodeText, findNul } from '../../view/strings.js';
import { STOP } from '../code.js';
import { count, trueEnd } from '../expressions.js';
import { endHere, fillExtent, openLink } from '../links.js';
import { ABSENT, constantOf, COUNT, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import type { Site } from '../site.js';
import { areZeros, notePassed } from './unread.js';

/** A stated size, or all that is left. */
export const extentOf = (length: Expression | undefined, site: Site): Local =>
  length ? count(length, site) : site.code.local(`${trueEnd(site)} - ${site.code.pos}`, { range: COUNT });

/** Moves past bytes and gives their index. */
export function pass(size: Local, { code, window }: Site): string {
  const fixed = constantOf(size);
  const end = code.isWriting ? 'room' : window.end;
  return fixed === undefined || fixed > 2 ** 20 ? code.takeVarying(size.code, end) : code.let(code.take(fixed, end));
}

export const nothing: Emitter<Node> = {
  isPlain: true,
  read: () => ABSENT,
  write: (_, value, { code }) => (code.require(`${value.code} == null`), ABSENT),
};

/** Data that an opened file only stands in for is the interpreter's to copy. */
export function bytesGiven({ code: value }: Local, { code }: Site): Local {
  code.require(`typeof ${value} === 'object'`);
  // Memory that has gone looks empty.
  const bytes = code.local(
    `${value} instanceof Uint8Array && ${value}.length ? ${value} : ${code.call(asBytes, value)}`,
    {
      type: 'bytes',
    },
  );
  code.assume(`ArrayBuffer.isView(${bytes.code})`);
  return bytes;
}

export const copy = (bytes: string, { code }: Site): void =>
  code.line(`s.copy(${bytes}, ${code.takeVarying(`${bytes}.length`, 'room')});`);

export const blob: Emitter<Blob> = {
  read({ length }, site) {
    const size = extentOf(length, site);
    const at = pass(size, site);
    site.code.spend(size.code);
    return site.code.local(`s.slice(${at}, ${size.code})`, { type: 'bytes' });
  },

  write({ length }, value, site) {
    const bytes = bytesGiven(value, site);
    fillExtent(length, site, () => (copy(bytes.code, site), `${bytes.code}.length`));
    return bytes;
  },
};

export const text: Emitter<Text> = {
  read({ length, encoding, endsAtNul }, site) {
    const { code, window } = site;
    const nulIn = (from: string, to: string) => code.let(code.call(findNul, 'bytes', from, to, encoding.unit));
    let size, at, to;
    if (endsAtNul && !length) {
      to = nulIn(code.pos, window.end);
      size = code.local(
        `(${to} < ${window.end} ? ${to} + ${encoding.unit} : (s.meet(${window.end}), ${to})) - ${code.pos}`,
      );
      at = pass(size, site);
    } else {
      size = extentOf(length, site);
      at = pass(size, site);
      to = endsAtNul ? nulIn(at, code.pos) : code.pos;
      if (endsAtNul) notePassed(code.let(`${to} + ${encoding.unit}`), site);
    }
    code.spend(size.code);
    return code.local(`${code.constant(encoding)}.decode(bytes, ${at}, ${to})`, { type: 'string' });
  },

  write({ length, encoding, endsAtNul }, { code: value }, site) {
    const { code } = site;
    const { unit } = encoding;
    code.require(`typeof ${value} === 'string'`);
    const link = length && openLink(length, site);
    // Short ASCII is copied on the spot. Anything else is found out on the way, and goes through the encoding.
    const wide = /utf-16(le|be)$/.exec(encoding.name)?.[1];
    const at = code.takeVarying(`${value}.length * ${wide ? 2 : 1}`, 'room');
    const [i, next] = [code.let('0'), code.let('0')];
    const isAscii = `(${next} = ${value}.charCodeAt(${i})) < 128 && ${next} > 0`;
    const store = wide
      ? `data.setUint16(${at} + 2 * ${i}++, ${next}, ${wide === 'le'})`
      : `bytes[${at} + ${i}++] = ${next}`;
    if (encoding.asciiCompatible || wide)
      code.line(`if (${value}.length < 64) while (${i} < ${value}.length && ${isAscii}) ${store};`);
    code.when(`if (${i} < ${value}.length)`, () => {
      code.line(`pos = ${at};`);
      copy(code.let(code.call(encodeText, value, code.constant(encoding), endsAtNul)), site);
    });
    const zeros = (size: string) => code.line(`s.fill(0, ${code.takeVarying(size, 'room')}, pos);`);
    const draft: Local = { code: value, type: 'string' };
    if (!link) {
      if (!endsAtNul) return (endHere(site), draft);
      code.line('s.tailFrom = pos;');
      zeros(`${unit}`);
      return (code.line('s.tailTo = pos;'), draft);
    }
    const size = code.let(`pos - ${at}`);
    // Part of a unit is no text, so it may only follow the NUL.
    const canPad = endsAtNul ? `${link.given} - ${size} >= ${unit}` : `${(link.fixed ?? NaN) % unit === 0}`;
    // Only a size that was stated so leaves no room for the NUL.
    const needed = endsAtNul ? code.let(`${link.given} === ${size} ? ${size} : ${size} + ${unit}`) : size;
    const padding = code.let(`${link.fill(needed, canPad)} - ${size}`);
    code.when(`if (${padding} > 0)`, () => zeros(padding));
    return endsAtNul
      ? draft
      : code.lazy(() => `${padding} ? ${value} + '\\0'.repeat(${padding} / ${unit}) : ${value}`, { type: 'string' });
  },
};

/** Longer ones are compared and copied in a loop. */
const MOST_SPELT_BYTES = 8;

export const magic: Emitter<Magic> = {
  read({ bytes }, { code, window }) {
    const at = code.take(bytes.length, window.end);
    const spelt = () => Array.from(bytes, (byte, i) => `bytes[${at} + ${i}] === ${byte}`).join(' && ') || 'true';
    code.require(bytes.length > MOST_SPELT_BYTES ? code.call(startsWith, 'bytes', code.constant(bytes), at) : spelt());
    return ABSENT;
  },

  write({ bytes }, _, { code }) {
    const at = code.take(bytes.length, 'room');
    const spelt = () => Array.from(bytes, (byte, i) => `bytes[${at} + ${i}] = ${byte};`).join(' ');
    code.line(bytes.length > MOST_SPELT_BYTES ? `s.copy(${code.constant(bytes)}, ${at});` : spelt());
    return ABSENT;
  },
};

const leave = (size: string, { code }: Site): Local => (
  code.line(`s.leave(${code.takeVarying(size, 'room')}, pos);`),
  ABSENT
);

export const skip: Emitter<Skip> = {
  read: ({ length }, site) => (notePassed(pass(count(length, site), site), site, '#skip'), ABSENT),
  write: ({ length }, _, site) => leave(openLink(length, site).fill('0', 'true'), site),
};

function distanceOf({ multiple }: Align, site: Site): Local {
  const { code, window } = site;
  const size = count(multiple, site);
  code.program.learn('is positional');
  if (size.range![1] <= 1) return code.literal(0);
  return code.local(
    `${size.code} > 1 ? (${size.code} - (${code.pos} - ${window.start}) % ${size.code}) % ${size.code} : 0`,
  );
}

export const align: Emitter<Align> = {
  read: (node, site) => (notePassed(pass(distanceOf(node, site), site), site), ABSENT),
  write: (node, _, site) => leave(distanceOf(node, site).code, site),
};

export const padding: Emitter<Padding> = {
  read({ length }, site) {
    const { code, window } = site;
    const wanted = count(length, site).code;
    const size = code.let(
      `${code.pos} + ${wanted} <= ${window.end} ? ${wanted} : (s.meet(${window.end}), ${window.end} - ${code.pos})`,
    );
    const at = code.takeVarying(size, window.end);
    code.spend(size);
    return code.local(
      `${size} === ${wanted} && ${code.call(areZeros, 'bytes', at, 'pos')} ? undefined : s.slice(${at}, ${size})`,
    );
  },

  write({ length }, value, site) {
    const { code } = site;
    const size = count(length, site);
    const at = pass(size, site);
    const draft = code.let();
    code.line(`if (${value.code} == null) s.fill(0, ${at}, ${code.pos});`);
    code.when('else', () => {
      code.line(`${draft} = ${bytesGiven(value, site).code};`);
      code.line(`if (${draft}.length !== ${size.code}) ${STOP} s.copy(${draft}, ${at});`);
    });
    return { code: draft };
  },
};
