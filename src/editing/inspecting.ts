// Inspects an opened file of any size.
import { inspect, type Inspection, type InspectOptions, type OpenedBinary, type Typeset } from '../index.js';

/** Up to these sizes a file is read whole, so that every fault in it shows. Beyond them that would be a long wait. */
const SMALL_FILE = 8 * 2 ** 20;
const SMALL_DECODED = 16 * 2 ** 20;

/** Large blobs and compressed content are not read. Their fields' values are stand-ins, which `entries.ts` knows. */
export const inspectOnDemand = (file: OpenedBinary, typeset: Typeset, options: InspectOptions): Inspection =>
  inspect(file.view, typeset, { ...options, keepStandIns: true });

/** The same, but a small file is read whole. `bytes` are then its bytes, which the values are views of. */
export function inspectFile(
  file: OpenedBinary,
  typeset: Typeset,
  options: InspectOptions,
): Inspection & { bytes?: Uint8Array } {
  if (file.view.byteLength > SMALL_FILE) return inspectOnDemand(file, typeset, options);
  const bytes = file.bytesAt().read();
  const given = options.limits?.decodedBytes;
  const faults: Parameters<NonNullable<InspectOptions['onDamage']>>[0][] = [];
  const inspection = inspect(bytes, typeset, {
    ...options,
    limits: { ...options.limits, decodedBytes: given ?? SMALL_DECODED },
    onDamage: options.onDamage && ((fault) => void faults.push(fault)),
  });
  const { error } = inspection;
  if (given === undefined && error?.code === 'LIMIT' && error.reason.includes('decodedBytes'))
    return inspectOnDemand(file, typeset, options);
  for (const fault of faults) options.onDamage!(fault);
  return { ...inspection, bytes };
}
