import type { Bits, VariableBits } from '../../kinds/bits.js';
import type { NumberNode } from '../../kinds/number.js';
import { MAX_BITS, readBits, writeBits } from '../../view/bits.js';
import { Cursor, type BitOrder } from '../../view/cursor.js';
import { NO_BYTES } from '../../view/bytes.js';
import {
  fitInteger,
  fitNumber,
  getNumber,
  SAFE_BITS,
  setNumber,
  type Integer,
  type NumberFormat,
} from '../../view/numbers.js';
import type { Code } from '../code.js';
import { count } from '../expressions.js';
import { openLink } from '../links.js';
import { constantOf, type Local, type Range, type Traits } from '../local.js';
import type { Emitter } from '../program.js';
import type { Site } from '../site.js';
import { loadBits, storeBits } from './words.js';

const rangeOf = (bits: number, isSigned: boolean): Range =>
  isSigned && bits ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];

const integer = (bits: number, isSigned: boolean): Traits =>
  bits > SAFE_BITS ? { isPresent: true } : { range: rangeOf(bits, isSigned) };

const traitsOf = ({ kind, size }: NumberFormat): Traits =>
  integer(kind === 'float' ? Infinity : size * 8, kind === 'int');

/** What follows `get` or `set` in the name of a DataView's method, if it has one for this format. */
function accessorOf({ name, kind, size }: NumberFormat): string | undefined {
  if (size === 3 || name === 'float16') return undefined;
  return (size === 8 && kind !== 'float' ? 'Big' : '') + name[0].toUpperCase() + name.slice(1);
}

/** The value as an integer of that width will read back. */
function fitted(code: Code, value: Local, bits: number, isSigned: boolean): Local {
  const traits = integer(bits, isSigned);
  const { code: given, range } = value;
  if (range && traits.range && range[0] >= traits.range[0] && range[1] <= traits.range[1])
    return { code: given, ...traits };
  const exact = code.call(fitInteger, given, bits, isSigned);
  if (bits > 32 || bits === 0) return code.local(exact, traits);
  const cut = isSigned
    ? `${given} << ${32 - bits} >> ${32 - bits}`
    : bits < 32
      ? `${given} & ${2 ** bits - 1}`
      : `${given} >>> 0`;
  const result = code.variable();
  code.line(`var ${result}; if (typeof ${given} !== 'number' || (${result} = ${cut}) !== ${given}) {`);
  code.line(`if (typeof ${given} !== 'bigint') ${code.fail} ${result} = ${exact}; }`);
  return { code: result, ...traits };
}

export const number: Emitter<NumberNode> = {
  isPlain: true,
  read({ format, littleEndian }, site) {
    const { code } = site;
    const at = code.take(format.size, site.window.end);
    const little = littleEndian ?? site.littleEndian;
    const accessor = accessorOf(format);
    const other = () => code.call(getNumber, code.constant(format), 'bytes', at, little);
    return code.local(accessor ? `data.get${accessor}(${at}, ${little})` : other(), traitsOf(format));
  },

  write({ format, littleEndian }, value, site) {
    const { code } = site;
    const given = value.code;
    const exact = () => code.call(fitNumber, code.constant(format), given);
    const isOrdinary = `typeof ${given} === 'number' && Math.abs(${given}) > 1e-37 && Math.abs(${given}) < 3e38`;
    const quick =
      format.size === 8
        ? `typeof ${given} === 'number' ? ${given} : `
        : format.size === 4
          ? `${isOrdinary} ? Math.fround(${given}) : `
          : '';
    const draft =
      format.kind === 'float'
        ? code.local(quick + exact(), traitsOf(format))
        : fitted(code, value, format.size * 8, format.kind === 'int');
    const at = code.take(format.size, 'room');
    const little = littleEndian ?? site.littleEndian;
    const accessor = accessorOf(format);
    if (accessor) code.line(`data.set${accessor}(${at}, ${draft.code}, ${little});`);
    else code.line(`${code.call(setNumber, code.constant(format), 'bytes', at, draft.code, little)};`);
    return draft;
  },
};

const scratch = new Cursor(NO_BYTES, false);

