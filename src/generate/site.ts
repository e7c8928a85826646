import type { Struct } from '../kinds/struct.js';
import { setOwn } from '../typeset/descriptor.js';
import type { Node } from '../typeset/node.js';
import type { BitOrder } from '../view/cursor.js';
import { unsupported, type Code } from './code.js';
import { isPresent, quote, type Local } from './local.js';
import type { DeferredField } from './nodes/deferred.js';
import type { Slot } from './slots.js';

/** A place in generated code, with all that is known of its surroundings. Strings are code, but for `key`. */
export interface Site {
  code: Code;
  /** The innermost struct, array or set of arguments in this function. */
  frame?: Frame;
  /** The field in hand, and the struct or part of an `extend` that has it. */
  key?: string;
  part?: Struct;
  /** The window that the fields of that part lie in. */
  fieldWindow?: Window;
  window: Window;
  littleEndian: string;
  bitOrder: BitOrder;
  /** Set where a struct adds its fields to `frame`, as a part of an `extend`. */
  isMerging?: boolean;
  /** Set all through such a part, up to its fields: the names that it may have. */
  partKeys?: readonly string[];
  /** What `_` means. */
  item?: Local;
  /** What `_io.pos` and `_io.eof` mean, where that is not up to the cursor. */
  pos?: string;
  eof?: string;
  /** Set for work that may look at later fields. It is told of each struct that it has to wait for. */
  onLater?(frame: Frame): void;
  /** Set while a deferred field is worked out ahead of its use, which must have no effect but its value. */
  isEager?: boolean;
  /** Set while the arguments of a call are gathered. */
  isPassing?: boolean;
  /** The field that a size is being solved for, and a value to try for it. */
  solving?: [slot: Slot, trial?: Local];
  /** Set while a written field is written over. */
  isPatch?: boolean;
}

export interface Window {
  start: string;
  /** On write, where it is expected to end, or -1. */
  end: string;
  /** A `View` of it for the interpreter, made on first need. */
  view(): string;
  /** The window around it in this function, and where the cursor of that one waits. */
  outer?: Window;
  outerPos?: string;
  /** Whether its cursor is known to have come from its start, and not by a jump. */
  isReadInOrder?: boolean;
  /** Set in a peek, where bytes that are passed over are left to the fields that follow. */
  isPeeked?: boolean;
}

/** Where a field lies, in bits. The variables are undefined until it has been passed. */
export interface Span {
  from: string;
  to: string;
  start: string;
  isPresent: boolean;
  /** Set on write if it may be pointed data, whose bytes are not kept there. */
  isElsewhere?: boolean;
  /** The fields in it that could still be filled in. */
  slots: Slot[];
}

/** A struct, an array or a set of arguments, whose names generated code keeps in variables. */
export class Frame {
  readonly fields = new Map<string, Local>();
  readonly spans = new Map<string, Span>();
  /** Its value: the object or the array. */
  readonly value: ReturnType<Code['optional']>;
  /** For an array: the index in hand, and how many items it has if that is not known in advance. */
  index?: string;
  count?: string;
  /** On write: the caller's value for a struct. */
  given?: string;
  /** The fields that may be still to come. */
  coming: ReadonlySet<string> = new Set();
  readonly deferred = new Map<string, DeferredField>();
  /** On write: the fields that may be given another value, and those from inner structs that this one has to see filled in. */
  readonly slots = new Map<string, Slot>();
  readonly unfilled: Slot[] = [];
  /** Work for when all its fields are done. */
  readonly tasks: (() => void)[] = [];
  /** Whether its value has to grow as it is read, since something looks at it before it is complete. */
  isWatched = false;
  isClosed = false;
  /** Whether it may be the `_root`, and whether its value gets notes beside its fields. */
  isRoot = false;
  hasNotes = false;
  /** On write: whether the caller may leave a field out, which a slip in its name would pass for. */
  mayLackFields = false;
  /** The interpreter's `Scope` for it, made on first need. */
  readonly scope: ReturnType<Code['optional']>;
  readonly #declarations: string[] = [];
  readonly #variables = new Map<string, string>();

