import type { Interface } from '@adaptree/interface';
import { badArgument, checkInterface } from '@adaptree/interface/internal';
import type { Issue } from '../errors/issues.js';
import { ParseError } from '../errors/parse.js';
import { Builder } from './builder.js';
import type { Dialect } from './dialect.js';
import { isForm } from './form-tree.js';
import { shapeForm } from './form.js';
import { PastLimit } from './issue-log.js';
import { LIMIT_NAMES, readOptions, type IssueOptions, type Limits } from './options.js';
import { TypedInput } from './text.js';

/** What `safeParse` gives: the object, or its problems. */
export type ParseResult<T> =
  | { readonly success: true; readonly value: T; readonly issues?: undefined }
  | { readonly success: false; readonly value?: undefined; readonly issues: readonly Issue[] };

/** What `parse` and `safeParse` take. */
export interface ParseOptions extends IssueOptions {
  /** Reads only the keys that are present, with no defaults and no invariants. The objects inside them are whole. */
  partial?: boolean;
}

/** Reads data in a dialect. A `FormData` or `URLSearchParams` has a dialect of its own. */
export function readInput(
  schema: Interface,
  input: unknown,
  dialect: Dialect,
  settings: ParseOptions & Limits,
): ParseResult<unknown> {
  const { maxFormObjects, partial = false } = settings;
  try {
    const fromForm = isForm(input);
    const data = fromForm ? shapeForm(schema, input, partial, maxFormObjects) : input;
    const builder = new Builder(fromForm ? new TypedInput(true, true) : dialect, settings);
    const { value, issues } = builder.build(schema, data, partial);
    return issues.length > 0 ? { success: false, issues } : { success: true, value };
  } catch (error) {
    if (error instanceof PastLimit) return { success: false, issues: [error.issue] };
    throw error;
  }
}

/** Like `parse`, but gives the problems instead of throwing them. */
export function safeParse<T>(
  schema: Interface<T>,
  input: unknown,
  options: (ParseOptions & { partial?: false }) | undefined,
): ParseResult<T>;
/** Like `parse` with `partial`, but gives the problems instead of throwing them. */
export function safeParse<T>(
  schema: Interface<T>,
  input: unknown,
  options: ParseOptions | undefined,
): ParseResult<Partial<T>>;
/**
 * Like `parse`, but gives the problems instead of throwing them.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { Int, safeParse } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ min: 1 }) } });
 * safeParse(IPage, { rank: '2' }).value; // => { rank: 2 }
 * safeParse(IPage, { rank: 0 }).issues?.[0]?.path; // => ['rank']
 * ```
 */
export function safeParse<T>(schema: Interface<T>, input: unknown): ParseResult<T>;
export function safeParse(schema: Interface, input: unknown, options?: ParseOptions): ParseResult<unknown> {
  checkInterface(schema, 'The schema');
  const settings = readOptions(options, ['partial', ...LIMIT_NAMES]);
  const { partial = false } = settings;
  if (typeof partial !== 'boolean') throw badArgument('partial', 'true or false', partial);
  return readInput(schema, input, new TypedInput(false, true), settings);
}

/** Like `parse` without options, with another limit on the issues. */
export function parse<T>(
  schema: Interface<T>,
  input: unknown,
  options: (ParseOptions & { partial?: false }) | undefined,
): T;
/** With `partial`, it reads a PATCH. The result does not provide the schema. */
export function parse<T>(schema: Interface<T>, input: unknown, options: ParseOptions | undefined): Partial<T>;
/**
 * Builds a valid object that provides the schema from JSON data, `FormData` or `URLSearchParams`. It converts text,
 * fills in defaults, and drops unknown keys. Nested inputs are named `home.city`, `home[city]` or `items.0.name`.
 * @throws ParseError with the problems and their paths.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { Int, parse } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ min: 1 }) } });
 * parse(IPage, new URLSearchParams('rank=2&other=x')); // => { rank: 2 }
 * parse(IPage, { rank: 0 }); // throws ParseError
 * ```
 */
export function parse<T>(schema: Interface<T>, input: unknown): T;
export function parse(schema: Interface, input: unknown, options?: ParseOptions): unknown {
  const result = safeParse(schema, input, options);
  if (!result.success) throw new ParseError(schema, result.issues, input);
  return result.value;
}
