import type { UsableCodec, Encoded } from '../kinds/codec.js';
import type { Checksum } from '../kinds/checksum.js';
import type { Integer } from '../view/numbers.js';
import type { Paged } from '../view/paged.js';
import type { View } from '../view/view.js';
import type { Node } from './node.js';
import type { Scope } from './scope.js';
import type { Output } from './writing/output.js';

export type ReadContent = (inner: Node, window: View, scope: Scope) => unknown;

/** What an opened file adds to the interpreter: content that is left unread, with a stand-in for its value. */
export interface OnDemand {
  /** Gives a stand-in for the content of a window, or else reads it. */
  readWindow(inner: Node, window: View, scope: Scope, read: ReadContent): unknown;
  /** Lets generated code `read` a short value from a copy of the bytes at the cursor. */
  readNear(node: Node, view: View, scope: Scope, read: (near: View) => unknown): unknown;
  /** These give a stand-in and move past the bytes, or give nothing. */
  readEncoded(node: Encoded, view: View, scope: Scope): unknown;
  readNumbers(node: Node, size: number, view: View, scope: Scope): unknown;
  /** Notes where a blob is, for its errors. */
  readBytes(bytes: Paged, view: View, scope: Scope): Paged;
  /** The bytes that `value` was read from, if it stands in for what `node` would read from them here. */
  storedFor(node: Node, out: Output, scope: Scope, value: unknown): Uint8Array | undefined;
  /** Copies the content of a window if it is still unread, and otherwise writes it. */
  writeWindow(inner: Node, out: Output, scope: Scope, value: unknown, write: (value: unknown) => unknown): unknown;
  /** Encodes bytes that are too large to hold, or gives nothing. */
  encode(codec: UsableCodec, plain: Uint8Array, args: unknown[]): Uint8Array | undefined;
  /** Whether a sum covers unread content, and will be judged when that loads. */
  putOffSum(node: Checksum, view: View, scope: Scope, stated: unknown, judge: (sum: Integer) => void): boolean;
  /** A sum over unread content: the one that the file states, if all that it covers is as it was. */
  statedSum(node: Checksum, out: View, scope: Scope): Integer | undefined;
  isStandIn(value: unknown): boolean;
  /** The value itself, for a stand-in. */
  loaded<Value>(value: Value): Value;
  /** The same, with all the stand-ins inside it turned into getters. */
  forUser<Value>(value: Value): Value;
  /** Runs a user's code, which must meet no stand-in. */
  outside<Result>(scope: Scope, action: () => Result): Result;
  /** Makes the later work on a deferred field a part of the work on its file. */
  resuming(holder: object, name: string, evaluate: () => unknown): () => unknown;
}

/** It is set only while the library itself works on an opened file. */
export const onDemand: { current: OnDemand | undefined } = { current: undefined };

export const loaded = <Value>(value: Value): Value => (onDemand.current ? onDemand.current.loaded(value) : value);

export const forUser = <Value>(value: Value): Value => (onDemand.current ? onDemand.current.forUser(value) : value);
