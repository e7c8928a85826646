import type { Names } from '../typeset/names.js';
import type { Node } from '../typeset/node.js';
import type { Code, Needs } from './code.js';
import type { Local } from './local.js';
import { LATER, MISFIT, STOP } from './runtime/signals.js';
import type { Site } from './site.js';
import { Survey } from './survey.js';
import type { Workshop } from './workshop.js';

/** How one class of node is said in code. What it leaves out, or finds unsupported, goes to the interpreter. */
export interface Emitter<N extends Node = never> {
  /** Whether writing it does nothing but set its own bytes, so that it can be written over. */
  isPlain?: boolean;
  read?(node: N, site: Site): Local;
  write?(node: N, value: Local, site: Site): Local;
}

/** A generated function that others call. */
export interface Routine {
  name: string;
  node: Node;
  needs: Needs;
  /** Set once its body is begun in this round. */
  code?: Code;
  isDone?: boolean;
  /** Whether it was called before its needs were all known. */
  isRecursive?: boolean;
  source?(): string;
}

/** Shared types may expand exponentially. */
const MOST_LINES = 60_000;

/**
 * All the functions that are generated for one node. They are made in rounds: some facts only show after code that
 * depends on them has been emitted, and the next round starts out knowing those.
 */
export class Program {
  readonly survey: Survey;
  readonly names: Names;
  readonly routines = new Map<string, Routine>();
  /** The routine whose body is being emitted. */
  current: Routine | undefined;
  /** The recursive types that are being inlined. */
  inlined: Node[] = [];
  /** How many lines so far may leave a trail, themselves or through a call. */
  trailSites = 0;
  #isStale = false;
  #lines = 0;
  readonly #constants = new Map<unknown, string>();
  readonly #questions = new Map<string, string>();
  readonly #hoisted = new Map<string, string>();
  /** True for what is known, and false for what has been taken not to be so. */
  readonly #facts = new Map<string, boolean>();

  constructor(
    readonly root: Node,
    readonly workshop: Workshop,
    readonly emitters: ReadonlyMap<unknown, Emitter>,
    /** A writer's routines that read are only there to check what it wrote, and have no interpreter to turn to. */
    readonly isWriter: boolean,
    readonly passesScopes = true,
  ) {
    this.survey = new Survey(root);
    this.names = workshop.names;
  }

  constant(value: unknown): string {
    if (Object.is(value, -0)) return '(-0)';
    return nameIn(this.#constants, value, 'k');
  }

  /** A name for the value of some code that runs once, when the program is made. */
  hoist(source: string): string {
    return nameIn(this.#hoisted, source, 'h');
  }

  /** A number for a question to the interpreter's scopes, under which the answer is kept. */
  question(ask: string): string {
    return nameIn(this.#questions, ask, '');
  }

  knows(fact: string, subject?: unknown): boolean {
    const key = this.#keyOf(fact, subject);
    if (!this.#facts.has(key)) this.#facts.set(key, false);
    return this.#facts.get(key)!;
  }

  /** Like `knows`, for a line that is written last, when there is nothing more to learn. */
  knewBy(fact: string): boolean {
    return this.#facts.get(this.#keyOf(fact)) ?? false;
  }

  learn(fact: string, subject?: unknown): void {
    const key = this.#keyOf(fact, subject);
    if (this.#facts.get(key) === false) this.#isStale = true;
    this.#facts.set(key, true);
  }

  /** Notes that the line in hand may note unread or pointed bytes, which a failed attempt has to take back. */
  leaveTrail(): void {
    this.learn('leaves a trail');
    this.trailSites++;
  }

  /** The parameter of the routine in hand that gives it something from its caller. */
  need(key: string, supply: (site: Site) => string): string {
    const { needs, isRecursive } = this.current!;
    if (!needs.has(key)) {
      needs.set(key, supply);
      if (isRecursive) this.#isStale = true;
    }
    return `p${[...needs.keys()].indexOf(key)}`;
  }

  countLine(): void {
    if (++this.#lines > MOST_LINES || --this.workshop.credit < 0) throw new RangeError('too much code');
  }

  /** The body of a function that gives the entry function. `emitEntry` gives what writes that one's source. */
  source(emitEntry: () => () => string): string {
    let entry;
    do {
      [this.#isStale, this.#lines] = [false, 0];
      for (const routine of this.routines.values()) routine.code = routine.isDone = routine.isRecursive = undefined;
      entry = emitEntry();
    } while (this.#isStale);
    const functions = [...this.routines.values()].flatMap((routine) => (routine.isDone ? routine.source!() : []));
    const body = [...functions, `return ${entry()};`];
    const constants = [...this.#constants.values()].map((name, i) => `const ${name} = constants[${i}];`);
    const hoisted = [...this.#hoisted].map(([value, name]) => `const ${name} = ${value};`);
    return [`'use strict';`, 'const { STOP, MISFIT, LATER } = signals;', ...constants, ...hoisted, ...body].join('\n');
  }

  /** Makes the entry function. */
  instantiate<Made>(source: string): Made | undefined {
    return this.workshop.load(source)?.([...this.#constants.keys()], { STOP, MISFIT, LATER }) as Made | undefined;
  }

  #keyOf(fact: string, subject?: unknown): string {
    return `${fact} ${typeof subject === 'object' ? this.constant(subject) : subject}`;
  }
}

function nameIn<Key>(names: Map<Key, string>, key: Key, prefix: string): string {
  if (!names.has(key)) names.set(key, prefix + names.size);
  return names.get(key)!;
}
