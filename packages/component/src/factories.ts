import { implementedBy, InvalidArgumentError, providedBy } from '@adaptree/interface';
import type { Class, Decorator, Interface } from '@adaptree/interface';
import { checkClass, checkInterfaceOrClass, checkString, describe, isObject } from '@adaptree/interface/internal';
import type { Requirement } from './types.js';

export type Constructor = new (...args: unknown[]) => unknown;

export interface Invoke {
  (...args: unknown[]): unknown;
  /** Set if the call does nothing but construct this class. */
  readonly constructs?: Constructor;
}

/** The key of a static function that a registry calls in place of `new`, for a class that may have to decline. */
export const buildAdapter: unique symbol = Symbol('adaptree.buildAdapter');

/** A function that runs a factory, whether that is a class, a constructor in the older style, or a plain function. */
export function invoker(factory: Class): Invoke {
  const own = (factory as { [buildAdapter]?: Invoke })[buildAdapter];
  if (own) return own.bind(factory);
  const { value: prototype, writable } = Object.getOwnPropertyDescriptor(factory, 'prototype') ?? {};
  // With `new`, a converter such as `String` would give a box, or throw.
  const isConverter = ([String, Number, Boolean, BigInt, Symbol] as unknown[]).includes(factory);
  if (!isObject(prototype) || isConverter) return (factory as Invoke).bind(undefined);

  // A class's `prototype` is read-only, and an older constructor's usually has methods.
  if (!writable || Reflect.ownKeys(prototype).some((key) => key !== 'constructor')) {
    const constructs = factory as unknown as Constructor;
    return Object.assign((...args: unknown[]) => new constructs(...args), { constructs });
  }
  // Any other `function` shows what it is by running: a constructor fills in `this` and gives nothing.
  return (...args) => {
    const instance: object = Object.create(prototype);
    const result = (factory as Invoke).apply(instance, args);
    return result === undefined && Reflect.ownKeys(instance).length > 0 ? instance : result;
  };
}

const declaredRequired = new WeakMap<object, readonly Requirement[]>();
const declaredNames = new WeakMap<object, string>();

/** Declares what a factory or handler takes, for when `required` is left out. Subclasses inherit it. */
export function adapter(...required: Requirement[]): Decorator<Class> {
  required.forEach((each, index) => checkInterfaceOrClass(each, `adapter: required[${index}]`));
  return (target) => {
    declaredRequired.set(checkClass(target, 'adapter: the target'), required);
    return target;
  };
}

/** Declares the name of an adapter, or of a class's instances as utilities, for when `name` is left out. */
export function named(name: string): Decorator<Class> {
  checkString(name, 'named: the name');
  return (target) => {
    declaredNames.set(checkClass(target, 'named: the target'), name);
    return target;
  };
}

function inherited<T>(declared: WeakMap<object, T>, start: unknown): T | undefined {
  for (let each = start; isObject(each); each = Object.getPrototypeOf(each)) {
    if (declared.has(each)) return declared.get(each);
  }
  return undefined;
}

/** What `@adapter` declared. */
export function adaptedBy(factory: unknown): readonly Requirement[] | undefined {
  return inherited(declaredRequired, factory);
}

export function declaredName(component: unknown): string {
  return inherited(declaredNames, typeof component === 'function' ? component : component?.constructor) ?? '';
}

/** The one interface that a component declares, not counting those that it extends. */
export function declaredInterface(component: unknown, isFactory: boolean): Interface {
  const all = [...(isFactory ? implementedBy(component as Class) : providedBy(component))].slice(0, -1);
  const candidates = all.filter((each) => !all.some((other) => other.extends(each)));
  if (candidates.length === 1) return candidates[0]!;
  const found = candidates.map(({ name }) => name).join(' and ') || 'no interface';
  throw new InvalidArgumentError(`${describe(component)} declares ${found}: say which it is for, with \`provided\`.`);
}
