import { STOP, unsupported } from './code.js';
import { ABSENT, COUNT, isPresent, quote, type Local } from './local.js';
import { useDeferred } from './nodes/deferred.js';
import type { Aspect } from './runtime/surroundings.js';
import { framesAround, isOutermost, type Frame, type Site, type Span } from './site.js';
import { rely, relyOn } from './slots.js';

// Ties each name to the variable that holds it. What a function does not hold itself, its caller passes in; and what no
// generated function holds is looked for in the interpreter's scopes when the code runs.

/** A value that may be the signal `LATER`. */
interface Found extends Local {
  mayBeLater?: boolean;
  /** Set for an argument, which hides outer names even if it is absent. */
  isFinal?: boolean;
}

const FOUND_LATER: Found = { code: 'LATER', mayBeLater: true, isPresent: true };

function orElse(first: Found | undefined, second: () => Found): Found {
  if (first && (first.isFinal || isPresent(first))) return first;
  const other = second();
  if (!first || first === ABSENT) return other;
  if (other === ABSENT) return first;
  const [tested, value] = /^\w+$/.test(first.code) ? [first.code, first.code] : [`(found = ${first.code})`, 'found'];
  const code = `(${tested} !== undefined ? ${value} : ${other.code})`;
  return { code, mayBeLater: first.mayBeLater || other.mayBeLater };
}

/** A value that came from a lookup, once it is known to be there. */
function ready(site: Site, found: Found): Local {
  if (!found.mayBeLater) return found;
  const { code, isEager } = site;
  const value = code.local(found.code);
  code.line(`if (${value.code} === LATER) ${isEager ? code.fail : STOP}`);
  return value;
}

const looksAhead = ({ onLater, isEager }: Site): boolean => !!(onLater || isEager);

/** Something from outside the function. `find` is how a caller finds it, and `ask` how the interpreter does. */
function outside(site: Site, key: unknown[], find: (caller: Site) => Found, ask: string, mayBeInside = true): Found {
  const { program, needs } = site.code;
  const { isEager } = site;
  const onLater = site.onLater && (() => {});
  if (!needs || !mayBeInside) {
    const kept = `(s.around.answers[${program.question(ask)}] ??= [s.around.${ask}])[0]`;
    // Spelt out at each use, it would make functions too large for engines to optimise.
    const answer = `${program.hoist(`(s) => ${program.knewBy('adds to its scope') ? `s.around.${ask}` : kept}`)}(s)`;
    return { code: `(s.isNested ? ${answer} : undefined)`, mayBeLater: true };
  }
  // A caller cannot wait on behalf of the function that it calls.
  const supply = (caller: Site) => find({ ...caller, onLater, isEager, isPassing: true }).code;
  return { code: program.need(JSON.stringify([...key, !!onLater, isEager]), supply), mayBeLater: true };
}

function aspectOf(aspect: Aspect, span: Span): Local {
  const { from, to, start, isPresent } = span;
  if (aspect === 'from' || aspect === 'to') return { code: aspect === 'from' ? from : to, isPresent };
  const first = `Math.floor(${from} / 8)`;
  const code = aspect === 'size' ? `(Math.ceil(${to} / 8) - ${first})` : `(${first} - ${start})`;
  return isPresent ? { code, range: [0, 2 ** 33] } : { code: `(${from} === undefined ? undefined : ${code})` };
}

/** What one frame has of a name. */
function held(site: Site, at: Site & { frame: Frame }, aspect: Aspect, name: string): Found | undefined {
  const { frame } = at;
  if (frame.deferred.has(name)) {
    if (aspect !== 'value') unsupported();
    return site.isPassing ? FOUND_LATER : { ...useDeferred(name, at, site), isFinal: true };
  }
  const [field, span] = [frame.fields.get(name), frame.spans.get(name)];
  if (frame.kind === 'arguments' && field) {
    return { ...(aspect === 'value' ? rely(field, site) : ABSENT), isFinal: true };
  }
  if (span && (aspect === 'from' || aspect === 'to')) {
    if (span.isElsewhere) return FOUND_LATER;
    relyOn(span.slots, site.code);
  }
  const found = aspect === 'value' ? field && rely(field, site) : span && aspectOf(aspect, span);
  if (!looksAhead(site) || !frame.coming.has(name)) return found;
  return orElse(found, () => (site.onLater?.(frame), FOUND_LATER));
}

function find(site: Site, aspect: Aspect, name: string, from = site): Found {
  const { frame } = from;
  const { program, needs } = site.code;
  if (frame) return orElse(held(site, { ...from, frame }, aspect, name), () => find(site, aspect, name, frame.outer));
  const ask = `field(${quote(aspect)}, ${quote(name)}, ${looksAhead(site)})`;
  const mayBeInside = !!needs && program.survey.mayProvide(program.current!.node, name);
  if (mayBeInside) requireSettled(site, name);
  return outside(site, [aspect, name], (caller) => find(caller, aspect, name), ask, mayBeInside);
}

