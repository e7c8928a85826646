// JavaScript puts keys such as "1" before all others. An object from a typeset file remembers the order of its text.

const ORDER = Symbol.for('bytewright.keyOrder');

/** To be called before `key` is added to `object`. */
export function noteKey(object: object, key: string): void {
  if (!(ORDER in object) && /^\d+$/.test(key)) Object.defineProperty(object, ORDER, { value: Object.keys(object) });
  (Reflect.get(object, ORDER) as string[] | undefined)?.push(key);
}

export function keysAsWritten(object: object): string[] {
  const written: string[] = Reflect.get(object, ORDER) ?? [];
  return [...new Set([...written.filter((key) => Object.hasOwn(object, key)), ...Object.keys(object)])];
}
