import { readdirSync } from 'node:fs';

/** The package's modules: each one's name in dist, and its source under src without the extension. */
export const ENTRIES: Record<string, string> = {
  index: 'index',
  ksy: 'ksy/index',
  jbinary: 'jbinary/index',
  formats: 'formats/index',
  compile: 'compile/index',
  runtime: 'runtime/index',
};

/** The names of the shipped typesets. The schema beside them has a second dot in its name. */
export const FORMATS = readdirSync('typesets').flatMap((file) => /^([\w-]+)\.json$/.exec(file)?.[1] ?? []);

/** Whether `require` gives a module's default export itself, with the other exports as its properties. */
export const requiresAsDefault = (name: string): boolean => name === 'jbinary' || name.startsWith('typesets/');
