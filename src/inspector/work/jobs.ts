// What the page can ask of a worker. A job brings all that it needs, so a worker can be stopped at any time.
import type { Edit } from '../../editing/edits.js';
import { inspectFile } from '../../editing/inspecting.js';
import { jsonOf } from '../../editing/json.js';
import type { Steps } from '../../editing/paths.js';
import { parseJson } from '../../editing/typed-values.js';
import { select } from '../../editing/selection.js';
import { LargeBytes } from '../../file/large-bytes.js';
import { Binary, BinaryError, type OpenedBinary, type Options } from '../../index.js';
import { MOST_IN_MEMORY } from '../model/bytes.js';
import { Trait } from '../model/columns.js';
import { withUnowned } from '../model/runs.js';
import { compile, faultOf, type Fault, type TypesetSource } from './compile.js';
import { edit } from './edit.js';
import { tabulate } from './tabulate.js';
import { templateOf } from './template.js';

/** A file and how to read it. A Blob reaches a worker without a copy. */
export interface Subject {
  data: Blob;
  typeset: TypesetSource;
  verifyChecksums: boolean;
  /** Whether reading goes on past damage. */
  recovers: boolean;
  encoding?: string;
}

/** A file's content goes to the worker as a Blob, which is not copied. */
export type PageEdit =
  Edit | { kind: 'replace'; path: Steps; content: Blob } | { kind: 'fill'; path: Steps; json: string };

export interface Progress {
  label: string;
  /** From 0 to 1, where it is known. */
  share?: number;
}

interface Context {
  report(progress: Progress): void;
  /** Buffers in the result that move to the page in place of a copy. */
  transfer: Transferable[];
}

/** A tab that runs out of memory is killed, and the user's edits with it. */
const MAX_FIELDS = 8_000_000;
const GLIMPSED_FIELDS = 20_000;

const bytesOf = async (data: Blob) => new Uint8Array(await data.arrayBuffer());

/** The library's advice to raise a limit is for programmers: the page has no such setting. */
const reasonOf = ({ code, reason }: BinaryError) =>
  code === 'LIMIT' ? `${reason.replace(/; [^;]*$/, '')}, which is past what the inspector reads` : reason;

function optionsOf({ verifyChecksums, recovers, encoding }: Subject, faults: BinaryError[] = []): Options {
  return { verifyChecksums, encoding, onDamage: recovers ? (error) => void faults.push(error) : undefined };
}

const damageOf = (error: BinaryError) => ({ path: error.path, offset: error.offset, reason: reasonOf(error) });

async function read(subject: Subject, { report, transfer }: Context, maxFields = MAX_FIELDS) {
  const { data, typeset } = subject;
  const faults: BinaryError[] = [];
  let percent = 0;
  function onProgress(bytesRead: number) {
    const reached = Math.floor((100 * bytesRead) / data.size);
    if (reached > percent) report({ label: 'Reading', share: (percent = reached) / 100 });
  }

  let inspection: ReturnType<typeof inspectFile> | undefined;
  let fault: Fault | undefined;
  try {
    inspection = inspectFile(await Binary.open(data), await compile(typeset), {
      ...optionsOf(subject, faults),
      maxFields,
      onProgress,
      keepDecoded: true,
    });
  } catch (error) {
    fault = faultOf(error, typeset);
  }

  report({ label: 'Laying out the fields' });
  const bytes = inspection?.bytes ?? (data.size <= MOST_IN_MEMORY ? await bytesOf(data) : undefined);
  const columns = tabulate(inspection?.root, inspection?.bytes);
  const arrays = [bytes, ...Object.values(columns)].filter((column) => ArrayBuffer.isView(column));
  transfer.push(...arrays.map(({ buffer }) => buffer));
  const gaps = inspection ? withUnowned(inspection.gaps, columns, data.size) : [];
  const error = inspection?.error;
  const damage = error && { ...damageOf(error), isLimit: error.code === 'LIMIT' };
  return { bytes, columns, gaps, damage, passed: faults.map(damageOf), fault };
}

/** The first fields alone. That reading stops short is no damage, and what it has not reached is no gap. */
async function glimpse(subject: Subject, context: Context) {
  const result = await read(subject, context, GLIMPSED_FIELDS);
  result.columns.traits.forEach((traits, id, all) => (all[id] = traits & ~Trait.failed));
  return { ...result, gaps: [], damage: undefined };
}

const blobOf = (parts: Iterable<Uint8Array | string>) =>
  new Blob(Array.from(parts, (part) => new Blob([part as BlobPart])));

const binaryOf = async (subject: Subject) =>
  Binary.open(subject.data, await compile(subject.typeset), optionsOf(subject));

async function editsOf(wanted: PageEdit, file: OpenedBinary): Promise<Edit[]> {
  const { path } = wanted;
  if (wanted.kind === 'replace') return [{ kind: 'set', path, given: { content: await file.attach(wanted.content) } }];
  if (wanted.kind !== 'fill') return [wanted];
  const fields = Object.entries(Object(parseJson(wanted.json))).filter(([, value]) => value !== null);
  return fields.map(([name, value]) => ({ kind: 'set', path: [...path, name], given: { value } }));
}

async function write({ edit: wanted, ...subject }: Subject & { edit: PageEdit }) {
  const binary = await binaryOf(subject);
  const report = edit(binary, await editsOf(wanted, binary));
  return report && { ...report, data: blobOf(binary.bytesAt()) };
}

/** JSON to start from, for the list or the struct at `steps`. */
async function template({ steps, near, ...subject }: Subject & { steps: Steps; near: number }) {
  return templateOf(await binaryOf(subject), steps, near);
}

/** The bytes of a blob that was not read. */
async function extract({ steps, ...subject }: Subject & { steps: Steps }) {
  const { matches, miss } = select({ name: '', value: (await binaryOf(subject)).readAll() }, steps);
  if (miss) throw new Error(miss);
  return blobOf(new LargeBytes(matches[0].entry.value as Uint8Array));
}

async function exportJson(subject: Subject) {
  const binary = await binaryOf(subject);
  let value: unknown;
  try {
    value = binary.readAll();
  } catch (error) {
    if (!(error instanceof BinaryError)) throw error;
    value = inspectFile(binary, binary.typeSet, { ...optionsOf(subject), maxFields: MAX_FIELDS }).root.value;
  }
  return new Blob([blobOf(jsonOf(value, 2, { unread: true })), '\n'], { type: 'application/json' });
}

export const jobs = { read, glimpse, write, template, extract, exportJson };

export type JobName = keyof typeof jobs;
export type InputOf<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type ResultOf<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
export type Request = { name: JobName; input: unknown };
export type Reply = { progress: Progress } | { result: unknown } | { failure: string };
