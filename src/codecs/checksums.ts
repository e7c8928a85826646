import { sliceOf } from '../view/bytes.js';
import type { Integer } from '../view/numbers.js';
import { crc } from './crc.js';

/** A checksum that is worked out a range at a time, so that the ranges need not be copied together. */
export interface Algorithm<State = unknown> {
  initial: State;
  add(state: State, bytes: Uint8Array, from: number, to: number): State;
  finish(state: State): Integer;
}

export const sumOf = ({ initial, add, finish }: Algorithm, bytes: Uint8Array): Integer =>
  finish(add(initial, bytes, 0, bytes.length));

/** From this many bytes on, a call into the platform pays. */
const LONG_RUN = 256;

function withPlatform(own: Algorithm): Algorithm {
  const platform = globalThis.process?.getBuiltinModule?.('node:zlib').crc32;
  const add = (state: number, bytes: Uint8Array, from: number, to: number) =>
    to - from < LONG_RUN ? own.add(state, bytes, from, to) : ~platform(sliceOf(bytes, from, to), ~state >>> 0);
  return typeof platform === 'function' ? { ...own, add } : own;
}

const ADLER_MODULUS = 65521;
/** So many bytes can be added before the sums outgrow 31 bits. */
const ADLER_RUN = 3800;

const adler32: Algorithm<number> = {
  initial: 1,
  add(state, bytes, at, to) {
    let [high, low] = [state >>> 16, state & 0xffff];
    while (at < to) {
      for (const end = Math.min(at + ADLER_RUN, to); at < end; at++) high += low += bytes[at];
      low %= ADLER_MODULUS;
      high %= ADLER_MODULUS;
    }
    return (high << 16) | low;
  },
  finish: (state) => state >>> 0,
};

const sum: Algorithm<number> = {
  initial: 0,
  add(total, bytes, at, to) {
    for (; at + 4 <= to; at += 4) total += bytes[at] + bytes[at + 1] + bytes[at + 2] + bytes[at + 3];
    for (; at < to; at++) total += bytes[at];
    return total;
  },
  finish: (total) => total,
};

const xor: Algorithm<number> = {
  initial: 0,
  add(total, bytes, at, to) {
    for (; at + 4 <= to; at += 4) total ^= bytes[at] ^ bytes[at + 1] ^ bytes[at + 2] ^ bytes[at + 3];
    for (; at < to; at++) total ^= bytes[at];
    return total;
  },
  finish: (total) => total,
};

/**
 * RFC 1071: the complement of the ones' complement sum of big-endian words.
 * The state is twice the sum, plus one if the bytes so far end inside a word.
 */
const internet: Algorithm<number> = {
  initial: 0,
  add(state, bytes, at, to) {
    const isOdd = (state ^ (to - at)) & 1;
    let total = state >> 1;
    if (state & 1 && at < to) total += bytes[at++];
    for (; at + 8 <= to; at += 8) {
      total += (bytes[at] + bytes[at + 2] + bytes[at + 4] + bytes[at + 6]) << 8;
      total += bytes[at + 1] + bytes[at + 3] + bytes[at + 5] + bytes[at + 7] - 0xffff * (total >> 17);
    }
    for (; at < to; at += 2) total += (bytes[at] << 8) + (at + 1 < to ? bytes[at + 1] : 0);
    while (total > 0xffff) total = (total & 0xffff) + (total >> 16);
    return (total << 1) | isOdd;
  },
  finish: (state) => 0xffff - (state >> 1),
};

/** The sum of big-endian 32-bit words, as in fonts. The state is four times the sum, plus the bytes into a word. */
const sum32: Algorithm<number> = {
  initial: 0,
  add(state, bytes, at, to) {
    let [total, phase] = [Math.floor(state / 4) | 0, state % 4];
    for (; at < to; phase = (phase + 1) & 3) total = (total + (bytes[at++] << (24 - 8 * phase))) | 0;
    return (total >>> 0) * 4 + phase;
  },
  finish: (state) => Math.floor(state / 4),
};

/** That of Windows programs: the sum that `internet` complements, of little-endian words, plus the size. */
const pe: Algorithm<[state: number, size: number]> = {
  initial: [internet.initial, 0],
  add: ([state, size], bytes, at, to) => [internet.add(state, bytes, at, to), size + to - at],
  finish: ([state, size]) => (state >> 9) + ((state << 7) & 0xff00) + size,
};

const ONES = 0xffffffff;

/** CRCs go by their names in the catalogue. Each has its width, poly, init, reflect and xorOut. */
const CRCS: Record<string, [number, number, number, boolean, number]> = {
  crc32: [32, 0x04c11db7, ONES, true, ONES],
  crc32c: [32, 0x1edc6f41, ONES, true, ONES],
  'crc32-bzip2': [32, 0x04c11db7, ONES, false, ONES],
  'crc32-mpeg2': [32, 0x04c11db7, ONES, false, 0],
  crc16: [16, 0x8005, 0, true, 0],
  'crc16-arc': [16, 0x8005, 0, true, 0],
  'crc16-modbus': [16, 0x8005, 0xffff, true, 0],
  'crc16-usb': [16, 0x8005, 0xffff, true, 0xffff],
  'crc16-kermit': [16, 0x1021, 0, true, 0],
  'crc16-x25': [16, 0x1021, 0xffff, true, 0xffff],
  'crc16-ccitt-false': [16, 0x1021, 0xffff, false, 0],
  'crc16-xmodem': [16, 0x1021, 0, false, 0],
  'crc16-cms': [16, 0x8005, 0xffff, false, 0],
  crc8: [8, 0x07, 0, false, 0],
};

const made = new Map<string, Algorithm>(Object.entries({ adler32, sum, sum32, xor, internet, pe }));

export const checksumNames: readonly string[] = [...Object.keys(CRCS), ...made.keys()];

export function findChecksum(name: string): Algorithm | undefined {
  if (!made.has(name) && Object.hasOwn(CRCS, name)) {
    const [width, poly, init, reflect, xorOut] = CRCS[name];
    const algorithm = crc({ width, poly, init, reflect, xorOut });
    made.set(name, name === 'crc32' ? withPlatform(algorithm) : algorithm);
  }
  return made.get(name);
}
