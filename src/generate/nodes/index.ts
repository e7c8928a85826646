import { ArrayToEnd, CountedArray, PrefixCounted } from '../../kinds/array.js';
import { At } from '../../kinds/at.js';
import { Bits, VariableBits } from '../../kinds/bits.js';
import { Blob } from '../../kinds/blob.js';
import { Check, Const, Excused } from '../../kinds/check.js';
import { Checksum } from '../../kinds/checksum.js';
import { Encoded } from '../../kinds/codec.js';
import { Convert } from '../../kinds/convert.js';
import { Deferred } from '../../kinds/deferred.js';
import { Derived, Unwritten } from '../../kinds/derived.js';
import { Extend } from '../../kinds/extend.js';
import { Follows } from '../../kinds/follows.js';
import { If } from '../../kinds/if.js';
import { LookBack } from '../../kinds/look-back.js';
import { Magic } from '../../kinds/magic.js';
import { Many } from '../../kinds/many.js';
import { Mapped } from '../../kinds/mapped.js';
import { NumberNode } from '../../kinds/number.js';
import { OneOf } from '../../kinds/one-of.js';
import { Defaulted, Optional } from '../../kinds/optional.js';
import { Ordered } from '../../kinds/order.js';
import { Padded } from '../../kinds/padded.js';
import { Peek } from '../../kinds/peek.js';
import { Prefixed } from '../../kinds/prefixed.js';
import { Sized } from '../../kinds/sized.js';
import { Align, Padding, Skip } from '../../kinds/skip.js';
import { Text } from '../../kinds/string.js';
import { Struct } from '../../kinds/struct.js';
import { Switch } from '../../kinds/switch.js';
import { Terminated } from '../../kinds/terminated.js';
import { Until, While } from '../../kinds/until.js';
import { Value } from '../../kinds/value.js';
import { Base128, Varint } from '../../kinds/varint.js';
import { NOTHING } from '../../typeset/nothing.js';
import { Application, Recursion } from '../../typeset/references.js';
import type { Emitter } from '../program.js';
import { arrayToEnd, countedArray, many, prefixCounted, until, whileArray } from './arrays.js';
import { align, blob, magic, nothing, padding, skip, text } from './bytes.js';
import { ifBranch, oneOf, switchBranch } from './choices.js';
import { deferred } from './deferred.js';
import { checksum, derived, follows, unwritten } from './following.js';
import {
  application,
  check,
  constant,
  convert,
  defaulted,
  excused,
  mapped,
  ordered,
  recursion,
  value,
} from './meanings.js';
import { bits, number, variableBits } from './numbers.js';
import { extend, struct } from './structs.js';
import { varint } from './varints.js';
import { encoded } from './codecs.js';
import { at, lookBack, peek } from './pointers.js';
import { optional, padded, prefixed, sized, terminated } from './windows.js';

/** The code for each class of node. A subclass may mean something else, so it does not inherit any. */
export const emitters = (): ReadonlyMap<unknown, Emitter> =>
  new Map<unknown, Emitter>([
    [NOTHING.constructor, nothing],
    [NumberNode, number],
    [Bits, bits],
    [VariableBits, variableBits],
    [Base128, varint],
    [Varint, varint],
    [Excused, excused],
    [Blob, blob],
    [Text, text],
    [Magic, magic],
    [Skip, skip],
    [Align, align],
    [Padding, padding],
    [Struct, struct],
    [Extend, extend],
    [Deferred, deferred],
    [CountedArray, countedArray],
    [PrefixCounted, prefixCounted],
    [ArrayToEnd, arrayToEnd],
    [Until, until],
    [While, whileArray],
    [Many, many],
    [If, ifBranch],
    [Switch, switchBranch],
    [OneOf, oneOf],
    [Optional, optional],
    [Sized, sized],
    [Prefixed, prefixed],
    [Terminated, terminated],
    [Padded, padded],
    [At, at],
    [LookBack, lookBack],
    [Encoded, encoded],
    [Peek, peek],
    [Value, value],
    [Mapped, mapped],
    [Convert, convert],
    [Check, check],
    [Const, constant],
    [Defaulted, defaulted],
    [Ordered, ordered],
    [Application, application],
    [Recursion, recursion],
    [Derived, derived],
    [Unwritten, unwritten],
    [Follows, follows],
    [Checksum, checksum],
  ]);
