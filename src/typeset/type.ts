import { describe, TypesetError } from '../errors.js';
import type { View } from '../view/view.js';
import type { Descriptor, Fields } from './descriptor.js';

/** The part of `Binary` that a custom type works through. It stands at the type's own place in the data. */
export interface TypeBinary {
  view: View;
  read<Value = unknown>(type: Descriptor, offset?: number): Value;
  write(type: Descriptor, value: unknown, offset?: number): number;
  tell(): number;
  seek(offset: number): number;
  seek<Result>(offset: number, action: () => Result): Result;
  skip(size: number): number;
  skip<Result>(size: number, action: () => Result): Result;
  slice(start?: number, end?: number, forceCopy?: boolean): TypeBinary;
  getType(type: Descriptor, args?: readonly unknown[]): Type;
  getContext(filter?: number | string | ((context: Fields) => unknown)): Fields | undefined;
  inContext<Result>(context: object, action: () => Result): Result;
}

export type GetType = (type: Descriptor, args?: readonly unknown[]) => Type;

/** What `Type` and `Template` take. Other properties are kept, and are found on `this`. */
export interface TypeConfig<Value = unknown> {
  /** Names under which the arguments of `[name, ...args]` are put on `this`. */
  params?: readonly string[];
  /** Gets those arguments, once for each place that uses the type. */
  setParams?(...args: never[]): void;
  /** Properties of `this` that hold descriptors, to be resolved once. */
  typeParams?: readonly string[];
  /** Resolves any other descriptors, once. */
  resolve?(getType: GetType): void;
  read?(context: Fields): Value;
  write?(value: Value, context: Fields): void;
  [property: string]: unknown;
}

export interface TemplateConfig<Value = unknown> extends TypeConfig<Value> {
  baseType?: Descriptor;
  /** Picks the base type anew for each value. */
  getBaseType?(context: Fields): Descriptor | undefined;
}

/** A type whose reading and writing are the user's own code. */
export interface Type<Value = unknown> {
  read(context?: Fields): Value;
  write(value: Value, context?: Fields): void;
  /** The type with `args` applied and its descriptors resolved. */
  inherit(args: readonly unknown[] | undefined, getType: GetType): this;
  /** The `this` of one read or write. */
  createProperty(binary: TypeBinary): this & TypeProperty;
}

/** A type that is written in terms of another, its base. */
export interface Template<Value = unknown> extends Type<Value> {
  baseType?: Descriptor;
  baseRead<Base = unknown>(): Base;
  baseWrite(value: unknown): number;
}

/** What `this` has while a custom type reads or writes. */
export interface TypeProperty {
  binary: TypeBinary;
  view: View;
  /** The field that a string names (unless `allowResolve` is false), what a function returns, or the value itself. */
  toValue<Value = unknown>(value: unknown, allowResolve?: boolean): Value;
  [property: string]: unknown;
}

export interface TypeConstructor {
  <Value = unknown>(config: TypeConfig<Value> & ThisType<Type & TypeProperty>): Type<Value>;
  new <Value = unknown>(config: TypeConfig<Value> & ThisType<Type & TypeProperty>): Type<Value>;
  prototype: Type;
}

export interface TemplateConstructor {
  <Value = unknown>(config: TemplateConfig<Value> & ThisType<Template & TypeProperty>): Template<Value>;
  new <Value = unknown>(config: TemplateConfig<Value> & ThisType<Template & TypeProperty>): Template<Value>;
  prototype: Template;
}

/** The innermost field of that name. */
export function fieldIn<Value>(binary: Pick<TypeBinary, 'getContext'>, name: string): Value {
  const context = binary.getContext(name);
  if (!context) throw new TypesetError(`unknown field ${describe(name)}`);
  return context[name] as Value;
}

type Self = Template & TypeProperty & TemplateConfig;

/** jBinary's constructors work with and without `new`, which a class does not. */
function constructorOf(name: string, parent: object, methods: object & ThisType<Self>): unknown {
  const prototype = Object.assign(Object.create(parent), methods);
  function construct(config: object = {}) {
    const type = Object.create(prototype, Object.getOwnPropertyDescriptors(config));
    for (const key in config) if (!Object.hasOwn(type, key)) type[key] = Reflect.get(config, key);
    return type;
  }
  Object.defineProperty(prototype, 'constructor', { value: construct });
  return Object.defineProperties(construct, { name: { value: name }, prototype: { value: prototype } });
}

/**
 * Makes a custom type. It may be called with or without `new`.
 *
 * @example
 * ```js
 * import { Binary, Type } from 'bytewright';
 *
 * const Time = Type({
 *   read() {
 *     return new Date(this.binary.read('uint32') * 1000);
 *   },
 * });
 * new Binary([0, 0, 0, 60]).read(Time); // → new Date(60_000)
 * ```
 */
export const Type = constructorOf('Type', Object.prototype, {
  inherit(args: readonly unknown[] = [], getType: GetType) {
    if (!this.params && !this.setParams && !this.typeParams && !this.resolve) return this;
    const type: Self = derive(this);
    type.params?.forEach((name, i) => (type[name] = args[i]));
    type.setParams?.(...(args as never[]));
    for (const name of type.typeParams ?? []) if (type[name]) type[name] = getType(type[name]);
    type.resolve?.(getType);
    for (const applied of ['params', 'setParams', 'typeParams', 'resolve']) type[applied] = null;
    return type;
  },

  createProperty(binary: TypeBinary) {
    const property = Object.create(this);
    property.binary = binary;
    property.view = binary.view;
    return property;
  },

  toValue(value: unknown, allowResolve = true) {
    if (typeof value === 'function') return value.call(this, this.binary.getContext());
    return typeof value === 'string' && allowResolve ? fieldIn(this.binary, value) : value;
  },

  read() {
    throw new TypesetError('this custom type has no read()');
  },

  write() {
    throw new TypesetError('this custom type has no write()');
  },
}) as TypeConstructor;

/** An heir that can be assigned to even if `type` is frozen, as the types of a frozen typeset may be. */
function derive<Heir extends object>(type: Heir): Heir {
  return Object.isFrozen(type) ? Object.assign(Object.create(Object.getPrototypeOf(type)), type) : Object.create(type);
}

/**
 * Makes a custom type that reads and writes through a base type. It may be called with or without `new`.
 *
 * @example
 * ```js
 * import { Binary, Template } from 'bytewright';
 *
 * const Words = Template({
 *   baseType: 'string0',
 *   read() {
 *     return String(this.baseRead()).split(' ');
 *   },
 * });
 * new Binary([97, 32, 98, 0]).read(Words); // → ['a', 'b']
 * ```
 */
export const Template = constructorOf('Template', Type.prototype, {
  setParams() {},

  inherit(args: readonly unknown[] | undefined, getType: GetType) {
    const type = Type.prototype.inherit.call(this, args, getType) as Self;
    if (type !== this && type.baseType) type.baseType = getType(type.baseType);
    return type;
  },

  createProperty(binary: TypeBinary) {
    const property = Type.prototype.createProperty.call(this, binary) as Self;
    if (property.getBaseType) {
      const base = property.getBaseType(binary.getContext()!);
      property.baseType = base === undefined ? base : binary.getType(base);
    }
    return property;
  },

  baseRead() {
    return this.binary.read(this.baseType ?? null);
  },

  baseWrite(value: unknown) {
    return this.binary.write(this.baseType ?? null, value);
  },

  read() {
    return this.baseRead();
  },

  write(value: unknown) {
    this.baseWrite(value);
  },
}) as TemplateConstructor;
