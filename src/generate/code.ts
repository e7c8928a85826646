import { commonTraits, quote, traitsOfValue, type Local, type Traits } from './local.js';
import type { Program } from './program.js';
import type { Site } from './site.js';
import type { Slot } from './slots.js';

/** Thrown while generating: the node or expression in hand is left to the interpreter. */
export class Unsupported {}

export function unsupported(): never {
  throw new Unsupported();
}

/** The statement by which generated code gives up, so that the interpreter does the work over. */
export const STOP = 'throw STOP;';

/** A line that is a function is only written when all that follows it is known. */
type Line = string | (() => string | false | undefined);

/** Fixed-size fields that follow each other. They share one bounds check, and move `pos` once. */
interface Stretch {
  end: string;
  size: number;
}

/** What a function needs of its caller's surroundings, and how a caller supplies that. */
export type Needs = Map<string, (site: Site) => string>;

/** The body of one generated function. It works on `bytes` and `data` from `pos`, with its state in `s`. */
export class Code {
  /** Unused bits in the last byte taken; undefined where only the variable `spare` knows. */
  spare: number | undefined = 0;
  /** The statement for data or a value that surely does not fit. */
  fail = 'return MISFIT;';
  /** The bit fields that are being gathered into one store. */
  word: unknown;
  /** The fields so far that may be written over. */
  readonly slots: Slot[] = [];
  #lines: Line[] = [];
  #stretch: Stretch | undefined;
  #hasRoom = false;
  #variables = 0;
  #onExit: (() => void)[] = [];

  constructor(
    readonly program: Program,
    readonly isWriting: boolean,
    /** Left out for the entry function, whose surroundings are the interpreter's scopes. */
    readonly needs?: Needs,
  ) {}

  /** How many lines it has so far. */
  get size(): number {
    return this.#lines.length;
  }

  line(line: Line): void {
    this.program.countLine();
    this.#lines.push(line);
  }

  /** A name for any value. It is passed in, and never spelt out. */
  constant(value: unknown): string {
    return this.program.constant(value);
  }

  call(callee: (...args: never[]) => unknown, ...args: (string | number | boolean)[]): string {
    return `${this.constant(callee)}(${args.join(', ')})`;
  }

  literal(value: unknown): Local {
    const traits = traitsOfValue(value);
    const isPlain = traits.range || traits.type === 'boolean' || value === null || value === undefined;
    const code = typeof value === 'string' ? quote(value) : isPlain ? `(${value})` : this.constant(value);
    return { code, ...traits };
  }

  /** A name that is not in use. */
  variable(): string {
    return `v${this.#variables++}`;
  }

  /** Declares a variable. It is a `var`, since work that is put off looks into blocks that have ended. */
  let(initial = 'undefined'): string {
    const name = this.variable();
    this.line(`var ${name} = ${initial};`);
    return name;
  }

  local(initial: string, traits?: Traits): Local {
    return { code: this.let(initial), ...traits };
  }

  /** A variable whose `assign`ments are only emitted if something uses it. */
  optional(traits?: Traits): Local & { isUsed: boolean; assign(value: () => string): void } {
    const name = this.variable();
    const local = {
      ...traits,
      isUsed: false,
      get code() {
        local.isUsed = true;
        return name;
      },
      assign: (value: () => string) => this.line(() => local.isUsed && `var ${name} = ${value()};`),
    };
    return local;
  }

  /** A value that is only worked out if something uses it. */
  lazy(value: () => string, traits?: Traits): Local {
    const local = this.optional(traits);
    local.assign(value);
    return local;
  }

  /** Fails unless the condition holds, exactly where the interpreter would. */
  require(condition: string): void {
    this.line(`if (!(${condition})) ${this.fail}`);
  }

  /** Gives up unless the condition holds. */
  assume(condition: string): void {
    this.line(`if (!(${condition})) ${STOP}`);
  }

  /** Counts steps against the limit on work. */
  spend(steps: string | number): void {
    if (steps && !this.isWriting) this.line(`s.work += ${steps};`);
  }

  /** The position of the next whole byte. */
  get pos(): string {
    return this.#stretch ? `(pos + ${this.#stretch.size})` : 'pos';
  }

  get spareBits(): string {
    return `${this.spare ?? 'spare'}`;
  }

