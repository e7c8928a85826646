// The library's limits as flags.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { BinaryError, InspectOptions, Limits, StreamOptions } from '../index.js';
import type { Problem } from './failure.js';
import { parseCount } from './options.js';

/** Limits that only `inspect` or `streamItems` has. */
type ExtraLimit = 'maxFields' | 'maxItemBytes';

const FLAGS: Record<keyof Limits | ExtraLimit, [flag: string, description: string]> = {
  depth: ['--limit-depth', 'how deep types may nest'],
  itemsPerByte: ['--limit-items', 'array items for each byte of input'],
  workPerByte: ['--limit-work', 'steps for each byte of input'],
  decodedBytes: ['--limit-decoded', 'bytes that may be decompressed'],
  maxFields: ['--limit-fields', 'fields whose places are kept, to be shown'],
  maxItemBytes: ['--limit-item-size', 'bytes in one item of a stream'],
};

export interface LimitFlags {
  verify?: boolean;
  encoding?: string;
}

function parseLimit(text: string): number {
  const limit = text === 'none' ? Infinity : parseCount(text);
  if (limit === 0) throw new InvalidArgumentError('Expected 1 or more, or none.');
  return limit;
}

export function addLimitOptions(command: Command, extras: ExtraLimit[] = []): Command {
  for (const name of ['depth', 'itemsPerByte', 'workPerByte', 'decodedBytes', ...extras] as const) {
    command.option(`${FLAGS[name][0]} <n>`, FLAGS[name][1], parseLimit);
  }
  return command;
}

export function libraryOptions(flags: LimitFlags): InspectOptions & StreamOptions {
  const given = flags as Record<string, number | undefined>;
  const { maxFields, maxItemBytes, ...limits } = Object.fromEntries(
    Object.entries(FLAGS).map(([name, [flag]]) => [name, given[new Option(flag).attributeName()]]),
  );
  return { limits, maxFields, maxItemBytes, verifyChecksums: flags.verify, encoding: flags.encoding };
}

/** A fault in the data that is being read, with the flag that gets past it, if there is one. */
export function explainDamage(name: string, error: BinaryError): Problem {
  const isChecksum = /^expected the \S+ 0x[\da-f]+, found 0x/.test(error.reason);
  return { place: name, ...explainError(error), ...(isChecksum && { hint: '--no-verify reads past wrong checksums' }) };
}

/** The library's advice names its options, and ours names flags. */
export function explainError({ code, reason, message }: BinaryError): Problem {
  if (code === 'LIMIT' && reason.startsWith('the call stack')) {
    return { message, hint: `a larger stack may do: node --stack-size=7000 ${process.argv[1]} … --limit-depth none` };
  }
  const [advice, name] = /; (?:if the data is sound, )?raise (?:limits\.)?(\w+)[^;]*$/.exec(message) ?? [];
  if (code !== 'LIMIT' || !advice || !Object.hasOwn(FLAGS, name)) return { message };
  const [flag] = FLAGS[name as keyof typeof FLAGS];
  return {
    message: message.slice(0, -advice.length),
    hint: `if the data is sound, raise the limit with ${flag} N, or lift it with ${flag} none`,
  };
}