/** Reads bits wherever they lie; or with a `value`, writes them and keeps their neighbours. */
function accessBits(
  bytes: Uint8Array,
  bitPos: number,
  bitOrder: BitOrder,
  bits: number,
  isSigned: boolean,
  value?: Integer,
) {
  scratch.bytes = bytes;
  scratch.end = bytes.length;
  scratch.bitPos = bitPos;
  scratch.bitOrder = bitOrder;
  const result = value === undefined ? readBits(scratch, bits, isSigned) : writeBits(scratch, value, bits);
  scratch.bytes = NO_BYTES;
  return result;
}

/** Bits whose place in the byte, or whose width, is only known when the code runs. */
function looseBits(site: Site, bits: string | number, isSigned: boolean, value?: Local): string {
  const { code, window, bitOrder, isPatch } = site;
  const { spare } = code;
  code.loosen();
  const from = code.let('pos * 8 - spare');
  const size = code.let(`Math.ceil((${from} + ${bits}) / 8) - pos`);
  // Taking bytes drops no bits here.
  code.spare = 0;
  const at = code.takeVarying(size, window.end);
  if (value && !isPatch) code.line(`s.fill(0, ${at}, pos);`);
  const result = code.let(
    code.call(accessBits, 'bytes', from, `'${bitOrder}'`, bits, isSigned, value?.code ?? 'undefined'),
  );
  code.line(`spare = pos * 8 - ${from} - ${bits};`);
  code.spare = spare === undefined || typeof bits === 'string' ? undefined : (spare - bits) & 7;
  return result;
}

const isLoose = ({ code, bitOrder, isPatch }: Site, bits: number): boolean =>
  code.spare === undefined || bitOrder === 'lsbReversed' || bits > 32 || bits === 0 || !!isPatch;

/** Bits from opposite ends of one byte would overlap. */
function requireOneOrder({ code, bitOrder }: Site): void {
  const { program } = code;
  program.learn('has bits', bitOrder === 'msb');
  if (code.spare === 0) code.line(() => program.knewBy('mixes bit orders') && `s.wasMsb = ${bitOrder === 'msb'};`);
  else if (program.knows('has bits', bitOrder !== 'msb')) {
    program.learn('mixes bit orders');
    code.assume(`${code.spareBits} === 0 || s.wasMsb === ${bitOrder === 'msb'}`);
    code.line(`s.wasMsb = ${bitOrder === 'msb'};`);
  }
}

function readFixedBits(bits: number, isSigned: boolean, site: Site): Local {
  requireOneOrder(site);
  if (isLoose(site, bits)) return { code: looseBits(site, bits, isSigned), ...integer(bits, isSigned) };
  const value = loadBits(bits, site);
  return site.code.local(isSigned ? `(${value}) << ${32 - bits} >> ${32 - bits}` : value, integer(bits, isSigned));
}

function writeFixedBits(bits: number, isSigned: boolean, value: Local, site: Site): Local {
  const draft = fitted(site.code, value, bits, isSigned);
  if (!site.isPatch) requireOneOrder(site);
  if (isLoose(site, bits)) looseBits(site, bits, isSigned, draft);
  else storeBits(draft.code, bits, isSigned, site);
  return draft;
}

export const bits: Emitter<Bits> = {
  isPlain: true,
  read: (node, site) => readFixedBits(node.bits, node.signed, site),
  write: (node, value, site) => writeFixedBits(node.bits, node.signed, value, site),
};

export const variableBits: Emitter<VariableBits> = {
  read({ width, signed }, site) {
    const bits = count(width, site);
    site.code.require(`${bits.code} <= ${MAX_BITS}`);
    const fixed = constantOf(bits);
    if (fixed !== undefined && fixed <= MAX_BITS) return readFixedBits(fixed, signed, site);
    requireOneOrder(site);
    return { code: looseBits(site, bits.code, signed), isPresent: true };
  },

  /** A width that has to grow is left to the interpreter. */
  write({ width, signed }, value, site) {
    const { code } = site;
    const link = openLink(width, site);
    code.assume(`${link.given} >= 0 && ${link.given} <= ${MAX_BITS}`);
    link.fill(link.given);
    const draft = code.variable();
    code.insist(() => code.line(`var ${draft} = ${code.call(fitInteger, value.code, link.given, signed)};`));
    requireOneOrder(site);
    looseBits(site, link.fixed ?? link.given, signed, { code: draft });
    return { code: draft, isPresent: true };
  },
};
