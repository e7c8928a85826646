import { expected, invalidData, invalidValue } from '../errors.js';
import { formatDigits, parseDigits } from '../expression/digits.js';
import { narrow } from '../expression/operators.js';
import type { Kind } from '../typeset/arguments.js';
import { isInteger, type Integer } from '../view/numbers.js';
import { BINARY } from '../view/text/index.js';
import { Convert } from './convert.js';
import { Mapped } from './mapped.js';
import { Text } from './string.js';

/** An integer as text. */
export const digits: Kind = (args) => {
  const length = args.given() && args.link('a size in bytes');
  const options = args.given() ? args.record('options such as { radix: 8 }') : {};
  args.only(options, 'radix', 'pattern');
  const { radix = 10, pattern } = options as { radix?: number; pattern?: unknown };
  if (!Number.isInteger(radix) || radix < 2 || radix > 36) args.fail(expected('a radix from 2 to 36', radix), 'radix');
  if (typeof (pattern ?? '') !== 'string') args.fail(expected('an expression', pattern), 'pattern');
  const width = length?.fixed ?? 1;
  const node = new Mapped(new Text(length, BINARY, false), {
    decode: (text) => parseDigits(text as string, radix),
    encode: (value) => (pattern ? value : formatDigits(value, radix, '0'.repeat(width))),
  });
  node.isText = false;
  if (!pattern) return node;
  const format = `digits(_, ${radix}, (${pattern}) ?? padEnd('', ${width}, '0'))`;
  return new Convert(node, args.expressionOf('_', []), args.expressionOf(format, ['pattern']));
};

/** An integer with a decimal digit in every four bits. */
export const bcd: Kind = (args) => {
  const inner = args.type();
  if (inner.integerBits === undefined || inner.isSigned) args.fail('"bcd" takes an unsigned integer type');
  return new Mapped(inner, {
    decode(raw) {
      const text = (raw as Integer).toString(16);
      if (/\D/.test(text)) throw invalidData(`expected decimal digits, found 0x${text}`);
      return parseDigits(text, 10);
    },
    encode(value) {
      const raw = isInteger(value) && value >= 0 ? BigInt(`0x${value}`) : -1n;
      if (raw >> BigInt(inner.integerBits!))
        throw invalidValue(expected(`an integer whose digits fit ${inner.integerBits} bits`, value));
      return narrow(raw);
    },
  });
};
