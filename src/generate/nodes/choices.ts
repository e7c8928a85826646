import { narrow } from '../../expression/operators.js';
import type { Branch } from '../../kinds/branch.js';
import { Check } from '../../kinds/check.js';
import type { If } from '../../kinds/if.js';
import type { OneOf } from '../../kinds/one-of.js';
import { Text } from '../../kinds/string.js';
import { Struct } from '../../kinds/struct.js';
import type { Switch } from '../../kinds/switch.js';
import { Viewed } from '../../kinds/view.js';
import { isAbsent, isNote, isRecord } from '../../typeset/descriptor.js';
import type { Node } from '../../typeset/node.js';
import { NOTHING } from '../../typeset/nothing.js';
import { firstOf, readBack } from '../attempts.js';
import { STOP, unsupported } from '../code.js';
import { read, write } from '../emit.js';
import { expression } from '../expressions.js';
import { ABSENT, isPresent, quote, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import { MISFIT } from '../runtime/signals.js';
import type { ReadBack } from '../runtime/writing.js';
import type { Site } from '../site.js';
import { shellOf } from '../survey.js';
import { absorb, isOwnGiven, merged } from './structs.js';

type EmitBranch = (branch: Node) => Local | undefined;

function emitIf(node: If, site: Site, emit: EmitBranch): Local {
  const condition = expression(node.selector, site);
  return site.code.choose((way) => {
    way(`if (${condition.code})`, () => emit(node.then));
    way('else', () => emit(node.otherwise));
  });
}

/** With more labels than this, one lookup beats comparing with each. */
const MOST_COMPARED = 8;

function emitSwitch(node: Switch, site: Site, emit: EmitBranch): Local {
  const { code } = site;
  const key = expression(node.selector, site);
  const cases = [...node.cases].filter(([label]) => !key.range || typeof label === 'number');
  const branches = [...new Set(cases.map(([, branch]) => branch))];
  const narrowed =
    key.range || key.type ? key.code : `typeof ${key.code} === 'bigint' ? ${code.call(narrow, key.code)} : ${key.code}`;
  const isLookedUp = !key.range && cases.length > MOST_COMPARED;
  const table = new Map(cases.map(([label, branch]) => [label, branches.indexOf(branch)]));
  const labelsOf = (branch: Node) =>
    isLookedUp
      ? [branches.indexOf(branch)]
      : cases.flatMap(([label, other]) => (other === branch ? code.literal(label).code : []));
  return code.choose((way) => {
    code.line(`switch (${isLookedUp ? `${code.constant(table)}.get(${narrowed})` : narrowed}) {`);
    for (const branch of branches)
      way(
        labelsOf(branch)
          .map((label) => `case ${label}:`)
          .join(' '),
        () => emit(branch),
        'break;',
      );
    way('default:', () => (node.fallback ? emit(node.fallback) : void code.line(code.fail)));
    code.line('}');
  });
}

/** The caller must not give a field that only another branch has. In an `extend`, a later part may have it too. */
function refuseStrays(node: Branch, branch: Node, value: Local, site: Site): void {
  const { code, frame, isMerging } = site;
  const strays = node.straysOf(branch);
  if (strays.length === 0) return;
  if (strays.some((name) => name in {})) unsupported();
  const isGiven = code.let(
    `${value.code} != null && (${strays.map((name) => `${value.code}[${quote(name)}] != null`).join(' || ')})`,
  );
  if (!isMerging) return code.assume(`!${isGiven}`);
  const isSuspect = frame!.variable();
  code.line(`${isSuspect} = ${isGiven};`);
  frame!.tasks.push(() =>
    code.assume(`!${isSuspect} || !(${strays.map((name) => isOwnGiven(frame!.given!, name, frame!)).join(' || ')})`),
  );
}

/** The interpreter cannot stand in for a part of an `extend`. Giving up in that one branch leaves the others their code. */
function givesUp(branch: Node, { code, isMerging }: Site): boolean {
  const lacksCode = isMerging && shellOf(branch).some((node) => node instanceof Viewed);
  if (lacksCode) code.line(STOP);
  return !!lacksCode;
}

function branching<N extends Branch>(emit: (node: N, site: Site, emit: EmitBranch) => Local): Emitter<N> {
  return {
    isPlain: true,
    read: (node, site) =>
      merged(
        emit(node, site, (branch) => (givesUp(branch, site) ? undefined : absorb(read(branch, site), site))),
        site,
      ),
    write: (node, value, site) =>
      merged(
        emit(node, site, (branch) => {
          // A value for a missing branch may yet turn the condition round.
          if (branch === NOTHING) return (site.code.assume(`${value.code} == null`), ABSENT);
          if (givesUp(branch, site)) return undefined;
          refuseStrays(node, branch, value, site);
          return absorb(write(branch, value, site), site);
        }),
        site,
      ),
  };
}

export const ifBranch = branching(emitIf);
export const switchBranch = branching(emitSwitch);

const isMisfit: ReadBack['holds'] = (found) => found === MISFIT;

/** Whether an alternative has taken the whole value. */
function takesAll(draft: unknown, value: unknown): boolean {
  if (draft === undefined) return isAbsent(value);
  if (!isRecord(draft) || !isRecord(value)) return true;
  for (const name in value)
    if (
      draft[name] === undefined &&
      !Object.hasOwn(draft, name) &&
      Object.hasOwn(value, name) &&
      !isNote(name) &&
      !isAbsent(value[name])
    )
      return false;
  return true;
}

function requireAllTaken(node: OneOf, draft: Local, value: Local, site: Site): void {
  const { code, frame, isMerging } = site;
  if (!isMerging) return void (draft.range || draft.type || code.require(code.call(takesAll, draft.code, value.code)));
  if (!isPresent(draft)) code.require(`${draft.code} !== undefined || ${value.code} == null`);
  for (const name of node.keys!) {
    const field = draft.fields ? (draft.fields.get(name) ?? ABSENT) : { code: `${draft.code}?.[${quote(name)}]` };
    if (!isPresent(field))
      code.require(
        `${value.code} == null || ${field.code} !== undefined || !(${isOwnGiven(value.code, name, frame!)})`,
      );
  }
}

/** Whether it is a struct with text in it that nothing can fill in. Knowing that spares an attempt with slots in it. */
const needsValue = (node: Node, { code }: Site): boolean =>
  node instanceof Struct &&
  node.fields.some(({ name, node: field }) => {
    const { linked, member, tabled } = code.program.names.use(name);
    return (field instanceof Check ? field.inner : field) instanceof Text && !linked && !member && !tabled;
  });

export const oneOf: Emitter<OneOf> = {
  read(node, site) {
    const inner = { ...site, isMerging: false };
    return merged(
      firstOf(
        site,
        node.children.map((option) => () => absorb(read(option, inner), site)),
      ),
      site,
    );
  },

  write(node, value, site) {
    const inner = { ...site, isMerging: false };
    const options = node.children.map((option, index) => () => {
      if (needsValue(option, site)) site.code.require(`${value.code} != null`);
      for (const earlier of node.children.slice(0, index)) readBack(inner, earlier, isMisfit);
      const draft = write(option, value, inner);
      requireAllTaken(node, draft, value, site);
      return absorb(draft, site);
    });
    return merged(firstOf(site, options), site);
  },
};
