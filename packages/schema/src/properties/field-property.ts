import type { Attribute, Class, Interface } from '@adaptree/interface';
import { checkClass, checkInterface, checkString } from '@adaptree/interface/internal';
import { propertyFields } from '../validation/members.js';
import { checkField, getterAndSetter } from './getter-and-setter.js';
import { showInJSON } from './to-json.js';

/**
 * A property descriptor that validates on assignment, gives the default, allows one write if the field is read-only,
 * and sends `FieldUpdatedEvent`. `name` is what the value is stored under: by default, the property's name.
 */
export function FieldProperty(field: Attribute | undefined, name?: string): PropertyDescriptor {
  if (name !== undefined) checkString(name, 'The name');
  const { get, set } = getterAndSetter(checkField(field), name);
  return { get, set, enumerable: true, configurable: true };
}

/** Gives a class a field property for each field of a schema, other than those in `omit`. */
export function createFieldProperties(
  Class: Class,
  schema: Interface,
  options: { omit?: readonly string[] } = {},
): void {
  const prototype = checkClass(Class, 'createFieldProperties: the class').prototype as object;
  checkInterface(schema, 'createFieldProperties: the schema');
  for (const [name, field] of propertyFields(schema)) {
    if (!options.omit?.includes(name)) Object.defineProperty(prototype, name, FieldProperty(field, name));
  }
  showInJSON(prototype);
}

/** The members of `T` that are no methods, less those that are omitted. */
export type FieldPropertiesOf<T, Omitted> = {
  [K in keyof T as K extends Omitted ? never : IsMethod<T[K]> extends true ? never : K]: T[K];
};

/** Whether a member of this type is a method. An interface can be called too, but is the value of a field. */
export type IsMethod<Member> = [Member] extends [Interface]
  ? false
  : [Member] extends [(...args: never) => unknown]
    ? true
    : false;

/** A subclass of `Base` whose instances have these properties too. */
export type WithFieldProperties<Base extends abstract new (...args: never) => object, Properties> = Omit<
  Base,
  'prototype'
> &
  (Base extends abstract new (...args: infer Args) => infer Instance
    ? new (...args: Args) => Instance & Properties
    : never);

/**
 * A subclass with a typed field property for each field of a schema, other than those in `omit`. It needs no decorator:
 * `class Page extends withFieldProperties(Location, IPage) {}`.
 */
export function withFieldProperties<
  Base extends abstract new (...args: never) => object,
  T,
  const Omitted extends keyof T & string = never,
>(
  Base: Base,
  schema: Interface<T>,
  options?: { omit?: readonly Omitted[] },
): WithFieldProperties<Base, FieldPropertiesOf<T, NoInfer<Omitted>>> {
  checkInterface(schema, 'withFieldProperties: the schema');
  const Parent = checkClass(Base, 'withFieldProperties: the base class') as new () => object;
  class WithFields extends Parent {}
  createFieldProperties(WithFields, schema, options);
  return WithFields as never;
}
