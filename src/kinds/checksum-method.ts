import { checksumNames, findChecksum, type Algorithm } from '../codecs/checksums.js';
import { crc } from '../codecs/crc.js';
import { describe, expected, invalidData, suggest, TypesetError } from '../errors.js';
import type { Arguments } from '../typeset/arguments.js';
import type { Fields, Steps } from '../typeset/descriptor.js';
import type { Scope } from '../typeset/scope.js';
import { isByte, joinBytes } from '../view/bytes.js';
import { isInteger } from '../view/numbers.js';
import type { View } from '../view/view.js';
import { integerKey } from './switch.js';

/** How a checksum is worked out and judged. */
export interface Method {
  name: string;
  /** Missing for one that `options.checksums` has to supply. */
  algorithm: Algorithm | undefined;
  /** What the checksum's own bytes count as, if it covers itself. */
  blank: number;
  /** Whether a wrong sum is read as `{ incorrect }`, and is no error. */
  lenient: boolean;
  steps: Steps;
}

const CRC_OPTIONS = ['width', 'poly', 'init', 'reflect', 'xorOut'];

export function methodOf(args: Arguments, options: Fields): Method {
  const isCrc = options.name === undefined && CRC_OPTIONS.some((name) => name in options);
  args.only(options, ...(isCrc ? CRC_OPTIONS : ['name']), 'blank', 'of', 'lenient', 'prefix');
  const { name = isCrc ? 'CRC' : undefined, blank = 0, of = 'bytes' } = options;
  if (typeof name !== 'string') return args.fail(expected('a name', name), 'name');
  if (!isByte(blank)) args.fail(expected('a byte', blank), 'blank');
  if (of !== 'bytes' && of !== 'values') args.fail(expected('"bytes" or "values"', of), 'of');
  const algorithm = isCrc ? crcOf(args, options) : findChecksum(name);
  const method = {
    name,
    algorithm,
    blank: blank as number,
    lenient: args.flag(options, 'lenient', false),
    steps: args.steps,
  };
  if (!algorithm) args.resolver.names.ownChecksums.push(method);
  return method;
}

function crcOf(args: Arguments, options: Fields): Algorithm {
  const width = options.width as number;
  if (!Number.isInteger(width) || width < 3 || width > 64)
    args.fail(expected('a width of 3 to 64 bits', width), 'width');
  const [poly, init, xorOut] = ['poly', 'init', 'xorOut'].map((name, i) => {
    const given = options[name] ?? (i ? 0 : undefined);
    const value = typeof given === 'string' ? integerKey(given) : given;
    if (isInteger(value) && value >= 0 && value < 2 ** width) return value;
    return args.fail(expected(`an integer of ${width} bits (beyond 2^53, as text such as "0x…")`, given), name);
  });
  return crc({ width, poly, init, xorOut, reflect: args.flag(options, 'reflect', false) });
}

/** Throws unless the user's own checksums, which come with each `Binary`, have one that is not built in. */
export function requireChecksum({ name, steps }: Pick<Method, 'name' | 'steps'>, own: object): void {
  if (Object.hasOwn(own, name)) return;
  const hint = suggest(name, [...checksumNames, ...Object.keys(own)]);
  throw new TypesetError(`the checksum ${describe(name)} is neither built in nor in options.checksums${hint}`, steps);
}

export function algorithmFor(method: Method, view: View, scope: Scope): Algorithm {
  if (method.algorithm) return method.algorithm;
  const { run } = scope;
  requireChecksum(method, run.settings.checksums);
  const gathering: Algorithm<Uint8Array[]> = {
    initial: [],
    add: (parts, bytes, from, to) => [...parts, bytes.subarray(from, to)],
    finish(parts) {
      const whole = joinBytes(parts);
      const sum = run.callUser(view, scope, () => run.settings.checksums[method.name](whole));
      if (isInteger(sum)) return sum;
      throw invalidData(expected(`the checksum ${describe(method.name)} to give an integer`, sum));
    },
  };
  return gathering;
}
