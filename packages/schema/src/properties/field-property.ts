import type { Attribute, Class, Interface } from '@adaptree/interface';
import {
  checkFunction,
  checkInterface,
  checkString,
  noteNodeClasses,
  type Subclass,
} from '@adaptree/interface/internal';
import { propertyFields } from '../validation/members.js';
import { checkField, getterAndSetter } from './getter-and-setter.js';
import { checkHiddenMember } from './hidden-members.js';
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

/**
 * Gives a class a field property for each field of a schema, other than those in `omit`.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { createFieldProperties, Int } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ default: 1 }) } });
 * class Page {
 *   declare rank: number;
 * }
 * createFieldProperties(Page, IPage);
 *
 * new Page().rank; // => 1
 * ```
 */
export function createFieldProperties(
  Class: Class,
  schema: Interface,
  options: { omit?: readonly string[] } = {},
): void {
  const prototype = checkFunction(Class, 'createFieldProperties: the class').prototype as object;
  checkInterface(schema, 'createFieldProperties: the schema');
  const fields = propertyFields(schema).filter(([name]) => !options.omit?.includes(name));
  // A refusal leaves the class as it was.
  for (const [name, field] of fields) checkHiddenMember(prototype, name, field);
  for (const [name, field] of fields) Object.defineProperty(prototype, name, FieldProperty(field, name));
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

/** A subclass of `Base` whose instances have these properties too. It keeps the type parameters of `Base`. */
export type WithFieldProperties<Base extends abstract new (...args: never) => object, Properties> = Subclass<
  Base,
  Properties
>;

/**
 * A subclass with a typed field property for each field of a schema, other than those in `omit`. It needs no decorator.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { Int, withFieldProperties } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ min: 1 }) } });
 * class Page extends withFieldProperties(Object, IPage) {}
 *
 * new Page().rank = 0; // throws TooSmall
 * ```
 */
export function withFieldProperties<
  Base extends abstract new (...args: never) => object,
  T,
  const Omitted extends keyof T & string = never,
>(
  Base: Base,
  schema: Interface<T>,
  options?: { omit?: readonly Omitted[] },
): WithFieldProperties<NoInfer<Base>, FieldPropertiesOf<T, NoInfer<Omitted>>> {
  checkInterface(schema, 'withFieldProperties: the schema');
  const Parent = checkFunction(Base, 'withFieldProperties: the base class') as new () => object;
  class WithFields extends Parent {}
  noteNodeClasses(WithFields);
  createFieldProperties(WithFields, schema, options);
  return WithFields as never;
}
