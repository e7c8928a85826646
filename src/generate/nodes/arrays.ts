import type { ArrayToEnd, CountedArray, PrefixCounted } from '../../kinds/array.js';
import type { Many } from '../../kinds/many.js';
import { MOST_IDLE_ITEMS, MOST_ITEMS, type Repeat } from '../../kinds/repeat.js';
import { Struct } from '../../kinds/struct.js';
import type { Node } from '../../typeset/node.js';
import type { Until, While } from '../../kinds/until.js';
import { byteSize } from '../../typeset/size.js';
import { isList } from '../../view/typed-arrays.js';
import { firstOf, parses, readBack } from '../attempts.js';
import { STOP, unsupported } from '../code.js';
import { read, write } from '../emit.js';
import { count, expression } from '../expressions.js';
import { endHere, openLink, requireOnWrite } from '../links.js';
import { ABSENT, type Local } from '../local.js';
import type { Emitter } from '../program.js';
import { MISFIT } from '../runtime/signals.js';
import type { ReadBack } from '../runtime/writing.js';
import { Frame, type Site } from '../site.js';
import { isPlain } from '../slots.js';
import { requireNoCargo } from './unread.js';
import { atEnd, readPrefix, writePrefix } from './windows.js';

/** Longer arrays of items that may yet be missing start empty; so do huge ones, which engines would make dictionaries. */
const MOST_PREALLOCATED = { unchecked: 2048, checked: 2 ** 24 };

const WITHIN_LIMITS = 's.items <= s.budget.itemsLeft && s.work <= s.budget.workLeft';

/** Begins an array. If its length is given, it is made that long, unless something looks at it while it grows. */
function open(
  node: Repeat,
  outer: Site,
  length?: string,
  most = MOST_PREALLOCATED.checked,
): [frame: Frame, site: Site] {
  const { code } = outer;
  if (outer.isMerging || (node.computed && code.isWriting)) unsupported();
  const frame = new Frame('array', node, outer);
  frame.value.type = 'array';
  frame.value.assign(() => (length && !frame.isWatched ? `${length} < ${most} ? new Array(${length}) : []` : '[]'));
  frame.index = code.let('0');
  return [frame, { ...frame.inner, pos: undefined, eof: undefined }];
}

function add({ value, index }: Frame, item: Local, { code }: Site): void {
  code.line(() => value.isUsed && `${value.code}[${index}] = ${item.code};`);
}

/** Whole bytes that each item takes, if that is known and more than none. */
const strideOf = ({ item }: Repeat): number | undefined =>
  (item.size && item.size.lead % 8 === 0 && (item.size.tail ?? 0) % 8 === 0 && byteSize(item.size)) || undefined;

/** Whether it surely takes a bit or more. */
const takesRoom = (node: Node): boolean =>
  node.size
    ? node.size.lead + (node.size.tail ?? 0) > 0
    : node instanceof Struct && node.fields.some((field) => !field.isDeferred && takesRoom(field.node));

function countItem({ code }: Site): void {
  code.line('s.items++; s.work++;');
  code.assume(WITHIN_LIMITS);
}

function readCounted(node: Repeat, { code: length }: Local, outer: Site): Local {
  const { code, window } = outer;
  if (code.isWriting) unsupported();
  const stride = code.spare === 0 ? strideOf(node) : undefined;
  code.assume(`${length} < ${MOST_ITEMS} || ${!!stride}`);
  // More items than bytes are no reason to allocate.
  if (stride) {
    code.line(`if (${length} * ${stride} > ${window.end} - ${code.pos}) { s.meet(${window.end}); ${code.fail} }`);
    code.line(`s.items += ${length}; s.work += ${length};`);
    code.assume(`${WITHIN_LIMITS} && ${length} < ${MOST_ITEMS}`);
  }
  const [frame, site] = open(node, outer, length, MOST_PREALLOCATED[stride ? 'checked' : 'unchecked']);
  code.loop(node, `for (; ${frame.index} < ${length}; ${frame.index}++)`, () => {
    if (!stride) countItem(site);
    add(frame, read(node.item, site), site);
  });
  return frame.value;
}

