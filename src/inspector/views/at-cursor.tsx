import { NONE } from '../model/columns.js';
import { selectField } from '../model/selection.js';
import { classes } from './hooks.js';
import type { PaneProps } from './tree.js';

const short = (float: number) => (Math.abs(float) < 1e9 ? Number(float.toPrecision(5)) : float.toExponential(4));

const NUMBERS: [type: string, size: number, read: (view: DataView, isLittle: boolean) => number | string][] = [
  ['uint8', 1, (view) => view.getUint8(0)],
  ['uint16', 2, (view, isLittle) => view.getUint16(0, isLittle)],
  ['int16', 2, (view, isLittle) => view.getInt16(0, isLittle)],
  ['uint32', 4, (view, isLittle) => view.getUint32(0, isLittle)],
  ['int32', 4, (view, isLittle) => view.getInt32(0, isLittle)],
  ['float32', 4, (view, isLittle) => short(view.getFloat32(0, isLittle))],
];

/** The bits of the byte at the cursor, and the numbers that could start there. */
export function AtCursor({ session, reading }: PaneProps) {
  const { fields } = reading;
  const { field, cursor, layer } = session.selection;
  const surface = reading.surface(layer);
  const bytes = surface.bytes.subarray(cursor, cursor + 4);
  if (bytes.length === 0) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isSelected = (id: number) => field !== NONE && id >= field && id < fields.columns.end[field];

  return (
    <div class="at-cursor">
      <div class="bits" role="group" aria-label="Bits at the cursor">
        {surface.fieldsInByte(cursor).map((id, i) => (
          <button
            class={classes(id === NONE ? 'gap' : `c${surface.runs.color[id]}`, isSelected(id) && 'selected')}
            title={`Bit ${7 - i}${id === NONE ? '' : `: ${fields.label(id)}`}`}
            tabIndex={-1}
            onClick={() => session.select(selectField(reading, id, { cursor, layer }))}
          >
            {(bytes[0] >> (7 - i)) & 1}
          </button>
        ))}
      </div>
      <table aria-label="Numbers at the cursor">
        <thead>
          <tr>
            <td />
            <th>little-endian</th>
            <th>big-endian</th>
          </tr>
        </thead>
        <tbody>
          {NUMBERS.map(([type, size, read]) => (
            <tr>
              <th>{type}</th>
              {[true, false].map((isLittle) => (
                <td>{size <= view.byteLength ? read(view, isLittle) : ''}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
