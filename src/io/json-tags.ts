// What JSON lacks is written as an object with a single key, such as {"$hex": "0aff"}.
import { expected } from '../errors.js';
import { setOwn } from '../typeset/descriptor.js';
import { isCargo, load } from '../typeset/unread/cargo.js';
import { UTF8 } from '../view/text/unicode.js';
import { NO_ITEM, type JsonObject, type Reviver } from './json-parser.js';

/** A key of the user's that looks like a tag gets one more `$`, and so does one that looks like such a key. */
const TAG_LIKE = /^\$+(hex|int|float|ancestor|absent|unread|unreadInArrays?)$/;

export const escapeKey = (key: string): string => (TAG_LIKE.test(key) ? `$${key}` : key);
const unescapeKey = (key: string): string => (key[1] === '$' && TAG_LIKE.test(key) ? key.slice(1) : key);

export function toHex(bytes: Uint8Array): string {
  const digits = new Uint8Array(bytes.length * 2);
  for (let i = 0; i < digits.length; i++) {
    const digit = i & 1 ? bytes[(i - 1) / 2] & 15 : bytes[i / 2] >> 4;
    digits[i] = digit + (digit < 10 ? 0x30 : 0x57);
  }
  return UTF8.decode(digits, 0, digits.length);
}

export function fromHex(text: string): Uint8Array | undefined {
  const digits = text.replace(/\s+/g, '');
  if (digits.length % 2 || /[^\da-f]/i.test(digits)) return undefined;
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < digits.length; i++) {
    const code = digits.charCodeAt(i);
    bytes[i >> 1] = (bytes[i >> 1] << 4) | ((code & 15) + (code >> 6) * 9);
  }
  return bytes;
}

const NO_CARGO = 'expected unread bytes as toJson writes them';

export const reviveTags: Reviver = (object, ancestors, fail) => {
  const { $unread, $unreadInArray, $unreadInArrays } = object;
  if ($unreadInArrays !== undefined) {
    delete object.$unreadInArrays;
    for (const [name, cargo] of Object.entries(Object($unreadInArrays))) {
      const list = object[escapeKey(name)];
      if (!isCargo(cargo)) fail(NO_CARGO);
      else if (Array.isArray(list)) load(list, cargo);
    }
  }
  const cargo = $unread ?? $unreadInArray;
  if (cargo === undefined) return reviveValue(object, ancestors, fail);
  const parent = ancestors.at(-1);
  if (!isCargo(cargo) || !($unread || Array.isArray(parent))) return fail(NO_CARGO);
  if (!$unread) return load(parent!, cargo) && NO_ITEM;
  delete object.$unread;
  return load(Object(reviveValue(object, ancestors, fail)), cargo);
};

const reviveValue: Reviver = (object, ancestors, fail) => {
  const keys = Object.keys(object);
  const [tag] = keys;
  const content = object[tag];
  const text = typeof content === 'string' ? content : '?';
  const refuse = (what: string): never => fail(expected(`${what} in ${tag}`, content));
  switch (keys.length === 1 && tag) {
    case '$hex':
      if (content instanceof Uint8Array) return content;
      return fromHex(text) ?? refuse('a string of hex digits in pairs');
    case '$int':
      return /^(-?\d+|0x[\da-f]+)$/i.test(text) ? BigInt(text) : refuse('an integer as a string');
    case '$float':
      return /^(NaN|-?Infinity|-0)$/.test(text) ? Number(text) : refuse('"NaN", "Infinity", "-Infinity" or "-0"');
    case '$ancestor':
      return (typeof content === 'number' && ancestors[ancestors.length - content]) || refuse('how many levels up');
    case '$absent':
      return undefined;
  }
  if (keys.some((key) => unescapeKey(key) !== key)) unescapeKeys(object);
  return object;
};

/** In place, because descendants may already refer to the object, and all keys, to keep their order. */
function unescapeKeys(object: JsonObject): void {
  const entries = Object.entries(object);
  for (const [key] of entries) delete object[key];
  for (const [key, value] of entries) setOwn(object, unescapeKey(key), value);
}
