// The options that several commands share.
import { delimiter } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { parsePath, PathError, type Path } from '../editing/paths.js';
import { unknownEncoding } from '../view/strings.js';
import { findEncoding } from '../view/text/index.js';

const UNITS: Record<string, number> = { '': 1, k: 2 ** 10, m: 2 ** 20, g: 2 ** 30 };

export function parseCount(text: string): number {
  const [, digits, unit] = /^(\d+|0x[\da-f]+)([kmg]?)$/.exec(text.toLowerCase()) ?? [];
  if (!digits) throw new InvalidArgumentError('Expected a whole number, such as 100, 0x40 or 16M.');
  return Number(digits) * UNITS[unit];
}

export function pathArgument(text: string): Path {
  try {
    return parsePath(text);
  } catch (error) {
    throw error instanceof PathError ? new InvalidArgumentError(error.message) : error;
  }
}

export interface TypesetFlags {
  typeset?: string;
  type?: string;
  importPath?: string[];
  lenient?: boolean;
}

export const typesetOption = (): Option =>
  new Option('-t, --typeset <typeset>', 'a shipped format, a JSON typeset or a .ksy spec');

export const typeOption = (): Option => new Option('--type <name>', 'the type of the data, if it is not the root');

export const importPathOption = (): Option =>
  new Option('-I, --import-path <folder>', "where to look for a .ksy spec's imports (repeatable)").argParser<string[]>(
    (folders, earlier = []) => [...earlier, ...folders.split(delimiter)],
  );

export const recoverOption = (): Option => new Option('--recover', 'go on past damage, and keep what is whole');

export const lenientOption = (): Option => new Option('--lenient', "keep malformed text in a .ksy spec's strings");

export const encodingOption = (): Option =>
  new Option(
    '--encoding <name>',
    'the encoding of names and text that the format does not state, such as gbk',
  ).argParser((name) => {
    if (!findEncoding(name)) throw new InvalidArgumentError(unknownEncoding(name));
    return name;
  });

/** For a command that reads a file with a typeset. */
export const addDataOptions = (command: Command): Command =>
  command
    .addOption(typesetOption())
    .addOption(typeOption())
    .addOption(importPathOption())
    .addOption(lenientOption())
    .addOption(encodingOption())
    .option('--no-verify', 'accept wrong checksums');

export const addColorOptions = (command: Command): Command =>
  command.option('--color', 'use colour even in a pipe').option('--no-color', 'use no colour');

export const outputOption = (): Option => new Option('-o, --output <file>', 'write to a file, not standard output');
