import { ArrayToEnd, CountedArray, PrefixCounted } from '../kinds/array.js';
import { Bits } from '../kinds/bits.js';
import { Blob } from '../kinds/blob.js';
import { If } from '../kinds/if.js';
import { Magic } from '../kinds/magic.js';
import { Mapped } from '../kinds/mapped.js';
import { NumberNode } from '../kinds/number.js';
import { Ordered } from '../kinds/order.js';
import { Prefixed } from '../kinds/prefixed.js';
import { Sized } from '../kinds/sized.js';
import { Text } from '../kinds/string.js';
import { Struct, type Field } from '../kinds/struct.js';
import { Switch } from '../kinds/switch.js';
import { Value } from '../kinds/value.js';
import { Base128 } from '../kinds/varint.js';
import { isRecord } from '../typeset/descriptor.js';
import type { Expression } from '../typeset/expression.js';
import type { Names } from '../typeset/names.js';
import type { Node } from '../typeset/node.js';
import { NOTHING } from '../typeset/nothing.js';
import { byteSize } from '../typeset/size.js';
import { fitNumber, setNumber } from '../view/numbers.js';
import { encodeText } from '../view/strings.js';
import { quote, unsupported, type Code, type Context, type Local } from './code.js';
import { count, expression } from './expressions.js';
import { ABSENT, accessorOf, branches, object, withFrame, withOrder } from './shapes.js';
import { Words } from './words.js';

/** A written number that a size may still be filled into. */
interface Fillable extends Local {
  /** Emits the code that stores another value. */
  patch(value: string): void;
  /** The variable that says whether a size relies on the value. */
  isClaimed: string;
}

const isFillable = (local: Local | undefined): local is Fillable => local !== undefined && 'patch' in local;

/** Emits the code that writes a node. It sets every byte, since it writes on a buffer that is used again. */
export class Writer {
  /** Set once something is written that reads to the end of the window. Nothing may follow that. */
  hasEnded = false;
  /** Set if there is a `prefixed` that its content may not fill, so that old data may have more in it. */
  mayHaveSlack = false;
  readonly #words: Words;

  constructor(
    readonly code: Code,
    readonly names: Names,
    /** Whether anyone will look at the draft. If not, none is built. */
    readonly needsDraft: boolean,
  ) {
    this.#words = new Words(code);
  }

  emit(node: Node, value: string, context: Context): Local {
    const { code } = this;
    if (node instanceof Value)
      return { code: code.let(expression(code, node.formula, context).code), mayBeAbsent: true };
    if (node.computed || this.hasEnded) unsupported();
    if (node instanceof Bits) return this.#bits(node, value, context);
    if (node instanceof Struct) return this.#struct(node, value, context);
    if (node instanceof Ordered) return this.emit(node.inner, value, withOrder(code, node, context));
    if (node instanceof Mapped) {
      code.require(`${value} !== undefined`);
      const raw = this.emit(node.inner, code.let(code.call(node.mapping.encode, value)), context);
      return { code: code.call(node.mapping.decode, raw.code), mayBeAbsent: raw.mayBeAbsent };
    }
    // The unused bits of a byte have to keep what lies under them.
    if (code.spareBits > 0) unsupported();
    if (node instanceof NumberNode) return this.#number(node, value, code.take(node.format.size, 'end'), context);
    if (node instanceof Base128 && !node.isBigEndian) return this.#varint(value);
    if (node instanceof Text) return this.#text(node, value, context);
    if (node instanceof Blob) {
      code.require(`${value} instanceof Uint8Array`);
      code.line(`bytes.set(${value}, ${code.takeVarying(`${value}.length`, 'end')});`);
      this.#extent(node.length, `${value}.length`, context);
      return { code: value };
    }
    if (node instanceof CountedArray || node instanceof PrefixCounted || node instanceof ArrayToEnd) {
      return this.#array(node, value, context);
    }
    if (node instanceof If || node instanceof Switch) return this.#branches(node, value, context);
    if (node instanceof Sized || node instanceof Prefixed) return this.#window(node, value, context);
    if (node instanceof Magic)
      for (const byte of node.bytes) this.#words.store(`${byte}`, 8, false, { ...context, bitOrder: 'msb' });
    else code.require(node === NOTHING ? `${value} === undefined` : unsupported());
    return ABSENT;
  }

