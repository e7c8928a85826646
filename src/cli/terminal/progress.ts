import { grouped } from './text.js';

const REDRAW_MS = 200;

/** One line on standard error that is redrawn in place. It shows only on a terminal, and only for long work. */
export class Progress {
  readonly #isWanted = Boolean(process.stderr.isTTY) && process.env.TERM !== 'dumb';
  #drawnAt = Date.now();
  #isVisible = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(readonly describe: () => string) {}

  update(): void {
    if (!this.#isWanted || Date.now() - this.#drawnAt < REDRAW_MS) return;
    this.#drawnAt = Date.now();
    this.#isVisible = true;
    // A line that wraps could not be erased.
    process.stderr.write(`\r${this.describe().slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  }

  /** For work that waits now and then, which lets a timer run. */
  keepUpdated(): void {
    if (this.#isWanted) this.#timer = setInterval(() => this.update(), REDRAW_MS / 2).unref();
  }

  clear(): void {
    if (this.#isVisible) process.stderr.write('\r\x1b[K');
    this.#isVisible = false;
  }

  /** Leaves the last state on the screen. */
  finish(): void {
    clearInterval(this.#timer);
    this.clear();
    if (this.#isWanted) process.stderr.write(`${this.describe()}\n`);
  }
}

/** Such as `12.5 MB of 50.0 MB (25%)`. */
export function shareOf(bytes: number, total?: number): string {
  if (!total || bytes >= total) return sizeOf(bytes);
  return `${sizeOf(bytes)} of ${sizeOf(total)} (${Math.floor((100 * bytes) / total)}%)`;
}

function sizeOf(bytes: number): string {
  if (bytes < 1e6) return `${grouped(bytes)} B`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}

/** Runs work that tells how many bytes it has done, and shows that for as long as it takes. */
export function showingProgress<Result>(
  verb: string,
  size: number | undefined,
  work: (onProgress: (done: number, total?: number) => void) => Result,
): Result {
  let [reached, whole] = [0, size];
  const progress = new Progress(() => `${verb} ${shareOf(reached, whole)}`);
  let result: Result | undefined;
  try {
    return (result = work((done, total = size) => {
      [reached, whole] = [done, total];
      progress.update();
    }));
  } finally {
    const clear = () => progress.clear();
    if (result instanceof Promise) result.then(clear, clear);
    else clear();
  }
}