const [FIRST_GUESS, SECOND_GUESS] = [48, 2048];
const MOST_GROWTH = 64;

/** Growing a long array bit by bit takes longer than filling it, so its first items are used to guess its length. */
function makeRoom(items: unknown[], count: number, growth: number): void {
  items.length = Math.max(Math.ceil(count * Math.min(growth * 1.1, MOST_GROWTH)), items.length);
}

/** Reads items until `step`, which reads at most one, takes a way out. */
function readWhile(
  node: Repeat,
  outer: Site,
  step: (site: Site, frame: Frame, exit: (condition: string) => void) => void,
): Local {
  const { code } = outer;
  const [frame, site] = open(node, outer);
  const idle = !takesRoom(node.item) && code.let('0');
  const { value, index } = frame;
  const [start, count] = [code.let(code.pos), (frame.count = code.let('0'))];
  const ifUnseen = (line: () => string) => code.line(() => value.isUsed && !frame.isWatched && line());
  code.loop(node, `for (; ; ${frame.index}++)`, (exit) => {
    const before = idle && code.let(`pos * 8 - ${code.spareBits}`);
    const share = `(${outer.window.end} - ${start}) / (pos - ${start})`;
    ifUnseen(
      () =>
        `if (${index} === ${FIRST_GUESS} || ${index} === ${SECOND_GUESS}) ${code.call(makeRoom, value.code, index!, share)};`,
    );
    step(site, frame, exit);
    if (idle) code.line(`${idle} = ${code.pos} * 8 - ${code.spareBits} === ${before} ? ${idle} + 1 : 0;`);
    code.assume(`${frame.index} < ${MOST_ITEMS - 1}${idle ? ` && ${idle} <= ${MOST_IDLE_ITEMS}` : ''}`);
  });
  ifUnseen(() => `if (${index} >= ${FIRST_GUESS}) ${value.code}.length = ${count};`);
  return frame.value;
}

function readItem({ item }: Repeat, site: Site): Local {
  countItem(site);
  const value = read(item, site);
  add(site.frame!, value, site);
  site.code.line(`${site.frame!.count}++;`);
  return value;
}

/** Whether writing it takes no more room on the way than it does in the end. */
const isFlat = (node: Node, site: Site): boolean =>
  node instanceof Struct ? node.children.every((child) => isFlat(child, site)) : isPlain(node, site);

/** The length of the caller's list. One that is left out may be a table, which the interpreter fills in. */
function lengthOf({ code: list }: Local, { code, key }: Site): string {
  const mayBeTable = key === undefined ? !code.needs && 's.isNested' : code.program.names.use(key).tabled;
  code.line(`if (${list} == null && ${mayBeTable}) ${STOP}`);
  code.require(`Array.isArray(${list}) || ${list} != null && ${code.call(isList, list)}`);
  requireNoCargo(list, code);
  return code.let(`${list}.length`);
}

/** Writes all items. `each` wraps the writing of one. The site is that after the last. */
function writeItems(
  node: Repeat,
  list: Local,
  length: string,
  outer: Site,
  each?: (site: Site, writeItem: () => Local) => void,
): [draft: Local, site: Site] {
  const { code } = outer;
  const [frame, site] = open(node, outer, length);
  const stride = code.spare === 0 && isFlat(node.item, site) ? strideOf(node) : undefined;
  function writeItem(): Local {
    const draft = write(node.item, code.local(`${list.code}[${frame.index}]`), site);
    add(frame, draft, site);
    return draft;
  }
  code.reserve(stride ? `${length} * ${stride}` : undefined, 'room', () =>
    code.loop(node, `for (; ${frame.index} < ${length}; ${frame.index}++)`, () =>
      each ? each(site, writeItem) : void writeItem(),
    ),
  );
  return [frame.value, site];
}

