import { openGetters } from '@adaptree/copy/internal';
import { InvalidArgumentError, type Attribute, type Class, type Interface } from '@adaptree/interface';
import { badArgument, checkClass, checkInterface, checkString } from '@adaptree/interface/internal';
import { Field } from '../base/field.js';
import { propertyFields } from '../validation/objects.js';
import { chainOf, fieldsByGetter, getterOf } from '../base/field-getters.js';
import { Slot } from './slot.js';
import { showInJSON } from './to-json.js';

function checkField(field: unknown): Field {
  if (field instanceof Field) return field;
  throw badArgument('The field of a field property', "a field, such as IPage.get('title')", field);
}

/**
 * A getter and setter for a field. A descriptor is not told where it is put, so the first use looks that up.
 * `initialOf` gives a value that an object had before this property could see it.
 */
function accessorFor(field: Field, name?: string, initialOf?: (object: object) => unknown) {
  let found: Slot | undefined;
  function locate(object: object): Slot {
    for (const holder of chainOf(object)) {
      const key = Object.getOwnPropertyNames(holder).find((each) => getterOf(holder, each) === get);
      if (key === undefined) continue;
      showInJSON(holder);
      name ??= key;
      break;
    }
    return new Slot(field, name ?? field.__name__);
  }
  function slotFor(object: object): Slot {
    const slot = (found ??= locate(object));
    const initial = initialOf && !slot.holds(object) ? initialOf(object) : undefined;
    if (initial !== undefined) slot.initialize(object, initial);
    return slot;
  }
  function get(this: object): unknown {
    return slotFor(this).read(this);
  }
  function set(this: object, value: unknown): void {
    slotFor(this).write(this, value);
  }
  fieldsByGetter.set(get, field);
  openGetters.add(get);
  return { get, set, slotFor };
}

/**
 * A property descriptor that validates on assignment, gives the default, allows one write if the field is read-only,
 * and sends `FieldUpdatedEvent`. `name` is what the value is stored under: by default, the property's name.
 */
export function FieldProperty(field: Attribute | undefined, name?: string): PropertyDescriptor {
  const { get, set } = accessorFor(checkField(field), name === undefined ? name : checkString(name, 'The name'));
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

/** Works as a standard decorator, and under `experimentalDecorators`. */
export interface FieldPropertyDecorator {
  <This, Value>(
    target: ClassAccessorDecoratorTarget<This, Value>,
    context: ClassAccessorDecoratorContext<This, Value>,
  ): ClassAccessorDecoratorResult<This, Value>;
  (prototype: object, name: string, descriptor?: PropertyDescriptor): void;
}

/** Makes an `accessor` a field property: `@fieldProperty(IPage.get('title')) accessor title!: string`. */
export function fieldProperty(field: Attribute | undefined): FieldPropertyDecorator {
  const checked = checkField(field);
  const decorate = (target: object, context: string | DecoratorContext, descriptor?: PropertyDescriptor) =>
    typeof context === 'string'
      ? decorateLegacy(checked, target, context, descriptor)
      : decorateStandard(checked, context);
  return decorate as FieldPropertyDecorator;
}

function decorateStandard(field: Field, context: DecoratorContext): ClassAccessorDecoratorResult<object, unknown> {
  if (context.kind !== 'accessor' || typeof context.name !== 'string' || context.private) {
    throw new InvalidArgumentError(`@fieldProperty needs a public accessor with a name, as in "accessor title".`);
  }
  const { get, set, slotFor } = accessorFor(field, context.name);
  function init(this: object, value: unknown): undefined {
    const slot = slotFor(this);
    if (value !== undefined) slot.initialize(this, value);
  }
  return { get, set, init };
}

function decorateLegacy(
  field: Field,
  prototype: object,
  name: string,
  original?: PropertyDescriptor,
): PropertyDescriptor {
  // Here an initializer writes straight to the accessor's private member, which a copy does not have.
  function initialOf(object: object): unknown {
    try {
      return original?.get?.call(object);
    } catch {
      return undefined;
    }
  }
  const { get, set } = accessorFor(field, name, initialOf);
  showInJSON(prototype);
  return { get, set, configurable: true };
}
