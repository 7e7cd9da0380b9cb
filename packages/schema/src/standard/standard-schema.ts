import type { Interface } from '@adaptree/interface';
import { checkInterface, getOrCreate } from '@adaptree/interface/internal';
import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Field } from '../base/field.js';
import { keyFromName } from '../fields/mappings.js';
import { Builder, type Dialect } from '../input/builder.js';
import { convert } from '../input/text.js';
import { MAX_LITERAL } from '../limits.js';
import { IAbstractSet, IDecimal, IMapping } from '../markers.js';
import { plainDataIssues } from '../validation/plain-data.js';
import { compile } from './compile.js';
import { jsonTextOf } from './json-text.js';
import { fieldsWithin } from './reach.js';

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

/** Whether JSON can only stand in for the field's values. */
function needsReading(field: Field): boolean {
  return !!jsonTextOf(field) || IAbstractSet.providedBy(field) || (IMapping.providedBy(field) && field.kind === 'map');
}

function generalValidator(schema: Interface): (data: unknown) => StandardSchemaV1.Result<unknown> {
  const mayRead = fieldsWithin(schema).some(needsReading);
  return (data) => {
    const built = mayRead ? new Builder(json).build(schema, data) : undefined;
    const issues = built?.issues ?? plainDataIssues(schema, data);
    return issues.length > 0 ? { issues } : { value: built?.hasConverted ? built.value : data };
  };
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
  let compiled: ReturnType<typeof generalValidator> | undefined;
  // Compiled on first use, when a schema that is given as a function is sure to exist.
  const validate = (data: unknown) => (compiled ??= compile(schema, generalValidator(schema)))(data);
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
