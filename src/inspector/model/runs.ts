import type { Inspection } from '../../index.js';
import { FILE, NONE, Trait, type FieldColumns, type RunColumns } from './columns.js';

type Gaps = Inspection['gaps'];

/** As many as styles/theme.css defines. */
const COLORS = 6;

/** Gives each bit to the field that starts nearest before it and covers it, and of those the smallest and deepest. */
export function cutIntoRuns(columns: FieldColumns, wanted = FILE): RunColumns {
  const { traits, bitOffset, bitSize, childCount, layer } = columns;
  const placed: number[] = [];
  for (let id = 0; id < traits.length; id++) {
    if (bitSize[id] > 0 && layer[id] === wanted && !(traits[id] & (Trait.part | Trait.computed))) placed.push(id);
  }
  // Of a struct and a field with the same range, the one with no children says more.
  const rank = (id: number) => (childCount[id] ? 0 : 1);
  placed.sort((a, b) => bitOffset[a] - bitOffset[b] || bitSize[b] - bitSize[a] || rank(a) - rank(b));

  const starts = [0];
  const owners = [NONE];
  function begin(start: number, owner: number): void {
    if (starts.at(-1) === start) owners[owners.length - 1] = owner;
    else {
      starts.push(start);
      owners.push(owner);
    }
  }

  const open: number[] = [];
  const endOfInnermost = () => bitOffset[open.at(-1)!] + bitSize[open.at(-1)!];
  function closeUpTo(bit: number): void {
    while (open.length && endOfInnermost() <= bit) {
      const end = endOfInnermost();
      while (open.length && endOfInnermost() <= end) open.pop();
      begin(end, open.at(-1) ?? NONE);
    }
  }

  for (const id of placed) {
    closeUpTo(bitOffset[id]);
    open.push(id);
    begin(bitOffset[id], id);
  }
  closeUpTo(Infinity);

  const color = new Uint8Array(traits.length);
  let colored = 0;
  for (const id of owners) if (id !== NONE) color[id] ||= (colored++ % COLORS) + 1;
  return { runStart: Float64Array.from(starts), runOwner: Int32Array.from(owners), color };
}

/** Adds the bytes that belong to no field although the typeset has read them, as its `gaps` type does. */
export function withUnowned(gaps: Gaps, { runStart, runOwner }: RunColumns, length: number): Gaps {
  const all = [...gaps];
  runOwner.forEach((owner, run) => {
    if (owner !== NONE) return;
    const offset = Math.ceil(runStart[run] / 8);
    const size = Math.min(Math.floor((runStart[run + 1] ?? Infinity) / 8), length) - offset;
    if (size > 0) all.push({ offset, size });
  });

  const merged: Gaps = [];
  for (const { offset, size } of all.sort((a, b) => a.offset - b.offset)) {
    const last = merged.at(-1);
    if (last && offset <= last.offset + last.size) last.size = Math.max(last.size, offset + size - last.offset);
    else merged.push({ offset, size });
  }
  return merged;
}
