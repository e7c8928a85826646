import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { Binary, fromJson, toJson } from '../../src/index.js';

const ROOT = new URL('../../', import.meta.url);
const typesets = new Map();

/** A shipped typeset, parsed once so that it is also resolved once. */
export function typeset(format) {
  if (!typesets.has(format)) {
    typesets.set(format, JSON.parse(readFileSync(new URL(`typesets/${format}.json`, ROOT), 'utf8')));
  }
  return typesets.get(format);
}

/** A fresh copy of a fixture's bytes. */
export const fixture = (format, name) => new Uint8Array(readFileSync(new URL(`test/fixtures/${format}/${name}`, ROOT)));

/** The names of a format's fixtures, without the scripts that make them. */
export const fixtureNames = (format) =>
  readdirSync(new URL(`test/fixtures/${format}/`, ROOT)).filter((name) => !/^make\b/.test(name));

export const decode = (format, bytes) => new Binary(bytes, typeset(format)).readAll();
export const encode = (format, value) => Binary.encode(value, typeset(format));
export const read = (format, name) => decode(format, fixture(format, name));

/** The bytes that come of reading a fixture, editing its value and writing that over the old bytes. */
export function editInPlace(format, name, edit) {
  const binary = new Binary(fixture(format, name), typeset(format));
  const value = binary.readAll();
  edit(value);
  binary.writeAll(value);
  return binary.toBytes();
}

/** The bytes that come of reading, going through JSON text and writing. */
export const throughJson = (format, bytes) => encode(format, fromJson(toJson(decode(format, bytes))));

export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const fromHex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));
export const latin1 = (bytes) => Buffer.from(bytes).toString('latin1');
export const bytesOf = (text) => new TextEncoder().encode(text);
export const concat = (...parts) => new Uint8Array(Buffer.concat(parts));

export function expectRoundTrip(format, bytes) {
  expect(hex(throughJson(format, bytes))).to.equal(hex(bytes));
}

/** Declares one test for each fixture of the format. */
export function itRoundTripsEveryFixture(format) {
  for (const name of fixtureNames(format)) {
    it(`writes ${name} back byte for byte through JSON`, () => expectRoundTrip(format, fixture(format, name)));
  }
}

/**
 * Runs a tool in a temporary folder where the bytes are the file `fileName`, and returns what it prints.
 * It throws if the tool fails.
 */
export function runToolForBytes(bytes, fileName, tool, ...args) {
  const folder = mkdtempSync(join(tmpdir(), 'bytewright-'));
  try {
    writeFileSync(join(folder, fileName), bytes);
    const env = { ...process.env, LC_ALL: 'C.UTF-8', TZ: 'UTC' };
    return new Uint8Array(execFileSync(tool, args, { cwd: folder, env, stdio: 'pipe', maxBuffer: 2 ** 26 }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The same for a tool that prints text: `runTool(bytes, 'a.png', 'pngcheck', '-t', 'a.png')`. */
export const runTool = (bytes, fileName, tool, ...args) =>
  Buffer.from(runToolForBytes(bytes, fileName, tool, ...args)).toString();
