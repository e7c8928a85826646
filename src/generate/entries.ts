import type { Field } from '../kinds/struct.js';
import type { Node } from '../typeset/node.js';
import type { Cursor } from '../view/cursor.js';
import { Code } from './code.js';
import { read, readHere, writeHere } from './emit.js';
import { quote, type Local } from './local.js';
import { emitters } from './nodes/index.js';
import { Program } from './program.js';
import type { Reading } from './runtime/reading.js';
import type { Writing } from './runtime/writing.js';
import { assignment, type Site } from './site.js';
import { noteDefect } from './tally.js';
import type { Workshop } from './workshop.js';

// The functions by which the interpreter enters generated code. Each gives `MISFIT` or throws if anything is amiss.

export interface ReadEntry {
  (state: Reading, end: number, pos: number, start: number): unknown;
  /** Whether it never calls the interpreter, so that it can do without a run. */
  standsAlone: boolean;
}

export interface WriteEntry {
  (state: Writing, end: number, pos: number, start: number, value: unknown): unknown;
  /** Whether what it writes may depend on where in the window that is. */
  isPositional: boolean;
}

type Order = Pick<Cursor, 'littleEndian' | 'bitOrder'>;

function generate<Entry>(
  program: Program,
  { littleEndian, bitOrder }: Order,
  emit: (site: Site) => Local,
): Entry | undefined {
  try {
    const source = program.source(() => {
      const code = new Code(program, program.isWriter);
      const window = { start: 'start', end: 'end', view: () => 's.view' };
      const result = emit({ code, window, littleEndian: `${!!littleEndian}`, bitOrder });
      code.leave();
      code.settle();
      // The interpreter has to know from which end the bits of a last byte were taken.
      if (code.spare !== 0 && program.knows('has bits', bitOrder !== 'msb')) code.assume(`${code.spareBits} === 0`);
      code.line(`s.pos = pos; s.spare = ${code.spareBits}; return ${result.code};`);
      return () =>
        `function (s, end, pos, start, value) {\nconst { bytes, data, room } = s;\nvar found, spare = 0;\n${code}\n}`;
    });
    return program.instantiate<Entry>(source);
  } catch (error) {
    return noteDefect(error);
  }
}

function reader(
  root: Node,
  order: Order,
  workshop: Workshop,
  passesScopes: boolean,
  emit: (site: Site) => Local,
): ReadEntry | undefined {
  const program = new Program(root, workshop, emitters(), false, passesScopes);
  const entry = generate<ReadEntry>(program, order, emit);
  return (
    entry && Object.assign(entry, { standsAlone: !program.knewBy('needs scopes') && !program.names.keepsCoverage })
  );
}

export const generateReader = (
  node: Node,
  order: Order,
  workshop: Workshop,
  passesScopes: boolean,
): ReadEntry | undefined => reader(node, order, workshop, passesScopes, (site) => readHere(node, site));

/** Reads some fields of `struct` into the scope that the interpreter has begun for it. */
export const generateFieldsReader = (
  struct: Node,
  fields: readonly Field[],
  order: Order,
  workshop: Workshop,
): ReadEntry | undefined =>
  reader(struct, order, workshop, true, (site) => {
    const { code } = site;
    code.program.learn('adds to its scope');
    const values = code.let('s.scope.values');
    for (const { name, node } of fields) {
      code.line(`s.scope.key = ${quote(name)};`);
      code.line(assignment(code, values, name, read(node, site)));
    }
    return { code: values };
  });

/** With `isWhole`, the node is all of the data, and no draft is needed. */
export function generateWriter(node: Node, order: Order, workshop: Workshop, isWhole: boolean): WriteEntry | undefined {
  const program = new Program(node, workshop, emitters(), true);
  if (isWhole) program.learn('is whole');
  const entry = generate<WriteEntry>(program, order, (site) => {
    const draft = writeHere(node, { code: 'value' }, site);
    return isWhole ? site.code.literal(true) : draft;
  });
  return entry && Object.assign(entry, { isPositional: program.knewBy('is positional') });
}
