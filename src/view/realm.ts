// Frames, workers' sandboxes and Jest each have built-in classes of their own, which `instanceof` does not know.

const tagOf = (value: object): string => Object.prototype.toString.call(value);

/** Whether it is a `Uint8Array` or a Buffer, from any realm. */
export const isBytes = (value: unknown): value is Uint8Array =>
  value instanceof Uint8Array || (ArrayBuffer.isView(value) && tagOf(value) === '[object Uint8Array]');

/** Whether it is an `Error`, from any realm. */
export const isError = (value: unknown): value is Error =>
  value instanceof Error || tagOf(value as object) === '[object Error]';
