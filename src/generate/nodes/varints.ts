import { Varint, type Base128 } from '../../kinds/varint.js';
import { firstOf } from '../attempts.js';
import { interpret } from '../escapes.js';
import { MOST_SAFE, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import type { Site } from '../site.js';
import { requireNoNote } from './structs.js';

/** A `number` holds seven groups of seven bits. */
const MOST_GROUPS = 7;

/** Gives the value, and a variable with what one more group would be worth. */
function readGroups(
  { isBigEndian, isSigned }: Base128 | Varint,
  { code, window }: Site,
): [value: Local, weight: string] {
  code.settle();
  const [start, value] = [code.let('pos'), code.let(`bytes[${code.take(1, window.end)}]`)];
  const [byte, weight] = [code.let(value), code.let('128')];
  code.settle();
  code.line(`${value} &= 127;`);
  code.when(`for (; ${byte} > 127 && ${weight} < ${128 ** MOST_GROUPS}; ${weight} *= 128)`, () => {
    code.line(`${byte} = bytes[${code.take(1, window.end)}];`);
    code.line(
      isBigEndian ? `${value} = ${value} * 128 + (${byte} & 127);` : `${value} += (${byte} & 127) * ${weight};`,
    );
    code.settle();
  });
  if (isSigned) code.line(`if (${value} >= ${weight} / 2) ${value} -= ${weight};`);
  code.line(
    `if (${byte} > 127) { ${value} = s.readGroups(${start}, ${window.end}, ${isBigEndian}, ${isSigned}); pos = s.pos; ${weight} = Infinity; }`,
  );
  return [{ code: value, isPresent: true }, weight];
}

function storeGroups(bytes: Uint8Array, at: number, size: number, value: number, isBigEndian: boolean): void {
  for (let i = 0; i < size; i++, value = Math.floor(value / 128)) {
    const place = isBigEndian ? size - 1 - i : i;
    bytes[at + place] = (value & 127) | (place < size - 1 ? 128 : 0);
  }
}

const widthOf = (node: Base128 | Varint): number | string => (node instanceof Varint ? node.width : 1);

const fits = (value: string, weight: string, isSigned: boolean): string =>
  isSigned ? `${value} >= -${weight} / 2 && ${value} < ${weight} / 2` : `${value} < ${weight}`;

export const varint: Emitter<Base128 | Varint> = {
  isPlain: true,
  read(node, site) {
    if (typeof widthOf(node) === 'number' || site.code.program.isWriter) return readGroups(node, site)[0];
    // The interpreter takes note of padding.
    function unpadded(): Local {
      const [value, weight] = readGroups(node, site);
      site.code.require(`${weight} === 128 || !(${fits(value.code, `(${weight} / 128)`, node.isSigned)})`);
      return value;
    }
    return firstOf(site, [unpadded, () => interpret(node, site)]);
  },

  write(node, { code: value }, site) {
    const { code } = site;
    const { isBigEndian, isSigned } = node;
    const width = widthOf(node);
    if (typeof width === 'string') requireNoNote('_widths', site);
    code.require(`typeof ${value} === 'number' || typeof ${value} === 'bigint'`);
    code.assume(`Number.isSafeInteger(${value}) && (${isSigned} || ${value} >= 0)`);
    const least = typeof width === 'number' ? width : 1;
    const [size, weight] = [code.let(`${least}`), code.let(`${128 ** least}`)];
    code.line(`for (; !(${fits(value, weight, isSigned)}); ${weight} *= 128) ${size}++;`);
    const at = code.takeVarying(size, 'room');
    code.line(
      `if (${size} === 1) bytes[${at}] = ${value} & 127; else ${code.call(storeGroups, 'bytes', at, size, value, isBigEndian)};`,
    );
    return { code: value, range: [isSigned ? -MOST_SAFE : 0, MOST_SAFE] };
  },
};
