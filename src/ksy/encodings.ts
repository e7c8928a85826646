/** Specs say ASCII for fields that real files fill with any bytes, and Kaitai's JavaScript reads those as Latin-1. */
const isTakenAsLatin1 = (label: string): boolean => /^(us-)?ascii$/i.test(label);

export const LENIENT = 'lenient ';

/** The encoding to read a spec's text with. */
export function encodingName(label: string, isLenient = false): string {
  if (isTakenAsLatin1(label)) return 'binary';
  return isLenient ? LENIENT + label : label;
}
