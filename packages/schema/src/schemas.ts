import type { Interface, Invalid } from '@adaptree/interface';
import { checkInterface, checkObject } from '@adaptree/interface/internal';
import { Field } from './base/field.js';
import type { FieldEntries, FieldName, FieldNames } from './base/field-names.js';
import { FieldReadAccessor } from './properties/accessors.js';
import { faultsOf, type Scope } from './validation/objects.js';
import { Walk } from './validation/walk.js';

/**
 * A schema's own and inherited fields, by name, bases first. The readers of `accessors` count as fields.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { getFields, Int } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ title: 'Rank' }) } });
 * getFields(IPage).get('rank')?.title; // => 'Rank'
 * ```
 */
export function getFields<I extends Interface>(schema: I): Map<FieldName<I>, Field> & Map<string, Field> {
  checkInterface(schema, 'The schema');
  const fields = new Map<string, Field>();
  for (const name of schema.names({ all: true })) {
    const member = schema.get(name);
    if (member instanceof Field || member instanceof FieldReadAccessor) fields.set(name, member as Field);
  }
  return fields as Map<FieldName<I>, Field>;
}

/**
 * The names of a schema's own and inherited fields, bases first.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { getFieldNames, Int } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ min: 1 }) } });
 * const page = { rank: 2 };
 * getFieldNames(IPage).map((name) => page[name]); // => [2]
 * ```
 */
export function getFieldNames<I extends Interface, Wanted extends string = string>(schema: I): FieldNames<I, Wanted> {
  return [...getFields(schema).keys()] as never;
}

/**
 * A schema's fields as `[name, field]` pairs, sorted by `order`: as they were made, unless that was changed.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { getFieldsInOrder, Int } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ title: 'Rank' }) } });
 * getFieldsInOrder(IPage).map(([name, field]) => `${name}: ${field.title}`); // => ['rank: Rank']
 * ```
 */
export function getFieldsInOrder<I extends Interface, Wanted extends string = string>(
  schema: I,
): FieldEntries<I, Wanted> {
  return [...getFields(schema)].sort(([, a], [, b]) => a.order - b.order) as never;
}

/** The names of a schema's fields, sorted by `order`. */
export function getFieldNamesInOrder<I extends Interface, Wanted extends string = string>(
  schema: I,
): FieldNames<I, Wanted> {
  return getFieldsInOrder(schema).map(([name]) => name) as never;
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

/**
 * The errors of an object's fields or, if they pass, those of the invariants, with the name `null`.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { getValidationErrors, Int } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ min: 1 }) } });
 * const errors = getValidationErrors(IPage, { rank: 0 });
 * errors.map(([name, error]) => [name, error.name]); // => [['rank', 'TooSmall']]
 * ```
 */
export function getValidationErrors(schema: Interface, object: unknown): [name: string | null, error: Invalid][] {
  return errorsOf(schema, object, 'whole');
}
