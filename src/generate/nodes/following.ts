import { equals } from '../../expression/operators.js';
import type { Checksum } from '../../kinds/checksum.js';
import type { Derived, Following } from '../../kinds/derived.js';
import { intentOf, noteOf, type Follows } from '../../kinds/follows.js';
import { firstOf } from '../attempts.js';
import { isRecord, setOwn, type Fields } from '../../typeset/descriptor.js';
import { isInteger } from '../../view/numbers.js';
import { isSame } from '../../kinds/peek.js';
import { placeOf } from '../binding.js';
import { STOP, unsupported } from '../code.js';
import { read, write } from '../emit.js';
import { expression, measuredName } from '../expressions.js';
import { ABSENT, isPresent, quote, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import { Summing } from '../runtime/summing.js';
import { framesAround, structAround, type Frame, type Site } from '../site.js';
import { writeStandIn } from '../slots.js';
import { slotOf } from './structs.js';

// Fields whose value follows from others, which may come later.

type Work = (site: Site) => Local;

/** The outermost struct whose later fields `work` looks at. Work cannot wait beyond the end of an array's item. */
function awaitedBy(work: Work, site: Site): Frame | undefined {
  const wanted = new Set<Frame>();
  const undo = site.code.checkpoint();
  work({ ...site, onLater: (frame) => wanted.add(frame) });
  undo();
  let awaited;
  for (const { frame } of framesAround(site)) {
    if (frame.kind === 'array') break;
    if (wanted.delete(frame)) awaited = frame;
  }
  return wanted.size > 0 && !site.code.isWriting ? unsupported() : awaited;
}

/** Emits `task` after the last field of `frame`. It runs if the code has come by here. */
export function after(frame: Frame, { code }: Site, task: () => void): void {
  const isDue = frame.variable();
  code.line(`${isDue} = true;`);
  frame.tasks.push(() => code.when(`if (${isDue})`, task));
}

const looking = (site: Site): Site => ({ ...site, onLater() {} });

/** Writes what `derive` gives; or if that has to wait, a stand-in which is patched later. */
export function writeFollowing(node: Following, given: Local, site: Site, derive: Work): Local {
  const { code, frame, key } = site;
  const awaited = awaitedBy(derive, site);
  if (!awaited) return write(node.inner, derive(looking(site)), site);
  const slot = slotOf(site);
  const here = { ...looking(site), pos: code.let(code.pos) };
  const [draft, rewrite] = writeStandIn(node.inner, given, slot, site);
  const standIn = code.let(draft.code);
  const { observed, linked } = code.program.names.use(key!);
  after(awaited, site, () => {
    // Looking at itself is not relying on itself.
    const wasRelied = code.let(slot.isRelied);
    code.line(`if (${slot.isMissing}) ${slot.value} = undefined;`);
    const value = code.let();
    code.insist(() => code.line(`${value} = ${derive(here).code};`));
    code.line(
      `${slot.isRelied} = ${wasRelied}; if (${slot.isMissing}) ${slot.value} = ${standIn}; ${slot.isMissing} = false;`,
    );
    code.when(`if (${value} !== ${standIn} && !${code.call(agrees, value, standIn)})`, () => {
      // From outside its struct, it may have been looked at with no trace.
      if (awaited !== frame && (observed || linked)) return code.line(STOP);
      code.assume(`${slot.value} === ${standIn}`);
      code.line(`${slot.value} = ${rewrite({ code: value }).code};`);
      frame!.store(key!, { code: slot.value });
    });
  });
  return { code: standIn, isPresent: isPresent(draft) };
}

const agrees = (value: unknown, standIn: unknown): boolean =>
  isRecord(value) ? isSame(value, standIn) : equals(value, standIn);

export const derived: Emitter<Derived> = {
  write: (node, given, site) => writeFollowing(node, given, site, (at) => expression(node.formula, at)),
};

export const unwritten: Emitter = { write: (_, given) => given };

/** The struct that keeps the notes of the field in hand. */
function holderOf(frame: Frame): Frame {
  const outer = frame.outer.partKeys && structAround(frame.outer);
  return outer ? holderOf(outer) : frame;
}

function setNote(struct: Fields, name: string, note: unknown): void {
  if (note !== undefined) setOwn((struct._follows ??= {}) as Fields, name, note);
}

/** The value of a formula, or nothing if it fails. */
const tried = ({ formula }: Follows, value: Local, site: Site): Local =>
  site.code.aside(site.code.pos, site.code.spare, () =>
    firstOf(site, [() => expression(formula, site, value), () => ABSENT]),
  );

export const follows: Emitter<Follows> = {
  read(node, site) {
    const { code, frame, key } = site;
    if (frame?.kind !== 'struct' || key === undefined) unsupported();
    const holder = holderOf(frame);
    const here = { ...looking(site), pos: code.let(code.pos) };
    const value = read(node.inner, site);
    if (code.program.isWriter) return value;
    const awaited = awaitedBy((at) => expression(node.formula, at, value), site);
    const last = [...framesAround(site)].findLast((at) => at.frame === holder || at.frame === awaited)!.frame;
    holder.hasNotes = true;
    const object = holder.watch();
    after(last, site, () => {
      const result = tried(node, value, here).code;
      const isPlain = `${!node.mends} && ${result} === ${value.code} && typeof ${result} !== 'object'`;
      const note = code.let(`${isPlain} ? ${result} : ${code.call(noteOf, value.code, result, node.mends)}`);
      const isSafe = !(key in {});
      code.line(
        isSafe
          ? `if (${note} !== undefined) (${object}._follows ??= {})[${quote(key)}] = ${note};`
          : `${code.call(setNote, object, quote(key), note)};`,
      );
    });
    return value;
  },

  write(node, given, site) {
    const { code, frame, key } = site;
    if (frame?.kind !== 'struct' || key === undefined) unsupported();
    const holder = holderOf(frame);
    holder.hasNotes = true;
    const intent = code.let(code.call(intentOf, holder.given!, quote(key), given.code));
    const self = code.constant(node);
    // Another pass must not take a correction for an edit.
    code.line(`if (s.out) ${code.call(setNote, holder.watch(), quote(key), intent)};`);
    const derive = (at: Site) => {
      const result = code.let();
      code.insist(() => code.line(`${result} = ${expression(node.formula, at, code.local(`${intent}.value`)).code};`));
      return code.local(`${self}.follow(${intent}, ${result}, ${given.code})`);
    };
    return code.choose((way) => {
      way(`if (${self}.isEdited(${intent}))`, () => write(node.inner, given, site));
      way('else', () => writeFollowing(node, given, site, derive));
    });
  },
};

function sumOf(node: Checksum, site: Site): Local {
  const { code, key } = site;
  const { algorithm = unsupported(), blank } = node.method;
  const summing = code.program.hoist(`new ${code.constant(Summing)}(${code.constant(algorithm)})`);
  // Bits that are still to come may go into the last byte, and pointed data into those that were passed over.
  if (code.isWriting) code.assume(`${code.spareBits} === 0 && !(s.out && s.holes.length)`);
  code.word = undefined;
  const steps = node.parts.map(({ expression: part, field }) => {
    if (field === undefined) return `.values(${expression(part, site).code})`;
    const name = measuredName(part.syntax, site);
    const bounds = `${placeOf(site, 'from', name).code}, ${placeOf(site, 'to', name).code}`;
    return field === key ? `.blank(${bounds}, ${blank})` : `.span(${bounds})`;
  });
  const whole = code.let(`${summing}.begin(bytes)${steps.join('')}.finish()`);
  const { integerBits = 53, isSigned } = node.inner;
  const fits = `typeof ${whole} === 'number' && ${whole} < ${2 ** (integerBits - +isSigned)}`;
  const sum = code.local(`${fits} ? ${whole} : ${code.constant(node)}.cut(${whole})`, { isPresent: true });
  code.spend(`${summing}.size`);
  return sum;
}

const matches = (node: Checksum, value: unknown, sum: unknown): boolean => isInteger(value) && node.cut(value) === sum;

export const checksum: Emitter<Checksum> = {
  read(node, site) {
    const { code, frame, key } = site;
    const { lenient } = node.method;
    const stored = read(node.inner, site);
    const value = lenient ? code.local(stored.code, { isPresent: isPresent(stored) }) : stored;
    const awaited = awaitedBy((at) => sumOf(node, at), site);
    if (awaited && lenient && frame?.kind !== 'struct') unsupported();
    function verify(): void {
      const sum = sumOf(node, looking(site)).code;
      code.when(
        `if (${sum} !== ${stored.code} && !${code.call(matches, code.constant(node), stored.code, sum)})`,
        () => {
          if (!lenient) return code.line(code.fail);
          code.line(`${value.code} = { incorrect: ${stored.code} };`);
          if (!awaited) return;
          const field = frame!.fields.get(key!)!;
          code.line(`if (${field.code} !== undefined) ${field.code} = ${value.code};`);
          frame!.store(key!, field);
        },
      );
    }
    if (awaited) after(awaited, site, () => code.when('if (s.verifies)', verify));
    else code.when('if (s.verifies)', verify);
    return value;
  },

  write(node, given, site) {
    const { code } = site;
    if (node.packed) unsupported();
    const follow = () => writeFollowing(node, given, site, (at) => sumOf(node, at));
    if (!node.method.lenient) return follow();
    return code.choose((way) => {
      way(`if (typeof ${given.code} === 'object' && ${code.call(isRecord, given.code)})`, () => {
        const kept = write(node.inner, code.local(`${given.code}[${quote('incorrect')}]`), site);
        return code.local(`{ incorrect: ${kept.code} }`, { isPresent: true });
      });
      way('else', follow);
    });
  },
};
