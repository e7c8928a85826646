import type { FormatName } from '../formats/index.js';

/** Where a DOS header says that the header of a newer format is. */
const NEW_HEADER_OFFSET = 0x3c;

/** `detect` calls a PE file `mz`, after its DOS stub. `head` is the start of the file. */
export function closerFormat(detected: string | undefined, head: Uint8Array): FormatName | undefined {
  if (detected !== 'mz' || head.length < NEW_HEADER_OFFSET + 4) return undefined;
  const at = new DataView(head.buffer, head.byteOffset).getUint32(NEW_HEADER_OFFSET, true);
  return String.fromCharCode(...head.subarray(at, at + 4)) === 'PE\0\0' ? 'pe' : undefined;
}