  constructor(
    readonly kind: 'struct' | 'array' | 'arguments',
    readonly node: Node,
    readonly outer: Site,
  ) {
    const { code } = outer;
    this.value = code.optional({ isPresent: true });
    this.scope = code.optional();
    this.scope.assign(() => 'undefined');
    code.line(() => this.#declarations.join(' '));
  }

  /** The site of what is inside. */
  get inner(): Site {
    const { outer, kind } = this;
    const partKeys = kind === 'arguments' ? outer.partKeys : undefined;
    return { ...outer, frame: this, key: undefined, part: undefined, isMerging: false, partKeys, item: undefined };
  }

  /** A variable that is undefined again each time that the frame begins. */
  variable(): string {
    const name = this.outer.code.variable();
    this.#declarations.push(`var ${name} = undefined;`);
    return name;
  }

  /** The variable of a field that is assigned in more than one place. */
  variableOf(name: string): string {
    if (!this.#variables.has(name)) this.#variables.set(name, this.variable());
    return this.#variables.get(name)!;
  }

  /** Its value as it is so far. */
  watch(): string {
    this.isWatched = true;
    return this.value.code;
  }

  /** Notes that the field `name` lies from the bit `from` to the cursor. If it takes no room, an earlier place stays. */
  measure(name: string, from: string, { code, window }: Site, mayRepeat: boolean, slots: Slot[] = []): void {
    const known = this.spans.get(name);
    const span = {
      from: known?.from ?? this.variable(),
      to: known?.to ?? this.variable(),
      start: known?.start ?? this.variable(),
    };
    const to = code.let(`${code.pos} * 8 - ${code.spareBits}`);
    const update = `${span.from} = Math.min(${from}, ${to}); ${span.to} = ${to}; ${span.start} = ${window.start};`;
    code.line(mayRepeat || known ? `if (${to} > ${from} || ${span.from} === undefined) { ${update} }` : update);
    const measured = {
      ...span,
      isPresent: true,
      isElsewhere: known?.isElsewhere,
      slots: [...(known?.slots ?? []), ...slots],
    };
    this.spans.set(name, measured);
    code.onExit(() => (measured.isPresent = false));
  }

  /** Keeps its object in step with a field, if that object exists by now. */
  store(name: string, value: Local): void {
    const { isClosed } = this;
    const { code } = this.outer;
    code.line(
      () => this.value.isUsed && (this.isWatched || isClosed) && assignment(code, this.value.code, name, value),
    );
  }
}

/** The statement that gives an object a field, unless that is absent. */
export function assignment(code: Code, object: string, name: string, value: Local): string {
  if (value.code === 'undefined') return '';
  const key = quote(name);
  const statement = name in {} ? code.call(setOwn, object, key, value.code) : `${object}[${key}] = ${value.code}`;
  return `${isPresent(value) ? '' : `if (${value.code} !== undefined) `}${statement};`;
}

/** Where the cursor of a window is: it waits while a window inside it is read. */
export function cursorIn(wanted: Window, site: Site): string {
  let pos = site.pos ?? site.code.pos;
  for (let { window } = site; window !== wanted; window = window.outer ?? unsupported()) pos = window.outerPos!;
  return pos;
}

/** The struct that the site is in, if that is in this function. */
export const structAround = (site: Site): Frame | undefined =>
  [...framesAround(site)].find(({ frame }) => frame.kind === 'struct')?.frame;

/** Whether no generated code around it has begun a struct. */
export const isOutermost = (site: Site): boolean => !site.code.needs && !structAround(site);

/** The site itself and each one at which a frame around it began, innermost first. All have a frame. */
export function* framesAround(site: Site): Generator<Site & { frame: Frame }> {
  for (let at = site; at.frame; at = at.frame.outer) yield at as Site & { frame: Frame };
}
