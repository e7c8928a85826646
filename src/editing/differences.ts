// The differences between two values of one typeset.
import { align, pairByLikeness, type Pair } from './alignment.js';
import type { Change } from './change.js';
import { isList, isScalar, isStruct, itemsOf, keysOf, memberOf, type Entry } from './entries.js';
import { Fingerprints } from './fingerprints.js';
import type { Steps } from './paths.js';
import type { Shape } from './shape.js';
import { isSameValue } from './typed-values.js';

export interface Difference extends Change {
  /** It is a size, an offset, a sum or the like, which writing works out from other fields. */
  follows: boolean;
}

/** A value, and the way to it. */
interface Side extends Entry {
  steps: Steps;
}

const sideOf = (entry: Entry | undefined, { steps }: Side, name: string | number): Side => ({
  name,
  value: entry?.value,
  steps: [...steps, name],
});

export function differences(before: unknown, after: unknown, shape: Shape): Difference[] {
  const found: Difference[] = [];
  const prints = new Fingerprints();

  function note(kind: Difference['kind'], a: Side | undefined, b: Side | undefined, { follows }: Shape): void {
    const values = kind === 'moved' ? { after: b!.value } : { before: a?.value, after: b?.value };
    found.push({ kind, from: a?.steps, to: b?.steps, ...values, follows });
  }

  function compare(a: Side, b: Side, shape: Shape): void {
    // A computed struct is one that is compared where it lies, and may hold this very field.
    if (shape.isComputed && !(isScalar(a.value) && isScalar(b.value))) return;
    if (isStruct(a.value) && isStruct(b.value)) compareStructs(a, b, shape);
    else if (isList(a.value) && isList(b.value)) compareLists(a, b, shape);
    else if (isSameValue(a.value, b.value)) return;
    else if (a.value === undefined) note('added', undefined, b, shape);
    else if (b.value === undefined) note('removed', a, undefined, shape);
    else note('changed', a, b, shape);
  }

  function compareStructs(a: Side, b: Side, shape: Shape): void {
    const [first, second] = [a.value, b.value] as object[];
    for (const name of new Set([...keysOf(first), ...keysOf(second)])) {
      const inner = shape.at(name, Object.hasOwn(first, name) ? first : second);
      compare(sideOf(memberOf(a, name), a, name), sideOf(memberOf(b, name), b, name), inner);
    }
  }

  function compareLists(a: Side, b: Side, shape: Shape): void {
    const [first, second] = [a, b].map((side) =>
      Array.from({ length: (side.value as []).length }, (_, i) => i).map(itemsOf(side)),
    );
    const [itemA, itemB] = [(i: number) => sideOf(first[i], a, i), (j: number) => sideOf(second[j], b, j)];
    const { partners, moved } = match(
      first.map(({ value }) => value),
      second.map(({ value }) => value),
      shape,
    );
    const kept = new Set(partners.values());
    let i = 0;
    const removeUpTo = (end: number) => {
      for (; i < end; i++) if (!kept.has(i)) note('removed', itemA(i), undefined, shape);
    };
    second.forEach((_, j) => {
      const partner = partners.get(j);
      if (partner === undefined) {
        while (i < first.length && !kept.has(i)) removeUpTo(i + 1);
        return note('added', undefined, itemB(j), shape);
      }
      if (moved.has(j)) note('moved', itemA(partner), itemB(j), shape);
      else removeUpTo(partner + 1);
      compare(itemA(partner), itemB(j), shape);
    });
    removeUpTo(first.length);
  }

  /** For each item of `b` that is also in `a`, changed or not, its index there. */
  function match(a: unknown[], b: unknown[], shape: Shape) {
    const [printsA, printsB] = [a, b].map((list) => list.map((item) => prints.of(item, shape)));
    const isPlain = a.every(isScalar);
    let same = align(printsA, printsB, !isPlain);
    const inPlace = printsA.flatMap((print, i): Pair[] => (print === printsB[i] ? [[i, i]] : []));
    // Changing a number is one difference, where removing one and adding another are two.
    if (isPlain && a.length === b.length && a.length - inPlace.length <= 2 * (a.length - same.length)) same = inPlace;
    const partners = new Map(same.map(([i, j]) => [j, i]));
    const kept = new Set(partners.values());

    const moved = new Set<number>();
    const spare = new Map<number, number[]>();
    printsA.forEach(
      (print, i) => isPlain || kept.has(i) || (spare.get(print) ?? spare.set(print, []).get(print)!).push(i),
    );
    printsB.forEach((print, j) => {
      const i = partners.has(j) ? undefined : spare.get(print)?.shift();
      if (i === undefined) return;
      partners.set(j, i);
      kept.add(i);
      moved.add(j);
    });

    let [fromA, fromB] = [0, 0];
    for (const [toA, toB] of [...same, [a.length, b.length]]) {
      const restA = range(fromA, toA).filter((i) => !kept.has(i));
      const restB = range(fromB, toB).filter((j) => !partners.has(j));
      const likeness = (i: number, j: number) => prints.likeness(a[restA[i]], b[restB[j]], shape);
      if (restA.length > 0 && restB.length > 0)
        for (const [i, j] of pairByLikeness(restA.length, restB.length, likeness)) partners.set(restB[j], restA[i]);
      [fromA, fromB] = [toA + 1, toB + 1];
    }
    return { partners, moved };
  }

  compare({ name: '', value: before, steps: [] }, { name: '', value: after, steps: [] }, shape);
  return found;
}

const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
