/** Sums the parts as if they were one run of bytes. */
export type Checksum = (parts: Uint8Array[]) => number;

/** A CRC that takes each byte's lowest bit first. The polynomial is given with its bits reversed. */
function reflectedCrc(polynomial: number, initial: number, finalXor = 0): Checksum {
  let cached: Int32Array | undefined;
  return (parts) => {
    const table = (cached ??= crcTable((crc) => (crc >>> 1) ^ (crc & 1 ? polynomial : 0), 0));
    let crc = initial;
    for (const bytes of parts) {
      for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 0xff];
    }
    return (crc ^ finalXor) >>> 0;
  };
}

/** A CRC that takes each byte's highest bit first. It is worked out in the top `width` bits of 32. */
function forwardCrc(width: number, polynomial: number, initial: number, finalXor = 0): Checksum {
  const shift = 32 - width;
  let cached: Int32Array | undefined;
  return (parts) => {
    const table = (cached ??= crcTable((crc) => (crc << 1) ^ (crc < 0 ? polynomial << shift : 0), 24));
    let crc = initial << shift;
    for (const bytes of parts) {
      for (let i = 0; i < bytes.length; i++) crc = (crc << 8) ^ table[(crc >>> 24) ^ bytes[i]];
    }
    return ((crc >>> shift) ^ finalXor) >>> 0;
  };
}

function crcTable(divideOneBit: (crc: number) => number, shift: number): Int32Array {
  return new Int32Array(256).map((_, byte) => {
    let crc = byte << shift;
    for (let bit = 0; bit < 8; bit++) crc = divideOneBit(crc);
    return crc;
  });
}

export const crc32 = reflectedCrc(0xedb88320, ~0, ~0);

const ADLER_MODULUS = 65521;
/** So many bytes can be added before the sums outgrow 31 bits. */
const ADLER_RUN = 3800;

const adler32: Checksum = (parts) => {
  let low = 1;
  let high = 0;
  for (const bytes of parts) {
    for (let i = 0; i < bytes.length;) {
      for (const end = Math.min(i + ADLER_RUN, bytes.length); i < end; i++) high += low += bytes[i];
      low %= ADLER_MODULUS;
      high %= ADLER_MODULUS;
    }
  }
  return high * 0x10000 + low;
};

function fold(parts: Uint8Array[], step: (total: number, byte: number, index: number) => number): number {
  let total = 0;
  let index = 0;
  for (const bytes of parts) for (let i = 0; i < bytes.length; i++) total = step(total, bytes[i], index++);
  return total;
}

/** RFC 1071: the complement of the ones' complement sum of big-endian words. */
const internet: Checksum = (parts) => {
  const total = fold(parts, (sum, byte, index) => sum + (index & 1 ? byte : byte << 8));
  return 0xffff - (total && ((total - 1) % 0xffff) + 1);
};

const arc = reflectedCrc(0xa001, 0);

/** CRCs go by their names in the catalogue of parametrised CRC algorithms. */
export const checksums: ReadonlyMap<string, Checksum> = new Map(
  Object.entries<Checksum>({
    crc32,
    crc32c: reflectedCrc(0x82f63b78, ~0, ~0),
    'crc32-bzip2': forwardCrc(32, 0x04c11db7, ~0, ~0),
    'crc32-mpeg2': forwardCrc(32, 0x04c11db7, ~0),
    crc16: arc,
    'crc16-arc': arc,
    'crc16-modbus': reflectedCrc(0xa001, 0xffff),
    'crc16-usb': reflectedCrc(0xa001, 0xffff, 0xffff),
    'crc16-kermit': reflectedCrc(0x8408, 0),
    'crc16-x25': reflectedCrc(0x8408, 0xffff, 0xffff),
    'crc16-ccitt-false': forwardCrc(16, 0x1021, 0xffff),
    'crc16-xmodem': forwardCrc(16, 0x1021, 0),
    'crc16-cms': forwardCrc(16, 0x8005, 0xffff),
    crc8: forwardCrc(8, 0x07, 0),
    adler32,
    sum: (parts) => fold(parts, (sum, byte) => sum + byte),
    xor: (parts) => fold(parts, (sum, byte) => sum ^ byte),
    internet,
  }),
);
