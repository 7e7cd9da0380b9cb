import type { Interface } from '@adaptree/interface';
import { checkInterface } from '@adaptree/interface/internal';
import { ParseError } from '../errors/parse.js';
import { Builder } from './builder.js';
import type { Draft } from './defaults.js';
import type { Dialect } from './dialect.js';

const literals: Dialect = {
  completes: true,
  keepsUnknown: true,
  keepsProviders: true,
  limitsDepth: false,
  read: (_, input) => input,
  readKey: (_, name) => name,
};

/**
 * Makes a valid object that provides the schema from a literal, and so for the objects nested in it. It fills in
 * defaults and converts no text. A nested object that provides its schema already is used as it is.
 * @throws ParseError with every problem and its path.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { create, Int } from 'adaptree/schema';
 *
 * const IPage = defineInterface('app.IPage', { members: { rank: new Int({ default: 1 }) } });
 * const page = create(IPage, {});
 * [page.rank, IPage.providedBy(page)]; // => [1, true]
 * ```
 */
export function create<T, Defaults = unknown>(
  schema: Interface<T, Defaults>,
  data: NoInfer<T | Draft<T, Defaults>>,
): T {
  checkInterface(schema, 'The schema');
  const { value, issues } = new Builder(literals, { maxIssues: Infinity, maxDurations: Infinity }).build(schema, data);
  if (issues.length > 0) throw new ParseError(schema, issues, data);
  return value as T;
}
