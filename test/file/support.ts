import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Binary } from '../../src/index.js';
import { sizes } from '../../src/view/paged.js';

/** Several pages, and well above the size from which bytes are left unread. */
export const LARGE = Buffer.from(Array.from({ length: 100_000 }, (_, i) => (i * i) % 251));

export const uint32 = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

/** Gives each test a folder, and closes the files that it opened. */
export function scratch() {
  const opened = [];
  const folder = {
    path: '',
    put(name: string, ...parts: (Uint8Array | number[] | string)[]): string {
      writeFileSync(`${folder.path}/${name}`, Buffer.concat(parts.map((part) => Buffer.from(part as string))));
      return `${folder.path}/${name}`;
    },
    async open(source, type, options?) {
      const typeset = type?.['jBinary.all'] === undefined ? { 'jBinary.all': type } : type;
      opened.push(await Binary.open(source, typeset, options));
      return opened.at(-1);
    },
  };
  beforeEach(() => void (folder.path = mkdtempSync(`${tmpdir()}/bytewright-`)));
  afterEach(async () => {
    for (const file of opened.splice(0)) await file.close();
    rmSync(folder.path, { recursive: true });
  });
  return folder;
}

export const isLoaded = (holder: object, key: string | number): boolean =>
  'value' in Object.getOwnPropertyDescriptor(holder, key);

export async function withSizes(tiny: typeof sizes, action: () => Promise<void>): Promise<void> {
  const usual = { ...sizes };
  Object.assign(sizes, tiny);
  try {
    await action();
  } finally {
    Object.assign(sizes, usual);
  }
}

export const errorOf = (promise: Promise<unknown>) =>
  promise.then(
    () => Promise.reject(new Error('nothing was thrown')),
    (error) => error,
  );
