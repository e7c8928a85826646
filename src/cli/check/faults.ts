// Finds as many of a typeset's faults as can be found without data. The library stops at the first.
import type { Steps } from '../../editing/paths.js';
import { Binary, TypesetError, type Descriptor, type Typeset } from '../../index.js';
import { ROOT } from '../typesets.js';

const SETTINGS = ['all', 'littleEndian', 'mimeType', 'encoding', 'bitOrder', 'imports'].map(
  (name) => `jBinary.${name}`,
);
const MOST_FAULTS = 50;

/** What a type parameter is tried with. A fault counts only if it shows with both, as some places need a struct. */
const STAND_INS: Descriptor[] = ['uint8', {}];

export const isSetting = (name: string): boolean => /^jBinary\./i.test(name);

/** Entries such as `"$schema"`, `"//"` and `"about": "Some words"` are notes, and not meant as types. */
export function typeNamesOf(typeset: Typeset): string[] {
  const isNote = (name: string, entry: unknown) =>
    /^[$/#]/.test(name) || (typeof entry === 'string' && !/^[A-Za-z_]\w*$/.test(entry));
  return Object.keys(typeset).filter((name) => !isSetting(name) && !isNote(name, typeset[name]));
}

export function findFaults(original: Typeset): TypesetError[] {
  const faults = new Map<string, TypesetError>();
  const unknown = Object.keys(original).filter((key) => isSetting(key) && !SETTINGS.includes(key));
  for (const name of unknown) {
    faults.set(name, new TypesetError(`unknown setting; the settings are ${SETTINGS.join(', ')}`, [name]));
  }

  // The library refuses a misspelt setting before it looks at any type.
  let typeset: Typeset = Object.fromEntries(Object.entries(original).filter(([key]) => !unknown.includes(key)));
  for (const name of [...(ROOT in typeset ? [ROOT] : []), ...typeNamesOf(typeset)]) {
    for (let fault; faults.size < MOST_FAULTS && (fault = faultIn(typeset, name)) && !faults.has(fault.path);) {
      faults.set(fault.path, fault);
      // With a stand-in for a misspelt name, the check can go on to what follows it.
      if (/^unknown type/.test(fault.reason)) typeset = withStandIn(typeset, fault.steps) as Typeset;
    }
  }
  return [...faults.values()];
}

function faultIn(typeset: Typeset, name: string): TypesetError | undefined {
  const entry = withoutDoc(typeset[name]);
  const params = Array.isArray(entry) && entry[0] === 'define' && Array.isArray(entry[1]) ? entry[1] : undefined;
  if (params && name !== ROOT) {
    // A value parameter is given as an expression, whose value the check cannot depend on.
    const argsWith = (type: Descriptor) => params.map((param) => (/^\p{Lu}/u.test(param) ? type : '_index'));
    const [first, second] = STAND_INS.map((type) => tryType(typeset, [name, ...argsWith(type)]));
    return first?.message === second?.message ? first : undefined;
  }
  const fault = tryType(typeset, name);
  // An alias such as `"List": "array"` gets its arguments where it is used.
  const lacksArguments =
    typeof entry === 'string' && name !== ROOT && / expected .*, found nothing$/.test(fault?.reason ?? '');
  return lacksArguments ? undefined : fault;
}

function tryType(typeset: Typeset, type: Descriptor): TypesetError | undefined {
  try {
    new Binary(0, typeset).getType(type);
    return undefined;
  } catch (error) {
    if (error instanceof TypesetError) return error;
    throw error;
  }
}

const withoutDoc = (entry: unknown): unknown => (Array.isArray(entry) && entry[0] === 'doc' ? entry[2] : entry);

/** A copy of `whole` in which the descriptor at `steps` is a plain number. */
function withStandIn(whole: unknown, [step, ...rest]: Steps): unknown {
  if (step === undefined) return STAND_INS[0];
  if (Array.isArray(whole)) return whole.map((item, index) => (index === step ? withStandIn(item, rest) : item));
  if (typeof whole !== 'object' || whole === null) return whole;
  return { ...whole, [step]: withStandIn((whole as Record<string, unknown>)[step], rest) };
}