  /** Moves past a fixed number of bytes and returns their index. */
  take(size: number, end: string): string {
    if (this.#stretch?.end !== end) {
      this.settle();
      const stretch = (this.#stretch = { end, size: 0 });
      const { fail } = this;
      if (!this.#hasRoom) this.line(() => stretch.size > 0 && this.#bounds(`pos + ${stretch.size}`, end, fail));
    }
    const at = `pos + ${this.#stretch!.size}`;
    this.#stretch!.size += size;
    this.toWholeByte();
    return at;
  }

  /** Moves past a number of bytes that is known when the code runs, and returns their index. */
  takeVarying(size: string, end: string): string {
    this.settle();
    const at = this.let('pos');
    this.line(this.#bounds(`(pos += ${size})`, end));
    this.toWholeByte();
    return at;
  }

  /** Drops the rest of a byte. In old data those bits would have to stay. */
  toWholeByte(): void {
    if (this.isWriting && this.spare !== 0) this.assume(`${this.spareBits} === 0 || s.isBlank`);
    this.spare = 0;
  }

  /** For a `body` that takes `size` bytes, if that is known: one bounds check then does for all its fixed fields. */
  reserve(size: string | undefined, end: string, body: () => void): void {
    if (!size || this.#hasRoom) return body();
    this.line(this.#bounds(`${this.pos} + ${size}`, end));
    this.#hasRoom = true;
    try {
      body();
    } finally {
      this.#hasRoom = false;
    }
  }

  /** Brings `pos` and the bytes up to date. */
  settle(): void {
    if (this.#stretch?.size) this.line(`pos += ${this.#stretch.size};`);
    this.#stretch = this.word = undefined;
  }

  /** Leaves the count of unused bits to the variable. */
  loosen(): void {
    this.settle();
    if (this.spare !== undefined) this.line(`spare = ${this.spare};`);
    this.spare = undefined;
  }

  /** Emits `body` with the cursor at `pos`, and then puts the cursor back. */
  aside<Result>(pos: string, spare: number | undefined, body: () => Result): Result {
    const [stretch, hasRoom, outerSpare] = [this.#stretch, this.#hasRoom, this.spare];
    const [outerPos, loose] = [this.let('pos'), outerSpare ?? this.let('spare')];
    this.line(`pos = ${pos};`);
    [this.#stretch, this.#hasRoom, this.spare, this.word] = [undefined, false, spare, undefined];
    try {
      return body();
    } finally {
      this.line(`pos = ${outerPos}; ${outerSpare === undefined ? `spare = ${loose};` : ''}`);
      [this.#stretch, this.#hasRoom, this.spare, this.word] = [stretch, hasRoom, outerSpare, undefined];
    }
  }

  /** A block that leaves the cursor where it is. */
  when(head: string, body: () => void): void {
    const outer = this.#onExit;
    this.#onExit = [];
    try {
      this.line(`${head} {`);
      body();
      this.leave();
      this.line('}');
    } finally {
      this.#onExit = outer;
    }
  }

  /** Has `action` run when the block in hand ends. */
  onExit(action: () => void): void {
    this.#onExit.push(action);
  }

  leave(): void {
    for (const action of this.#onExit.splice(0)) action();
  }

  /** Blocks of which one runs. `emit` adds each through `way`, and the result is the value of that which ran. */
  choose(emit: (way: (head: string, body: () => Local | undefined, last?: string) => void) => void): Local {
    this.settle();
    const { spare } = this;
    const exits = new Set<number | undefined>();
    const values: Local[] = [];
    const result = this.optional();
    emit((head, body, last = '') => {
      this.spare = spare;
      this.when(head, () => {
        const value = body();
        this.leave();
        this.settle();
        if (!value) return;
        const exit = this.spare;
        exits.add(exit);
        values.push(value);
        result.assign(() => value.code);
        this.line(() => `${exits.size > 1 && exit !== undefined ? `spare = ${exit};` : ''} ${last}`);
      });
    });
    this.spare = exits.size > 1 ? undefined : exits.size ? [...exits][0] : spare;
    return Object.assign(result, commonTraits(values));
  }

  /** A loop. `body` gets a function that emits a way out of it. `key` names the loop in every round of generating. */
  loop(key: object, head: string, body: (exit: (condition: string) => void) => void): void {
    const label = this.variable();
    if (this.program.knows('shifts bits', key)) this.loosen();
    else this.settle();
    const { spare } = this;
    const rejoin = () => {
      if (spare === undefined) return this.loosen();
      this.settle();
      if (this.spare !== spare) this.program.learn('shifts bits', key);
    };
    this.when(`${label}: ${head}`, () => {
      body((condition) => {
        rejoin();
        this.line(`if (${condition}) break ${label};`);
      });
      this.leave();
      rejoin();
    });
    this.spare = spare;
  }

  /** Emits `body` so that a failure in it, thrown or not, goes on with the lines that follow. */
  attempt(block: (head: string) => void): void {
    const { fail } = this;
    const label = this.variable();
    this.fail = `break ${label};`;
    try {
      block(`${label}: try`);
    } finally {
      this.fail = fail;
    }
    this.line('catch (error) { s.misfit(error); }');
  }

  /** Emits `body` so that the code gives up if it fails. */
  insist(body: () => void): void {
    const done = this.variable();
    this.when(`${done}:`, () => {
      this.attempt((head) => this.when(head, () => (body(), this.line(`break ${done};`))));
      this.line(STOP);
    });
  }

  /** Gives a function that takes back all that is emitted from here on. */
  checkpoint(): () => void {
    const [{ spare }, stretch, exits] = [this, this.#stretch, this.#onExit.length];
    const [{ length }, size] = [this.#lines, stretch?.size];
    return () => {
      this.#lines.length = length;
      this.#onExit.length = exits;
      [this.spare, this.#stretch, this.word] = [spare, stretch, undefined];
      if (stretch) stretch.size = size!;
    };
  }

  /** The result of `body`; or if that is unsupported, the result of `instead` in its place. */
  tentatively<Result>(body: () => Result, instead: () => Result): Result {
    const undo = this.checkpoint();
    try {
      return body();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      undo();
      return instead();
    }
  }

  /** From the last line up, since a use comes after what it makes necessary; and again for the few that do not. */
  toString(): string {
    for (let last = ''; ;) {
      const lines = this.#lines.toReversed().map((line) => (typeof line === 'string' ? line : line()));
      const text = lines.filter(Boolean).reverse().join('\n');
      if (text === last) return text;
      last = text;
    }
  }

  #bounds(needed: string, end: string, fail = this.fail): string {
    if (this.isWriting) return `if (${needed} > room) s.outgrow(${needed.includes('=') ? 'pos' : needed});`;
    return `if (${needed} > ${end}) { s.meet(${end}); ${fail} }`;
  }
}
