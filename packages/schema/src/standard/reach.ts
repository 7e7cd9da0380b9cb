import type { Interface } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { schemaOf } from '../fields/object.js';
import { ICollection, IMapping, IObject } from '../markers.js';
import { propertyFields } from '../validation/members.js';

/** The fields of a schema, and those inside them at any depth. */
export function fieldsWithin(schema: Interface): Field[] {
  const fields = new Set<Field | undefined>(propertyFields(schema).map(([, field]) => field));
  for (const field of fields) {
    if (IObject.providedBy(field)) for (const [, inner] of propertyFields(schemaOf(field))) fields.add(inner);
    if (ICollection.providedBy(field)) fields.add(field.valueType);
    if (IMapping.providedBy(field)) fields.add(field.keyType).add(field.valueType);
  }
  return [...fields].filter((field) => field !== undefined);
}

function schemasWithin(schema: Interface): Interface[] {
  return [...new Set(fieldsWithin(schema).flatMap((field) => (IObject.providedBy(field) ? [schemaOf(field)] : [])))];
}

/** Whether a schema, or one inside it, holds itself. Its data can then have cycles, and any depth. */
export function isRecursive(schema: Interface): boolean {
  return schemasWithin(schema).some((inner) => schemasWithin(inner).includes(inner));
}
