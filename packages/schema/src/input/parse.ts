import type { Interface } from '@adaptree/interface';
import { checkInterface } from '@adaptree/interface/internal';
import type { Issue } from '../errors/issues.js';
import { ParseError } from '../errors/parse.js';
import { Builder, TooDeep, type Dialect } from './builder.js';
import { isForm } from './form-tree.js';
import { shapeForm } from './form.js';
import { readTyped } from './text.js';

/** What `safeParse` gives: the object, or every problem. */
export type ParseResult<T> =
  | { readonly success: true; readonly value: T; readonly issues?: undefined }
  | { readonly success: false; readonly value?: undefined; readonly issues: readonly Issue[] };

function dialectFor(fromForm: boolean): Dialect {
  return {
    completes: true,
    keepsUnknown: false,
    limitsDepth: true,
    read: (field, input) => readTyped(field, input, fromForm),
    readKey: (field, name) => readTyped(field, name, fromForm) ?? name,
  };
}

/** Like `parse`, but gives the problems instead of throwing them. */
export function safeParse<T>(schema: Interface<T>, input: unknown): ParseResult<T> {
  checkInterface(schema, 'The schema');
  try {
    const data = isForm(input) ? shapeForm(schema, input) : input;
    const { value, issues } = new Builder(dialectFor(isForm(input))).build(schema, data);
    return issues.length > 0 ? { success: false, issues } : { success: true, value: value as T };
  } catch (error) {
    if (error instanceof TooDeep) return { success: false, issues: [error.issue] };
    throw error;
  }
}

/**
 * Builds a valid object that provides the schema from JSON data, `FormData` or `URLSearchParams`. It converts text,
 * fills in defaults, and drops unknown keys. Nested inputs are named `home.city`, `home[city]` or `items.0.name`.
 * @throws ParseError with every problem and its path.
 */
export function parse<T>(schema: Interface<T>, input: unknown): T {
  const result = safeParse(schema, input);
  if (!result.success) throw new ParseError(schema, result.issues, input);
  return result.value;
}
