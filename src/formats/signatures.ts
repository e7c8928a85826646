// Short signatures such as "BM" also begin ordinary text, so the fields that follow them must be plausible too.
import type { FormatName } from './shipped.js';

interface Signature {
  name: FormatName;
  extensions: string[];
  matches(bytes: Uint8Array): boolean;
}

const textAt = (bytes: Uint8Array, offset: number, size: number) =>
  String.fromCharCode(...bytes.subarray(offset, offset + size));

const hasAt = (bytes: Uint8Array, offset: number, ...texts: string[]) =>
  texts.some((text) => textAt(bytes, offset, text.length) === text);

function startsWith(...texts: string[]): Signature['matches'] {
  return (bytes) => hasAt(bytes, 0, ...texts);
}

// Little-endian, and NaN past the end, which fails every comparison.
const uint16 = (bytes: Uint8Array, offset: number) => bytes[offset] + bytes[offset + 1] * 0x100;
const uint32 = (bytes: Uint8Array, offset: number) => uint16(bytes, offset) + uint16(bytes, offset + 2) * 0x10000;

const bigEndian = (digits: Uint8Array, radix = 0x100) => digits.reduce((total, digit) => total * radix + digit, 0);

const isRiff = (bytes: Uint8Array, form: string) => hasAt(bytes, 0, 'RIFF') && hasAt(bytes, 8, form);

const isBmp = (bytes: Uint8Array) => hasAt(bytes, 0, 'BM') && uint32(bytes, 14) >= 12 && uint32(bytes, 14) <= 124;

const isWav = (bytes: Uint8Array) => hasAt(bytes, 0, 'RIFF', 'RIFX', 'RF64', 'BW64') && hasAt(bytes, 8, 'WAVE');

const isMidi = (bytes: Uint8Array) => hasAt(bytes, 0, 'MThd\0\0\0') || isRiff(bytes, 'RMIDdata');

/** Some taggers put an ID3v2 tag first, whose size has seven bits in each byte. */
const isFlac = (bytes: Uint8Array) =>
  hasAt(bytes, hasAt(bytes, 0, 'ID3') ? 10 + bigEndian(bytes.subarray(6, 10), 0x80) : 0, 'fLaC');

/** The type of the first box follows its size, which only for the media is over 16 MB. Old QuickTime has no `ftyp`. */
const isMp4 = (bytes: Uint8Array) =>
  hasAt(bytes, 4, 'ftyp', 'styp', 'moov', 'moof', 'mdat', 'wide', 'free', 'skip', 'pnot') &&
  (bytes[0] === 0 || hasAt(bytes, 4, 'mdat'));

/** A SEQUENCE that is the whole file or has no length, and that starts with an integer, an identifier or another. */
function isDer(bytes: Uint8Array): boolean {
  const [tag, form] = bytes;
  const start = form < 0x80 ? 2 : 2 + form - 0x80;
  if (tag !== 0x30 || start > 6 || ![2, 6, 0x30].includes(bytes[start])) return false;
  if (form < 0x80) return form === bytes.length - start && bytes[3] < form;
  return form === 0x80 || bigEndian(bytes.subarray(2, start)) === bytes.length - start;
}

const isPcapng = (bytes: Uint8Array) => hasAt(bytes, 0, '\n\r\r\n') && hasAt(bytes, 8, '\x1a+<M', 'M<+\x1a');

/** No text has a NUL, and the small numbers of a header always do. */
const isMz = (bytes: Uint8Array) =>
  hasAt(bytes, 0, 'MZ', 'ZM') && bytes.length >= 28 && bytes.subarray(0, 28).includes(0);

/** The first image of an icon or cursor has a size, and lies after the directory. */
function isIco(bytes: Uint8Array): boolean {
  if (!hasAt(bytes, 0, '\0\0\x01\0', '\0\0\x02\0')) return false;
  const count = uint16(bytes, 4);
  return count > 0 && uint32(bytes, 14) > 0 && uint32(bytes, 18) >= 6 + 16 * count && uint32(bytes, 18) < 2 ** 24;
}

/** A font has fewer than 256 tables, the first with a printable tag. */
const isFont = (bytes: Uint8Array) =>
  hasAt(bytes, 0, 'ttcf\0\x01\0\0', 'ttcf\0\x02\0\0') ||
  (hasAt(bytes, 0, '\0\x01\0\0\0', 'OTTO\0', 'true\0') && bytes[5] > 0 && /^[ -~]{4}$/.test(textAt(bytes, 12, 4)));

function isPcx(bytes: Uint8Array): boolean {
  const [maker, version, encoding, depth] = bytes;
  if (maker !== 10 || !(version <= 5 && encoding <= 1 && [1, 2, 4, 8].includes(depth))) return false;
  // A window may start at a negative position, and then end on either side of zero.
  const hasArea = [4, 6].every((at) => {
    const [first, last] = [uint16(bytes, at), uint16(bytes, at + 4)];
    return first <= last || (first >= 0x8000 && last < 0x8000);
  });
  return hasArea && bytes[65] >= 1 && bytes[65] <= 4;
}

/** V7 archives have no magic, but every header has a checksum, in which its own eight bytes count as spaces. */
function isTar(bytes: Uint8Array): boolean {
  if (hasAt(bytes, 257, 'ustar\0', 'ustar  \0')) return true;
  const sum = bytes.subarray(0, 512).reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 32 : byte), 0);
  return bytes.length >= 512 && parseInt(textAt(bytes, 148, 8), 8) === sum;
}

