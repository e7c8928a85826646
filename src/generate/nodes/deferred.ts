import { defer, DEFERRED_READ_STEPS, type Deferred } from '../../kinds/deferred.js';
import type { Field } from '../../kinds/struct.js';
import { STOP, unsupported } from '../code.js';
import { mayBeComputed, read, write } from '../emit.js';
import { cursorAt, expressionsIn, isPutOff, keepPlaces, scopeAt } from '../escapes.js';
import { quote, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import { cursorIn, type Frame, type Site } from '../site.js';
import { weightOf } from '../survey.js';

/** A deferred field of a frame. The strings name variables. */
export interface DeferredField {
  field: Field;
  value: string;
  /** Whether generated code has worked it out. */
  isKnown: string;
  /** Whether its turn in the struct has come, and whether its code is being emitted. */
  isPassed?: boolean;
  isBusy?: boolean;
}

/** Each use may need the code of the field, so a larger one is left to the interpreter. */
const MOST_INLINED = 16;

export function declareDeferred(field: Field, frame: Frame): void {
  if (field.isInherited) unsupported();
  frame.deferred.set(field.name, { field, value: frame.variable(), isKnown: frame.variable() });
}

/** Emits the field's own code, with the cursor where that of its struct is. `at` is a site in that struct. */
function evaluate(deferred: DeferredField, at: Site, site: Site): Local {
  const { code, isEager } = site;
  const { field } = deferred;
  const pos = cursorIn(at.fieldWindow!, site);
  if (deferred.isBusy || weightOf(field.node) > MOST_INLINED || (code.isWriting && !field.node.computed)) unsupported();
  const here = {
    ...at,
    key: field.name,
    window: at.fieldWindow!,
    isEager,
    pos: undefined,
    eof: undefined,
    isMerging: false,
  };
  deferred.isBusy = true;
  try {
    return code.aside(pos, site.window === at.fieldWindow ? code.spare : 0, () => read(field.node, here));
  } finally {
    deferred.isBusy = false;
  }
}

/** The value of a deferred field, for an expression. */
export function useDeferred(name: string, at: Site & { frame: Frame }, site: Site): Local {
  const { code } = site;
  const deferred = at.frame.deferred.get(name)!;
  const { field, value, isKnown, isPassed } = deferred;
  const [object, key] = [at.frame.watch(), quote(name)];
  if (site.onLater) unsupported();
  const result = code.let(value);
  code.when(`if (!${isKnown})`, () => {
    if (site.isEager) {
      code.require(`!(${key} in ${object})`);
      if (!isPassed) code.line(`${result} = ${evaluate(deferred, at, site).code};`);
      return;
    }
    if (isPassed && code.isWriting) return code.line(STOP);
    code.when(`if (${!isPassed} && !(${key} in ${object}))`, () => {
      if (isPassed) return;
      // It takes its place among the keys before those that it uses.
      code.line(`${object}[${key}] = undefined;`);
      if (!field.node.computed) code.spend(DEFERRED_READ_STEPS);
      code.insist(() => code.line(`${object}[${key}] = ${evaluate(deferred, at, site).code};`));
    });
    code.line(`${result} = ${value} = ${object}[${key}]; ${isKnown} = true;`);
  });
  return { code: result };
}

/** The turn of a deferred field in its struct. One that is next to no work is cheaper to do now than to put off. */
export function passDeferred(field: Field, site: Site): void {
  const { code, frame } = site;
  const deferred = frame!.deferred.get(field.name)!;
  const [object, key] = [frame!.watch(), quote(field.name)];
  if (code.isWriting && !field.node.computed) code.line(STOP);
  code.when(`if (!(${key} in ${object}))`, () => {
    // A draft only needs what an expression may look at.
    if (!code.isWriting || field.use.observed || field.use.linked || field.use.member) {
      const eager = () =>
        code.line(
          `${deferred.value} = ${evaluate(deferred, site, { ...site, isEager: true }).code}; ${deferred.isKnown} = true;`,
        );
      const attempt = () => code.aside(code.pos, code.spare, () => code.attempt((head) => code.when(head, eager)));
      if (mayBeComputed(field.node)) code.tentatively(attempt, () => {});
      if (code.isWriting && field.use.member) code.assume(deferred.isKnown);
    }
    const store = `${object}[${key}] = ${deferred.value};`;
    if (code.isWriting) code.line(store);
    else if (code.program.isWriter) code.line(`if (${deferred.isKnown}) ${store} else ${STOP}`);
    else if (isPutOff(site)) code.line(`if (${deferred.isKnown}) ${store} else s.wantScopes();`);
    else {
      const lazily = () => code.call(defer, code.constant(field), scopeAt(site), cursorAt(site));
      keepPlaces(site, expressionsIn(field.node));
      code.line(`if (${deferred.isKnown}) ${store} else ${lazily()};`);
    }
  });
  deferred.isPassed = true;
}

/** Anywhere but directly as a field, it is read at once. */
export const deferred: Emitter<Deferred> = {
  write: ({ inner }, value, site) => write(inner, value, site),
};
