// What was read, as the user sees it: values, each with the field that tells where it lies, if that is known.
import { loaded, unreadOf, work } from '../file/unread.js';
import { BinaryError, toPlain, type Field } from '../index.js';
import { isNote } from '../typeset/descriptor.js';

export interface Entry {
  name: string | number;
  value: unknown;
  /** The parts of a computed or converted value have none, nor do the items that the inspection let go. */
  field?: Field;
}

/** A property. In an opened file, a blob that is not loaded stays so: its stand-in passes for a `Uint8Array`. */
export const peek = (holder: object, key: string | number): unknown => unlessBytes(standInAt(holder, key));

function standInAt(holder: object, key: string | number): unknown {
  const { get, value } = Object.getOwnPropertyDescriptor(holder, key) ?? {};
  return get ? work(() => get.call(holder)) : value;
}

const unlessBytes = (value: unknown): unknown => (isScalar(value) || isBytes(value) ? value : loaded(value));

export const entryOf = (field: Field): Entry => ({ name: field.name, value: dataOf(unlessBytes(field.value)), field });

export const isBytes = (value: unknown): value is Uint8Array => value instanceof Uint8Array;

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !isBytes(value));

export const isStruct = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !isList(value) && !isBytes(value);

export const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;

/** What a `stored` yields. */
export function isStored(value: unknown): value is { value: unknown; bytes: Uint8Array } {
  return isStruct(value) && Object.keys(value).join() === 'value,bytes';
}

/** Opens a lazy accessor or a sub-binary. */
export function dataOf(value: unknown): unknown {
  const isHandle = typeof value === 'function' || (isStruct(value) && typeof value.toBytes === 'function');
  return isHandle ? orNothing(() => toPlain(value)) : value;
}

function orNothing(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof BinaryError) return undefined;
    throw error;
  }
}

/** A struct's fields, without the notes that reading leaves for writing. */
export const keysOf = (struct: object): string[] => Object.keys(struct).filter((key) => !isNote(key));

/** The names in a struct, with those of fields that yield nothing, such as a signature, and those that failed. */
export function namesOf({ value, field }: Entry): string[] {
  const fields = field?.children.map(({ name }) => name).filter((name) => typeof name === 'string') ?? [];
  return [...new Set([...fields, ...(isStruct(value) ? keysOf(value) : [])])];
}

/** One member of a struct. The others are left unread. */
export function memberOf({ value, field }: Entry, name: string): Entry | undefined {
  const member = part(
    isStruct(value) ? value : {},
    name,
    field?.children.findLast((child) => child.name === name),
  );
  return member.value !== undefined || (member.field && member.field.value === undefined) ? member : undefined;
}

export const membersOf = (entry: Entry): Entry[] => namesOf(entry).flatMap((name) => memberOf(entry, name) ?? []);

/** Gives the item of a list at any index. */
export function itemsOf({ value, field }: Entry): (index: number) => Entry {
  const fields = new Map(field?.children.map((child) => [child.name, child]));
  return (index) => part(value as object, index, fields.get(index));
}

function part(whole: object, name: string | number, field: Field | undefined): Entry {
  if (field?.failed) return entryOf(field);
  // A deferred field is a getter, which throws if its data is damaged.
  const value = isBytes(whole) ? whole[name as number] : unlessBytes(orNothing(() => standInAt(whole, name)));
  const isOwn = Object.is(field?.value, value) || (value !== undefined && unreadOf(field?.value)?.value === value);
  return { name, value: dataOf(value), field: isOwn ? field : undefined };
}

/** Makes a damaged value safe to read: each deferred field that failed is replaced by as much as was read of it. */
export function salvage(root: Entry): void {
  const seen = new Set<unknown>();
  const pending = [root];
  for (let entry; (entry = pending.pop());) {
    const { value } = entry;
    if (seen.has(value)) continue;
    seen.add(value);
    let parts: Entry[] = [];
    if (Array.isArray(value)) parts = Array.from(value.keys(), itemsOf(entry));
    else if (isStruct(value)) {
      parts = membersOf(entry);
      const readable = new Map(parts.map((member) => [member.name, member.value]));
      for (const key of keysOf(value)) Object.defineProperty(value, key, { value: readable.get(key) });
    }
    for (const next of parts) if (Array.isArray(next.value) || isStruct(next.value)) pending.push(next);
  }
}
