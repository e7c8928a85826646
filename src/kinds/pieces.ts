import { expected, invalidValue } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isRecord, type Fields } from '../typeset/descriptor.js';
import { requireCount, type Expression } from '../typeset/expression.js';
import { Wrapper, type Node } from '../typeset/node.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import { asBytes, joinBytes, sameBytes } from '../view/bytes.js';
import { View } from '../view/view.js';
import { requireList } from './repeat.js';
import { readWindow, writeWindow } from './window.js';

/** How content is cut. */
export interface Cutting {
  /** The field that has a piece's bytes. Without one, a piece is just bytes. */
  field: string | undefined;
  /** The most that a piece holds. */
  size: number;
  /** All pieces but the last hold a multiple of this. */
  step: number;
}

/** The bytes of all pieces. */
export function joinPieces(pieces: unknown, { field }: Cutting): Uint8Array {
  const parts = Array.from(requireList(pieces), (piece) =>
    asBytes((field === undefined ? piece : (piece as Fields | undefined)?.[field]) ?? []),
  );
  return joinBytes(parts);
}

/** Pieces for `bytes`, with the other fields of the `old` ones. The last stays last, as it may hold what comes next. */
export function cutPieces(bytes: Uint8Array, old: unknown[], lastSize: number, { field, size, step }: Cutting) {
  const pieces: unknown[] = [];
  const add = (part: Uint8Array, model: unknown) =>
    pieces.push(field === undefined ? part : { ...(model as Fields), [field]: part });
  while (bytes.length > Math.max(lastSize, step - 1)) {
    const most = Math.min(size, bytes.length);
    const taken = most - (most % step);
    add(bytes.subarray(0, taken), pieces.length < old.length - 1 ? old[pieces.length] : undefined);
    bytes = bytes.subarray(taken);
  }
  add(bytes, old.at(-1));
  return pieces;
}

/** A list of pieces, and the `content` that is read from their joined bytes. */
export class Pieces extends Wrapper {
  constructor(
    list: Node,
    readonly content: Node,
    readonly cutting: Cutting,
    /** The most that the last piece, `_`, holds. */
    readonly last: Expression,
  ) {
    super(list, last);
    this.takes(list.size);
    this.yields(['pieces', 'value']);
    this.children = [list, content];
  }

  override read(view: View, outer: Scope): unknown {
    const scope = outer.child();
    const { pos } = view;
    try {
      scope.key = 'pieces';
      const pieces = this.inner.read(view, scope);
      const window = new View(joinPieces(pieces, this.cutting)).orderedAs(view);
      window.anchor = view.absolute(pos);
      scope.run.spend(window.end);
      scope.key = 'value';
      return { pieces, value: readWindow(this.content, window, scope) };
    } catch (error) {
      throw scope.run.locate(error, scope, view, pos);
    }
  }

  override write(out: Output, outer: Scope, given: unknown): unknown {
    if (!isRecord(given)) throw invalidValue(expected('{ pieces, value }', given));
    const scope = outer.child();
    const { pos } = out;
    try {
      scope.key = 'value';
      const window = out.aside(scope, undefined);
      window.anchor = out.absolute(pos);
      const value = writeWindow(this.content, window, scope, given.value);
      window.frame.close(window.frame.finish());
      const bytes = window.detach().toBytes();

      scope.key = 'pieces';
      let pieces = Array.from(requireList(given.pieces ?? []));
      if (isAbsent(given.pieces) || !sameBytes(joinPieces(pieces, this.cutting), bytes)) {
        const lastSize = requireCount(this.last.evaluate(scope, out, pieces.at(-1)), 'the size of the last piece');
        pieces = cutPieces(bytes, pieces, lastSize, this.cutting);
      }
      return { pieces: this.inner.write(out, scope, pieces), value };
    } catch (error) {
      throw out.writer.locate(error, scope, out, pos);
    }
  }
}

export const pieces: Kind = (args) => {
  const [list, content, options] = [args.type('member'), args.type('member'), args.record('an object of options')];
  args.only(options, 'field', 'size', 'step', 'last');
  const { field, size, step = 1, last = size } = options as Partial<Cutting> & { last?: unknown };
  if (!Number.isInteger(step) || step < 1) args.fail(expected('a count above 0', step), 'step');
  if (!Number.isInteger(size) || size! < step) args.fail(expected(`a size of ${step} or more`, size), 'size');
  if (field !== undefined && typeof field !== 'string') args.fail(expected('the name of a field', field), 'field');
  return new Pieces(list, content, { field, size: size!, step }, args.expressionOf(last, ['last']));
};
