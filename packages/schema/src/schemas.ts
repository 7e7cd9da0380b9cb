import type { Interface, Invalid } from '@adaptree/interface';
import { checkInterface, checkObject } from '@adaptree/interface/internal';
import { Field } from './base/field.js';
import { FieldReadAccessor } from './properties/accessors.js';
import { faultsOf, type Scope } from './validation/objects.js';
import { Walk } from './validation/walk.js';

/** A schema's own and inherited fields, by name, bases first. The readers of `accessors` count as fields. */
export function getFields(schema: Interface): Map<string, Field> {
  checkInterface(schema, 'The schema');
  const fields = new Map<string, Field>();
  for (const name of schema.names({ all: true })) {
    const member = schema.get(name);
    if (member instanceof Field || member instanceof FieldReadAccessor) fields.set(name, member as Field);
  }
  return fields;
}

/** The names of a schema's own and inherited fields, bases first. */
export function getFieldNames(schema: Interface): string[] {
  return [...getFields(schema).keys()];
}

/** A schema's fields as `[name, field]` pairs, sorted by `order`: as they were made, unless that was changed. */
export function getFieldsInOrder(schema: Interface): [name: string, field: Field][] {
  return [...getFields(schema)].sort(([, a], [, b]) => a.order - b.order);
}

/** The names of a schema's fields, sorted by `order`. */
export function getFieldNamesInOrder(schema: Interface): string[] {
  return getFieldsInOrder(schema).map(([name]) => name);
}

function errorsOf(schema: Interface, object: unknown, scope: Scope): [string | null, Invalid][] {
  checkInterface(schema, 'The schema');
  const checked = checkObject(object, 'The object to validate');
  const faults = faultsOf(schema, checked, scope, new Walk());
  return faults.map(([name, error]) => [name as string | null, error]);
}

/** The errors of an object's fields, as `[name, error]` pairs. The object need not provide the schema. */
export function getSchemaValidationErrors(schema: Interface, object: unknown): [name: string, error: Invalid][] {
  return errorsOf(schema, object, 'fields') as [string, Invalid][];
}

/** The errors of an object's fields or, if they pass, those of the invariants, with the name `null`. */
export function getValidationErrors(schema: Interface, object: unknown): [name: string | null, error: Invalid][] {
  return errorsOf(schema, object, 'whole');
}