/** A caller does not work out a deferred field that may never be used, so the interpreter has to. */
function requireSettled({ code: { program }, isEager, isPassing }: Site, name: string): void {
  if (program.survey.deferredNames.has(name) && !program.isWriter && !isEager && !isPassing) unsupported();
}

/** The items so far of the array that is the field `name`: of `holder`, if that is given. */
function itemsSoFar(site: Site, name: string, holder?: Frame): Found {
  const { survey, current } = site.code.program;
  let items: Frame | undefined;
  for (const { frame, key } of framesAround(site)) {
    if (frame.kind === 'array') items = frame;
    if (frame.kind !== 'struct') continue;
    if (items && key === name && (holder ?? frame) === frame) return { code: items.watch(), type: 'array' };
    items = undefined;
  }
  if (holder) return ABSENT;
  const mayBeInside = survey.arrayNames.has(name) && !!current && survey.mayProvide(current.node, name);
  const outer = outside(
    site,
    ['items', name],
    (caller) => itemsSoFar(caller, name),
    `items(${quote(name)})`,
    mayBeInside,
  );
  // The field that holds an outermost array is not this function's to know.
  return items ? { code: `(${isFieldHere(site, name)} ? ${items.watch()} : ${outer.code})`, mayBeLater: true } : outer;
}

function isFieldHere({ code }: Site, name: string): string {
  if (code.needs) unsupported();
  return `s.isNested && s.around.key === ${quote(name)}`;
}

/** The innermost field or parameter of that name. */
export function fieldNamed(site: Site, name: string): Local {
  const value = ready(
    site,
    orElse(find(site, 'value', name), () => itemsSoFar(site, name)),
  );
  // The interpreter reports a name that nothing declares.
  if (!site.code.program.names.isDeclared(name)) site.code.assume(`${value.code} !== undefined`);
  return value;
}

/** The size, offset or bounds of the innermost field of that name. */
export function placeOf(site: Site, aspect: Exclude<Aspect, 'value'>, name: string): Local {
  if (site.code.program.knows('is placed by the interpreter', name)) unsupported();
  return ready(site, find(site, aspect, name));
}

/** A field of the struct that is `level` structs out; or with no name, the caller's value for that struct. */
function ofStruct(site: Site, level: number, name: string | undefined, isParent: boolean): Found {
  for (const at of framesAround(site)) {
    if (at.frame.kind !== 'struct') continue;
    if (level === 0 && name === undefined) return { code: at.frame.given ?? 'undefined' };
    if (level-- === 0) return orElse(held(site, at, 'value', name!), () => itemsSoFar(site, name!, at.frame));
    isParent = true;
  }
  if (site.code.needs && name !== undefined) requireSettled(site, name);
  const ask = `relative(${level}, ${isParent}, ${name === undefined ? name : quote(name)}, ${looksAhead(site)})`;
  return outside(site, [level, isParent, name], (caller) => ofStruct(caller, level, name, isParent), ask);
}

export const fieldOfStruct = (site: Site, level: number, name?: string): Local =>
  ready(site, ofStruct(site, level, name, false));

/** `_root.name`; or with no name, `_root._given`. */
export function fieldOfRoot(site: Site, name?: string): Local {
  const { code } = site;
  const { survey, names } = code.program;
  if (name !== undefined && (survey.deferredNames.has(name) || name in {})) unsupported();
  if (isOutermost(site)) code.assume('s.isNested');
  code.program.learn(name === undefined ? 'uses the given root' : 'uses the root');
  if (name === undefined) return code.local('s.givenRoot');
  const value = code.local(`s.root[${quote(name)}]`);
  if (code.isWriting && site.onLater) {
    // A later field of the root is taken to be as it was given, and the end of the root checks that.
    code.program.learn('uses the given root');
    code.program.learn('predicts the root');
    code.line(`if (${value.code} === undefined && !s.isNested) ${value.code} = s.predict(${quote(name)});`);
  }
  const isUnsure = looksAhead(site) || survey.arrayNames.has(name) ? 'true' : 's.isNested';
  code.line(`if (${value.code} === undefined && ${isUnsure}) ${site.isEager ? code.fail : STOP}`);
  if (code.isWriting && (names.use(name).linked || names.hasLinkedMembers))
    code.line('if (s.isNested) s.around.rely();');
  return value;
}

function ofArray(site: Site, what: 'index' | 'previous'): Found {
  const array = [...framesAround(site)].find(({ frame }) => frame.kind === 'array')?.frame;
  if (!array) return outside(site, [what], (caller) => ofArray(caller, what), what);
  const { index, value } = array;
  return what === 'index'
    ? { code: index!, range: COUNT }
    : { code: `(${index} > 0 ? ${value.code}[${index} - 1] : undefined)` };
}

export const fromArray = (site: Site, what: 'index' | 'previous'): Local => ready(site, ofArray(site, what));
