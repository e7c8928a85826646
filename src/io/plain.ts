import { setOwn } from '../typeset/descriptor.js';
import { load, plainCargo } from '../typeset/unread/cargo.js';
import { bytesOf, classOf, isBuffer } from '../view/bytes.js';

/** The data that a value stands for: a lazy accessor's value, and the bytes of a sub-binary or a buffer. */
export function unwrap(value: unknown): unknown {
  while (typeof value === 'function' && 'jBinary.Lazy' in value) value = value();
  if (typeof value !== 'object' || value === null) return value;
  if ('toBytes' in value && typeof value.toBytes === 'function') return value.toBytes();
  if (ArrayBuffer.isView(value)) return classOf(value) === 'DataView' ? bytesOf(value) : value;
  return isBuffer(value) ? bytesOf(value) : value;
}

/**
 * A deep copy that no longer depends on the data it was read from. Deferred fields and lazy accessors are evaluated,
 * sub-binaries become their bytes, and absent fields are left out. What was shared or cyclic stays so. Unread bytes
 * are copied along.
 *
 * @example
 * ```js
 * import { Binary, toPlain } from 'bytewright';
 *
 * const bytes = Uint8Array.of(1, 2);
 * const copy = toPlain(new Binary(bytes).read({ data: 'blob' }));
 * bytes.fill(0);
 * copy.data; // → Uint8Array.of(1, 2)
 * ```
 */
export function toPlain<Value>(value: Value): Value {
  const copies = new Map<unknown, unknown>();
  const unfilled: [source: object, copy: object][] = [];

  function copyOf(original: unknown): unknown {
    if (Object(original) !== original) return original;
    let copy = copies.get(original);
    if (copy !== undefined) return copy;
    const source = unwrap(original);
    if (typeof source !== 'object' || source === null) copy = source;
    else if (ArrayBuffer.isView(source)) copy = copyElements(source);
    else if (source !== original) copy = copyOf(source);
    else if (/^(Date|Map|Set|RegExp)$/.test(classOf(source))) copy = structuredClone(source);
    else unfilled.push([source, (copy = Array.isArray(source) ? [] : {})]);
    copies.set(original, copy);
    return copy;
  }

  const result = copyOf(value);
  // The list grows as it is walked, which takes the place of recursion.
  for (const [source, copy] of unfilled) {
    if (Array.isArray(source)) for (const item of source) (copy as unknown[]).push(copyOf(item));
    else {
      for (const key of Object.keys(source)) {
        const field = copyOf(source[key as keyof object]);
        if (field !== undefined) setOwn(copy, key, field);
      }
    }
  }
  // Only now have all deferred fields read their bytes.
  for (const [source, copy] of copies) if (Object(copy) === copy) load(copy as object, plainCargo(source));
  return result as Value;
}

/** A Buffer's own `slice` makes no copy. */
const copyElements = (array: ArrayBufferView): ArrayBufferView =>
  (classOf(array) === 'Uint8Array' ? bytesOf(array) : (array as Uint8Array)).slice();