/** An item that takes no room may not be read back, which the interpreter finds out. */
function writeTakingRoom({ code }: Site, writeItem: () => Local): void {
  const before = code.let(`${code.pos} * 8 - ${code.spareBits}`);
  writeItem();
  code.assume(`${code.pos} * 8 - ${code.spareBits} > ${before}`);
}

export const countedArray: Emitter<CountedArray> = {
  read: (node, site) => readCounted(node, count(node.count, site), site),
  write(node, list, site) {
    const link = openLink(node.count, site);
    const length = lengthOf(list, site);
    link.fill(length);
    return writeItems(node, list, length, site)[0];
  },
};

export const prefixCounted: Emitter<PrefixCounted> = {
  read: (node, site) => readCounted(node, readPrefix(node.prefix, site), site),
  write(node, list, site) {
    const length = lengthOf(list, site);
    writePrefix(node.prefix, length, site);
    return writeItems(node, list, length, site)[0];
  },
};

export const arrayToEnd: Emitter<ArrayToEnd> = {
  read(node, outer) {
    const { code, window } = outer;
    const stride = code.spare === 0 && !code.isWriting && strideOf(node);
    // A last item that is cut short is counted too, so that it fails.
    if (stride)
      return readCounted(
        node,
        code.local(`s.meet(${window.end}) && Math.ceil((${window.end} - ${code.pos}) / ${stride})`),
        outer,
      );
    return readWhile(node, outer, (site, _, exit) => {
      exit(atEnd(node.item.packed, site));
      readItem(node, site);
    });
  },

  write(node, list, site) {
    const [draft] = writeItems(node, list, lengthOf(list, site), site, strideOf(node) ? undefined : writeTakingRoom);
    if (node.packed) site.code.assume(`${site.code.spareBits} === 0`);
    endHere(site);
    return draft;
  },
};

export const until: Emitter<Until> = {
  read: (node, outer) =>
    readWhile(node, outer, (site, _, exit) => exit(expression(node.isLast, site, readItem(node, site)).code)),

  write(node, list, outer) {
    const length = lengthOf(list, outer);
    outer.code.require(`${length} > 0`);
    const each = (site: Site, writeItem: () => Local) =>
      requireOnWrite(node.isLast, `(${site.frame!.index} === ${length} - 1)`, site, writeItem());
    return writeItems(node, list, length, outer, each)[0];
  },
};

/** The item before, which is what `_` means in the condition of a `while`. */
function previousIn({ frame, code }: Site): Local {
  const { index, value } = frame!;
  return code.lazy(() => `${index} > 0 ? ${value.code}[${index} - 1] : undefined`);
}

export const whileArray: Emitter<While> = {
  read: (node, outer) =>
    readWhile(node, outer, (site, _, exit) => {
      exit(`!${expression(node.goesOn, site, previousIn(site)).code}`);
      readItem(node, site);
    }),

  write(node, list, outer) {
    const [draft, after] = writeItems(node, list, lengthOf(list, outer), outer, (site, writeItem) => {
      requireOnWrite(node.goesOn, 'true', site, previousIn(site));
      writeItem();
    });
    requireOnWrite(node.goesOn, 'false', after, previousIn(after));
    return draft;
  },
};

const isDue: ReadBack['holds'] = (found, isEof) => !isEof && found !== MISFIT;
const isNotDue: ReadBack['holds'] = (found, isEof) => isEof || found === MISFIT;

export const many: Emitter<Many> = {
  read: (node, outer) =>
    readWhile(node, outer, (site, _, exit) => {
      const { code } = site;
      exit(atEnd(true, site));
      if (!node.start)
        return exit(firstOf(site, [() => (readItem(node, site), ABSENT), () => code.literal(true)]).code);
      exit(`!${parses(node.start, site).code}`);
      readItem(node, site);
    }),

  write(node, list, outer) {
    const [draft, after] = writeItems(node, list, lengthOf(list, outer), outer, (site, writeItem) => {
      if (node.start) readBack(site, node.start, isDue);
      writeTakingRoom(site, writeItem);
    });
    readBack(after, node.start ?? node.item, isNotDue);
    return draft;
  },
};
