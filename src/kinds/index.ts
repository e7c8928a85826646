import type { Kind } from '../typeset/arguments.js';
import { ipv4, ipv6, mac } from './addresses.js';
import { array, counted } from './array.js';
import { at } from './at.js';
import { bitSized } from './bit-sized.js';
import { bit, bitfield, signedBits } from './bits.js';
import { blob, typedArray } from './blob.js';
import { cStruct } from './c-struct.js';
import { check, constKind } from './check.js';
import { checksum } from './checksum.js';
import { codec } from './codec.js';
import { convert } from './convert.js';
import { deferred } from './deferred.js';
import { derived } from './derived.js';
import { bcd, digits } from './digits.js';
import { enumKind } from './enum.js';
import { extend } from './extend.js';
import { flags } from './flags.js';
import { follows } from './follows.js';
import { gaps } from './gaps.js';
import { ifKind, ifNot } from './if.js';
import { importKind } from './import.js';
import { binary, lazy } from './lazy.js';
import { lookBack } from './look-back.js';
import { magic } from './magic.js';
import { many } from './many.js';
import { numbers } from './number.js';
import { oneOf } from './one-of.js';
import { defaultKind, optional } from './optional.js';
import { bitOrder, endian } from './order.js';
import { padded } from './padded.js';
import { peek } from './peek.js';
import { pieces } from './pieces.js';
import { anchor, pointer } from './pointer.js';
import { prefixed } from './prefixed.js';
import { parent, root } from './relatives.js';
import { scale } from './scale.js';
import { signals } from './signals.js';
import { sized } from './sized.js';
import { align, padding, skip } from './skip.js';
import { stored } from './stored.js';
import { char, ifLegacy, string, string0 } from './string.js';
import { object } from './struct.js';
import { switchKind } from './switch.js';
import { terminated } from './terminated.js';
import { until, whileKind } from './until.js';
import { value } from './value.js';
import { signedVarint, varint, vlq, zigzag } from './varint.js';
import { view } from './view.js';

/** Only `inspect` looks at the text. */
const doc: Kind = (args) => {
  args.text('a line of documentation');
  return args.type();
};

/** The resolver handles a `define` that has a name; no other can be used. */
const define: Kind = (args) => args.fail('"define" has to be an entry of the typeset, so that it has a name');

/** A last argument may state the type of what an expression gives. Only the TypeScript types look at it. */
const stating =
  (kind: Kind): Kind =>
  (args) => {
    const node = kind(args);
    if (args.given()) args.type();
    return node;
  };

/** The built-in types. */
export const kinds: ReadonlyMap<string, Kind> = new Map(
  Object.entries({
    ...numbers,
    byte: numbers.uint8,
    float: numbers.float32,
    double: numbers.float64,
    ...{ varint, signedVarint, zigzag, vlq, digits, bcd },
    ...{ ipv4, ipv6, mac },
    ...{ bitfield, signedBits, bit, bitSized, bitOrder, endian, signals },
    ...{ char, string, string0, blob, typedArray },
    ...{ array, counted, until, while: whileKind, many },
    ...{ sized, prefixed, terminated, padded, codec, pieces },
    ...{ at, anchor, pointer, peek, lookBack, gaps, skip, align, padding, magic },
    ...{ if: ifKind, ifNot, if_not: ifNot, ifLegacy, switch: switchKind, oneOf, optional },
    ...{ object, cStruct, extend, root, parent },
    ...{ enum: enumKind, flags, scale, convert: stating(convert), stored, view },
    ...{ const: constKind, default: defaultKind, check, value: stating(value), derived, follows, checksum },
    ...{ lazy, binary, deferred, define, import: importKind, doc },
  }),
);
