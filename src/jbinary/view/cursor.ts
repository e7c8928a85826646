import { byteCount } from '../../view/cursor.js';
import { requireMemory } from '../../view/detached.js';
import { readText } from '../../view/strings.js';
import type { Encoding } from '../../view/text/index.js';
import { View } from '../../view/view.js';
import { outOfBounds } from '../errors.js';
import { NodeBuffer } from './memory.js';
import { toOffset, toSize, toWhole } from './sizes.js';

/**
 * jDataView's way of moving: the data never grows, and bits that are left over stay so while whole bytes pass.
 * The position may be a fraction or NaN. Programs count on that: a size parsed from a blank header is NaN, which takes
 * the cursor with it, and so ends an array.
 */
export class FixedCursor extends View {
  override seek(byteOffset: number): number {
    const pos = toOffset(byteOffset);
    if (pos < 0 || pos > this.end) this.overrun(pos, `offset ${pos}`, `only ${byteCount(this.end)}`);
    return (this.pos = pos);
  }

  /** Between bytes, a number is an error in a Buffer, and a DataView rounds down. Programs stop on either. */
  override take(size: number): number {
    const at = advance(this, size);
    if (Number.isInteger(at)) return at;
    if (NodeBuffer?.isBuffer(this.bytes)) toWhole(at, 'an offset');
    return Math.trunc(at) || 0;
  }

  override claim(size: number): number {
    return this.take(size);
  }

  override overrun(_needed: number, wanted: string, found: string): never {
    throw outOfBounds(`expected ${wanted}, found ${found}`);
  }
}

function advance(cursor: View, size: number): number {
  requireMemory(cursor);
  const at = cursor.pos;
  if (at + size > cursor.end) cursor.overrun(at + size, byteCount(size), `only ${cursor.end - at}`);
  cursor.pos = at + size;
  return at;
}

/** Bytes at the cursor, uncopied and of the same class as the data; by default all that are left. */
export function takeBytes(cursor: View, size: unknown): Uint8Array {
  return cursor.bytes.subarray(advance(cursor, toSize(size ?? cursor.bytesLeft)), cursor.pos);
}

/** Whether that many bytes from the cursor are whole ones, as the core's functions need. */
export const isWhole = (cursor: View, size: number): boolean => Number.isInteger(cursor.pos) && Number.isInteger(size);

export function takeText(cursor: View, size: number, encoding: Encoding): string {
  if (isWhole(cursor, size)) return readText(cursor, size, encoding);
  const bytes = takeBytes(cursor, size);
  return encoding.decode(bytes, 0, bytes.length);
}

/** Bytes need a place: at NaN, jDataView would write them over the start of the data. */
export function putBytes(cursor: View, bytes: Uint8Array): void {
  if (!bytes.length) return;
  toWhole(Math.trunc(cursor.pos), 'an offset');
  cursor.bytes.set(bytes, advance(cursor, bytes.length));
}
