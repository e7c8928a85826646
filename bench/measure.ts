/** Contenders that do the same work. The first is ours. */
export interface Workload {
  name: string;
  contenders: Record<string, () => unknown>;
  /** Reduces a contender's result to what all of them have to agree on. */
  essence?(result: unknown, who: string): unknown;
}

const WARM_UP_MS = 300;
const BATCH_MS = 20;
const ROUNDS = 15;

/** Keeps results alive, so that the work cannot be optimised away. */
export const sink: unknown[] = [];

function timeBatch(action: () => unknown, calls: number): number {
  const start = performance.now();
  for (let i = 0; i < calls; i++) sink[0] = action();
  return performance.now() - start;
}

function callsPerBatch(action: () => unknown): number {
  let calls = 1;
  for (let spent = 0; spent < WARM_UP_MS;) {
    const time = timeBatch(action, calls);
    spent += time;
    if (time < BATCH_MS) calls *= 2;
  }
  return calls;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Microseconds a call for each contender. They take turns, so that a busy moment costs them all alike. */
export function measure({ contenders }: Workload): Map<string, number> {
  const runs = Object.entries(contenders).map(([name, action]) => ({
    name,
    action,
    calls: callsPerBatch(action),
    times: [] as number[],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { action, calls, times } of runs) times.push((timeBatch(action, calls) * 1000) / calls);
  }
  return new Map(runs.map(({ name, times }) => [name, median(times)]));
}
