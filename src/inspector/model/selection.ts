import { FILE, NONE } from './columns.js';
import type { Reading } from './reading.js';

/** The hex view's cursor: an offset, and the layer that it is in. */
interface Spot {
  cursor: number;
  layer: number;
}

/** The field and the byte that the user is looking at. */
export interface Selection extends Spot {
  field: number;
  /** It does not come from the user, so the views stay where they are. */
  isQuiet?: boolean;
}

export const NO_SELECTION: Selection = { field: NONE, cursor: 0, layer: FILE };

function spotIn(reading: Reading, layer: number, offset: number): Spot {
  return { layer, cursor: Math.max(0, Math.min(offset, reading.surface(layer).bytes.length - 1)) };
}

export function selectField(reading: Reading, field: number, spot?: Spot): Selection {
  const { fields, outline, showsDecoded } = reading;
  outline.reveal(field);
  const layer = spot?.layer ?? (showsDecoded ? fields.decodedLayerOf(field) : FILE);
  return { field, ...spotIn(reading, layer, spot?.cursor ?? Math.floor(fields.range(field, layer).from / 8)) };
}

/** Selecting the cursor's byte again goes on to the next of the bit fields in it. */
export function selectByte(reading: Reading, offset: number, layer = FILE, previous = NO_SELECTION): Selection {
  const spot = spotIn(reading, layer, offset);
  const ids = [...new Set(reading.surface(layer).fieldsInByte(spot.cursor))];
  const field = ids[spot.cursor === previous.cursor ? (ids.indexOf(previous.field) + 1) % ids.length : 0];
  return selectField(reading, field, spot);
}

/** The same field in a new reading of the file. */
export function carryOver({ field, cursor, layer }: Selection, from: Reading, to: Reading): Selection {
  const same = field === NONE ? NONE : to.fields.find(from.fields.steps(field));
  const now = layer === FILE ? FILE : to.fields.decodedLayerOf(same);
  const moved =
    same === NONE ? 0 : Math.trunc((to.fields.range(same, now).from - from.fields.range(field, layer).from) / 8);
  return { field: same, ...spotIn(to, now, cursor + moved), isQuiet: true };
}