  #struct(node: Struct, value: string, outer: Context): Local {
    const { code } = this;
    if (node.proto || this.names.keepsScopes) unsupported();
    // Engines know the constructor from the shape, which they check anyway.
    code.require(`${value}.constructor === Object || ${code.call(isRecord, value)}`);
    const fields = new Map<string, Local>();
    const context = withFrame(outer, fields, true);
    const entries = node.fields.map((field): [Field, Local] => {
      const { name, use, isDeferred, isInherited } = field;
      const isFilledFromOutside = this.needsDraft && use.linked && use.member;
      if (isDeferred || isInherited || isFilledFromOutside || use.tabled || fields.has(name)) unsupported();
      const given = field.node.computed ? 'undefined' : code.let(`${value}[${quote(name)}]`);
      const draft =
        use.linked && !use.observed
          ? this.#fillable(field.node, given, context)
          : this.emit(field.node, given, context);
      fields.set(name, draft);
      return [field, draft];
    });
    for (const draft of fields.values()) if (isFillable(draft)) code.require(`${draft.code} !== undefined`);
    return { code: this.needsDraft ? object(code, entries) : this.#unseen(value), fields };
  }

  /** Without a draft, the caller's value stands in for it, unless an expression might look inside. */
  #unseen(value: string): string {
    return this.names.hasMembers ? unsupported() : value;
  }

  #fillable(node: Node, given: string, context: Context): Local | Fillable {
    const { code } = this;
    if (!(node instanceof NumberNode) || !(node.integerBits! <= 32) || code.spareBits > 0 || this.hasEnded) {
      return this.emit(node, given, context);
    }
    const at = code.let(code.take(node.format.size, 'end'));
    const patch = (value: string) => void this.#number(node, value, at, context);
    code.line(`if (${given} !== undefined) {`);
    patch(given);
    code.line('}');
    return { code: given, patch, isClaimed: code.let('false') };
  }

  /** Makes `extent` say `actual`. A stale one is only replaced if `mayReplace`; else the interpreter may pad to it. */
  #extent(extent: Expression | undefined, actual: string, context: Context, mayReplace = true): void {
    const { code } = this;
    if (!extent) return void (this.hasEnded = true);
    if (extent.syntax?.kind !== 'name' && extent.fixed === undefined) {
      // It only checks, so the fields that it names may not change afterwards.
      for (const name of extent.freeNames) {
        for (const { fields } of context.frames) {
          const local = fields.get(name);
          if (isFillable(local)) code.line(`${local.isClaimed} = true;`);
        }
      }
    }
    const field = expression(code, extent, context);
    if (!isFillable(field)) return code.require(`${count(code, extent, context)} === ${actual}`);
    code.line(`if (${field.code} !== ${actual}) {`);
    code.require(`!${field.isClaimed}${mayReplace ? '' : ` && ${field.code} === undefined`}`);
    code.line(`${field.code} = ${actual};`);
    field.patch(field.code);
    code.line(`} ${field.isClaimed} = true;`);
  }

  #number({ format, littleEndian }: NumberNode, value: string, at: string, context: Context): Local {
    const { code } = this;
    const little = littleEndian ?? context.littleEndian;
    const accessor = accessorOf(format);
    const fit = code.call(fitNumber, code.constant(format), value);
    let fitted = value;
    if (format.name === 'float64') code.require(`typeof ${value} === 'number'`);
    else if (format.name === 'float32') {
      const isOrdinary = `typeof ${value} === 'number' && Math.abs(${value}) > 1e-37 && Math.abs(${value}) < 3e38`;
      fitted = code.let(`${isOrdinary} ? Math.fround(${value}) : ${fit}`);
    } else if (format.kind === 'float' || format.size === 8) fitted = code.let(fit);
    else this.#requireInteger(value, format.size * 8, format.kind === 'int');
    if (accessor) code.line(`data.set${accessor}(${at}, ${fitted}, ${little});`);
    else code.line(`${code.call(setNumber, code.constant(format), 'bytes', at, fitted, little)};`);
    return { code: fitted, isCount: format.kind === 'uint' && format.size < 8 };
  }

  #requireInteger(value: string, bits: number, signed: boolean): void {
    const fitsSigned = `(${value} << ${32 - bits} >> ${32 - bits}) === ${value}`;
    const fitsUnsigned =
      bits < 32 ? `(${value} | 0) === ${value} && ${value} >>> 0 < ${2 ** bits}` : `(${value} >>> 0) === ${value}`;
    this.code.require(`typeof ${value} === 'number' && ${signed ? fitsSigned : fitsUnsigned}`);
  }

  #bits({ bits, signed }: Bits, value: string, context: Context): Local {
    if (bits > 32) unsupported();
    this.#requireInteger(value, bits, signed);
    this.#words.store(value, bits, signed, context);
    return { code: value, isCount: !signed };
  }

  #varint(value: string): Local {
    const { code } = this;
    this.#requireInteger(value, 32, false);
    const rest = code.let(value);
    code.block(`for (; ${rest} > 127; ${rest} >>>= 7)`, () =>
      code.line(`bytes[${code.take(1, 'end')}] = ${rest} | 128;`),
    );
    code.line(`bytes[${code.take(1, 'end')}] = ${rest};`);
    return { code: value, isCount: true };
  }

  #text({ length, encoding, endsAtNul }: Text, value: string, context: Context): Local {
    const { code } = this;
    if (!encoding.asciiCompatible || (endsAtNul && length?.plan)) unsupported();
    code.require(`typeof ${value} === 'string'`);
    // Short ASCII is copied on the spot. Anything else is found out on the way, and goes through the encoding.
    const at = code.takeVarying(`${value}.length`, 'end');
    const [i, unit] = [code.let('0'), code.let('0')];
    const isAscii = `(${unit} = ${value}.charCodeAt(${i})) < 128 && ${unit} > 0`;
    code.line(
      `if (${value}.length < 64) while (${i} < ${value}.length && ${isAscii}) bytes[${at} + ${i}++] = ${unit};`,
    );
    code.block(`if (${i} < ${value}.length)`, () => {
      const encoded = code.let(code.call(encodeText, value, code.constant(encoding), endsAtNul));
      code.line(`pos = ${at};`);
      code.line(`bytes.set(${encoded}, ${code.takeVarying(`${encoded}.length`, 'end')});`);
    });
    if (length?.fixed !== undefined && endsAtNul) {
      code.require(`pos - ${at} <= ${length.fixed}`);
      code.line(`bytes.fill(0, ${code.takeVarying(`${at} + ${length.fixed} - pos`, 'end')}, pos);`);
    } else if (length || !endsAtNul) this.#extent(length, code.let(`pos - ${at}`), context, !endsAtNul);
    else code.line(`bytes[${code.take(1, 'end')}] = 0; nul = ${code.pos};`);
    return { code: value };
  }

  #array(node: CountedArray | PrefixCounted | ArrayToEnd, value: string, context: Context): Local {
    const { code } = this;
    code.require(`Array.isArray(${value})`);
    const length = code.let(`${value}.length`);
    if (node instanceof PrefixCounted) this.emit(node.prefix.computed ? unsupported() : node.prefix, length, context);
    if (node instanceof CountedArray) this.#extent(node.count, length, context);
    const draft = this.needsDraft ? code.let('[]') : value;
    const index = code.let('0');
    const itemSize = byteSize(node.item.size);
    code.reserve(itemSize ? `${length} * ${itemSize}` : undefined, 'end', () =>
      code.block(`for (; ${index} < ${length}; ${index}++)`, () => {
        const before = code.let('pos');
        const item = this.emit(node.item, code.let(`${value}[${index}]`), { ...context, index });
        if (this.hasEnded) unsupported();
        if (this.needsDraft) code.line(`${draft}.push(${item.code});`);
        if (node instanceof ArrayToEnd) code.require(`${code.pos} > ${before}`);
      }),
    );
    this.hasEnded = node instanceof ArrayToEnd;
    return { code: this.needsDraft ? draft : this.#unseen(value) };
  }

  #branches(node: If | Switch, value: string, context: Context): Local {
    let hasEnded = false;
    const result = branches(this.code, node, context, (branch) => {
      for (const name of node.straysOf(branch)) this.code.require(`${value}?.[${quote(name)}] === undefined`);
      const draft = this.emit(branch, value, context);
      hasEnded ||= this.hasEnded;
      this.hasEnded = false;
      return draft;
    });
    this.hasEnded = hasEnded;
    return result;
  }

  #window(node: Sized | Prefixed, value: string, context: Context): Local {
    const { code } = this;
    const prefix = node instanceof Prefixed ? node.prefix : undefined;
    const isVarint = prefix instanceof Base128;
    if (prefix && !isVarint && !(prefix instanceof NumberNode)) unsupported();
    const at = code.let(code.take(prefix instanceof NumberNode ? prefix.format.size : Number(isVarint), 'end'));
    const start = code.let(code.pos);
    const draft = this.emit(node.inner, value, { ...context, start });
    if (code.spareBits > 0) unsupported();
    const size = code.let(`${code.pos} - ${start}`);
    const { inner } = node;
    const isFull = this.hasEnded && (inner instanceof Text || inner instanceof Blob || inner instanceof ArrayToEnd);
    if (prefix && !isFull) this.mayHaveSlack = true;
    this.hasEnded = false;
    code.line('nul = -1;');
    if (node instanceof Sized) this.#extent(node.length ?? unsupported(), size, context, false);
    else if (prefix instanceof NumberNode) this.#number(prefix, size, at, context);
    else {
      // One byte was kept for the prefix, which is enough for short content.
      code.require(`${size} < 128`);
      code.line(`bytes[${at}] = ${size};`);
    }
    return draft;
  }
}
