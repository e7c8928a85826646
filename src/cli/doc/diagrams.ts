import { label, mermaid } from './markdown.js';

/** A field of a fixed size, in bits from the start of a run of such fields. */
export interface Span {
  name: string;
  from: number;
  to: number;
}

/** A longer field ends a diagram, as it would only fill rows. */
const LONGEST_FIELD = 128;

/** Mermaid draws no larger graph unless a site sets it to. */
const MOST_EDGES = 500;

const isPacked = ({ from, to }: Span): boolean => from % 8 !== 0 || to % 8 !== 0;

/** A diagram for each stretch of the run that has bit fields, with the field that it starts at. */
export function bitDiagrams(run: Span[]): { first: string; diagram: string }[] {
  const stretches: Span[][] = [[]];
  for (const span of run) {
    if (span.to - span.from > LONGEST_FIELD) stretches.push([]);
    else if (span.to > span.from) stretches.at(-1)!.push(span);
  }
  return stretches
    .filter((spans) => spans.some(isPacked))
    .map((spans) => ({ first: spans[0].name, diagram: draw(spans) }));
}

function draw(spans: Span[]): string {
  const start = spans[0].from - (spans[0].from % 8);
  const line = (from: number, to: number, name: string) =>
    `${from - start}${to - from > 1 ? `-${to - start - 1}` : ''}: ${label(name)}`;
  const lines = spans.flatMap(({ name, from, to }, i) => {
    const reached = spans[i - 1]?.to ?? start;
    return [...(from > reached ? [line(reached, from, 'unused')] : []), line(from, to, name)];
  });
  // In a short header a bit gets more room, so that its name fits.
  const bits = spans.at(-1)!.to - start;
  const isFine = spans.some(({ from, to, name }) => name.length > 4 * (to - from));
  const perRow = bits <= 8 || (isFine && bits <= 64) ? 8 : bits <= 16 || isFine ? 16 : 32;
  const settings = `---\nconfig:\n  packet:\n    bitsPerRow: ${perRow}\n    bitWidth: ${768 / perRow}\n---\n`;
  return mermaid([`${settings}packet-beta`, ...lines]);
}

/** Which types hold which. `edges` has indexes into `names`, those nearest to the root first. */
export function typeGraph(names: string[], edges: [from: number, to: number][]): { diagram: string; isCut: boolean } {
  const shown = edges.slice(0, MOST_EDGES - 1);
  const used = new Set(shown.length < edges.length ? shown.flat() : names.keys());
  const nodes = [...used].map((index) => `t${index}[${label(names[index])}]`);
  const diagram = mermaid(['flowchart LR', ...nodes, ...shown.map(([from, to]) => `t${from} --> t${to}`)]);
  return { diagram, isCut: shown.length < edges.length };
}
