import type { Interface } from '@adaptree/interface';
import { badArgument, checkInterface, getOrCreate } from '@adaptree/interface/internal';
import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { Builder } from '../input/builder.js';
import type { Dialect } from '../input/dialect.js';
import { FormValues } from '../input/form-values.js';
import { IssueLog, PastLimit } from '../input/issue-log.js';
import { LIMIT_NAMES, readOptions, type IssueOptions, type Limits } from '../input/options.js';
import { readInput } from '../input/parse.js';
import { TypedInput } from '../input/text.js';
import { plainDataError } from '../validation/plain-data.js';
import { unreadFault } from '../validation/records.js';
import { Walk } from '../validation/walk.js';
import { isRecord } from '../values/shapes.js';
import { compile } from './compile.js';
import type { FormInput, JSONInput } from './input-types.js';
import { needsReading, screenJSON, StrictJSON } from './json-input.js';
import { writeJSONSchema } from './json-schema.js';
import { fieldsWithin } from './reach.js';

/** A Standard Schema whose `validate` gives its result at once. It gives a `T`, and is meant to be given an `Input`. */
export interface StandardSchema<T, Input = T> extends StandardSchemaV1<Input, T> {
  /** The properties that the standard defines. */
  readonly '~standard': Omit<StandardSchemaV1.Props<Input, T>, 'validate'> & {
    readonly validate: (data: unknown) => StandardSchemaV1.Result<T>;
    readonly jsonSchema: StandardJSONSchemaV1.Converter;
  };
}

/** What `standardSchema` takes. */
export interface StandardSchemaOptions extends IssueOptions {
  /** Builds the value as `parse` does: from JSON data, or from the values of a form library. */
  input?: 'json' | 'form';
}

type Validate = (data: unknown) => StandardSchemaV1.Result<unknown>;

function uncompiled(schema: Interface, limits: Limits): Validate {
  const { maxIssues } = limits;
  if (fieldsWithin(schema).some(needsReading)) {
    return (data) => {
      try {
        const { value, issues, hasConverted } = new Builder(new StrictJSON(), limits).build(schema, data);
        return issues.length > 0 ? { issues } : { value: hasConverted ? value : data };
      } catch (error) {
        if (error instanceof PastLimit) return { issues: [error.issue] };
        throw error;
      }
    };
  }
  return (data) => {
    const walk = new Walk({ maxFaults: maxIssues, screen: screenJSON });
    const error = (isRecord(data) && unreadFault(schema, data)) || plainDataError(schema, data, 'whole', walk);
    return error ? { issues: new IssueLog(maxIssues).issues(error, walk.isFull) } : { value: data };
  };
}

function checking(schema: Interface, limits: Limits): Validate {
  let compiled: Validate | undefined;
  return (data) => {
    // Compiled on first use, when a schema that is given as a function is sure to exist.
    compiled ??= compile(schema, uncompiled(schema, limits));
    return compiled(data);
  };
}

function building(schema: Interface, limits: Limits, makeDialect: () => Dialect): Validate {
  return (data) => {
    const result = readInput(schema, data, makeDialect(), limits);
    return result.success ? { value: result.value } : { issues: result.issues };
  };
}

function validatorFor(schema: Interface, input: unknown, limits: Limits): Validate {
  if (input === undefined) return checking(schema, limits);
  // An instance is built anew even if it provides its schema, or its other properties would get through.
  if (input === 'json') return building(schema, limits, () => new TypedInput(false, false));
  if (input === 'form') return building(schema, limits, () => new FormValues());
  throw badArgument('input', "'json' or 'form'", input);
}

function wrap(schema: Interface, input: unknown, limits: Limits): StandardSchema<unknown> {
  const jsonSchema: StandardJSONSchemaV1.Converter = {
    input: (options) => writeJSONSchema(schema, input ? 'input' : 'checked', options?.target ?? 'draft-2020-12'),
    output: (options) => writeJSONSchema(schema, input ? 'output' : 'checked', options?.target ?? 'draft-2020-12'),
  };
  const validate = validatorFor(schema, input, limits);
  return { '~standard': { version: 1, vendor: 'adaptree', validate, jsonSchema } };
}

const wrappers = new WeakMap<Interface, Map<string, StandardSchema<unknown>>>();

/** What a client may send to a Standard Schema with these options. */
export type InputFor<T, Defaults, Options> = Options extends { input: 'json' }
  ? JSONInput<T, Defaults>
  : Options extends { input: 'form' }
    ? FormInput<T, Defaults>
    : Options['input' & keyof Options] extends undefined
      ? T
      : unknown;

/**
 * The schema as a Standard Schema v1, over plain data that need not declare anything at any level.
 *
 * With `{ input: 'json' }` it builds the value as `parse` does: with defaults, and without unknown keys. With
 * `{ input: 'form' }` it does so for a form library, where `''` and `NaN` are missing, and text is converted.
 * Without `input`, valid data comes back as it is. Where JSON has no such value, as for a date or a set, the form that
 * `toJSONSchema` states is read into a copy. A number for the options is ignored, as `schemas.map` passes one.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { Int, standardSchema } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ min: 1 }) } });
 * const body = standardSchema(IPage, { input: 'json' });
 * body['~standard'].validate({ rank: 2, isAdmin: true }); // => { value: { rank: 2 } }
 * ```
 */
export function standardSchema<
  T,
  Defaults = unknown,
  const Options extends StandardSchemaOptions | number = IssueOptions,
>(schema: Interface<T, Defaults>, options?: Options): StandardSchema<T, InputFor<T, Defaults, Options>> {
  checkInterface(schema, 'The schema');
  const known = ['input', ...LIMIT_NAMES] as const;
  const { input, ...limits } = readOptions(options as StandardSchemaOptions | undefined, known);
  const bySettings = getOrCreate(wrappers, schema, () => new Map<string, StandardSchema<unknown>>());
  const settings = [String(input), ...LIMIT_NAMES.map((name) => limits[name])].join(' ');
  const wrapper = getOrCreate(bySettings, settings, () => wrap(schema, input, limits));
  return wrapper as StandardSchema<T, InputFor<T, Defaults, Options>>;
}