/** An archive may follow a program or a script. Then its end record, and the comment in that, close the file. */
function isZip(bytes: Uint8Array): boolean {
  if (hasAt(bytes, 0, 'PK\x03\x04', 'PK\x07\x08PK\x03\x04', 'PK\x05\x06')) return true;
  for (let commentSize = 0; commentSize <= Math.min(0xffff, bytes.length - 22); commentSize++) {
    const record = bytes.length - 22 - commentSize;
    if (uint16(bytes, record + 20) === commentSize && hasAt(bytes, record, 'PK\x05\x06')) return true;
  }
  return false;
}

const LONGEST_MPEG_FRAME = 2881;

/** The version, layer and sample rate of the frame header at that offset, if there is a valid one. */
function mpegStreamAt(bytes: Uint8Array, offset: number): number | undefined {
  if (bytes[offset] !== 0xff || offset + 4 > bytes.length) return undefined;
  const [kind, rates] = bytes.subarray(offset + 1, offset + 3);
  const isValid = kind >= 0xe0 && (kind & 0x18) !== 0x08 && (kind & 0x06) !== 0 && rates < 0xf0 && (rates & 0x0c) < 12;
  return isValid ? (kind << 8) | (rates & 0x0c) : undefined;
}

/** One frame header is too easily met by chance, so an untagged file must show three of one stream. */
function isMp3(bytes: Uint8Array): boolean {
  if (hasAt(bytes, 0, 'ID3\x02', 'ID3\x03', 'ID3\x04')) return true;
  const stream = mpegStreamAt(bytes, 0);
  if (stream === undefined) return false;
  let headers = 0;
  for (let offset = 0, last = 0; offset <= last + LONGEST_MPEG_FRAME && headers < 3; offset++) {
    if (mpegStreamAt(bytes, offset) !== stream) continue;
    headers++;
    last = offset;
  }
  return headers === 3;
}

/** Only Service Discovery has a fixed message id. */
const isSomeIp = (bytes: Uint8Array) => hasAt(bytes, 0, '\xff\xff\x81\0') && hasAt(bytes, 12, '\x01\x01\x02');

const PCAP_MAGICS = ['\xa1\xb2\xc3\xd4', '\xd4\xc3\xb2\xa1', '\xa1\xb2\x3c\x4d', '\x4d\x3c\xb2\xa1'];

/** The first match wins. A tar begins with a file's name, which can be anything, and a zip can end any other file. */
export const SIGNATURES: readonly Signature[] = [
  { name: 'tar', extensions: ['tar'], matches: isTar },
  { name: 'png', extensions: ['png', 'apng'], matches: startsWith('\x89PNG\r\n\x1a\n') },
  { name: 'gif', extensions: ['gif'], matches: startsWith('GIF87a', 'GIF89a') },
  { name: 'jpeg', extensions: ['jpg', 'jpeg', 'jpe', 'jfif', 'mpo'], matches: startsWith('\xff\xd8\xff') },
  { name: 'tiff', extensions: ['tif', 'tiff', 'dng'], matches: startsWith('II*\0', 'MM\0*', 'II+\0', 'MM\0+') },
  { name: 'webp', extensions: ['webp'], matches: (bytes) => isRiff(bytes, 'WEBP') },
  { name: 'elf', extensions: ['elf'], matches: startsWith('\x7fELF') },
  { name: 'wasm', extensions: ['wasm'], matches: startsWith('\0asm') },
  { name: 'gzip', extensions: ['gz', 'tgz'], matches: startsWith('\x1f\x8b\x08') },
  { name: 'midi', extensions: ['mid', 'midi', 'kar', 'rmi'], matches: isMidi },
  { name: 'pcap', extensions: ['pcap'], matches: startsWith(...PCAP_MAGICS) },
  { name: 'pcapng', extensions: ['pcapng', 'ntar'], matches: isPcapng },
  { name: 'res', extensions: ['res'], matches: startsWith('\0\0\0\0\x20\0\0\0\xff\xff\0\0\xff\xff\0\0') },
  { name: 'wav', extensions: ['wav'], matches: isWav },
  { name: 'flac', extensions: ['flac'], matches: isFlac },
  { name: 'ogg', extensions: ['ogg', 'oga', 'ogv', 'opus', 'spx'], matches: startsWith('OggS\0') },
  { name: 'mp4', extensions: 'mp4 m4a m4b m4s m4v mov 3gp heic heif avif'.split(' '), matches: isMp4 },
  { name: 'bmp', extensions: ['bmp'], matches: isBmp },
  { name: 'ico', extensions: ['ico', 'cur'], matches: isIco },
  { name: 'ttf', extensions: ['ttf', 'otf', 'ttc', 'otc'], matches: isFont },
  { name: 'pcx', extensions: ['pcx'], matches: isPcx },
  { name: 'mz', extensions: ['exe', 'dll'], matches: isMz },
  { name: 'mp3', extensions: ['mp3', 'mp2', 'mp1'], matches: isMp3 },
  { name: 'someip', extensions: ['someip'], matches: isSomeIp },
  { name: 'der', extensions: ['der', 'ber', 'cer', 'crl', 'p7b', 'p7s', 'p12', 'pfx'], matches: isDer },
  { name: 'dns', extensions: ['dns'], matches: () => false },
  { name: 'zip', extensions: ['zip', 'jar'], matches: isZip },
];
