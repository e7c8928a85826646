import type { Integer } from '../view/numbers.js';
import type { Algorithm } from './checksums.js';

/** A CRC, as the catalogue of parametrised CRC algorithms states it. */
export interface CrcParameters {
  width: number;
  poly: Integer;
  init?: Integer;
  reflect?: boolean;
  xorOut?: Integer;
}

/** The `width` bits of a value with their groups of `group` in the opposite order. */
function reversed(value: bigint, width: number, group: number): bigint {
  let result = 0n;
  for (let done = 0; done < width; done += group, value >>= BigInt(group))
    result = (result << BigInt(group)) | BigInt.asUintN(group, value);
  return result;
}

/**
 * The register is held so that the next byte meets its lowest one: with its bits reversed if the CRC is reflected,
 * and else with its bytes reversed. One loop then serves both kinds.
 */
export function crc({ width, poly, init = 0, reflect = false, xorOut = 0 }: CrcParameters): Algorithm {
  const size = width > 32 ? 64 : 32;
  const unused = BigInt(size - width);
  const turned = (register: bigint) => reversed(register, size, reflect ? 1 : 8);
  const divisor = BigInt(poly) << unused;

  function remainderOf(byte: number): bigint {
    let register = turned(BigInt(byte));
    for (let bit = 0; bit < 8; bit++)
      register = BigInt.asUintN(size, register << 1n) ^ (register >> BigInt(size - 1) ? divisor : 0n);
    return turned(register);
  }

  const initial = turned(BigInt(init) << unused);
  if (size === 64) {
    let table: bigint[] | undefined;
    const wide: Algorithm<bigint> = {
      initial,
      add(register, bytes, from, to) {
        table ??= Array.from({ length: 256 }, (_, byte) => remainderOf(byte));
        for (let i = from; i < to; i++) register = (register >> 8n) ^ table[Number(register & 255n) ^ bytes[i]];
        return register;
      },
      finish: (register) => (reflect ? register : turned(register) >> unused) ^ BigInt(xorOut),
    };
    return wide;
  }
  let tables: Int32Array | undefined;
  const narrow: Algorithm<number> = {
    initial: Number(initial) | 0,
    add: (register, bytes, from, to) => divide((tables ??= tablesOf(remainderOf)), register, bytes, from, to),
    finish(register) {
      const swapped = (register << 24) | ((register & 0xff00) << 8) | ((register >> 8) & 0xff00) | (register >>> 24);
      return ((reflect ? register : swapped >>> (32 - width)) ^ Number(xorOut)) >>> 0;
    },
  };
  return narrow;
}

/** Eight tables: the nth has the remainder of each byte that is followed by n zeros. */
function tablesOf(remainderOf: (byte: number) => bigint): Int32Array {
  const tables = new Int32Array(8 * 256);
  for (let bit = 1; bit < 256; bit *= 2) {
    const remainder = Number(remainderOf(bit));
    for (let lower = 0; lower < bit; lower++) tables[bit + lower] = remainder ^ tables[lower];
  }
  for (let i = 256; i < tables.length; i++) tables[i] = (tables[i - 256] >>> 8) ^ tables[tables[i - 256] & 255];
  return tables;
}

function divide(tables: Int32Array, register: number, bytes: Uint8Array, at: number, to: number): number {
  for (; at + 8 <= to; at += 8) {
    register =
      tables[1792 + ((register ^ bytes[at]) & 255)] ^
      tables[1536 + (((register >> 8) ^ bytes[at + 1]) & 255)] ^
      tables[1280 + (((register >> 16) ^ bytes[at + 2]) & 255)] ^
      tables[1024 + ((register >>> 24) ^ bytes[at + 3])] ^
      tables[768 + bytes[at + 4]] ^
      tables[512 + bytes[at + 5]] ^
      tables[256 + bytes[at + 6]] ^
      tables[bytes[at + 7]];
  }
  for (; at < to; at++) register = (register >>> 8) ^ tables[(register ^ bytes[at]) & 255];
  return register;
}
