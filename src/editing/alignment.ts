// Finds which items two lists have in common, so that an inserted item does not shift all the rest.

export type Pair = [a: number, b: number];

/** The search for the fewest edits takes time and memory as the square of their number. */
const MOST_EDITS = 1000;

/** The indexes of equal items, ascending in both lists. `mayAnchor` says that an item which occurs once is no chance. */
export function align(a: readonly number[], b: readonly number[], mayAnchor: boolean): Pair[] {
  const pairs = fewestEdits(a, b);
  if (pairs || !mayAnchor) return pairs ?? [];
  const found: Pair[] = [];
  let [i, j] = [0, 0];
  const anchors = longestRise(uniquePairs(a, b));
  for (const [x, y] of anchors.length > 0 ? [...anchors, [a.length, b.length]] : []) {
    for (const [dx, dy] of fewestEdits(a.slice(i, x), b.slice(j, y)) ?? []) found.push([i + dx, j + dy]);
    if (x < a.length) found.push([x, y]);
    [i, j] = [x + 1, y + 1];
  }
  return found;
}

/** Myers's algorithm. Row `d` has, for each diagonal from `-d` to `d`, how far into `a` it gets with `d` edits. */
function fewestEdits(a: readonly number[], b: readonly number[]): Pair[] | undefined {
  if (a.length === 0 || b.length === 0) return [];
  const rows: Int32Array[] = [];
  const reached = (d: number, k: number) => rows[d][k + d];
  const isInsertion = (d: number, k: number) => k === -d || (k !== d && reached(d - 1, k - 1) < reached(d - 1, k + 1));
  const startOf = (d: number, k: number) =>
    d && (isInsertion(d, k) ? reached(d - 1, k + 1) : reached(d - 1, k - 1) + 1);

  function traceBack(d: number, k: number): Pair[] {
    const pairs: Pair[] = [];
    for (; d >= 0; k += d && isInsertion(d, k) ? 1 : -1, d--) {
      for (let x = reached(d, k) - 1; x >= startOf(d, k); x--) pairs.push([x, x - k]);
    }
    return pairs.reverse();
  }

  for (let d = 0; d <= MOST_EDITS; d++) {
    rows.push(new Int32Array(2 * d + 1));
    for (let k = -d; k <= d; k += 2) {
      let x = startOf(d, k);
      while (x < a.length && a[x] === b[x - k]) x++;
      rows[d][k + d] = x;
      if (x >= a.length && x - k >= b.length) return traceBack(d, k);
    }
  }
  return undefined;
}

function uniquePairs(a: readonly number[], b: readonly number[]): Pair[] {
  const [inA, inB] = [a, b].map((list) => {
    const indexes = new Map<number, number>();
    list.forEach((item, index) => indexes.set(item, indexes.has(item) ? -1 : index));
    return indexes;
  });
  return Array.from(inA, ([item, index]): Pair => [index, inB.get(item) ?? -1]).filter(([x, y]) => x >= 0 && y >= 0);
}

/** The most pairs that ascend in `b` too, by patience sorting. */
function longestRise(pairs: Pair[]): Pair[] {
  type Card = { pair: Pair; under?: Card };
  const piles: Card[] = [];
  for (const pair of pairs) {
    let [low, high] = [0, piles.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (piles[middle].pair[1] < pair[1]) low = middle + 1;
      else high = middle;
    }
    piles[low] = { pair, under: piles[low - 1] };
  }
  const rise = [];
  for (let card = piles.at(-1); card; card = card.under) rise.push(card.pair);
  return rise.reverse();
}

/** Comparing each item with each other takes too long for more pairs than this. */
const MOST_COMPARISONS = 250_000;

/** Of two runs of items that differ, the pairs in order that are most alike in all. A likeness of 0 is no pair. */
export function pairByLikeness(countA: number, countB: number, likeness: (a: number, b: number) => number): Pair[] {
  if (countA * countB > MOST_COMPARISONS) return Array.from({ length: Math.min(countA, countB) }, (_, i) => [i, i]);
  const best = Array.from({ length: countA + 1 }, () => new Float64Array(countB + 1));
  for (let i = countA - 1; i >= 0; i--) {
    for (let j = countB - 1; j >= 0; j--) {
      best[i][j] = Math.max(best[i + 1][j], best[i][j + 1], best[i + 1][j + 1] + likeness(i, j));
    }
  }
  const pairs: Pair[] = [];
  for (let i = 0, j = 0; i < countA && j < countB;) {
    const alike = likeness(i, j);
    if (alike > 0 && best[i][j] === best[i + 1][j + 1] + alike) pairs.push([i++, j++]);
    else if (best[i][j] === best[i + 1][j]) i++;
    else j++;
  }
  return pairs;
}
