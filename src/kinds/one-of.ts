import { BinaryError, describe, invalidValue, printable } from '../errors.js';
import type { Kind } from '../typeset/arguments.js';
import { isAbsent, isNote, isRecord } from '../typeset/descriptor.js';
import { Misfit } from '../typeset/run.js';
import type { Scope } from '../typeset/scope.js';
import type { Output } from '../typeset/writing/output.js';
import type { View } from '../view/view.js';
import { Choice } from './branch.js';
import { parses } from './many.js';

/** Longer reasons are cut, since those of nested choices would otherwise pile up. */
const SHOWN_REASON = 300;

/** The first of several types that fits. */
export class OneOf extends Choice {
  read(view: View, outer: Scope): unknown {
    // A scope of its own keeps a failed struct from leaving fields in an `extend` around it.
    const scope = outer.child(view);
    let nearest: Misfit | undefined;
    let [nearestOption] = this.children;
    let isCut = true;
    for (const option of this.children) {
      const result = scope.run.attempt(view, () => option.read(view, scope));
      if (!(result instanceof Misfit)) return result;
      isCut &&= result.error.code === 'END_OF_DATA';
      if (!nearest || (result.place?.offset ?? -1) > (nearest.place?.offset ?? -1))
        [nearest, nearestOption] = [result, option];
    }
    const { error, place } = nearest!;
    // Outside an attempt, it may yet rescue what is whole.
    if (scope.run.damage?.windows === 0 && !scope.run.speculating) return nearestOption.read(view, scope);
    const path = scope.run.speculating ? '' : place?.scope.path();
    throw noneFits(isCut ? 'END_OF_DATA' : 'INVALID_DATA', error, path);
  }

  write(out: Output, outer: Scope, value: unknown): unknown {
    const { writer } = out;
    const scope = outer.child(out);
    const fields = this.#ownFields(outer, value);
    let nearest: BinaryError | undefined;
    let doubtful: number | undefined;
    for (let index = 0; index < this.children.length; index++) {
      const draft = writer.attemptWrite(out, () => {
        const written = this.#writeOption(index, out, scope, value);
        if (written === undefined && !isAbsent(value)) throw invalidValue('would not be stored');
        const dropped = isRecord(written) ? fields.find((name) => !Object.hasOwn(written, name)) : undefined;
        if (dropped !== undefined) throw invalidValue(`has no field ${describe(dropped)}`);
        doubtful ??= index;
        return written;
      });
      if (!(draft instanceof Misfit)) return draft;
      if (!nearest || draft.error.path.length > nearest.path.length) nearest = draft.error;
    }
    // One that only raised doubts may fit once the sizes around it are right, and they need its bytes for that.
    if (doubtful !== undefined) return this.#writeOption(doubtful, out, scope, value);
    out.doubt(noneFits('INVALID_VALUE', nearest!, nearest!.path), outer);
    return value;
  }

  #writeOption(index: number, out: Output, scope: Scope, value: unknown): unknown {
    const earlier = this.children.slice(0, index);
    const check = (view: View, at: Scope) =>
      earlier.some((other) => parses(other, view, at)) && 'would be read as an earlier alternative';
    if (index > 0) out.frame.readBack(out, scope, check);
    return out.writer.settle(this.children[index], out, scope, value);
  }

  /** The given fields that an alternative must not drop. In an `extend`, some are those of other parts. */
  #ownFields({ notes, shape, values }: Scope, value: unknown): string[] {
    const given = isRecord(value) ? Object.keys(value).filter((name) => !isNote(name) && !isAbsent(value[name])) : [];
    if (!notes?.isMerging) return given;
    return given.filter(
      (name) => !Object.hasOwn(values!, name) && (this.keys?.includes(name) ?? !shape!.declares(name)),
    );
  }
}

function noneFits(code: BinaryError['code'], nearest: BinaryError, path: string | undefined): BinaryError {
  const why = `${path ? ` at ${printable(path)}` : ''}: ${nearest.reason}`.slice(0, SHOWN_REASON);
  return new BinaryError(code, `no alternative fits; the nearest fails${why}`, { cause: nearest });
}

export const oneOf: Kind = (args) => {
  const options = [args.type('branch')];
  while (args.hasMore) options.push(args.type('branch'));
  return new OneOf(options);
};
