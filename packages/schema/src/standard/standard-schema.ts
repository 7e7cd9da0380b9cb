import type { Interface } from '@adaptree/interface';
import { checkInterface, getOrCreate } from '@adaptree/interface/internal';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Field } from '../fields/field.js';
import { keyFromName } from '../fields/mappings.js';
import { schemaOf } from '../fields/object.js';
import { Builder, type Dialect } from '../input/builder.js';
import { convert } from '../input/text.js';
import { MAX_LITERAL } from '../limits.js';
import { IAbstractSet, ICollection, IDecimal, IMapping, IObject } from '../markers.js';
import { propertyFields } from '../validation/objects.js';
import { plainDataIssues } from '../validation/plain-data.js';
import { compile } from './compile.js';
import { jsonTextOf } from './json-text.js';

function readJSON(field: Field, input: unknown): unknown {
  if (typeof input === 'number') return IDecimal.providedBy(field) ? convert(field, String(input)) : input;
  const text = typeof input === 'string' && jsonTextOf(field);
  if (!text) return input;
  // `fromUnicode` has the words for a literal that is too long.
  return input.length > MAX_LITERAL || new RegExp(text.pattern ?? '').test(input) ? convert(field, input) : input;
}

const json: Dialect = {
  completes: false,
  keepsUnknown: true,
  limitsDepth: false,
  read: readJSON,
  readKey: (field, name) => readJSON(field, keyFromName(field, name)),
};

/** Whether a schema has, at any depth, a field whose values JSON can only stand in for. */
function needsReading(schema: Interface): boolean {
  const fields = new Set<Field | undefined>(propertyFields(schema).map(([, field]) => field));
  for (const field of fields) {
    if (field && (jsonTextOf(field) || IAbstractSet.providedBy(field))) return true;
    if (IObject.providedBy(field)) for (const [, inner] of propertyFields(schemaOf(field))) fields.add(inner);
    if (ICollection.providedBy(field)) fields.add(field.valueType);
    if (IMapping.providedBy(field)) {
      if (field.kind === 'map') return true;
      fields.add(field.keyType).add(field.valueType);
    }
  }
  return false;
}

function validatePlainly(schema: Interface, data: unknown): StandardSchemaV1.Result<unknown> {
  const issues = plainDataIssues(schema, data);
  if (issues.length === 0) return { value: data };
  if (!needsReading(schema)) return { issues };
  const read = new Builder(json).build(schema, data);
  return read.issues.length > 0 ? { issues: read.issues } : { value: read.value };
}

/** A Standard Schema whose `validate` gives its result at once. */
export interface StandardSchema<T> extends StandardSchemaV1<T> {
  /** The properties that the standard defines. */
  readonly '~standard': Omit<StandardSchemaV1.Props<T>, 'validate'> & {
    readonly validate: (data: unknown) => StandardSchemaV1.Result<T>;
  };
}

const wrappers = new WeakMap<Interface, StandardSchema<unknown>>();

function wrap(schema: Interface): StandardSchema<unknown> {
  const plainly = (data: unknown) => validatePlainly(schema, data);
  let compiled: typeof plainly | undefined;
  // Compiled on first use, when a schema that is given as a function is sure to exist.
  const validate = (data: unknown) => (compiled ??= compile(schema, plainly))(data);
  return { '~standard': { version: 1, vendor: 'adaptree', validate } };
}

/**
 * The schema as a Standard Schema v1, over plain data that need not declare anything at any level. Valid data comes
 * back as it is. Where JSON has no such value, as for a date or a set, the form that `toJSONSchema` states is read into a copy.
 */
export function standardSchema<T>(schema: Interface<T>): StandardSchema<T> {
  checkInterface(schema, 'The schema');
  return getOrCreate(wrappers, schema, () => wrap(schema)) as StandardSchema<T>;
}
