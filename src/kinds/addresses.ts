// Network addresses as text. They are in network byte order, whatever that of the typeset is.
import { expected, invalidValue } from '../errors.js';
import type { Arguments, Kind } from '../typeset/arguments.js';
import { CountedArray } from './array.js';
import { Mapped } from './mapped.js';
import { numbers } from './number.js';

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));
const DECIMAL = HEX.map((_, byte) => `${byte}`);

/** `parse` gives nothing for text that is no such address. */
function address<Raw>(
  args: Arguments,
  words: number,
  example: string,
  print: (raw: Raw) => string,
  parse: (text: string) => Raw | undefined,
) {
  const stored = words
    ? new CountedArray(numbers.uint16be(args), args.expressionOf(words, [], true))
    : numbers.uint32be(args);
  const node = new Mapped(stored, {
    decode: print as (raw: unknown) => string,
    encode(value) {
      const raw = typeof value === 'string' ? parse(value) : undefined;
      if (raw === undefined) throw invalidValue(expected(`an address such as ${example}`, value));
      return raw;
    },
  });
  return Object.assign(node, { isText: true });
}

function parseIpv4(text: string): number | undefined {
  const parts = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/.exec(text)?.slice(1);
  // Other programs take a leading zero for octal.
  return parts?.every((part) => DECIMAL[+part] === part) ? parts.reduce((n, part) => n * 256 + +part, 0) : undefined;
}

function parseIpv6(text: string): number[] | undefined {
  const plain = text.replace(
    /[^:]*\..*/,
    (tail) => parseIpv4(tail)?.toString(16).padStart(8, '0').replace(/..../, '$&:') ?? tail,
  );
  const [head, tail, more] = plain.split('::').map((half) => (half ? half.split(':') : []));
  const zeros = tail ? Array<string>(Math.max(8 - head.length - tail.length, 1)).fill('0') : [];
  const groups = head.concat(zeros, tail ?? []);
  const isSound = !more && groups.length === 8 && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
  return isSound ? groups.map((group) => parseInt(group, 16)) : undefined;
}

const allGroups = (words: number[]): string => words.map((word) => word.toString(16)).join(':');

/** As RFC 5952 has it: the first longest run of two or more zeros is left out. */
function shortest(words: number[]): string {
  let [from, size, run] = [0, 1, 0];
  words.forEach((word, i) => {
    run = word ? 0 : run + 1;
    if (run > size) [from, size] = [i + 1 - run, run];
  });
  return size > 1 ? `${allGroups(words.slice(0, from))}::${allGroups(words.slice(from + size))}` : allGroups(words);
}

export const ipv4: Kind = (args) =>
  address(args, 0, '192.0.2.1', (n) => `${n >>> 24}.${(n >> 16) & 255}.${(n >> 8) & 255}.${n & 255}`, parseIpv4);

export const ipv6: Kind = (args) =>
  address(
    args,
    8,
    '2001:db8::1',
    args.given() && args.boolean('true for all eight groups') ? allGroups : shortest,
    parseIpv6,
  );

export const mac: Kind = (args) =>
  address<number[]>(
    args,
    3,
    '02:00:5e:10:00:01',
    ([a, b, c]) => `${HEX[a >> 8]}:${HEX[a & 255]}:${HEX[b >> 8]}:${HEX[b & 255]}:${HEX[c >> 8]}:${HEX[c & 255]}`,
    (text) => {
      if (!/^[\da-f]{1,2}([:-][\da-f]{1,2}){5}$/i.test(text)) return undefined;
      const bytes = text.split(/[:-]/).map((part) => parseInt(part, 16));
      return [0, 2, 4].map((i) => bytes[i] * 256 + bytes[i + 1]);
    },
  );
