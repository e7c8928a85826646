// Memory goes when its buffer is transferred or shrunk, or when WebAssembly's grows. Its views then look empty.
import { invalidData, invalidValue } from '../errors.js';

const GONE = 'the memory is gone: its buffer was transferred, detached or shrunk';

/** Refuses bytes that only look empty. */
export function attached(bytes: Uint8Array): Uint8Array {
  try {
    if (!bytes.length) bytes.at(0);
    return bytes;
  } catch {
    throw invalidValue(GONE);
  }
}

/** Refuses a cursor whose memory went after it was made. Indexing that would read zeros and lose writes. */
export function requireMemory({ bytes, end }: { bytes: Uint8Array; end: number }): void {
  if (bytes.length < end) throw invalidData(GONE);
}
