import { expected } from '../errors.js';
import { BINARY } from '../view/text/index.js';
import { has } from './flow.js';
import { asFile, hasFiles, nodeProcess } from './node.js';
import { saveFile, type Parts } from './save-file.js';
import { writeNodeStream, writeWebStream, type NodeWritable } from './save-stream.js';

export type { NodeWritable };

/** Where bytes go. A string is a path in Node, and the name of a download in a browser. */
export type Destination = string | URL | WritableStream<Uint8Array> | NodeWritable;

const UNKNOWN_TYPE = 'application/octet-stream';

/** Saves a snapshot of the bytes, so the caller may go on changing them. */
export function saveData(bytes: Uint8Array, destination: Destination, mimeType?: string): Promise<void> {
  return saveParts([new Uint8Array(bytes)], destination, mimeType);
}

/** Takes each part only when the destination is ready for it. A stream is ended, unless it is standard output. */
export async function saveParts(parts: Parts, destination: Destination, mimeType = UNKNOWN_TYPE): Promise<void> {
  const file = asFile(destination);
  if (file !== undefined) return saveFile(parts, file);
  if (typeof destination === 'string' && !hasFiles()) return download(parts, destination, mimeType);
  if (has<WritableStream>(destination, 'getWriter')) return writeWebStream(parts, destination);
  // A FileHandle has a `write` too, which takes no callback.
  if (has<NodeWritable>(destination, 'write') && has<NodeWritable>(destination, 'end')) {
    return writeNodeStream(
      parts,
      destination,
      destination === nodeProcess?.stdout || destination === nodeProcess?.stderr,
    );
  }
  throw new TypeError(expected('a path or a writable stream', destination));
}

export function toDataUri(bytes: Uint8Array, mimeType = UNKNOWN_TYPE): string {
  return `data:${mimeType};base64,${btoa(BINARY.decode(bytes, 0, bytes.length))}`;
}

async function download(parts: Parts, name: string, type: string): Promise<void> {
  const link = globalThis.document?.createElement('a');
  if (!link) throw new TypeError('a download needs a page; in a worker, save to a stream');
  const blobs: Blob[] = [];
  for await (const part of parts) blobs.push(new Blob([part as BlobPart]));
  link.href = URL.createObjectURL(new Blob(blobs, { type }));
  link.download = name;
  link.click();
  // Nothing tells a page when the browser has begun to read the Blob.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
