import { narrow } from '../expression/operators.js';
import { If } from '../kinds/if.js';
import type { Ordered } from '../kinds/order.js';
import type { Field } from '../kinds/struct.js';
import { type Switch } from '../kinds/switch.js';
import { setOwn } from '../typeset/descriptor.js';
import type { Node } from '../typeset/node.js';
import type { Application } from '../typeset/references.js';
import type { NumberFormat } from '../view/numbers.js';
import { quote, unsupported, type Code, type Context, type Local } from './code.js';
import { expression } from './expressions.js';

// What the code for reading and the code for writing have in common.

export const ABSENT: Local = { code: 'undefined', mayBeAbsent: true };

/** What follows `get` or `set` in the name of a DataView's method, if it has one for this format. */
export function accessorOf({ name, kind, size }: NumberFormat): string | undefined {
  if (size === 3 || name === 'float16') return undefined;
  return (size === 8 && kind !== 'float' ? 'Big' : '') + name[0].toUpperCase() + name.slice(1);
}

export function withFrame(context: Context, fields: Map<string, Local>, isStruct: boolean): Context {
  return { ...context, frames: [{ fields, isStruct }, ...context.frames] };
}

export function withOrder(code: Code, { isLittle, bitOrder }: Ordered, context: Context): Context {
  if (bitOrder && (bitOrder === 'msb') !== (context.bitOrder === 'msb')) unsupported();
  const littleEndian = isLittle ? code.let(`!!${expression(code, isLittle, context).code}`) : context.littleEndian;
  return { ...context, littleEndian, bitOrder: bitOrder ?? context.bitOrder };
}

export function withArguments(code: Code, { args }: Application, context: Context): Context {
  const values = [...args].map(([name, arg]): [string, Local] => {
    const value = expression(code, arg, context);
    return [name, { ...value, code: code.let(value.code) }];
  });
  return withFrame(context, new Map(values), false);
}

/** Adds a field to an object that exists. */
export function store(code: Code, object: string, { name, isInherited }: Field, value: Local): void {
  if (value === ABSENT) return;
  const key = quote(name);
  const assignment = isInherited ? code.call(setOwn, object, key, value.code) : `${object}[${key}] = ${value.code}`;
  code.line(`${value.mayBeAbsent ? `if (${value.code} !== undefined) ` : ''}${assignment};`);
}

/** A struct's value: one constructor, and so one shape, as far as its first field that may be absent. */
export function object(code: Code, entries: [Field, Local][]): string {
  const present = entries.filter(([, value]) => value !== ABSENT);
  const optional = present.findIndex(([{ isInherited }, value]) => value.mayBeAbsent || isInherited);
  const sure = optional < 0 ? present : present.slice(0, optional);
  const params = sure.map((_, i) => `a${i}`);
  const stores = sure.map(([{ name }], i) => `this[${quote(name)}] = a${i};`);
  // Not a literal: once V8 has seen the objects of a literal survive, it makes them all in the old heap, far more slowly.
  const make = code.hoist(
    `Object.assign(function (${params}) { ${stores.join(' ')} }, { prototype: Object.prototype })`,
  );
  const result = code.let(`new ${make}(${sure.map(([, value]) => value.code)})`);
  for (const [field, value] of present.slice(sure.length)) store(code, result, field, value);
  return result;
}

/** An `if` or a `switch`, with the code of each branch from `emit`. */
export function branches(code: Code, node: If | Switch, context: Context, emit: (branch: Node) => Local): Local {
  const selector = expression(code, node.selector, context);
  const key = code.let(selector.code);
  const result: Local = { code: code.let() };
  const branch = (head: string, picked: Node | undefined, last = '') =>
    code.block(head, () => {
      if (!picked) return code.line('break attempt;');
      const value = emit(picked);
      result.mayBeAbsent ||= value.mayBeAbsent;
      code.settle();
      code.line(`${result.code} = ${value.code}; ${last}`);
    });

  if (node instanceof If) {
    branch(`if (${key})`, node.then);
    branch('else', node.otherwise);
    return result;
  }
  const labels = new Map<Node, string>();
  for (const [value, picked] of node.cases) {
    if (selector.isCount && typeof value !== 'number') continue;
    labels.set(picked, `${labels.get(picked) ?? ''}case ${value === 0 ? 0 : code.literal(value)}: `);
  }
  code.block(`switch (typeof ${key} === 'bigint' ? ${code.call(narrow, key)} : ${key})`, () => {
    for (const [picked, head] of labels) branch(head, picked, 'break;');
    branch('default:', node.fallback);
  });
  return result;
}
