import { detect, type FormatName } from '../../formats/index.js';
import type { ResultOf, Subject } from '../work/jobs.js';
import { PagedBytes, type Bytes } from './bytes.js';
import { FILE, NONE } from './columns.js';
import { Fields } from './fields.js';
import { Outline } from './outline.js';
import { cutIntoRuns } from './runs.js';
import { Surface } from './surface.js';

type Result = ResultOf<'read'>;

/** A file as one typeset reads it. */
export class Reading {
  readonly bytes: Bytes;
  readonly gaps: Result['gaps'];
  readonly fields: Fields;
  readonly outline: Outline;
  readonly undescribedBytes: number;
  /** Why and where reading stopped, if it did. */
  readonly damage?: NonNullable<Result['damage']> & { field: number };
  /** The faults that a recovery has gone past. */
  readonly passed: Result['passed'];
  /** It has only the first fields, and stands in while the rest are read. */
  isGlimpse = false;
  /** Whether a field inside a codec is shown in the decoded bytes. */
  showsDecoded: boolean;
  /** The fields that the last edit changed. */
  changed: ReadonlySet<number> = new Set();
  readonly #file: Surface;
  /** The decoded layer that was last shown. */
  #decoded?: [layer: number, surface: Surface];

  constructor(
    readonly subject: Subject,
    { bytes, columns, gaps, damage, passed }: Result,
    onLoad: () => void,
    earlier?: Reading,
  ) {
    this.bytes = bytes ?? new PagedBytes(subject.data, onLoad);
    this.gaps = gaps;
    this.fields = new Fields(columns, this.bytes);
    this.outline = new Outline(this.fields, earlier?.outline);
    this.undescribedBytes = gaps.reduce((sum, { size }) => sum + size, 0);
    this.damage = damage && { ...damage, field: this.fields.failure() };
    this.passed = passed;
    this.showsDecoded = earlier?.showsDecoded ?? true;
    const faults = [...passed, ...(damage ? [damage] : [])].map(({ offset }) => offset);
    this.#file = new Surface(this.fields, this.bytes, columns, gaps, faults);
  }

  surface(layer: number): Surface {
    if (layer === FILE) return this.#file;
    if (this.#decoded?.[0] !== layer) {
      const { columns } = this.fields;
      const runs = cutIntoRuns(columns, layer);
      // Bytes that no part has are the codec's own.
      const owner = columns.innerLayer.indexOf(layer);
      runs.runOwner.forEach((id, run) => id === NONE && (runs.runOwner[run] = owner));
      runs.color[owner] = columns.color[owner];
      this.#decoded = [layer, new Surface(this.fields, columns.layers[layer], runs)];
    }
    return this.#decoded[1];
  }

  /** The shipped format that a blob is in, by its content. */
  formatOf(id: number): FormatName | undefined {
    const value = this.fields.value(id);
    return value instanceof Uint8Array && value.length > 0 ? detect(value) : undefined;
  }
}
